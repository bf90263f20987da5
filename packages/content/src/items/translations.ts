import { z } from 'zod';
import { type Codec, inSchemaOrder, link, sortedByKey } from './codec.ts';

export interface TranslationRows {
  of: 'post' | 'term';
  original?: string | undefined;
  /** IDs by language code. */
  members: Record<string, number>;
}

const schema = z.strictObject({
  of: z.enum(['post', 'term']),
  original: z
    .string()
    .optional()
    .describe('The language that the others were translated from, where the plugin keeps that.'),
  members: z.record(z.string().max(40), link).describe('References by language code.'),
});
export type Translations = z.infer<typeof schema>;

const mapMembers = <From, To>(members: Record<string, From>, map: (member: From) => To) =>
  Object.fromEntries(Object.entries(members).map(([language, member]) => [language, map(member)]));

export const translationsCodec: Codec<TranslationRows, Translations> = {
  name: 'translations',
  schema,
  tidy: (group) => inSchemaOrder(schema, { ...group, members: sortedByKey(group.members) }),
  export: ({ of, original, members }, exporter) => ({
    of,
    original,
    members: mapMembers(members, (id) => exporter.name(of, id)),
  }),
  import: ({ of, original, members }, importer) => ({
    of,
    original,
    members: mapMembers(members, (member) => importer.id(member)),
  }),
};
