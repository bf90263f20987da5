import { groupBy } from '@galley/content';
import { hunksBetween, type Pair } from '../sequence/align.ts';
import { longestIncreasing } from '../sequence/increasing.ts';
import { pairLastColumn } from './match-columns.ts';
import { pairRepeats } from './match-repeats.ts';
import type { Candidates, Matching } from './matching.ts';
import { subtreeOf, type TreeNode, type TreeReader } from './node.ts';
import { type Features, MIN_SIMILARITY, shapeOf, similarPairs } from './similarity.ts';

/** Pairs what is left among the children of paired nodes, by position. */
export function pairSiblings<T>(matching: Matching<T>, featuresOf: Features<T>, reader: TreeReader<T>): void {
  for (const old of matching.before.nodes) {
    const current = matching.newer(old);
    if (!current || old.children.every((child) => matching.newer(child))) continue;
    const row = reader.hasRowsAndColumns
      ? { old: old.children, current: current.children }
      : {
          old: unwrapped(old, (node) => matching.newer(node)),
          current: unwrapped(current, (node) => matching.older(node)),
        };
    if (!isFullyPaired(matching, row)) pairRepeats(matching, row, featuresOf);
    for (const gap of gapsIn(matching, row)) pairInGap(matching, gap, featuresOf);
    for (const gap of reader.hasRowsAndColumns ? gapsIn(matching, row) : [])
      matching.pairUnique(gap, (node) => (node.children.length > 0 ? shapeOf(subtreeOf(node)) : ''));
    for (const gap of reader.pairsRewrittenNodes ? gapsIn(matching, row) : []) pairInOrder(matching, gap);
    pairRefilledContainers(matching, old, current, row);
    if (reader.hasRowsAndColumns) pairLastColumn(matching, old, reader);
    if (!isFullyPaired(matching, row)) pairMovedAndEdited(matching, row, featuresOf);
  }
}

/** A container whose children left for elsewhere, while others came, is still itself. */
function pairRefilledContainers<T>(
  matching: Matching<T>,
  old: TreeNode<T>,
  current: TreeNode<T>,
  row: Candidates<T>,
): void {
  const here = new Set<TreeNode<T> | undefined>(row.current);
  const wasUnwrapped = ({ children }: TreeNode<T>) => children.some((child) => here.has(matching.newer(child)));
  for (const gap of gapsIn(matching, { old: old.children, current: current.children })) {
    const olds = gap.old.filter((node) => !wasUnwrapped(node));
    matching.pairUnique({ ...gap, old: olds }, ({ own }) => own);
    // Rows are often equal, and then their columns tell them apart.
    matching.pairUnique(matching.unpaired(olds, gap.current), (node) =>
      [node, ...node.children].map(({ own }) => own).join(),
    );
  }
}

/** The children of a node, with those of a container that came or went around paired nodes in its place. */
function unwrapped<T>(parent: TreeNode<T>, partnerOf: (node: TreeNode<T>) => unknown): TreeNode<T>[] {
  return parent.children.flatMap((child) => {
    const inner = partnerOf(child) ? [] : unwrapped(child, partnerOf);
    return inner.some(partnerOf) ? inner : [child];
  });
}

/** The indexes of the nodes that are paired with each other and keep their order. */
export function pairsInOrder<T>(matching: Matching<T>, { old, current }: Candidates<T>): Pair[] {
  const places = new Map<TreeNode<T> | undefined, number>(current.map((node, index) => [node, index]));
  const pairs = old.map((node, index): Pair => [index, places.get(matching.newer(node)) ?? -1]);
  return longestIncreasing(
    pairs.filter((pair) => pair[1] >= 0),
    (pair) => pair[1],
  );
}

function gapsIn<T>(matching: Matching<T>, row: Candidates<T>): Candidates<T>[] {
  if (isFullyPaired(matching, row)) return [];
  return hunksBetween(pairsInOrder(matching, row), row.old.length, row.current.length)
    .map(({ start, end, from, to }) => matching.unpaired(row.old.slice(start, end), row.current.slice(from, to)))
    .filter((gap) => !isFullyPaired(matching, gap));
}

const isFullyPaired = <T>(matching: Matching<T>, { old, current }: Candidates<T>): boolean =>
  old.every((node) => matching.newer(node)) || current.every((node) => matching.older(node));

