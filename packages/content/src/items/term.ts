import { z } from 'zod';
import { exportValue, importValue } from '../php/column.ts';
import { serialize, unserialize } from '../php/serialized.ts';
import { type Codec, inSchemaOrder, language, link, sortedByKey, value } from './codec.ts';
import { exportMeta, importMeta, type MetaRow, meta } from './meta.ts';

export interface TermRows {
  name: string;
  slug: string;
  parent: number;
  description: string;
  meta: MetaRow[];
  group?: number | undefined;
  language?: string | undefined;
}

export const termFields = {
  name: z.string().min(1),
  slug: z.string().min(1).max(200),
  parent: link.optional(),
  group: z.int().optional().describe('The column term_group, which plugins use for an order.'),
  language,
  description: z.union([z.string(), z.strictObject({ $serialized: value })]).optional(),
  meta: meta.optional(),
};

const schema = z.strictObject(termFields);
export type Term = z.infer<typeof schema>;

export const termCodec: Codec<TermRows, Term> = {
  name: 'term',
  schema,
  tidy: (term) => inSchemaOrder(schema, { ...term, meta: sortedByKey(term.meta) }),

  export(rows, exporter) {
    const opened = unserialize(rows.description);
    return {
      name: exporter.text(rows.name),
      slug: rows.slug,
      parent: rows.parent ? exporter.name('term', rows.parent) : undefined,
      group: rows.group,
      language: rows.language,
      description: opened ? { $serialized: exportValue(opened.value, exporter, []) } : exporter.text(rows.description),
      meta: exportMeta(rows.meta, exporter, 'termMeta'),
    };
  },

  import: ({ description = '', ...term }, importer) => ({
    name: importer.text(term.name),
    slug: term.slug,
    parent: importer.id(term.parent),
    description:
      typeof description === 'string'
        ? importer.text(description)
        : serialize(importValue(description.$serialized, importer)),
    meta: importMeta(term.meta, importer),
    ...(term.group && { group: term.group }),
    ...(term.language && { language: term.language }),
  }),
};
