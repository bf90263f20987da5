import { groupBy } from '@galley/content';
import { memoize } from '../memoize.ts';
import { mapKey } from '../sequence/interner.ts';
import { keepContainersInPlace } from './match-columns.ts';
import { pairContainers } from './match-containers.ts';
import { pairOriginals, untangleRepeats } from './match-repeats.ts';
import { pairSiblings } from './match-siblings.ts';
import { Matching } from './matching.ts';
import { siblingAt, type Tree, type TreeNode, type TreeReader } from './node.ts';
import { type Features, MIN_SIMILARITY, similarPairs } from './similarity.ts';

const MAX_INNER_FEATURES = 200;

/** Finds each node of `before` in `after`, by the surest evidence first. */
export function matchTrees<T>(before: Tree<T>, after: Tree<T>, reader: TreeReader<T>): Matching<T> {
  const matching = new Matching(before, after);
  const identityOf = memoize((node: TreeNode<T>) => mapKey(reader.identityOf(node.value)));
  const ownFeatures = memoize((node: TreeNode<T>) => new Set(reader.featuresOf(node.value)));
  const deepFeatures = memoize((node: TreeNode<T>) => featuresWithin(node, ownFeatures));

  // A builder gives a copy a new ID, so only its wording shows what it is.
  const repeatsItsNeighbour = (node: TreeNode<T>) => {
    const previous = siblingAt(node, -1);
    return node.id !== undefined && previous && identityOf(node) && identityOf(node) === identityOf(previous);
  };
  const pairAnywhere = () => {
    matching.pairUnique(matching.unpaired(), ({ key }) => key);
    matching.pairUnique(matching.unpaired(), (node) => identityOf(node) && `${node.type} ${identityOf(node)}`);
    matching.pairUnique(matching.unpaired(), identityOf);
    const edited = matching.withoutRepeats(matching.unpaired());
    edited.current = edited.current.filter((node) => !repeatsItsNeighbour(node));
    for (const { old, current } of similarPairs(edited, ownFeatures, MIN_SIMILARITY.anywhere))
      matching.pair(old, current);
    pairContainers(matching);
  };

  if (reader.idOf) matching.pairUnique(matching.unpaired(), ({ id }) => id ?? '');
  pairOriginals(matching, deepFeatures);
  pairAnywhere();
  pairSiblings(matching, deepFeatures, reader);
  const { old, current } = matching.unpaired();
  if (old.length > 0 && current.length > 0) {
    // With the repeats that stayed in place accounted for, those that moved stand out.
    pairAnywhere();
    pairEqualsInOrder(matching);
    pairSiblings(matching, deepFeatures, reader);
  }
  if (reader.hasRowsAndColumns) {
    pairContainers(matching);
    if (keepContainersInPlace(matching)) pairSiblings(matching, deepFeatures, reader);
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

/** A container with no text of its own is compared by the first words of its inner nodes. */
function featuresWithin<T>(node: TreeNode<T>, ownFeatures: Features<T>): ReadonlySet<string> {
  if (node.children.length === 0 || ownFeatures(node).size > 0) return ownFeatures(node);
  const features = new Set<string>();
  let budget = MAX_INNER_FEATURES;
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
