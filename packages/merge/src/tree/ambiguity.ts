import { groupBy } from '@galley/content';
import { bySide, otherSide, SIDES, type Side } from '../versions.ts';
import type { Matching } from './matching.ts';
import { MOVED, type Motion, motionsOf } from './motion.ts';
import { siblingAt, subtreeOf, type TreeNode, type TreeReader } from './node.ts';
import { likeness, MIN_SIMILARITY } from './similarity.ts';

/** What one side seems to have done. */
interface Reading<T> {
  matching: Matching<T>;
  motions: Motion[];
}

/**
 * Forces a conflict where one side changed a node, and the other side has two nodes that could be that one. A node that
 * was edited in place is unpaired in `matchings`, so that it counts as replaced. A node that was moved or deleted counts
 * as moved by the other side too. Returns the motions of each side after these changes.
 */
export function markAmbiguousMatches<T>(
  matchings: Record<Side, Matching<T>>,
  reader: TreeReader<T>,
): Record<Side, Motion[]> {
  const read = () => bySide((side) => ({ matching: matchings[side], motions: motionsOf(matchings[side]) }));
  const readings = read();
  const replaced: [Side, TreeNode<T>][] = [];
  const displaced: [Side, TreeNode<T>][] = [];
  const replace = (old: TreeNode<T>, side: Side) => {
    replaced.push([side, old]);
    // Two replacements conflict only in one place. Apart, both would be kept.
    (isStill(old, readings[side]) ? replaced : displaced).push([otherSide(side), old]);
  };
  for (const side of SIDES) {
    const [one, other] = [readings[side], readings[otherSide(side)]];
    const shuffled = shuffledRepeats(one);
    for (const old of one.matching.before.nodes.slice(1)) {
      if (old.id !== undefined) continue;
      const [current, changed] = [one.matching.newer(old), other.matching.newer(old)];
      const still = isStill(old, other);
      if (one.matching.isDoubted(old)) {
        if (current && still) replace(old, side);
        else displaced.push([current ? side : otherSide(side), old]);
      } else if (still && changed?.key === old.key) {
        if (!isStill(old, one) && lostWhichTwin(old, one, other.matching)) displaced.push([otherSide(side), old]);
        const twin = isStill(old, one) ? contestedTwinOf(old, one, other.matching, reader) : undefined;
        const moved = twin && one.matching.older(twin);
        if (moved) displaced.push([otherSide(side), moved]);
        else if (twin) replace(old, side);
      } else if (!current) {
        if (changed && (shuffled.has(old) || lostWhichTwin(old, one, other.matching)))
          displaced.push([otherSide(side), old]);
      } else if (
        (shuffled.has(old) && (reader.hasRowsAndColumns || !(still && changed?.own === old.own))) ||
        (still && changed?.own !== old.own && leftItsTwin(old, one)) ||
        hasSecondCandidate(old, one.matching, other.matching, reader)
      ) {
        if (still) replace(old, side);
        else displaced.push([side, old]);
      }
    }
  }
  for (const [side, old] of replaced) matchings[side].unpair(old);
  const updated = replaced.length > 0 ? read() : readings;
  for (const [side, old] of displaced) updated[side].motions[old.order] = MOVED;
  return bySide((side) => updated[side].motions);
}

const isStill = <T>(old: TreeNode<T>, { motions }: Reading<T>): boolean => motions[old.order]?.kind === 'still';

/** Whether another node could be this side's version of one that the other side changed. */
function hasSecondCandidate<T>(
  old: TreeNode<T>,
  matching: Matching<T>,
  other: Matching<T>,
  reader: TreeReader<T>,
): boolean {
  const [current, changed] = [matching.newer(old) as TreeNode<T>, other.newer(old)];
  if (changed?.own !== old.own && holdsOnlyMovedNodes(old, matching)) return true;
  if (reader.hasRowsAndColumns && changed?.own !== old.own && wasRefilled(old, matching, reader)) return true;
  if (leftItsEqual(old, matching)) return true;
  if (mayBeCopy(current, matching, reader) && siblingAt(current, -1)?.key !== siblingAt(changed, -1)?.key) return true;
  return !!changed && isDoubled(current, matching) && !isDoubled(changed, other) && changedSettingsOrEdges(old, other);
}

