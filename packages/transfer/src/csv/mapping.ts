import { GalleyError } from '@galley/errors';
import { z } from 'zod';

/** Each field, with the headers that mean it: in lower case, without accents, spaces or punctuation. */
const POST_HEADERS = {
  id: 'id externalid postid importid uniqueid',
  type: 'type posttype',
  title: 'title posttitle name headline titre titel titulo titolo',
  slug: 'slug postname postslug urlslug',
  content: 'content postcontent body text html contenu inhalt contenido contenuto conteudo',
  excerpt: 'excerpt postexcerpt summary extrait auszug extracto',
  status: 'status poststatus statut estado stato',
  date: 'date postdate published publishdate publisheddate publishedat publicationdate datum fecha data',
  author: 'author postauthor authorlogin authorusername authoremail auteur autor autore',
  parent: 'parent postparent parentslug parentpage parentid',
  menuOrder: 'menuorder order',
  password: 'password postpassword',
  commentStatus: 'commentstatus',
  pingStatus: 'pingstatus',
  sticky: 'sticky issticky',
  format: 'format postformat',
  featuredImage: 'featuredimage image imageurl thumbnail postthumbnail featuredimageurl',
  'meta:_wp_page_template': 'template pagetemplate',
  'terms:category': 'category categories postcategory categorie kategorie kategorien categoria categorias',
  'terms:post_tag': 'tag tags posttag posttags etiquettes schlagworter etiquetas',
};
const TERM_HEADERS = {
  id: 'id externalid termid',
  type: 'taxonomy',
  title: 'name title term termname nom nombre',
  slug: 'slug termslug',
  parent: 'parent parentslug parentterm',
  description: 'description beschreibung descripcion',
};

export const plainFields = (ofTerms: boolean): string[] => Object.keys(ofTerms ? TERM_HEADERS : POST_HEADERS);

const FIELDS = [...new Set([...plainFields(false), ...plainFields(true), 'name'])].filter(
  (name) => !name.includes(':'),
);
const field = z
  .string()
  .regex(
    new RegExp(`^(${FIELDS.join('|')}|terms:[\\w-]{1,32}|meta:.{1,255})$`),
    `must be ${FIELDS.join(', ')}, terms:TAXONOMY or meta:KEY`,
  );
const bound = z.union([z.number(), z.string()]).optional();

const columnRule = z.strictObject({
  field,
  type: z
    .enum(['text', 'integer', 'number', 'boolean', 'date', 'list'])
    .optional()
    .describe('For meta. Text by default.'),
  default: z.union([z.string(), z.number(), z.boolean()]).optional().describe('For an empty cell or a missing column.'),
  required: z.boolean().optional(),
  unique: z.boolean().optional(),
  pattern: z.string().max(1000).optional().describe('A regular expression that the whole cell must match.'),
  min: bound.describe('Of a number, a date, or the length of a text or a list.'),
  max: bound,
  separator: z.string().min(1).max(5).optional().describe('Between the values of a list. | by default.'),
  create: z.boolean().optional().describe('Whether terms that do not exist are made.'),
});
export type ColumnRule = z.infer<typeof columnRule>;

export const mapping = z
  .strictObject({
    type: z.string().optional().describe('The post type of rows that state none.'),
    taxonomy: z.string().optional().describe('Makes the rows terms of this taxonomy.'),
    columns: z
      .record(z.string(), z.union([field, columnRule, z.null()]))
      .describe('By header: a field, a rule, or null to leave the column out. Other columns map by their headers.'),
  })
  .meta({ id: 'CsvMapping' });
export type Mapping = z.infer<typeof mapping>;

export const foldHeader = (header: string): string =>
  header
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');

/** The field that a header means by itself, if any. */
export function fieldOfHeader(header: string, ofTerms: boolean): string | undefined {
  const [, kind, name = ''] = /^(meta|terms?|tax|taxonomy)\s*:\s*(.+)$/i.exec(header) ?? [];
  if (kind) return kind.toLowerCase() === 'meta' ? `meta:${name}` : `terms:${name.toLowerCase()}`;
  const folded = foldHeader(header);
  return Object.entries(ofTerms ? TERM_HEADERS : POST_HEADERS).find(([, names]) =>
    names.split(' ').includes(folded),
  )?.[0];
}

export interface Column {
  header: string;
  /** Its place in a row. -1 for one that only the mapping has. */
  at: number;
  /** Null if the mapping leaves it out, and undefined if nothing says what it is. */
  rule: ColumnRule | null | undefined;
}

export const invalidMapping = (message: string, hint = 'Correct the mapping; docs/importing.md describes it.') =>
  new GalleyError({ code: 'invalid_mapping', kind: 'usage', message, hint });

export function mapColumns(headers: string[], given: Mapping | undefined, ofTerms: boolean): Column[] {
  const stated = Object.entries(given?.columns ?? {}).map(([header, value]): Column => {
    const rule = typeof value === 'string' ? { field: value } : value;
    const exact = headers.indexOf(header);
    const at = exact >= 0 ? exact : headers.findIndex((one) => foldHeader(one) === foldHeader(header));
    return { header: headers[at] ?? header, at, rule: rule?.field === 'name' ? { ...rule, field: 'title' } : rule };
  });
  const taken = new Map<string, string>();
  for (const { header, rule } of stated) {
    if (!rule || rule.field.startsWith('terms:')) continue;
    if (taken.has(rule.field))
      throw invalidMapping(`${taken.get(rule.field)} and ${header} both map to ${rule.field}.`);
    taken.set(rule.field, header);
  }
  const guessed = headers.map((header) => fieldOfHeader(header, ofTerms));
  // Of "Name" and "Title", the title is the one that says so.
  const rank = (at: number) => Number(foldHeader(headers[at] as string) !== foldHeader(guessed[at] ?? ''));
  const columns: Column[] = [];
  for (const at of [...headers.keys()].sort((a, b) => rank(a) - rank(b))) {
    const [header, field] = [headers[at] as string, guessed[at]];
    const own = stated.find((column) => column.at === at);
    const isFree = field !== undefined && !taken.has(field);
    if (!own && isFree && !field.startsWith('terms:')) taken.set(field, header);
    columns[at] = own ?? { header, at, rule: isFree ? { field } : undefined };
  }
  return [...columns, ...stated.filter(({ at }) => at < 0)];
}