/** A node that moved past only one sibling needs no more similarity than one that stayed in place. */
function pairMovedAndEdited<T>(matching: Matching<T>, row: Candidates<T>, featuresOf: Features<T>): void {
  const steps = new Map<TreeNode<T>, number>();
  const steady = pairsInOrder(matching, row);
  for (const [column, nodes] of [row.old, row.current].entries()) {
    let passed = 0;
    for (const [index, node] of nodes.entries())
      steps.set(node, steady[passed]?.[column] === index ? passed++ : passed);
  }
  const isNear = (a: TreeNode<T>, b: TreeNode<T>) =>
    Math.abs((steps.get(a) as number) - (steps.get(b) as number)) === 1;
  const leaves = (nodes: TreeNode<T>[]) => nodes.filter(({ children }) => children.length === 0);
  const strays = matching.unpaired(leaves(row.old), leaves(row.current));

  for (const { old, current, score } of similarPairs(
    matching.withoutRepeats(strays),
    featuresOf,
    MIN_SIMILARITY.inPlace,
  )) {
    if (matching.isWithheld(old)) continue;
    if (score >= MIN_SIMILARITY.amongSiblings || isNear(old, current)) matching.pair(old, current);
  }
  const blank = (nodes: TreeNode<T>[]) =>
    groupBy(
      nodes.filter((node) => featuresOf(node).size === 0),
      ({ type }) => type,
    );
  const arrivals = blank(strays.current);
  for (const [type, [old, ...others]] of blank(strays.old)) {
    const [current, ...more] = arrivals.get(type) ?? [];
    if (!old || !current || others.length + more.length > 0) continue;
    if (isNear(old, current)) matching.pair(old, current);
  }
}

function pairInGap<T>(matching: Matching<T>, gap: Candidates<T>, featuresOf: Features<T>): void {
  const childrenOf = (nodes: TreeNode<T>[]) => nodes.flatMap(({ children }) => children);
  matching.pairUnique(matching.unpaired(gap.old, childrenOf(gap.current)), ({ key }) => key);
  matching.pairUnique(matching.unpaired(childrenOf(gap.old), gap.current), ({ key }) => key);

  const { old, current } = matching.unpaired(gap.old, gap.current);
  const abreast = old.length === current.length && old.every(({ type }, index) => type === current[index]?.type);
  const opposite = new Map(abreast ? old.map((node, index) => [node, current[index]]) : []);
  for (const pair of similarPairs({ old, current }, featuresOf, MIN_SIMILARITY.inPlace)) {
    // If position and a low similarity point to different partners, neither is used.
    const crosses = abreast && opposite.get(pair.old) !== pair.current && pair.score < MIN_SIMILARITY.anywhere;
    if (crosses) matching.withhold(pair.old);
    else matching.pair(pair.old, pair.current);
  }
  // Wrapped or unwrapped, and reworded too.
  const rest = matching.unpaired(old, current);
  for (const across of [
    matching.unpaired(rest.old, childrenOf(rest.current)),
    matching.unpaired(childrenOf(rest.old), rest.current),
  ]) {
    for (const pair of similarPairs(across, featuresOf, MIN_SIMILARITY.amongSiblings)) {
      if (pair.old.children.length + pair.current.children.length === 0) matching.pair(pair.old, pair.current);
    }
  }
  // Turned into another type of block, and reworded too.
  for (const pair of similarPairs(matching.unpaired(old, current), featuresOf, MIN_SIMILARITY.anywhere, {
    typeOf: () => '',
  })) {
    if (pair.old.children.length + pair.current.children.length === 0) matching.pair(pair.old, pair.current);
  }
}

/** Pairs removed and added nodes of one type in order, but only if there are equally many of each. */
function pairInOrder<T>(matching: Matching<T>, gap: Candidates<T>): void {
  const arrivals = groupBy(gap.current, ({ type }) => type);
  for (const [type, gone] of groupBy(gap.old, ({ type }) => type)) {
    const come = arrivals.get(type);
    if (come?.length !== gone.length || gone.some((node) => matching.isWithheld(node))) continue;
    for (const [index, node] of gone.entries()) matching.pair(node, come[index] as TreeNode<T>);
  }
}
