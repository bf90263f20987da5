import type { Item } from '@galley/content';
import { mergeItem } from '@galley/merge';
import { REFERENCE } from '../mergers.ts';
import type { LayoutPair } from './pairs.ts';

export type Outcome = 'correct' | 'stopped' | 'wrong';

const sortKeys = (_: string, value: unknown): unknown =>
  typeof value !== 'object' || value === null || Array.isArray(value)
    ? value
    : Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));

/** A page's document, up to the order of keys and attributes. Where it is in meta, the content is only a copy. */
export function meaningOf({ content = [], meta }: Item): string {
  if (!meta) {
    const sorted = (list: string) => (list.match(/ [\w-]+="[^"]*"/g) ?? []).sort().join('');
    return (content as string[]).join('\n').replace(/(?<=\[[\w-]+)(?: [\w-]+="[^"]*")+(?=\])/g, sorted);
  }
  const opened = Object.entries(meta).map(([key, value]) => [
    key,
    typeof value === 'string' && value.startsWith('[')
      ? JSON.parse(value.replace(/(?<=:)\{\{@[^{}]*\}\}/g, '["$&"]'))
      : value,
  ]);
  return JSON.stringify(Object.fromEntries(opened), sortKeys);
}

export function judge({ base, ours, theirs, right }: LayoutPair): Outcome {
  const { item, conflicts } = mergeItem(REFERENCE, { base, ours, theirs });
  if (conflicts.length > 0) return 'stopped';
  return item && right && meaningOf(item) === meaningOf(right) ? 'correct' : 'wrong';
}
