import { memoize } from '../memoize.ts';
import { bySide, otherSide, SIDES, type Side } from '../versions.ts';
import { pairContainers } from './match-containers.ts';
import type { Matching } from './matching.ts';
import { siblingAt, type TreeNode } from './node.ts';
import type { TreeRules } from './rules.ts';
import { MIN_SIMILARITY, similarPairs } from './similarity.ts';

const REACH = 3;

/**
 * A node that one side seems to have deleted may be one that it moved and reworded. That matters if the other side
 * deleted the node, or changed its place or its neighbours. Low similarity is enough here, since such a pair never
 * merges an edit: at most it leads to a conflict.
 */
export function pairPossibleMoves<T>(matchings: Record<Side, Matching<T>>, rules: TreeRules<T>): void {
  if (!rules.keepsAllAdditions) unpairSharedInsertions(matchings);
  const featuresOf = memoize((node: TreeNode<T>) => new Set(rules.featuresOf(node.value)));
  const isLeaf = (node: TreeNode<T>) => node.children.length === 0;
  const isBlank = (node: TreeNode<T>) => isLeaf(node) && featuresOf(node).size === 0;
  const unpaired = bySide((side) => matchings[side].unpaired());
  const gone = matchings.theirs.unpaired(unpaired.ours.old).old;
  const disturbed = bySide((side) =>
    unpaired[side].old.filter(
      (old) =>
        !rules.keepsAllAdditions && !matchings[side].isWithheld(old) && isDisturbed(old, matchings[otherSide(side)]),
    ),
  );

  for (const side of SIDES) {
    const matching = matchings[side];
    const shared = new Set(unpaired[otherSide(side)].current.map(({ key }) => key));
    const current = unpaired[side].current.filter(({ key }) => !shared.has(key));
    for (const old of [gone, disturbed[side]]) {
      for (const pair of similarPairs(matching.unpaired(old, current), featuresOf, MIN_SIMILARITY.inPlace, {
        margin: 0,
      })) {
        matching.pair(pair.old, pair.current);
      }
    }
    const converted = matching.unpaired([...gone, ...disturbed[side]].filter(isLeaf), current.filter(isLeaf));
    for (const pair of similarPairs(converted, featuresOf, MIN_SIMILARITY.anywhere, { typeOf: () => '' })) {
      matching.pair(pair.old, pair.current);
    }
    matching.pairUnique({ old: gone.filter(isBlank), current: current.filter(isBlank) }, ({ type }) => type);
    for (const old of disturbed[side]) {
      const stepped = steppedOver(old, matching);
      if (stepped && !shared.has(stepped.key)) matching.pair(old, stepped);
    }
    // The new pairs may show that their containers are the same too.
    pairContainers(matching);
  }
}

/** What seems to be an edit on one side is an insertion, if the other side kept the original and inserted the very same. */
function unpairSharedInsertions<T>(matchings: Record<Side, Matching<T>>): void {
  for (const side of SIDES) {
    const [matching, other] = [matchings[side], matchings[otherSide(side)]];
    const inserted = new Set(other.unpaired().current.map(({ key }) => key));
    for (const old of matching.before.nodes) {
      const [current, kept] = [matching.newer(old), other.newer(old)];
      if (!current || current.key === old.key || kept?.key !== old.key || old.children.length > 0) continue;
      if (inserted.has(current.key)) matching.unpair(old);
    }
  }
}

/** Whether it is unedited, but has another parent or another neighbour. */
function isDisturbed<T>(old: TreeNode<T>, matching: Matching<T>): boolean {
  const current = matching.newer(old);
  if (current?.own !== old.own || old.children.length > 0) return false;
  const wasThere = (node: TreeNode<T> | undefined, was: TreeNode<T> | undefined) =>
    !node || (was !== undefined && matching.older(node) === was);
  return (
    !wasThere(current.parent, old.parent) ||
    [-1, 1].some((step) => !wasThere(siblingAt(current, step), siblingAt(old, step)))
  );
}

/** A new node of its type, among those just beyond one of its neighbours. */
function steppedOver<T>(old: TreeNode<T>, matching: Matching<T>): TreeNode<T> | undefined {
  for (const step of [-1, 1]) {
    const neighbour = siblingAt(old, step);
    let node = neighbour && siblingAt(matching.newer(neighbour), step);
    for (let left = REACH; node && !matching.older(node) && left > 0; left--, node = siblingAt(node, step)) {
      if (node.type === old.type) return node;
    }
  }
  return undefined;
}
