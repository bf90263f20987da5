import { chunksOf, mergeChunk, sameItems } from '../sequence/chunks.ts';
import { splitWords } from '../text/words.ts';
import { bySide, mapVersions, otherSide, SIDES, sideWithAllChanges, type Versions } from '../versions.ts';
import { wordingOf } from './block-reader.ts';
import { HTML_CHECKS } from './html-checks.ts';
import { areOneTag, edgeOf, isTag, mergeTag, nameOf, type Styling } from './tags.ts';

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
      const space = all.every((word) => word.trim() === '') && sideWithAllChanges(row);
      if (!space && !areOneTag(all)) break;
      taken.push(space ? row[space] : mergeTag(row, styling));
    }
    return taken;
  };
  const before = take(shortest, (step) => step);
  const after = take(shortest - before.length, (step) => -1 - step).reverse();
  return { before, inner: mapVersions(words, (list) => list.slice(before.length, list.length - after.length)), after };
}

/** Where one side's formatting starts or ends, what the other side put there stays outside it. */
function mergeEdges(words: Words): string[] | undefined {
  const edges = bySide((side) => edgeOf(words[side]));
  const names = bySide((side) => words[side].filter(isTag).map(nameOf));
  if (words.base.length > 0 || names.ours.some((name) => names.theirs.includes(name))) return undefined;
  // Of two that format the same words, the one that opens last must close first.
  const [inner] = SIDES.filter((side) => edges[side]).sort((a, b) => (String(names[a]) < String(names[b]) ? -1 : 1));
  if (!inner) return undefined;
  const outer = words[otherSide(inner)];
  return edges[inner] === 'closing' ? [...words[inner], ...outer] : [...outer, ...words[inner]];
}

function mergeInner(words: Words, styling: Styling): string[] | undefined {
  const side = sideWithAllChanges(words, sameItems);
  if (side) return words[side];
  const chunks = chunksOf(words).map((chunk) => {
    const merged = mergeChunk(chunk) ?? mergeEdges(chunk);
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
  const checks = HTML_CHECKS.filter((holds) => SIDES.every((side) => holds(words[side])));
  const enclose = (middle: string[] | undefined): string | undefined => {
    const all = middle && [...before, ...middle, ...after];
    return all && checks.every((holds) => holds(all)) ? all.join('') : undefined;
  };

  const merged = enclose(mergeInner(inner, styling));
  if (merged !== undefined && sideWithAllChanges(mapVersions(versions, wordingOf)))
    return { html: merged, clashes: false };
  const html = enclose(inner[styling.winner]);
  return html === undefined ? undefined : { html, clashes: true, suggestion: merged };
}
