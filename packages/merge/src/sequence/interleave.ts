import { otherSide, type Side, type Versions } from '../versions.ts';
import { sameItems } from './chunks.ts';

/** What each side alone has after an item that both have. The first stretch has no anchor. */
export interface Stretch<T> extends Record<Side, T[]> {
  anchor: T | undefined;
}

/** Lays two lists without repeats side by side, in the order that `leader` gives to the items in both. */
export function stretchesOf<T>(lists: Record<Side, T[]>, leader: Side): Stretch<T>[] {
  const stretches = new Map<T | undefined, Stretch<T>>([[undefined, { anchor: undefined, ours: [], theirs: [] }]]);
  for (const side of [leader, otherSide(leader)]) {
    const shared = new Set(lists[otherSide(side)]);
    let stretch = stretches.get(undefined) as Stretch<T>;
    for (const item of lists[side]) {
      if (!shared.has(item)) {
        stretch[side].push(item);
        continue;
      }
      stretch = stretches.get(item) ?? { anchor: item, ours: [], theirs: [] };
      stretches.set(item, stretch);
    }
  }
  return [...stretches.values()];
}

export function interleave<T>(stretches: Stretch<T>[], firstOf: (stretch: Stretch<T>) => Side): T[] {
  return stretches.flatMap((stretch) => {
    const first = firstOf(stretch);
    return [...(stretch.anchor === undefined ? [] : [stretch.anchor]), ...stretch[first], ...stretch[otherSide(first)]];
  });
}

export function sameOrder<T>(a: T[], b: T[]): boolean {
  const [inA, inB] = [new Set(a), new Set(b)];
  return sameItems(
    a.filter((item) => inB.has(item)),
    b.filter((item) => inA.has(item)),
  );
}

/** The side that sorts first, for a choice that must not depend on which side is ours. */
export const sideSortingFirst = (ours: string, theirs: string): Side => (ours <= theirs ? 'ours' : 'theirs');

/** Every key of either side, in the order of the side that changed it. */
export function mergedKeys(keys: Versions<string[]>): string[] {
  const byText = ({ ours, theirs }: Record<Side, string[]>) => sideSortingFirst(ours.join('\n'), theirs.join('\n'));
  const [oursKept, theirsKept] = [sameOrder(keys.base, keys.ours), sameOrder(keys.base, keys.theirs)];
  const leader = oursKept === theirsKept ? byText(keys) : oursKept ? 'theirs' : 'ours';
  return interleave(stretchesOf(keys, leader), byText);
}

/** Each member stays unless a side removed it. */
export function mergeSet(versions: Versions<string[]>): string[] {
  const [base, ours, theirs] = [new Set(versions.base), new Set(versions.ours), new Set(versions.theirs)];
  const all = mergedKeys({ base: [...base], ours: [...ours], theirs: [...theirs] });
  return all.filter((member) => !base.has(member) || (ours.has(member) && theirs.has(member)));
}
