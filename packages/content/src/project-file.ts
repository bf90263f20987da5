import { GalleyError } from '@galley/errors';
import { z } from 'zod';
import { misfit, parseJson, printJson, validate } from './json-file.ts';
import { PLACES, VALUE_PLACES } from './references/rules.ts';

export const PROJECT_PATH = 'galley.json';
const FORMAT = 1;

const name = z.string().min(1).max(500).optional();
const named = <Key extends string>(keys: readonly Key[]) =>
  Object.fromEntries(keys.map((key) => [key, name])) as Record<Key, typeof name>;
const path = name.describe('Dotted keys into the value, where * is any text in a key and ** any number of keys.');
const list = <Entry extends z.ZodType>(entry: Entry, description: string) =>
  z.array(entry).max(2000).optional().describe(description);

const reference = z.strictObject({
  ...named(PLACES),
  path,
  to: z.enum(['post', 'term', 'user', 'comment']),
  key: z.boolean().optional().describe('Whether the ID is the last key of the path, and not the value there.'),
  prefix: name.describe('Text before the ID.'),
  when: z.record(z.string(), z.string()).optional().describe('Patterns that the values beside the ID must fit.'),
});

const spot = z.strictObject({
  ...named(VALUE_PLACES),
  path,
  except: z.array(z.string()).optional().describe('Keys that a final * of the path does not stand for.'),
});
export type Spot = z.infer<typeof spot>;

const IGNORABLE = [
  ...['author', 'menuOrder', 'password', 'commentStatus', 'pingStatus', 'sticky', 'format', 'excerpt', 'terms'],
  ...['description', 'email', 'url'],
];

const ignore = z.strictObject({
  item: name.describe('A reference, a path or a folder, where * is any text.'),
  field: z.enum(IGNORABLE).optional().describe('A field of those items, or without "item", of all.'),
  meta: z
    .string()
    .regex(/^[^*]+\*?$/)
    .optional()
    .describe('A meta key, where a final * is any ending.'),
});

const rules = {
  references: list(reference, 'Further places where an ID sits.'),
  ignore: list(ignore, 'Items, fields and meta keys that are neither committed nor applied.'),
  options: list(
    z.string().regex(/^[^*]{2}/),
    'Further options to manage, where * is any text. Each site must allow them.',
  ),
  addresses: list(
    z.strictObject({ url: z.string().regex(/^https?:\/\/[^/\s]+\S*$/), as: z.enum(['home', 'uploads']).optional() }),
    "Further addresses to treat as the site's own.",
  ),
  local: list(spot, 'Values that each site keeps for itself.'),
  secrets: list(
    spot.extend({ name: z.string().regex(/^[A-Z][A-Z0-9]*(_[A-Z0-9]+)*$/) }),
    'Values that an apply takes from the environment.',
  ),
  notSecret: list(spot, 'Values that travel though they look like secrets.'),
  commentAddresses: z.boolean().optional().describe("Whether commenters' e-mail and IP addresses go into Git."),
};

export const projectKind = {
  name: 'galley',
  schema: z.looseObject({ $schema: z.string().optional(), format: z.literal(FORMAT), ...rules }),
};

/** The rules that all sites of a branch share. */
export type Project = z.infer<z.ZodObject<typeof rules>> & {
  references: z.infer<typeof reference>[];
  /** Fields that this version does not know. */
  unknown?: string[];
};

export const NEW_PROJECT_FILE = printJson(PROJECT_PATH, { format: FORMAT });

export function parseProject(bytes: Uint8Array): Project {
  const value = parseJson(PROJECT_PATH, bytes);
  const stated = (value as { format?: unknown } | null)?.format;
  if (typeof stated === 'number' && stated > FORMAT) {
    throw new GalleyError({
      code: 'newer_format',
      message: `This branch is in format ${stated}, and this version of Galley reads format ${FORMAT}.`,
      hint: 'Update Galley.',
    });
  }
  const file = validate(PROJECT_PATH, projectKind, value, bytes);
  const demand = <Rule>(field: string, entries: Rule[] = [], reasonAgainst: (rule: Rule) => string | false) => {
    for (const [at, entry] of entries.entries()) {
      const reason = reasonAgainst(entry);
      if (reason) throw misfit(PROJECT_PATH, projectKind, bytes, [field, String(at)], `${field}.${at} ${reason}`);
    }
  };
  const onePlace = (places: readonly string[]) => (rule: object) =>
    places.filter((place) => place in rule).length !== 1 && `must have exactly one of ${places.join(', ')}`;
  demand('references', file.references, onePlace(PLACES));
  demand(
    'references',
    file.references,
    ({ block, shortcode, key, path }) => Boolean(block || shortcode || key) && !path && 'needs a path',
  );
  for (const field of ['local', 'secrets', 'notSecret'] as const) demand(field, file[field], onePlace(VALUE_PLACES));
  demand(
    'ignore',
    file.ignore,
    ({ item, field, meta }) =>
      Boolean(item || field) === Boolean(meta) && 'must have either "meta", or "item" or "field"',
  );

  const unknown = Object.keys(file).filter((field) => !(field in projectKind.schema.shape));
  const known = Object.entries(file).filter(([field]) => field in rules);
  return { references: [], ...Object.fromEntries(known), ...(unknown.length > 0 && { unknown }) };
}
