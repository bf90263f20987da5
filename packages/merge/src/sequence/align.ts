import { longestIncreasing } from './increasing.ts';
import { createInterner } from './interner.ts';

// Both bounds trade the shortest diff of very different texts for time that is linear in their length.
const MAX_EDITS = 128;
const MAX_ROUNDS = 4;

export type Pair = [before: number, after: number];

interface Range {
  a: number;
  b: number;
  aEnd: number;
  bEnd: number;
}

/** A stretch that differs: `start` to `end` of the first sequence became `from` to `to` of the second. */
export interface Hunk {
  start: number;
  end: number;
  from: number;
  to: number;
}

/** The indexes of a common subsequence, in order. */
export function align(before: number[], after: number[]): Pair[] {
  const pairs: Pair[] = [];

  const solve = ({ a, b, aEnd, bEnd }: Range, round: number): void => {
    while (a < aEnd && b < bEnd && before[a] === after[b]) pairs.push([a++, b++]);
    let suffix = 0;
    for (; a < aEnd && b < bEnd && before[aEnd - 1] === after[bEnd - 1]; suffix++, aEnd--) bEnd--;
    let anchored = round >= MAX_ROUNDS;
    while (a < aEnd && b < bEnd) {
      const path = furthestPath(before, after, { a, b, aEnd, bEnd });
      const anchors = path.complete || anchored ? [] : uniqueAnchors(before, after, { a, b, aEnd, bEnd });
      anchored = true;
      if (anchors.length === 0) {
        for (const pair of path.pairs) pairs.push(pair);
        ({ a, b } = path);
        continue;
      }
      for (const anchor of anchors) {
        solve({ a, b, aEnd: anchor[0], bEnd: anchor[1] }, round + 1);
        pairs.push(anchor);
        [a, b] = [anchor[0] + 1, anchor[1] + 1];
      }
      solve({ a, b, aEnd, bEnd }, round + 1);
      break;
    }
    for (let step = 0; step < suffix; step++) pairs.push([aEnd + step, bEnd + step]);
  };

  solve({ a: 0, b: 0, aEnd: before.length, bEnd: after.length }, 0);
  return pairs;
}

function uniqueAnchors(before: number[], after: number[], { a, b, aEnd, bEnd }: Range): Pair[] {
  const places = (items: number[], start: number, end: number) => {
    const found = new Map<number | undefined, number>();
    for (let at = start; at < end; at++) found.set(items[at], found.has(items[at]) ? -1 : at);
    return found;
  };
  const inAfter = places(after, b, bEnd);
  const pairs = [...places(before, a, aEnd)].map(([item, at]): Pair => [at, inAfter.get(item) ?? -1]);
  const unique = pairs.filter((pair) => pair[0] >= 0 && pair[1] >= 0);
  return longestIncreasing(unique, (pair) => pair[1]);
}

/** Myers's search, given up after MAX_EDITS at the point that has come furthest. */
function furthestPath(before: number[], after: number[], { a, b, aEnd, bEnd }: Range) {
  const [width, height] = [aEnd - a, bEnd - b];
  // reach[edits][deletions] is how many items of `before` that path has passed, or -1 if it leaves the range.
  const reach: number[][] = [];
  const entry = (edits: number, deletions: number): { x: number; deleted: boolean } => {
    if (edits === 0) return { x: 0, deleted: false };
    const left = reach[edits - 1]?.[deletions - 1] ?? -1;
    const above = reach[edits - 1]?.[deletions] ?? -1;
    const byDeletion = left >= 0 && left < width ? left + 1 : -1;
    const byInsertion = above >= 0 && above + edits - 2 * deletions <= height ? above : -1;
    return { x: Math.max(byDeletion, byInsertion), deleted: byDeletion > byInsertion };
  };

  let best = { edits: 0, deletions: 0, x: 0, y: 0 };
  for (let edits = 0; edits <= MAX_EDITS && best.x + best.y < width + height; edits++) {
    const row: number[] = [];
    for (let deletions = 0; deletions <= edits; deletions++) {
      let { x } = entry(edits, deletions);
      let y = x + edits - 2 * deletions;
      for (; x >= 0 && x < width && y < height && before[a + x] === after[b + y]; x++) y++;
      if (x >= 0 && x + y > best.x + best.y) best = { edits, deletions, x, y };
      row.push(x);
    }
    reach.push(row);
  }

  const pairs: Pair[] = [];
  for (let { edits, deletions } = best; edits >= 0; edits--) {
    const { x: start, deleted } = entry(edits, deletions);
    const end = reach[edits]?.[deletions] ?? 0;
    for (let x = end - 1; x >= start; x--) pairs.push([a + x, b + x + edits - 2 * deletions]);
    if (deleted) deletions--;
  }
  return { pairs: pairs.reverse(), a: a + best.x, b: b + best.y, complete: best.x + best.y === width + height };
}

/** What lies between the pairs of an alignment. */
export function hunksBetween(pairs: Pair[], beforeLength: number, afterLength: number): Hunk[] {
  const hunks: Hunk[] = [];
  let [start, from] = [0, 0];
  for (const [end, to] of [...pairs, [beforeLength, afterLength] as Pair]) {
    if (end > start || to > from) hunks.push({ start, end, from, to });
    start = end + 1;
    from = to + 1;
  }
  return hunks;
}

export function diffSequences(before: string[], after: string[]): Hunk[] {
  const intern = createInterner();
  const hunks = hunksBetween(align(before.map(intern), after.map(intern)), before.length, after.length);
  // Among repeated items an edit fits at several positions. Taking the last makes both sides of a merge agree.
  for (let index = hunks.length - 1; index >= 0; index--) {
    const hunk = hunks[index] as Hunk;
    const limit = (hunks[index + 1]?.start ?? before.length + 1) - 1;
    const slides = () =>
      hunk.start === hunk.end
        ? after[hunk.from] === after[hunk.to]
        : hunk.from === hunk.to && before[hunk.start] === before[hunk.end];
    while (hunk.end < limit && slides()) {
      hunk.start++;
      hunk.end++;
      hunk.from++;
      hunk.to++;
    }
  }
  return hunks;
}
