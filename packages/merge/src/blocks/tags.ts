import type { Scope } from '../conflict.ts';
import { mergeSet } from '../sequence/interleave.ts';
import { mergeKeyed, mergeWhole } from '../values/keyed.ts';
import { mapVersions, otherSide, readSides, type Side, sideWithAllChanges, type Versions } from '../versions.ts';

/** How to merge the tags of one block. */
export interface Styling {
  /** Records what clashes, and gives `winner` for it. */
  scope: Scope;
  winner: Side;
  /** The other side's values that lost a clash in the block's attributes, or `all` if that is every one it set. */
  overruled: string[] | 'all';
}

interface Tag {
  start: string;
  /** Each as it is written, with the space before it. */
  attributes: Map<string, string>;
  end: string;
}

const START = /^<\/?[a-z][^\s/>]*/i;
const ATTRIBUTE = /\s+([^\s=/>"']+)(?:=(?:"[^"]*"|'[^']*'|[^\s"'>]+))?/y;
const VOID = /^(?:area|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/;
/** What a block's settings can turn into each other. */
const EXCHANGEABLE = /^(?:p|h[1-6]|li|pre|[ou]l|div|section|main|article|aside|header|footer|nav)$/;

export const isTag = (word: string): boolean => word.length > 1 && word.startsWith('<');

export const nameOf = (tag: string): string => START.exec(tag)?.[0].replace(/^<\/?/, '').toLowerCase() ?? '';

/** Whether three words are versions of one tag. */
export function areOneTag(words: string[]): boolean {
  if (!words.every(isTag) || new Set(words.map((word) => word[1] === '/')).size > 1) return false;
  const names = words.map(nameOf);
  return new Set(names).size === 1 || names.every((name) => EXCHANGEABLE.test(name));
}

/** Whether a word is a tag that opens or closes an element with content. */
export function isEdge(word: string): boolean {
  const name = isTag(word) ? nameOf(word) : '';
  return name !== '' && !VOID.test(name) && !word.endsWith('/>');
}

/** Whether all of some words are tags that open an element, or all are tags that close one. */
export function edgeOf(words: string[]): 'opening' | 'closing' | undefined {
  if (words.length === 0 || !words.every(isEdge)) return undefined;
  const closing = words.filter((tag) => tag[1] === '/').length;
  return closing === 0 ? 'opening' : closing === words.length ? 'closing' : undefined;
}

function parseTag(text: string): Tag | undefined {
  const start = START.exec(text)?.[0];
  if (!start) return undefined;
  const attributes = new Map<string, string>();
  let at = start.length;
  for (ATTRIBUTE.lastIndex = at; ; at = ATTRIBUTE.lastIndex) {
    const [written, name] = ATTRIBUTE.exec(text) ?? [];
    if (!written || !name) break;
    if (attributes.has(name)) return undefined;
    attributes.set(name, written);
  }
  const end = text.slice(at);
  return /^\s*\/?>$/.test(end) ? { start, attributes, end } : undefined;
}

export function mergeTag(versions: Versions<string>, styling: Styling): string {
  const whole = (texts: Versions<string | undefined>) => mergeWhole(texts, styling.scope) as string | undefined;
  const settled = styling.overruled.length === 0 && sideWithAllChanges(versions);
  const tags = settled ? undefined : (readSides(versions, parseTag) as Versions<Tag> | undefined);
  if (!tags) return whole(versions) as string;

  const attributes = mergeKeyed(
    mapVersions(tags, (tag) => tag.attributes),
    (written, name) => {
      if (name !== 'class' && name !== 'style') return whole(written);
      if (styling.overruled === 'all') return written[styling.winner];
      const values = mapVersions(written, (text) => (text === undefined ? '' : /^[^=]*="(.*)"$/s.exec(text)?.[1]));
      const untouched = styling.overruled.length === 0 && sideWithAllChanges(written);
      if (untouched || Object.values(values).includes(undefined)) return whole(written);
      const merged = (name === 'class' ? mergeClasses : mergeStyles)(values as Versions<string>, styling);
      return merged ? ` ${name}="${merged}"` : undefined;
    },
  );
  const start = whole(mapVersions(tags, (tag) => tag.start));
  return `${start}${attributes.map(([, written]) => written).join('')}${whole(mapVersions(tags, (tag) => tag.end))}`;
}

function mergeClasses(values: Versions<string>, { winner, overruled }: Styling): string {
  const lists = mapVersions(values, (value) => value.split(/\s+/).filter(Boolean));
  const others = new Set([...lists.base, ...lists[winner]]);
  // A setting shows in a class by its value: align "right" is has-text-align-right, or alignright.
  const lost = (name: string) => [...overruled].some((value) => name.endsWith(value) || name.includes(`-${value}-`));
  const loser = otherSide(winner);
  return mergeSet({ ...lists, [loser]: lists[loser].filter((name) => others.has(name) || !lost(name)) }).join(' ');
}

function mergeStyles(values: Versions<string>, { scope }: Styling): string {
  const declarations = mapVersions(values, (value) => value.split(';').filter((part) => part.trim() !== ''));
  const maps = mapVersions(
    declarations,
    (list) => new Map(list.map((part) => [part.split(':', 1)[0]?.trim() ?? '', part])),
  );
  // A semicolon inside a value, or a property given twice, would not survive being taken apart.
  const isPlain = (side: keyof typeof maps) =>
    maps[side].size === declarations[side].length && !/&|\([^()]*;/.test(values[side]);
  if (!isPlain('base') || !isPlain('ours') || !isPlain('theirs')) return mergeWhole(values, scope) as string;
  return mergeKeyed(maps, (versions) => mergeWhole(versions, scope))
    .map(([, declaration]) => declaration)
    .join(';');
}
