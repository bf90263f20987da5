import { pipeline, Readable } from 'node:stream';
import { MAX_ITEM_BYTES } from '@galley/content';
import { CsvError, parse } from 'csv-parse';
import { parse as parseAll } from 'csv-parse/sync';
import type { Context } from '../context.ts';
import type { SourceFile } from '../files/files.ts';
import { cutShort, refusal } from '../refusal.ts';
import { openText } from '../text/decode.ts';
import { fieldOfHeader, foldHeader } from './mapping.ts';

const DELIMITERS = [',', ';', '\t', '|'];
const HEAD_LENGTH = 2 ** 16;
const HEADER_WITHIN = 50;

const lenient = (delimiter: string) => ({
  delimiter,
  record_delimiter: ['\r\n', '\n', '\r'],
  relax_column_count: true,
  relax_quotes: true,
  // A quote may follow a space, but a tab that delimits is no padding.
  ltrim: delimiter.trim() !== '',
});

export interface Row {
  /** As a spreadsheet counts. */
  number: number;
  cells: string[];
}

export interface Table {
  headers: string[];
  headerRow: number;
  delimiter: string;
  /** Those under the header that are not empty. */
  rows(): AsyncGenerator<Row>;
}

/** `="007"` is how a spreadsheet is told to keep a text as it is. */
const tidy = (cell: string): string =>
  cell
    .replaceAll('\0', '')
    .replace(/\r\n?/g, '\n')
    .replace(/^[\s\u200b]+/, '')
    .trimEnd()
    .replace(/^="([^"]*)"$/, '$1');

/** The delimiter and the row under which the most headers are known, or failing that, the table is widest. */
function findHeader(head: string, { options }: Pick<Context, 'options'>) {
  const mapped = new Set(Object.keys(options.mapping?.columns ?? {}).map(foldHeader));
  const isKnown = (cell: string) =>
    cell.length < 300 && (mapped.has(foldHeader(cell)) || fieldOfHeader(cell, false) || fieldOfHeader(cell, true));
  const stated = options.delimiter?.replace(/^(tab|\\t)$/i, '\t') ?? /^"?sep=(.)/i.exec(head)?.[1];
  const candidates = (stated ? [stated] : DELIMITERS).flatMap((delimiter) => {
    const rows = parseAll(head, { ...lenient(delimiter), to: HEADER_WITHIN, skip_records_with_error: true });
    const filled = rows.map((row) => row.map(tidy).filter(Boolean));
    const widest = Math.max(...filled.map(({ length }) => length));
    return filled.map((cells, at) => {
      const known = new Set(cells.filter(isKnown).map(foldHeader)).size;
      const isWide = cells.length * 2 > widest;
      // One known word in a narrow row is a title above the table, or a value in it.
      const score = known > 1 ? known + 2 : isWide ? known + Number(cells.length > 1) * 0.5 : 0;
      return { delimiter, at, score: cells.length === 0 ? -1 : score, cells: rows[at] as string[] };
    });
  });
  const best = candidates.reduce((a, b) => (b.score > a.score ? b : a), candidates[0] as (typeof candidates)[0]);
  // Headers that mean nothing to Galley are still above the rows.
  return best?.score < 2
    ? (candidates.find(({ delimiter, score }) => delimiter === best.delimiter && score > 0) ?? best)
    : best;
}

export async function openTable(file: SourceFile, context: Pick<Context, 'options' | 'warn'>): Promise<Table> {
  const text = await openText(file, context);
  let head = '';
  for await (const chunk of text()) {
    head += chunk;
    if (head.length > HEAD_LENGTH) break;
  }
  const header = findHeader(head.slice(0, HEAD_LENGTH), context);
  if (!header || header.score < 0) throw refusal('empty_file', `${file.name} is empty.`, 'Check the file.');
  const { delimiter } = header;
  const headers = header.cells.map(tidy);

  async function* rows(): AsyncGenerator<Row> {
    let [number, lastChar, isRagged] = [0, '', false];
    let held: Row | undefined;
    async function* watched() {
      for await (const chunk of text()) {
        lastChar = chunk.at(-1) ?? lastChar;
        // DOS marks the end of a file.
        yield lastChar === '\x1a' ? chunk.slice(0, -1) : chunk;
      }
    }
    const parser = parse({ ...lenient(delimiter), max_record_size: MAX_ITEM_BYTES });
    try {
      for await (const record of pipeline(Readable.from(watched()), parser, () => {})) {
        const cells = (record as string[]).map(tidy);
        if (++number <= header.at + 1 || cells.every((cell) => cell === '')) continue;
        if (cells.every((cell, at) => cell === headers[at])) continue;
        if (held) yield held;
        isRagged ||= held !== undefined && held.cells.length < headers.length;
        held = { number, cells };
      }
    } catch (error) {
      if (!(error instanceof CsvError)) throw error;
      const row = Number(error.records) + 1;
      if (error.code === 'CSV_QUOTE_NOT_CLOSED') throw cutShort(file.name, `a quote in row ${row} is never closed`);
      throw refusal('invalid_csv', `${file.name}, row ${row}: ${error.message}.`, 'Correct that row.');
    }
    const isShort = held?.number === number && held.cells.length < headers.findLastIndex(Boolean) + 1;
    if (isShort && !isRagged && !/[\r\n]/.test(lastChar)) {
      const message = `${file.name} seems cut short: it ends inside row ${number}, after ${held?.cells.length} of ${headers.length} cells.`;
      throw refusal('truncated_file', message, 'Save it again. If that row is whole, end it with a line break.');
    }
    if (held) yield held;
  }
  return { headers, headerRow: header.at + 1, delimiter, rows };
}
