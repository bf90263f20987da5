import type { Item } from '@galley/content';
import { mergeItem, type Resolution } from './index.ts';

export const block = (name: string, html: string, attributes = ''): string =>
  `<!-- wp:${name} ${attributes && `${attributes} `}-->\n${html}\n<!-- /wp:${name} -->`;

export const p = (text: string, attributes = '', classes = ''): string =>
  block('paragraph', `<p${classes && ` class="${classes}"`}>${text}</p>`, attributes);

export const blocks = (...markup: string[]): string => markup.join('\n\n');

export const group = (...inner: string[]): string =>
  block('group', `<div class="wp-block-group">${blocks(...inner)}</div>`);

export const separator = block('separator', '<hr class="wp-block-separator"/>');

export const page = (fields: Item = {}): Item => ({
  title: 'About',
  slug: 'about',
  status: 'publish',
  date: '2024-03-01 09:30:00',
  dateGmt: '2024-03-01 08:30:00',
  content: [],
  ...fields,
});

export const pageWith = (markup: string): Item => page({ content: markup === '' ? [] : markup.split('\n') });

export const link = (title: string, ...children: Item[]): Item => ({
  title,
  type: 'custom',
  url: `https://example.org/${title}`,
  ...(children.length > 0 && { children }),
});

export const menu = (...items: Item[]): Item => ({ name: 'Footer', slug: 'footer', items });

/** Merges three versions of an item, with one resolution for every conflict. */
export function merge(reference: string, base: Item | undefined, ours?: Item, theirs?: Item, resolution?: Resolution) {
  const unresolved = mergeItem(reference, { base, ours, theirs });
  if (!resolution) return unresolved;
  return mergeItem(
    reference,
    { base, ours, theirs },
    new Map(unresolved.conflicts.map(({ place }) => [place, resolution])),
  );
}

export function mergeContent(base: string | undefined, ours: string, theirs: string, resolution?: Resolution) {
  const older = base === undefined ? undefined : pageWith(base);
  const { item, conflicts } = merge('pages/about', older, pageWith(ours), pageWith(theirs), resolution);
  return { markup: ((item as Item).content as string[]).join('\n'), conflicts };
}

export const clean = (markup: string) => ({ markup, conflicts: [] });
