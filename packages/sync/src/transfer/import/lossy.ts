// Makes up for what a source loses of an item, from the item itself and from its version on the branch.
import { isDeepStrictEqual } from 'node:util';
import type { Item, MenuEntry } from '@galley/content';
import { foldName } from '@galley/transfer';

const FILE = /\{\{@file:([^|}]+)/;
const ID = /\{\{@(?:id|user):[^}]*\}\}|\d+/g;
const MEDIA_BLOCK = /<!-- wp:(?:image|cover|file|video|audio) \{(?=([^\n]{0,2000}? -->[^!]{0,1000}))/g;

const linesOf = (item: Item | undefined): string[] => (Array.isArray(item?.content) ? item.content : []);

/** The attachments that IDs in markup must mean, going by the file that stands beside each. */
export function attachmentsBeside(item: Item): Map<number, string> {
  const content = linesOf(item).join('\n');
  const places = [
    ...[...content.matchAll(MEDIA_BLOCK)].map(([, block = '']) => [/"id":(\d+)/.exec(block), block] as const),
    ...[...content.matchAll(/<img\s[^<>]*>/g)].map(([tag]) => [/wp-image-(\d+)/.exec(tag), tag] as const),
  ];
  return new Map(
    places.flatMap(([id, text]): [number, string][] => {
      const reference = FILE.exec(text)?.[1];
      return id && reference ? [[Number(id[1]), reference]] : [];
    }),
  );
}

/**
 * Content whose IDs name nothing in its source takes, line by line, the references that the branch has in their places.
 * Returns the IDs that are left.
 */
export function borrowReferences(item: Item, known: Item | undefined, unnamed: Set<number>): Set<number> {
  const shapes = new Map(
    linesOf(known)
      .filter((line) => /\{\{@(id|user):/.test(line))
      .map((line) => [line.replace(ID, '#'), line]),
  );
  if (shapes.size === 0 || !Array.isArray(item.content)) return unnamed;
  const left = new Set(unnamed);
  item.content = linesOf(item).map((line) => {
    const theirs = shapes.get(line.replace(ID, '#'))?.match(ID) ?? [];
    let at = 0;
    return line.replace(ID, (id) => {
      const token = theirs[at++];
      if (!token?.startsWith('{{') || !unnamed.has(Number(id))) return id;
      left.delete(Number(id));
      return token;
    });
  });
  return left;
}

/** PushPull sorts the keys of every value, which is nobody's edit. */
export function borrowKeyOrder(item: Item, known: Item | undefined): void {
  const [meta = {}, before = {}] = [item.meta, known?.meta] as (Item | undefined)[];
  for (const key of Object.keys(meta)) if (isDeepStrictEqual(meta[key], before[key])) meta[key] = before[key];
  if (known && 'value' in item && isDeepStrictEqual(item.value, known.value)) item.value = known.value;
}

/**
 * PushPull writes the label that a menu entry shows, even where that is the title of its target, and omits its meta and
 * a target of a custom type. The same entry on the branch has those.
 */
export function borrowMenuDetails(
  item: Item,
  known: Item | undefined,
  titleOf: (reference: unknown) => string | undefined,
): void {
  const flat = (entries: unknown): MenuEntry[] =>
    ((entries ?? []) as MenuEntry[]).flatMap((entry) => [entry, ...flat(entry.children)]);
  const shows = (entry: MenuEntry, target: unknown) => foldName(entry.title || (titleOf(target) ?? ''));
  const unused = new Set(flat(known?.items));
  for (const entry of flat(item.items)) {
    const isSame = (other: MenuEntry) =>
      other.type === entry.type &&
      (other.url ?? '') === (entry.url ?? '') &&
      (other.object ?? '') === (entry.object ?? '') &&
      (entry.to || !other.to ? other.to === entry.to : shows(other, other.to) === shows(entry, undefined));
    const same = [...unused].find(isSame);
    if (same) unused.delete(same);
    entry.to ??= same?.to;
    if (same) Object.assign(entry, { meta: same.meta, status: same.status });
    if (entry.to && !same?.title && shows(entry, undefined) === foldName(titleOf(entry.to) ?? ''))
      entry.title = undefined;
    entry.description ||= undefined;
  }
}
