import { guidance } from '@galley/errors';
import type { Context } from '../context.ts';
import { type Description, entryOrOmission, postSectionFor, termSectionFor } from '../described/description.ts';
import { takeField } from '../described/fields.ts';
import type { Entry, Omission, Reading } from '../entry.ts';
import { type SourceFile, stemOf } from '../files/files.ts';
import { BadValue, refusal } from '../refusal.ts';
import { DateOrderSurvey } from '../text/dates.ts';
import { DecimalSurvey } from '../text/numbers.ts';
import { CellReader, type Spelling, typeOf } from './cells.ts';
import { type Column, type ColumnRule, foldHeader, invalidMapping, mapColumns, plainFields } from './mapping.ts';
import { openTable, type Row, type Table } from './table.ts';

type Mapped = Column & { rule: ColumnRule };

/** A table with what its columns mean. */
export async function openSheet(file: SourceFile, context: Pick<Context, 'options' | 'warn'>) {
  const { mapping, type = mapping?.type, taxonomy = mapping?.taxonomy } = context.options;
  const table = await openTable(file, context);
  const ofTerms =
    taxonomy !== undefined || (!type && table.headers.some((header) => foldHeader(header) === 'taxonomy'));
  return {
    table,
    ofTerms,
    kind: ofTerms ? taxonomy : (type ?? 'post'),
    columns: mapColumns(table.headers, mapping, ofTerms),
  };
}

function usableColumns(file: SourceFile, columns: Column[], ofTerms: boolean, { warn }: Context): Mapped[] {
  const mapped = columns.filter((column): column is Mapped => Boolean(column.rule));
  for (const { header, at, rule } of mapped) {
    const fits = plainFields(ofTerms).includes(rule.field) || rule.field.startsWith('meta:');
    if (!fits && (ofTerms || !rule.field.startsWith('terms:')))
      throw invalidMapping(`${header} maps to ${rule.field}, which ${ofTerms ? 'a term' : 'a post'} does not have.`);
    if (at >= 0 || rule.default !== undefined) continue;
    if (rule.required)
      throw refusal('missing_column', `${file.name} has no column ${header}.`, 'Add it, or change the mapping.');
    warn('missing_column', `The mapping names the column ${header}, which ${file.name} does not have.`);
  }
  const usable = mapped.filter(({ at, rule }) => at >= 0 || rule.default !== undefined);
  if (!usable.some(({ rule }) => ['title', 'slug', 'id'].includes(rule.field))) {
    const headers = columns
      .map(({ header }) => header.slice(0, 40))
      .slice(0, 12)
      .join(', ');
    const message = `${file.name} has no column for a ${ofTerms ? 'name' : 'title'}, a slug or an ID. Its headers are: ${headers}.`;
    throw refusal(
      'missing_column',
      message,
      guidance({
        advice: 'Go back, and say which column is the title.',
        hint: 'Name a column Title, or say what the columns are with --mapping.',
      }),
    );
  }
  return usable;
}

/** Goes through all the rows once, so that a date or a number is read as the others of its file are. */
async function survey(table: Table, columns: Column[], { options, warn }: Context): Promise<Spelling> {
  const [dates, numbers] = [new DateOrderSurvey(), new DecimalSurvey()];
  const unread = new Set<string>();
  for await (const { number, cells } of table.rows()) {
    for (const { header, at, rule } of columns.filter(({ at }) => cells[at])) {
      const [cell, type, where] = [cells[at] as string, rule && typeOf(rule), `row ${number}, column ${header}`];
      if (rule === undefined) unread.add(header || `number ${at + 1}`);
      if (type === 'date') dates.see(cell, where);
      if (type === 'number' || type === 'integer') numbers.see(cell, where, type === 'integer');
    }
  }
  for (const header of unread)
    warn(
      'unmapped_column',
      guidance({
        advice: `The column ${header} is not imported. Say what it becomes under Columns, or name it meta:KEY.`,
        hint: `The column ${header} is not imported. Map it with --mapping, or name it meta:KEY.`,
      }),
    );
  return { dateOrder: options.dateOrder ?? dates.conclude(), decimal: options.decimal ?? numbers.conclude() };
}

/** A spreadsheet of posts or of terms. */
export function readCsv(file: SourceFile, context: Context): Reading {
  async function* entries() {
    const { table, ofTerms, kind, columns } = await openSheet(file, context);
    const section = ofTerms ? termSectionFor(kind ?? 'category') : postSectionFor(kind ?? 'post');
    const usable = usableColumns(file, columns, ofTerms, context);
    const spelling = await survey(table, columns, context);
    const readers = usable.map(({ header, at, rule }) => ({ at, reader: new CellReader(header, rule, spelling) }));

    const entryOf = ({ number: row, cells }: Row): Entry | Omission => {
      const described: Description = { section, terms: [], meta: [], rows: {} };
      const faults: NonNullable<Omission['faults']> = [];
      if (cells.slice(table.headers.length).some(Boolean))
        faults.push({
          message: 'It has more cells than there are headers. Put quotes around a cell that holds a delimiter.',
        });
      for (const { at, reader } of readers) {
        try {
          const values = reader.read(cells[at], row);
          const { field } = reader.rule;
          // A date keeps its time zone, and a cell of meta is a column as WordPress stores it.
          const value = field === 'date' ? reader.textOf(cells[at]) : field.startsWith('terms:') ? values : values[0];
          if (field.startsWith('meta:')) described.meta.push([field.slice('meta:'.length), values]);
          else
            takeField(described, field, value, {
              column: reader.header,
              order: spelling.dateOrder,
              create: reader.rule.create,
            });
        } catch (error) {
          if (!(error instanceof BadValue)) throw error;
          faults.push({ column: reader.header, message: error.message });
        }
      }
      return entryOrOmission(described, { where: `row ${row}`, row }, faults, context);
    };
    for await (const row of table.rows()) yield entryOf(row);
  }
  return { entries: entries(), facts: { name: `csv-${stemOf(file.name)}`, isNamedByFile: true, matching: 'slug' } };
}
