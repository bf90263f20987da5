import { GalleyError } from '@galley/errors';
import { z } from 'zod';
import { checkEntries, parseJson, printJson, validate } from './json-file.ts';
import type { Profile } from './profiles/profile.ts';
import {
  faultOfReference,
  lacksOnePlace,
  listOf as list,
  optionalName as name,
  referenceSchema as reference,
  secretSchema,
  valueSelectorSchema as spot,
} from './references/rule-schemas.ts';
import { LOCAL_PLACES } from './references/rules.ts';

export const PROJECT_PATH = 'galley.json';
const FORMAT = 1;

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
  secrets: list(secretSchema, 'Values that an apply takes from the environment.'),
  notSecret: list(spot, 'Values that travel though they look like secrets.'),
  quiet: list(
    z.string().min(1).max(191),
    'Plugins, by folder or profile, and tables that need no notice of what stays behind. * is any text.',
  ),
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
  /** The profiles that the branch has beside it. */
  profiles?: Profile[];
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
  const demand = checkEntries(PROJECT_PATH, projectKind, bytes);
  demand('references', file.references, faultOfReference);
  for (const field of ['local', 'secrets', 'notSecret'] as const)
    demand(field, file[field], lacksOnePlace(LOCAL_PLACES));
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