/** Equal nodes that all left their places, or that came together, so that nothing says which of them went where. */
function shuffledRepeats<T>(reading: Reading<T>): Set<TreeNode<T>> {
  const { matching, motions } = reading;
  const stays = (node: TreeNode<T> | undefined) => node && matching.newer(node);
  const left = matching.before.nodes.filter((old) => stays(old.parent) && motions[old.order]?.kind === 'moved');
  const groups = [...groupBy(left, ({ key }) => key).values()];
  const met = left.flatMap((old) =>
    [-1, 1].flatMap((step) => {
      const neighbour = siblingAt(matching.newer(old), step);
      const twin = neighbour?.key === old.key ? matching.older(neighbour) : undefined;
      return twin?.key === old.key ? [old, twin] : [];
    }),
  );
  return new Set([...met, ...groups.filter((group) => group.length > 1 && group.some(stays)).flat()]);
}

/** A container that seems to have left its parent, where its equal came in, may have only passed on what it held. */
function leftItsEqual<T>(old: TreeNode<T>, matching: Matching<T>): boolean {
  const [home, current] = [matching.newer(old.parent as TreeNode<T>), matching.newer(old) as TreeNode<T>];
  if (old.children.length === 0 || !home || current.parent === home) return false;
  const near = home.children.slice(Math.max(0, old.index - 2), old.index + 3);
  const around = new Set<TreeNode<T>>();
  for (let at = current.parent; at; at = at.parent) around.add(at);
  return near.some((node) => node.own === old.own && !around.has(node) && matching.older(node)?.parent !== old.parent);
}

/** A container that kept nothing, and holds what was elsewhere, may as well be a new wrapper. */
function holdsOnlyMovedNodes<T>(old: TreeNode<T>, matching: Matching<T>): boolean {
  const inside = new Set(subtreeOf(old));
  const held = subtreeOf(matching.newer(old) as TreeNode<T>).flatMap((node) => matching.older(node) ?? []);
  return inside.size > 1 && held.length > 1 && held.every((node) => node === old || !inside.has(node));
}

/** A container may be the new one that all its children went into. If it holds only other things, it may be new itself. */
function wasRefilled<T>(old: TreeNode<T>, matching: Matching<T>, reader: TreeReader<T>): boolean {
  const homes = new Set(old.children.map((child) => matching.newer(child)?.parent));
  const [home] = homes;
  if (homes.size === 1 && home?.type === old.type && !matching.older(home)) return true;
  if (reader.isColumn?.(old.value)) return false;
  const leavesOf = (node: TreeNode<T>) => subtreeOf(node).filter((one) => one !== node && one.children.length === 0);
  const holds = leavesOf(matching.newer(old) as TreeNode<T>);
  const inside = new Set(subtreeOf(old));
  return (
    leavesOf(old).length > 0 &&
    holds.length > 0 &&
    !holds.some((leaf) => inside.has(matching.older(leaf) as TreeNode<T>))
  );
}

