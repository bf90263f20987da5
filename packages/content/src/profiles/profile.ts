import { z } from 'zod';
import {
  listOf,
  optionalName,
  referenceSchema,
  secretSchema,
  targetSchema,
  valueSelectorSchema,
} from '../references/rule-schemas.ts';
import { documentSchema } from './documents.ts';

/** A table's or a column's name. It goes into SQL, so it has no other characters. */
const identifier = z.string().regex(/^\w{1,64}$/);
const columns = (description: string) => listOf(identifier, description);
const names = (description: string) => listOf(z.string().min(1).max(191), description);
const optionNames = (description: string) => listOf(z.string().regex(/^[!-)+-~]{2}[!-~]{0,189}$/), description);
const labels = (description: string) =>
  z.record(z.string().max(64), z.string().max(100)).optional().describe(description);

const childTable = z.strictObject({
  name: identifier,
  parent: identifier.describe("The column that holds the parent row's number."),
  id: identifier.optional().describe('Its own number, which stays on each site. Rows are in its order.'),
  key: identifier.optional().describe("A column that tells one parent's rows apart. Rows are then sorted by it."),
  except: names('Values of the key, where * is any text, whose rows stay on each site.'),
  local: columns('Columns that stay on each site.'),
});

const table = z.strictObject({
  name: identifier.describe("Without the site's prefix."),
  id: identifier.describe('The column that numbers its rows. Each site has its own numbers.'),
  title: z
    .array(identifier)
    .min(1)
    .max(5)
    .describe('The columns that give a row its key, and match it at first contact.'),
  local: columns('Columns that stay on each site, such as counts and times of change.'),
  belongsTo: z
    .strictObject({ column: identifier, table: identifier })
    .optional()
    .describe("The row of another table that each row is a part of. That row's title starts this one's."),
  children: listOf(childTable, 'Tables whose rows belong to one row of this one, and travel in its file.'),
});
export type Table = z.infer<typeof table>;

const caches = z.strictObject({
  postMeta: names('Meta keys to delete from each post that is written. They never travel.'),
  options: optionNames('Options to delete after a write.'),
  transients: names('Transients to delete after a write, where * is any text.'),
  rewriteRulesAfter: names('Post types, where * is any text, after whose writes the permalinks are worked out again.'),
});
export type Caches = z.infer<typeof caches>;

/** What only Galley's own profiles may have, since each relies on code in the bridge. */
export const BUILT_IN_ONLY = {
  inFirstRelease: z
    .literal(true)
    .optional()
    .describe('Built-in profiles only. Every bridge knows its domain, and galley.json cannot claim its options.'),
  furtherDomains: listOf(
    z.strictObject({
      id: z.string(),
      label: z.string(),
      options: optionNames('As above.'),
      tables: listOf(table, 'As above.'),
    }),
    'Built-in profiles only. What it learned to carry after a release. As a new domain, that is no edit until it is enabled.',
  ),
  definitions: listOf(
    z.strictObject({
      type: z.string().describe('The post type or store of the defining items.'),
      field: optionalName.describe('Where a post has the name, in its serialized content.'),
      prefix: optionalName,
      defines: z.enum(['postType', 'taxonomy']),
    }),
    'Built-in profiles only. Items that each define a post type or a taxonomy, whose domain then follows.',
  ),
  optionalTables: listOf(
    z.strictObject({ table: identifier, option: z.string() }),
    'Built-in profiles only. Tables that a site gets only once an option switches their feature on.',
  ),
  stores: listOf(
    z.strictObject({
      folder: z.string(),
      kind: z.enum(['language', 'row', 'translations']),
      type: z.string(),
      key: identifier.optional(),
      id: identifier.optional(),
      off: identifier.optional().describe('The column that switches a row off, in place of deleting it.'),
    }),
    "Built-in profiles only. Items that the plugin's class in the bridge keeps, or rows that go by name.",
  ),
  overlay: z
    .enum(['language', 'folder', 'publicId'])
    .optional()
    .describe('Built-in profiles only. A field that it adds to other items.'),
  fields: z
    .strictObject({ postType: z.string(), types: z.record(z.string(), z.array(targetSchema)) })
    .optional()
    .describe(
      'Built-in profiles only. The post type that defines custom fields, and where each type of field holds IDs.',
    ),
};

