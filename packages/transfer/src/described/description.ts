import { attachmentSection, MAX_DEPTH, type MetaRow, type Section, sectionFor } from '@galley/content';
import type { Context } from '../context.ts';
import type { Entry, Omission, Origin, Rows } from '../entry.ts';
import { baseName, type SourceFile, stemOf } from '../files/files.ts';
import { BadValue, quoted } from '../refusal.ts';
import { datesAt, type Moment } from '../text/dates.ts';
import { escapeHtml, foldWord, slugOf } from '../text/slug.ts';
import { loaderOf } from '../wordpress/dump.ts';
import { faultOfPath, isUrl, mimeTypeOf, pathInUrl, safeUploadPath, uploadIn } from '../wordpress/uploads.ts';

/** A name, and the column or field that it stands in. An empty name is "none". */
export interface Named {
  name: string;
  column: string;
}

/** A post or a term as people describe one: by names, and only in part. */
export interface Description {
  id?: string | undefined;
  section: Section;
  title?: string | undefined;
  slug?: string | undefined;
  date?: Moment | undefined;
  author?: Named | undefined;
  parent?: Named | undefined;
  featuredImage?: Named | undefined;
  format?: string | undefined;
  terms: { taxonomy: string; names: string[]; column: string; create?: boolean | undefined }[];
  /** No values for a key that is to be empty. */
  meta: [key: string, values: string[]][];
  /** Fields that need no translation. */
  rows: Rows;
}

const STATUSES = {
  publish: /^(publish(ed)?|public|live|publié|veröffentlicht|publicado)$/,
  draft: /^(draft|brouillon|entwurf|borrador)$/,
  pending: /^pending( review)?$/,
  private: /^(private|privé|privat|privado)$/,
  future: /^(future|scheduled)$/,
};

export function parseStatus(value: string): string {
  const status = Object.entries(STATUSES).find(([, words]) => words.test(foldWord(value)))?.[0];
  if (status) return status;
  throw new BadValue(`${quoted(value)} is not one of ${Object.keys(STATUSES).join(', ')}.`);
}

export function postSectionFor(type: string): Section {
  const name = foldWord(type);
  const section = /^(revision|nav_menu_item|attachment|wp_font_face)$/.test(name)
    ? undefined
    : sectionFor('post', name);
  if (section) return section;
  throw new BadValue(`${quoted(type)} is not a post type that can be imported this way.`);
}

export function termSectionFor(taxonomy: string): Section {
  const name = foldWord(taxonomy);
  const section = sectionFor('term', name === 'tag' ? 'post_tag' : name);
  if (section?.kind === 'term') return section;
  throw new BadValue(`${quoted(taxonomy)} is not a taxonomy that can be imported.`);
}