/** An editor puts a copy after its original. So a new node before one that it resembles may be the original, edited. */
function mayBeCopy<T>(current: TreeNode<T>, matching: Matching<T>, reader: TreeReader<T>): boolean {
  const rival = siblingAt(current, -1);
  if (!rival) return false;
  const old = matching.older(current) as TreeNode<T>;
  const former = matching.older(rival);
  // A node that seems to be its neighbour, edited, may as well stand where that neighbour was deleted.
  if (former && (former.own === rival.own || (former !== siblingAt(old, -1) && former.key !== old.key))) return false;
  const keptAChild = rival.children.some((child) => former && matching.older(child)?.parent === former);
  if (keptAChild || (former && reader.isColumn?.(former.value))) return false;
  const neighbours = [siblingAt(old, -1), siblingAt(old, 1)];
  // The original may also have been wrapped, as the last of a run.
  const wrapped = rival.type === current.type ? undefined : rival.children.at(-1);
  return (wrapped && !matching.older(wrapped) ? [rival, wrapped] : [rival]).some((form) => {
    // What was moved into it says nothing about what it was.
    const parts = subtreeOf(form).filter((node) => node === form || !matching.older(node));
    const likenessTo = (node: TreeNode<T>) => likeness(parts, subtreeOf(node), ({ value }) => reader.featuresOf(value));
    const score = likenessTo(old);
    // If it is as much like a neighbour, it is one more of a series.
    return score >= MIN_SIMILARITY.anywhere && neighbours.every((node) => !node || likenessTo(node) < score);
  });
}

/** One side took away one of equal neighbours, and the other made it matter which: it parted them or edited one. */
function lostWhichTwin<T>(old: TreeNode<T>, taker: Reading<T>, other: Matching<T>): boolean {
  if (taker.motions[old.order]?.kind !== 'moved') return false;
  return [-1, 1].some((step) => {
    const twin = siblingAt(old, step);
    if (twin?.key !== old.key || !taker.matching.newer(twin)) return false;
    const partner = other.newer(twin);
    return partner && (partner.key !== old.key || partner !== siblingAt(other.newer(old), step));
  });
}

/** Of equal neighbours one moved away and one stayed, and nothing says which. */
function leftItsTwin<T>(old: TreeNode<T>, reading: Reading<T>): boolean {
  if (reading.motions[old.order]?.kind !== 'moved') return false;
  return [siblingAt(old, -1), siblingAt(old, 1)].some(
    (twin) => twin?.key === old.key && isStill(twin, reading) && reading.matching.newer(twin)?.key === old.key,
  );
}

/** The equal that one side put beside a node that has no content, if the other put something else on either side of that. */
function contestedTwinOf<T>(
  old: TreeNode<T>,
  one: Reading<T>,
  other: Matching<T>,
  reader: TreeReader<T>,
): TreeNode<T> | undefined {
  if (old.children.length > 0) return undefined;
  const beside = (node: TreeNode<T> | undefined) => [siblingAt(node, -1), siblingAt(node, 1)];
  const twin = beside(one.matching.newer(old)).find((node) => {
    const former = node && one.matching.older(node);
    return node?.key === old.key && !(former && isStill(former, one));
  });
  if (!twin || reader.identityOf(old.value) !== '') return undefined;
  // It may also have been put beyond a neighbour that then went. If none did, a new one is a copy, which comes after.
  const gone = beside(old).filter((node) => node && !isStill(node, one));
  if (gone.length === 0 && !one.matching.older(twin)) return undefined;
  const hasArrival = (place: TreeNode<T> | undefined) => {
    const before = beside(place);
    return beside(place && other.newer(place)).some(
      (node, at) => node && node.key !== old.key && (!before[at] || other.older(node) !== before[at]),
    );
  };
  return [old, ...gone].some(hasArrival) ? twin : undefined;
}

/** Alone in a new container that is its equal: either it was wrapped, or all that it holds. */
function isDoubled<T>({ parent, own }: TreeNode<T>, matching: Matching<T>): boolean {
  return parent?.own === own && parent.children.length === 1 && !matching.older(parent);
}

/** Whether a container's settings changed, or something came to its start or end. */
function changedSettingsOrEdges<T>(old: TreeNode<T>, matching: Matching<T>): boolean {
  const { own, children } = matching.newer(old) as TreeNode<T>;
  const isArrival = (node: TreeNode<T> | undefined) =>
    node !== undefined && !subtreeOf(node).some((inner) => matching.older(inner)?.parent === old);
  return own !== old.own || isArrival(children[0]) || isArrival(children.at(-1));
}
