import { z } from 'zod';
import type { Exporter } from '../exporter.ts';
import type { Importer } from '../importer.ts';
import { exportValue, importValue } from '../php/column.ts';
import { serialize, unserialize, type Value } from '../php/serialized.ts';
import type { IdTarget } from '../references/rules.ts';
import { JSON_TAG } from '../spread/json-tree.ts';
import { JOINED } from '../spread/pieces.ts';

export type Item = Record<string, unknown>;

/** Both directions between one kind of file and the rows that the bridge reads and writes. */
export interface Codec<Rows = unknown, File extends Item = Item> {
  /** Names the published schema. */
  name: string;
  schema: z.ZodType<File>;
  /** The canonical form: fixed order of keys, and no field that holds its default. */
  tidy(item: File): File;
  export(rows: Rows, exporter: Exporter, type: string): File;
  import(item: File, importer: Importer, type: string): Rows;
}

/** A file may spread long text in whatever is declared with `z.custom`: see spread/spread.ts. */
export const value = z.custom<Value>().describe('A PHP value as JSON. Long text in it may be $json or $joined.');

const line = z.custom<string>().meta({
  anyOf: [
    { type: 'string' },
    {
      description: 'A long line, as the JSON that it holds or in pieces.',
      type: 'object',
      minProperties: 1,
      maxProperties: 1,
      properties: { [JOINED]: { type: 'array', items: { type: 'string' } } },
      patternProperties: { [JSON_TAG.source]: { anyOf: [{ type: 'object' }, { type: 'array' }] } },
      additionalProperties: false,
    },
  ],
});

export const link = z
  .union([z.string().min(1), z.int().positive()])
  .describe('A reference such as "pages/about", or an ID that named nothing.');

export const language = z.string().max(40).optional().describe('Its language code, under a translation plugin.');

export const date = z.string().regex(/^\d{4}-(0\d|1[0-2])-([0-2]\d|3[01]) ([01]\d|2[0-3]):[0-5]\d:[0-5]\d$/);

export const longText = z.union([z.array(line), z.strictObject({ $serialized: value })]);
type LongText = z.infer<typeof longText>;

/** Text as its lines, unless a plugin keeps a serialized value there. */
export function exportLongText(raw: string, exporter: Exporter, targets: IdTarget[] = []): LongText {
  const opened = unserialize(raw);
  if (opened) return { $serialized: exportValue(opened.value, exporter, targets) };
  return raw === '' ? [] : exporter.text(raw, targets).split('\n');
}

export function importLongText(text: LongText | undefined, importer: Importer): string {
  if (text === undefined) return '';
  return Array.isArray(text) ? importer.text(text.join('\n')) : serialize(importValue(text.$serialized, importer));
}

const isEmpty = (field: unknown): boolean => !field || (typeof field === 'object' && Object.keys(field).length === 0);

const fieldsBySchema = new Map<z.ZodObject, [name: string, isOptional: boolean][]>();

/** The fields in the schema's order, less the optional ones that are empty. */
export function inSchemaOrder<T extends Item>(schema: z.ZodObject, item: T): T {
  const fields =
    fieldsBySchema.get(schema) ??
    Object.entries(schema.shape).map(([name, field]): [string, boolean] => [name, field instanceof z.ZodOptional]);
  fieldsBySchema.set(schema, fields);
  const ordered: Item = {};
  for (const [name, isOptional] of fields) if (!(isOptional && isEmpty(item[name]))) ordered[name] = item[name];
  return ordered as T;
}

export function sortedByKey<T>(record: Record<string, T> | undefined): Record<string, T> {
  return Object.fromEntries(Object.entries(record ?? {}).sort(([a], [b]) => (a < b ? -1 : 1)));
}
