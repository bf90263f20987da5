import { groupBy, mapKey } from '../sequence/interner.ts';
import { pairContainers } from './match-containers.ts';
import { untangleRepeats } from './match-repeats.ts';
import { pairSiblings } from './match-siblings.ts';
import { Matching } from './matching.ts';
import type { Anatomy, Tree, TreeNode } from './node.ts';
import { type Features, LEAST, similarPairs } from './similarity.ts';

const MAX_BORROWED = 200;

/** Finds each node of `before` in `after`, by the surest evidence first. */
export function matchTrees<T>(before: Tree<T>, after: Tree<T>, anatomy: Anatomy<T>): Matching<T> {
  const matching = new Matching(before, after);
  const identityOf = remembered((node: TreeNode<T>) => mapKey(anatomy.identityOf(node.value)));
  const ownFeatures = remembered((node: TreeNode<T>) => new Set(anatomy.featuresOf(node.value)));
  const deepFeatures = remembered((node: TreeNode<T>) => featuresWithin(node, ownFeatures));

  const pairAnywhere = () => {
    matching.pairUnique(matching.unpaired(), ({ key }) => key);
    matching.pairUnique(matching.unpaired(), (node) => identityOf(node) && `${node.type} ${identityOf(node)}`);
    matching.pairUnique(matching.unpaired(), identityOf);
    const edited = matching.withoutRepeats(matching.unpaired());
    for (const { old, current } of similarPairs(edited, ownFeatures, LEAST.anywhere)) matching.pair(old, current);
    pairContainers(matching);
  };

  pairAnywhere();
  pairSiblings(matching, deepFeatures, anatomy.rewrites);
  const { old, current } = matching.unpaired();
  if (old.length > 0 && current.length > 0) {
    // With the repeats that stayed in place accounted for, those that moved stand out.
    pairAnywhere();
    pairEqualsInOrder(matching);
    pairSiblings(matching, deepFeatures, anatomy.rewrites);
  }
  untangleRepeats(matching);
  return matching;
}

/**
 * A node that both sides seem to have deleted may be one that a side moved and reworded. Here a faint likeness is enough,
 * since the pair is not merged: it becomes a conflict of an edit with a deletion.
 */
export function pairSuspects<T>(ours: Matching<T>, theirs: Matching<T>, anatomy: Anatomy<T>): void {
  const old = theirs.unpaired(ours.unpaired().old).old;
  const featuresOf = remembered((node: TreeNode<T>) => new Set(anatomy.featuresOf(node.value)));
  const arrivals = [ours, theirs].map((matching) => matching.unpaired().current);
  for (const [index, matching] of [ours, theirs].entries()) {
    const shared = new Set(arrivals[1 - index]?.map(({ key }) => key));
    const current = arrivals[index]?.filter(({ key }) => !shared.has(key)) ?? [];
    for (const pair of similarPairs({ old, current }, featuresOf, LEAST.inPlace, { margin: 0 })) {
      matching.pair(pair.old, pair.current);
    }
    const isBlank = (node: TreeNode<T>) => node.children.length === 0 && featuresOf(node).size === 0;
    matching.pairUnique({ old: old.filter(isBlank), current: current.filter(isBlank) }, ({ type }) => type);
  }
}

function pairEqualsInOrder<T>(matching: Matching<T>): void {
  const { old, current } = matching.unpaired();
  const arrivals = groupBy(current, ({ key }) => key);
  for (const [key, gone] of groupBy(old, ({ key }) => key)) {
    const come = arrivals.get(key);
    if (come?.length !== gone.length) continue;
    for (const [index, node] of gone.entries()) matching.pair(node, come[index] as TreeNode<T>);
  }
}

/** A container with nothing of its own is known by the start of what it holds. */
function featuresWithin<T>(node: TreeNode<T>, ownFeatures: Features<T>): ReadonlySet<string> {
  if (node.children.length === 0 || ownFeatures(node).size > 0) return ownFeatures(node);
  const features = new Set<string>();
  let budget = MAX_BORROWED;
  const visit = (inner: TreeNode<T>): boolean => {
    for (const feature of ownFeatures(inner)) {
      features.add(feature);
      if (--budget <= 0) break;
    }
    return --budget > 0 && inner.children.every(visit);
  };
  visit(node);
  return features;
}

function remembered<K, V>(compute: (key: K) => V): (key: K) => V {
  const known = new Map<K, V>();
  return (key) => known.get(key) ?? (known.set(key, compute(key)).get(key) as V);
}
