import { chunksOf, mergeChunk, sameItems } from '../sequence/chunks.ts';
import { splitWords } from '../text/words.ts';
import { mapVersions, prevailing, SIDES, type Versions } from '../versions.ts';
import { wordingOf } from './anatomy.ts';
import { areOneTag, mergeTag, type Styling, tagsAreBalanced } from './tags.ts';

export interface MergedHtml {
  html: string;
  /** Whether both sides changed the text, in which case `html` has the winner's. */
  clashes: boolean;
  /** With the words of both, where they do not overlap. */
  suggestion?: string | undefined;
}

type Words = Versions<string[]>;

/** Merges the tags at both ends, and leaves what they enclose. */
function peel(words: Words, styling: Styling): { before: string[]; inner: Words; after: string[] } {
  const shortest = Math.min(words.base.length, words.ours.length, words.theirs.length);
  const take = (limit: number, indexOf: (step: number) => number): string[] => {
    const taken: string[] = [];
    while (taken.length < limit) {
      const row = mapVersions(words, (list) => list.at(indexOf(taken.length)) as string);
      const all = Object.values(row);
      const space = all.every((word) => word.trim() === '') && prevailing(row);
      if (!space && !areOneTag(all)) break;
      taken.push(space ? row[space] : mergeTag(row, styling));
    }
    return taken;
  };
  const before = take(shortest, (step) => step);
  const after = take(shortest - before.length, (step) => -1 - step).reverse();
  return { before, inner: mapVersions(words, (list) => list.slice(before.length, list.length - after.length)), after };
}

function mergeInner(words: Words, styling: Styling): string[] | undefined {
  const side = prevailing(words, sameItems);
  if (side) return words[side];
  const chunks = chunksOf(words).map((chunk) => {
    const merged = mergeChunk(chunk);
    if (merged) return merged;
    const { before, inner, after } = peel(chunk, styling);
    const rest = mergeChunk(inner);
    return rest && [...before, ...rest, ...after];
  });
  return chunks.includes(undefined) ? undefined : (chunks as string[][]).flat();
}

/** Merges the HTML of one block. Undefined if not even the winner's text fits into the merged tags. */
export function mergeHtml(versions: Versions<string>, styling: Styling): MergedHtml | undefined {
  const words = mapVersions(versions, splitWords);
  const { before, inner, after } = peel(words, styling);
  const mustBalance = SIDES.every((side) => tagsAreBalanced(words[side]));
  const enclose = (middle: string[] | undefined): string | undefined => {
    const all = middle && [...before, ...middle, ...after];
    return all && (!mustBalance || tagsAreBalanced(all)) ? all.join('') : undefined;
  };

  const merged = enclose(mergeInner(inner, styling));
  if (merged !== undefined && prevailing(mapVersions(versions, wordingOf))) return { html: merged, clashes: false };
  const html = enclose(inner[styling.winner]);
  return html === undefined ? undefined : { html, clashes: true, suggestion: merged };
}