export const profileKind = {
  name: 'profile',
  schema: z.strictObject({
    $schema: z.string().optional(),
    id: z
      .string()
      .regex(/^[a-z][a-z0-9_]{0,39}$/)
      .describe('The name of its file, and of its domain after "plugin_".'),
    label: z.string().min(1).max(100),
    signs: z
      .array(z.string().regex(/^(plugin|constant|table|postType|taxonomy):[\w.-]{1,100}$/))
      .max(20)
      .describe('Any one of these shows that a site has the plugin. "plugin:" takes the folder of an active plugin.'),
    postTypes: labels('Its post types, with their labels. In a name, * is any text.'),
    taxonomies: labels('Its taxonomies, likewise.'),
    editedTypes: names('Further post types that are not public, and that editors make all the same.'),
    records: names("Post types and taxonomies that hold visitors' records or logs. They are never content."),
    internalTypes: names('Post types and taxonomies that are no domains where the plugin runs.'),
    strayTemplates: names(
      'Slugs of block templates that it saves during visits. Those that belong to no theme are never content.',
    ),
    staysBehind: optionalName.describe('What it keeps on each site, in a few words, such as "entries and API keys".'),
    domainLabel: optionalName.describe('What its options and tables are called in the list of domains.'),
    options: optionNames('Its options, where * is any text.'),
    tables: listOf(table, 'Its tables. Each row is an item.'),
    references: listOf(
      referenceSchema.extend({
        pattern: optionalName.describe(
          'Built-in profiles only. A regular expression that ends with the ID as its first group.',
        ),
      }),
      'The places where an ID sits.',
    ),
    local: listOf(valueSelectorSchema, 'Values, or parts of them, that each site keeps for itself.'),
    secrets: listOf(secretSchema, 'Values that never enter Git, and that an apply may take from the environment.'),
    personal: listOf(valueSelectorSchema, 'Values that have to travel and may name people. A commit warns of them.'),
    initial: listOf(
      valueSelectorSchema.pick({ postMeta: true, termMeta: true, column: true }).extend({
        againWith: optionalName.describe('Another key or column. When that changes, this travels with it.'),
      }),
      "Values that travel only when their object is created, and are each site's own from then on.",
    ),
    siteMeta: z
      .record(z.string(), z.array(z.string().regex(/^[^*]+\*?$/)).max(2000))
      .optional()
      .describe(
        'Meta keys that each site derives or counts, by post type or taxonomy; * is for all. A final * is any ending.',
      ),
    siteTerms: names('References of terms that each site gives to its posts for itself.'),
    caches: caches.optional(),
    documents: listOf(documentSchema, 'Where a page builder keeps its tree.'),
    sharedNames: listOf(
      z.strictObject({
        postType: z.string(),
        postMeta: z.string(),
        path: z.string().max(500).describe('Dotted keys to each name, where * is any key.'),
        key: z.boolean().optional().describe('Whether the name is the last key of the path, and not the value there.'),
      }),
      'Where a post defines styles that other posts use by name. Choosing such a user brings a name that is new.',
    ),
    code: listOf(
      z.union([
        z.strictObject({ postType: z.string(), flag: optionalName }),
        z.strictObject({ postMeta: z.string(), containing: z.array(z.string().min(1)).min(1).max(20) }),
      ]),
      'Posts that run as PHP: always, when the meta key "flag" is on, or when a meta value contains one of some texts. They need the allowance "php".',
    ),
    ...BUILT_IN_ONLY,
  }),
};

/** All that Galley knows of one plugin. What it says of references and local values counts on every site. */
export type Profile = z.infer<typeof profileKind.schema> & {
  /** For one of `furtherDomains`, the ID of the profile that has it. */
  partOf?: string;
};

/** A field that a plugin's domain adds to the items of other domains. */
export type Overlay = NonNullable<Profile['overlay']>;
export const OVERLAYS: readonly Overlay[] = ['language', 'folder', 'publicId'];
