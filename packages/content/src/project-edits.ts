import { GalleyError } from '@galley/errors';
import { parseJson, printJson } from './json-file.ts';
import { NEW_PROJECT_FILE, PROJECT_PATH, parseProject, projectKind } from './project-file.ts';

/** Some fields of galley.json, each with some of its entries. */
export type RulesFragment = Record<string, unknown>;

export interface ProjectEdit {
  /** The file afterwards. */
  text: string;
  added: RulesFragment;
  removed: RulesFragment;
}

const NOT_RULES = ['$schema', 'format'];
const FIELDS = Object.keys(projectKind.schema.shape).filter((field) => !NOT_RULES.includes(field));
const EXAMPLE = '{"references":[{"postMeta":"related","to":"post"}]}';

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** The same for two entries that differ only in the order of their keys. */
const spellingOf = (entry: unknown): string =>
  JSON.stringify(entry, (_, value) =>
    isObject(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value,
  );

/** An ID names one kind of thing, so two references that differ only in `to` cannot both stand. */
const placeOf = (field: string, entry: unknown): string =>
  spellingOf(field === 'references' ? { ...(entry as object), to: undefined } : entry);

const withoutFormat = (file: RulesFragment): RulesFragment =>
  Object.fromEntries(Object.entries(file).filter(([field]) => !NOT_RULES.includes(field)));

function checked(fragment: RulesFragment): RulesFragment {
  const refuse = (message: string) =>
    new GalleyError({
      code: 'invalid_rules',
      kind: 'usage',
      message: `${message} Nothing was committed.`,
      hint: `Give a part of ${PROJECT_PATH}, as in ${EXAMPLE}. schemas/galley.schema.json describes every field.`,
    });
  const rules = withoutFormat(fragment);
  const unknown = Object.keys(rules).find((field) => !FIELDS.includes(field));
  if (unknown !== undefined) throw refuse(`${PROJECT_PATH} has no field "${unknown}". It has ${FIELDS.join(', ')}.`);
  if (Object.keys(rules).length === 0) throw refuse('No rule was given.');
  try {
    parseProject(Buffer.from(printJson(PROJECT_PATH, { format: 1, ...fragment })));
  } catch (error) {
    if (!(error instanceof GalleyError)) throw error;
    throw refuse(`The rules are not valid: ${faultIn(error)}.`);
  }
  return rules;
}

/** What an error about a file says is wrong, for text that came from no file and so has no lines to name. */
export const faultIn = ({ message }: GalleyError): string =>
  message.replace(/^\S+ does not fit its schema: /, '').replace(/( \(line \d+\))?\.$/, '');

const fileOf = (bytes: Uint8Array | undefined) =>
  parseJson(PROJECT_PATH, bytes ?? Buffer.from(NEW_PROJECT_FILE)) as RulesFragment;

/** The rules of a valid galley.json, as they are written there. */
export const rulesIn = (bytes: Uint8Array | undefined): RulesFragment => withoutFormat(fileOf(bytes));

/** A valid galley.json with a fragment's entries added or removed. Whatever else it has stays, and in its order. */
export function editProject(
  bytes: Uint8Array | undefined,
  edit: 'add' | 'remove',
  fragment: RulesFragment,
): ProjectEdit {
  const file = fileOf(bytes);
  const [added, removed]: [RulesFragment, RulesFragment] = [{}, {}];
  for (const [field, given] of Object.entries(checked(fragment))) {
    if (!Array.isArray(given)) {
      if ((file[field] === given) === (edit === 'add')) continue;
      (edit === 'add' ? added : removed)[field] = given;
      file[field] = edit === 'add' ? given : undefined;
      continue;
    }
    const before = (file[field] ?? []) as unknown[];
    const after = edit === 'add' ? withEntries(field, before, given) : without(before, given);
    const [gained, lost] = [without(after, before), without(before, after)];
    if (gained.length > 0) added[field] = gained;
    if (lost.length > 0) removed[field] = lost;
    if (gained.length + lost.length > 0) file[field] = after.length > 0 ? after : undefined;
  }
  return { text: printJson(PROJECT_PATH, file), added, removed };
}

function without(entries: unknown[], others: unknown[]): unknown[] {
  const spellings = new Set(others.map(spellingOf));
  return entries.filter((entry) => !spellings.has(spellingOf(entry)));
}

function withEntries(field: string, entries: unknown[], given: unknown[]): unknown[] {
  const wanted = new Map(given.map((entry) => [placeOf(field, entry), entry]));
  const kept = entries.filter((entry) => spellingOf(wanted.get(placeOf(field, entry)) ?? entry) === spellingOf(entry));
  return [...kept, ...without([...wanted.values()], kept)];
}
