import { groupBy, mapKey } from '../sequence/interner.ts';
import { pairContainers } from './match-containers.ts';
import { pairSiblings } from './match-siblings.ts';
import { Matching } from './matching.ts';
import type { Anatomy, Tree, TreeNode } from './node.ts';
import { type Features, pairSimilar } from './similarity.ts';

/** For a node that may have been both moved and edited. */
const LEAST_ANYWHERE = 0.6;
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
    pairSimilar(matching, withoutRepeats(matching), ownFeatures, LEAST_ANYWHERE);
    pairContainers(matching);
  };

  pairAnywhere();
  pairSiblings(matching, deepFeatures, anatomy.rewrites);
  const { old, current } = matching.unpaired();
  if (old.length === 0 || current.length === 0) return matching;
  // With the repeats that stayed in place accounted for, those that moved stand out.
  pairAnywhere();
  pairEqualsInOrder(matching);
  pairSiblings(matching, deepFeatures, anatomy.rewrites);
  return matching;
}

/** A node with an equal among the candidates on the other side may well be that one, so it waits for its neighbours. */
function withoutRepeats<T>(matching: Matching<T>) {
  const { old, current } = matching.unpaired();
  const lacking = (nodes: TreeNode<T>[], others: TreeNode<T>[]) => {
    const keys = new Set(others.map(({ key }) => key));
    return nodes.filter(({ key }) => !keys.has(key));
  };
  return { old: lacking(old, current), current: lacking(current, old) };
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
