import { checkEntries, parseJson, schemaError, validate } from '../json-file.ts';
import { faultOfReference, lacksOnePlace } from '../references/rule-schemas.ts';
import { LOCAL_PLACES } from '../references/rules.ts';
import { faultOfDocument } from './documents.ts';
import { BUILT_IN_ONLY, type Profile, profileKind, type Table } from './profile.ts';

export const PROFILES_FOLDER = 'galley-profiles/';

export const isProfilePath = (path: string): boolean =>
  path.startsWith(PROFILES_FOLDER) && /^[^/]+\.json$/.test(path.slice(PROFILES_FOLDER.length));

/** The bridge refuses these too. Saying so here names the line. */
const OF_WORDPRESS =
  /^(\d+_|galley_|(posts|postmeta|terms|termmeta|term_taxonomy|term_relationships|comments|commentmeta|options|links|users|usermeta|blogs|blogmeta|signups|site|sitemeta|registration_log)$)/i;

export const tablesIn = ({ name, children = [] }: Table): string[] => [name, ...children.map((child) => child.name)];

function faultOfTable(table: Table): string | false {
  const { id, title, local = [], children = [] } = table;
  const forbidden = tablesIn(table).find((name) => OF_WORDPRESS.test(name));
  if (forbidden) return `names ${forbidden}, which is a table of WordPress or of Galley`;
  if (new Set(tablesIn(table)).size <= children.length) return 'names one table twice';
  if (children.some(({ key, except }) => except && !key)) return 'needs a key for "except"';
  return (
    title.some((column) => column === id || local.includes(column)) && 'has a title column that stays on each site'
  );
}

/** Reads a repository's profile. It can name neither code nor a regular expression, which might never finish. */
export function parseProfile(path: string, bytes: Uint8Array): Profile {
  const profile = validate(path, profileKind, parseJson(path, bytes), bytes);
  const refuse = (field: string, reason: string) =>
    schemaError(path, profileKind, bytes, [field], `${field} ${reason}`);
  const id = path.slice(PROFILES_FOLDER.length, -'.json'.length);
  if (profile.id !== id) throw refuse('id', `must be "${id}", as the file is named`);
  if (profile.signs.length === 0) throw refuse('signs', 'must have an entry, such as "plugin:FOLDER"');
  const reserved = Object.keys(BUILT_IN_ONLY).find((field) => field in profile);
  if (reserved) throw refuse(reserved, "is only for Galley's built-in profiles");

  const demand = checkEntries(path, profileKind, bytes);
  demand('tables', profile.tables, faultOfTable);
  demand('documents', profile.documents, faultOfDocument);
  demand('references', profile.references, (rule) =>
    rule.pattern ? 'has a pattern, which only built-in profiles may. Use "text" or "prefix"' : faultOfReference(rule),
  );
  for (const field of ['local', 'secrets', 'initial'] as const)
    demand(field, profile[field], lacksOnePlace(LOCAL_PLACES));
  return profile;
}
