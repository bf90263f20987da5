import { z } from 'zod';
import type { Exporter } from '../exporter.ts';
import { exportColumn, importColumn } from '../php/column.ts';
import type { Value } from '../php/serialized.ts';
import { type Codec, inSchemaOrder, sortedByKey, value } from './codec.ts';

type Cells<Cell> = Record<string, Cell>;

/** Without its number, its children's links to it, and the columns that stay on the site. */
export interface TableRowRows {
  name: string;
  columns: Cells<string | null>;
  childRows: Record<string, Cells<string | null>[]>;
}

const identifier = z.string().regex(/^\w{1,64}$/);
const cells = z.record(identifier, value);
const schema = z.strictObject({
  name: z.string().describe('Its title columns, by which it is matched at first contact. It is never written.'),
  columns: cells,
  childRows: z.record(identifier, z.array(cells)).optional().describe('The rows that belong to it, by table.'),
});
export type TableRow = z.infer<typeof schema>;

const mapRecord = <From, To>(record: Cells<From>, map: (entry: From, key: string) => To): Cells<To> =>
  Object.fromEntries(Object.entries(record).map(([key, entry]) => [key, map(entry, key)]));

const exportCells = (raws: Cells<string | null>, exporter: Exporter, table: string): Cells<Value> =>
  mapRecord(raws, (raw, column) => exportColumn(raw, exporter, exporter.site.rules.at('column', `${table}.${column}`)));

/** A row of a plugin's own table. `type` is the table's name. */
export const tableRowCodec: Codec<TableRowRows, TableRow> = {
  name: 'table-row',
  schema,
  tidy({ name, columns, childRows = {} }) {
    const children = Object.entries(childRows).filter(([, rows]) => rows.length > 0);
    const sorted = sortedByKey(Object.fromEntries(children.map(([table, rows]) => [table, rows.map(sortedByKey)])));
    return inSchemaOrder(schema, { name, columns: sortedByKey(columns), childRows: sorted });
  },

  export: ({ name, columns, childRows }, exporter, table) => ({
    name: exporter.verbatim(name),
    columns: exportCells(columns, exporter, table),
    childRows: mapRecord(childRows, (rows, child) => rows.map((row) => exportCells(row, exporter, child))),
  }),

  import({ name, columns, childRows = {} }, importer) {
    const importCells = (row: Cells<Value>) => mapRecord(row, (cell) => importColumn(cell, importer));
    return {
      name: importer.text(name),
      columns: importCells(columns),
      childRows: mapRecord(childRows, (rows) => rows.map(importCells)),
    };
  },
};
