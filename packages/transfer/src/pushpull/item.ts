import { type MetaRow, type Section, sectionFor } from '@galley/content';
import type { Context } from '../context.ts';
import type { Entry, Media, Omission, Rows } from '../entry.ts';
import { BadValue } from '../refusal.ts';
import { type JsonObject, listIn, objectIn, textIn } from '../text/json.ts';
import { columnOf } from '../wordpress/php-values.ts';

export interface PushPullItem {
  path: string;
  type: string;
  key: string;
  title: string;
  json: JsonObject;
  payload: JsonObject;
  metadata: JsonObject;
  media?: Media;
  /** Its place in its folder's manifest. */
  order(): number;
  /** Rows that other files add to items, by the item's type and key. An item takes its own out. */
  overlays: Map<string, { rows: Rows; path: string }>;
}

export type Converter = (item: PushPullItem, context: Context) => (Entry | Omission)[];

export const text = (value: unknown): string => textIn(value) ?? '';

export function sectionNamed(entity: 'post' | 'term', type: unknown): Section {
  const section = sectionFor(entity, text(type));
  if (section) return section;
  throw new BadValue(`Galley has no domain for ${JSON.stringify(type)}.`);
}

export function entry({ path, type, key, title, overlays }: PushPullItem, section: Section, rows: Rows): Entry {
  const added = overlays.get(`${type} ${key}`)?.rows;
  overlays.delete(`${type} ${key}`);
  return { where: path, title, section, id: key, oldId: key, rows: { ...rows, ...added } };
}

export const metaRows = (list: unknown): MetaRow[] =>
  listIn(list)
    .map(objectIn)
    .map(({ key, value }) => [text(key), columnOf(value)]);

export function postLink(reference: unknown, { links }: Context): number {
  const { postType, logicalKey } = objectIn(reference);
  if (!logicalKey) return 0;
  return links.numberOf({
    to: 'item',
    folder: sectionNamed('post', postType).folder,
    name: text(logicalKey),
    isSlug: true,
  });
}

export function termLink(term: JsonObject, context: Context): number {
  const section = sectionNamed('term', term.taxonomy);
  const slug = text(term.slug);
  const otherwise = {
    where: `${section.type} ${slug}`,
    title: text(term.name),
    section,
    id: slug,
    rows: termRows(term, context),
  };
  return context.links.numberOf({
    to: 'item',
    folder: section.folder,
    name: slug,
    isSlug: true,
    otherwise: term.name ? otherwise : undefined,
  });
}

export const termRows = (
  { taxonomy, slug, name, description, parentSlug, termMeta }: JsonObject,
  context: Context,
): Rows => ({
  name: text(name) || text(slug),
  slug: text(slug),
  description: text(description),
  parent: parentSlug ? termLink({ taxonomy, slug: parentSlug }, context) : 0,
  meta: metaRows(termMeta),
});