/** A file or a URL as a new attachment. Undefined if WordPress would not take it. */
export function attachmentFor(source: SourceFile | string, rows: Rows = {}): Entry | undefined {
  const name = typeof source === 'string' ? pathInUrl(source) : source.name;
  const [path, title] = [safeUploadPath(name.replace(/^(wp-content\/)?uploads\//, '')), stemOf(name)];
  const mimeType = mimeTypeOf(path);
  if (!mimeType || faultOfPath(path)) return undefined;
  return {
    ...{ where: typeof source === 'string' ? source : name, title, section: attachmentSection },
    id: typeof source === 'string' ? source : path,
    rows: { file: { path, scaled: false } },
    defaults: { title, slug: slugOf(title), status: 'inherit', mimeType, ...rows },
    media: typeof source === 'string' ? { urls: [source] } : { load: loaderOf(source) },
  };
}

function imageLink(name: string, { links, files }: Context): number {
  const path = name.replaceAll('\\', '/').replace(/^\.?\//, '');
  const source = isUrl(name) ? name : (uploadIn(files, path) ?? uploadIn(files, baseName(path)));
  const otherwise = source && attachmentFor(source);
  return links.numberOf({
    to: 'item',
    folder: attachmentSection.folder,
    name: isUrl(name) ? name : path,
    otherwise: otherwise || undefined,
  });
}

/** "Food > Desserts" is the term Desserts under the term Food. */
function termLink(section: Section, path: string, create: boolean, context: Context): number {
  const parts = section.type === 'post_tag' ? [path] : path.split(/\s*>\s*/).filter(Boolean);
  if (parts.length > MAX_DEPTH) throw new BadValue(`A term is nested more than ${MAX_DEPTH} levels deep.`);
  const name = parts.at(-1) ?? path;
  const parent = parts.length > 1 ? termLink(section, parts.slice(0, -1).join(' > '), create, context) : 0;
  const rows = { name: escapeHtml(name.replaceAll('&amp;', '&')), slug: slugOf(name) || 'term', parent };
  const otherwise = { where: `${section.type} ${name}`, title: name, section, id: parts.join(' > '), rows };
  return context.links.numberOf({
    to: 'item',
    folder: section.folder,
    name: parts.join(' > '),
    otherwise: create ? otherwise : undefined,
  });
}

function entryFor(described: Description, origin: Origin, context: Context): Entry {
  const { section, title, date, author, parent, featuredImage } = described;
  const { links, options } = context;
  const needs: NonNullable<Entry['needs']> = [];
  const needed = (link: number, column: string) => {
    needs.push({ link, column });
    return link;
  };
  const isTerm = section.kind === 'term';
  const slug = slugOf(described.slug || title || '');
  if (!slug && (isTerm || !described.id)) throw new BadValue(`It has no ${isTerm ? 'name' : 'title'} and no slug.`);

  const rows: Rows = { ...described.rows };
  if (title) rows[isTerm ? 'name' : 'title'] = isTerm ? escapeHtml(title.replaceAll('&amp;', '&')) : title;
  if (described.slug) rows.slug = slug;
  if (date) Object.assign(rows, datesAt(date, context.timeZone()));
  if (author?.name) rows.author = needed(links.numberOf({ to: 'user', name: author.name }), author.column);
  if (parent) {
    const isNone = parent.name === '' || parent.name === '0';
    rows.parent = isNone
      ? 0
      : needed(links.numberOf({ to: 'item', folder: section.folder, name: parent.name }), parent.column);
  }
  if (described.format !== undefined) {
    const format = described.format.toLowerCase().replace(/^(post-format-|standard$)/, '');
    rows.labels = { post_format: format && `post-format-${format}` };
  }

  const terms = new Map<string, number[]>();
  for (const { taxonomy, names, column, create = options.createTerms ?? true } of described.terms) {
    const section = termSectionFor(taxonomy);
    const numbers = names.map((name) => needed(termLink(section, name, create, context), column));
    terms.set(section.type, [...(terms.get(section.type) ?? []), ...numbers]);
  }
  if (terms.size > 0) rows.terms = Object.fromEntries(terms);

  const meta = [...described.meta];
  if (featuredImage) {
    const { name, column } = featuredImage;
    // A post is still worth having when its picture is on a host that may not be asked.
    const link = name && (isUrl(name) ? imageLink(name, context) : needed(imageLink(name, context), column));
    meta.push(['_thumbnail_id', link ? [String(link)] : []]);
  }
  rows.meta = meta.flatMap(([key, values]) => values.map((value): MetaRow => [key, value]));

  const place = section.nested && !isTerm && rows.parent ? `${slugOf(parent?.name ?? '')}/${slug}` : slug;
  return {
    ...origin,
    section,
    oldId: described.id,
    id: described.id ?? place,
    rows,
    defaults: { slug, ...(isTerm && { name: slug }) },
    blankMeta: meta.flatMap(([key, values]) => (values.length === 0 ? key : [])),
    needs,
  };
}

/** The entry, or why there is none. */
export function entryOrOmission(
  described: Description,
  place: Pick<Origin, 'where' | 'row'>,
  faults: NonNullable<Omission['faults']>,
  context: Context,
): Entry | Omission {
  const origin = { ...place, title: described.title ?? '', oldId: described.id };
  try {
    if (faults.length === 0) return entryFor(described, origin, context);
  } catch (error) {
    if (!(error instanceof BadValue)) throw error;
    faults.push({ message: error.message });
  }
  return {
    ...origin,
    reason: faults.map(({ column, message }) => (column ? `${column}: ${message}` : message)).join(' '),
    faults,
  };
}
