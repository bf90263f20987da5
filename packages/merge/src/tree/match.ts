import { groupBy } from '@galley/content';
import { remembered } from '../remembered.ts';
import { mapKey } from '../sequence/interner.ts';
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
