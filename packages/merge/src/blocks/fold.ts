import { align } from '../sequence/align.ts';
import { createInterner } from '../sequence/interner.ts';
import { bySide, mapVersions, SIDES, type Versions } from '../versions.ts';
import { type Block, type BlockDocument, delimitersOf } from './block.ts';

/** How many untouched blocks stay on either side of a change, to recognize it by. */
const CONTEXT = 3;

export interface Folded extends Versions<Block[]> {
  unfold(blocks: Block[]): Block[];
}

const lengthOf = ({ opener, head, children, tail, closer, lead = '' }: Block): number =>
  children.reduce((sum, child) => sum + lengthOf(child), 0) +
  (lead.length + opener.length + head.length + tail.length + closer.length);

/** Each top-level block as it is written, with the space before it. */
function sourcesOf({ text, head, children }: BlockDocument): string[] {
  let at = head.length;
  return children.map((block) => {
    const start = at;
    at += lengthOf(block);
    return text.slice(start, at);
  });
}

/**
 * Puts one stand-in for each long run of top-level blocks that no side touched. Undefined if that would not halve the
 * page.
 */
export function foldUntouched(documents: Versions<BlockDocument>): Folded | undefined {
  const intern = createInterner();
  const keys = mapVersions(documents, (document) => sourcesOf(document).map(intern));
  const runs = untouchedRuns(keys);
  if (2 * runs.reduce((sum, { length }) => sum + length, 0) <= keys.base.length) return undefined;

  const hidden = new Map<string, Block[]>();
  const tops = mapVersions(documents, ({ children }) => [...children]);
  for (const { starts, length } of runs.reverse()) {
    const run = documents.base.children.slice(starts.base, starts.base + length);
    // No block that was parsed has a capital in its name.
    const name = `Run${starts.base}`;
    const standIn = {
      name,
      attributes: '',
      ...delimitersOf(name, '', false),
      head: '',
      children: [],
      tail: '',
      lead: '',
    };
    hidden.set(name, run);
    for (const version of ['base', ...SIDES] as const) tops[version].splice(starts[version], length, standIn);
  }
  return { ...tops, unfold: (blocks) => unfold(blocks, hidden) };
}

/** At any depth, so that no stand-in can reach a result. */
const unfold = (blocks: Block[], hidden: Map<string, Block[]>): Block[] =>
  blocks.flatMap((block) => hidden.get(block.name) ?? { ...block, children: unfold(block.children, hidden) });

interface Run {
  starts: Versions<number>;
  length: number;
}

function untouchedRuns(keys: Versions<number[]>): Run[] {
  const places = bySide((side) => new Map(align(keys.base, keys[side])));
  const startsAt = (base: number) => ({ base, ...bySide((side) => places[side].get(base) as number) });
  const isKept = (index: number) => places.ours.has(index) && places.theirs.has(index);
  const follows = (index: number) =>
    SIDES.every((side) => places[side].get(index - 1) === (places[side].get(index) ?? -1) - 1);

  const stretches: [start: number, end: number][] = [];
  let [context, changed] = [CONTEXT, 0];
  for (let index = 0; index < keys.base.length; index++) {
    // A run must still outweigh what was moved past it, or it would seem to have moved itself.
    changed = isKept(index) ? 0 : changed + 1;
    context = Math.max(context, changed);
    const last = stretches.at(-1);
    if (last && follows(index)) last[1]++;
    else if (isKept(index)) stretches.push([index, index + 1]);
  }

  // Among repeats an alignment is a guess, so a run lies between two blocks that are found once in each version.
  const counts = mapVersions(keys, (list) => {
    const count = new Map<number | undefined, number>();
    for (const key of list) count.set(key, (count.get(key) ?? 0) + 1);
    return count;
  });
  const isUnique = (index: number) => Object.values(counts).every((count) => count.get(keys.base[index]) === 1);
  return stretches.flatMap(([first, last]) => {
    let [start, end] = [first + context, last - context];
    while (start < end && !isUnique(start - 1)) start++;
    while (start < end && !isUnique(end)) end--;
    return end - start > 1 ? [{ starts: startsAt(start), length: end - start }] : [];
  });
}
