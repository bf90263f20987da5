import { stringify } from 'csv-stringify/sync';
import { typeOf } from './cells.ts';
import type { ColumnRule, Mapping } from './mapping.ts';

/** As Excel reads it, with no cell that would run as a formula. */
export const printCsv = (rows: unknown[][]): string =>
  stringify(
    rows.map((row) => row.map((cell) => (/^\s*[=+\-@＝＋－＠]|^[\t\r]/.test(String(cell)) ? `'${cell}` : cell))),
    { bom: true, record_delimiter: 'windows', quoted_match: /[\r\n;\t]/ },
  );

const COLUMNS = {
  term: { Name: 'title', Slug: 'slug', Parent: 'parent', Description: 'description' },
  any: {
    ID: 'id',
    Title: 'title',
    Slug: 'slug',
    Content: 'content',
    Excerpt: 'excerpt',
    Status: 'status',
    Date: 'date',
  },
  post: { Categories: 'terms:category', Tags: 'terms:post_tag' },
  other: { Parent: 'parent' },
  last: { Author: 'author', 'Featured image': 'featuredImage', 'meta:subtitle': 'meta:subtitle' },
};

const EXAMPLES: Record<string, string> = {
  id: 'example-1',
  title: 'An example',
  slug: 'an-example',
  content: '<p>Text or HTML.</p>',
  excerpt: 'A short summary.',
  description: 'What it is for.',
  status: 'draft',
  'terms:category': 'News|Events > Concerts',
  ...{ type: '', parent: '', author: '', featuredImage: '', password: '', format: '' },
  ...{ commentStatus: 'closed', pingStatus: 'closed' },
};
const BY_TYPE = {
  text: 'Some text',
  integer: '1',
  number: '1.5',
  boolean: 'no',
  date: '2024-10-31 09:30',
  list: 'One|Two',
};

/** A file to fill in: the columns of a mapping, or else the usual ones, and one row as an example. */
export function sampleCsv({ type, taxonomy, columns }: Partial<Mapping>): string {
  const usual = taxonomy
    ? COLUMNS.term
    : { ...COLUMNS.any, ...((type ?? 'post') === 'post' ? COLUMNS.post : COLUMNS.other), ...COLUMNS.last };
  const rules = Object.entries(columns ?? usual).flatMap(([header, rule]): [string, ColumnRule][] =>
    rule ? [[header, typeof rule === 'string' ? { field: rule } : rule]] : [],
  );
  const example = (rule: ColumnRule) =>
    rule.default ??
    (typeOf(rule) === 'text' || typeOf(rule) === 'list' ? undefined : rule.min) ??
    EXAMPLES[rule.field] ??
    BY_TYPE[typeOf(rule)];
  return printCsv([rules.map(([header]) => header), rules.map(([, rule]) => example(rule))]);
}
