import { align, hunksBetween, type Pair } from '../sequence/align.ts';
import { longestIncreasing } from '../sequence/increasing.ts';
import { groupBy } from '../sequence/interner.ts';
import type { Candidates, Matching } from './matching.ts';
import type { TreeNode } from './node.ts';
import { type Features, pairSimilar } from './similarity.ts';

/** Standing in the same place is evidence too, so little similarity is enough. */
const LEAST_IN_PLACE = 0.25;

/** Pairs what is left among the children of paired nodes, by where it stands. */
export function pairSiblings<T>(matching: Matching<T>, featuresOf: Features<T>, rewrites: boolean): void {
  for (const old of matching.before.nodes) {
    const current = matching.newer(old);
    if (!current || old.children.every((child) => matching.newer(child))) continue;
    pairRepeats(matching, old, current);
    for (const gap of gapsOf(matching, old, current)) {
      pairThroughWrappers(matching, gap);
      pairSimilar(matching, matching.unpaired(gap.old, gap.current), featuresOf, LEAST_IN_PLACE);
    }
    for (const gap of rewrites ? gapsOf(matching, old, current) : []) pairInOrder(matching, gap);
  }
}

/** The children that are paired with each other and keep their order. */
export function steadyPairs<T>(matching: Matching<T>, old: TreeNode<T>, current: TreeNode<T>): Pair[] {
  const pairs = old.children.flatMap((child): Pair[] => {
    const partner = matching.newer(child);
    return partner?.parent === current ? [[child.index, partner.index]] : [];
  });
  return longestIncreasing(pairs, (pair) => pair[1]);
}

function gapsOf<T>(matching: Matching<T>, old: TreeNode<T>, current: TreeNode<T>): Candidates<T>[] {
  return hunksBetween(steadyPairs(matching, old, current), old.children.length, current.children.length)
    .map(({ start, end, from, to }) =>
      matching.unpaired(old.children.slice(start, end), current.children.slice(from, to)),
    )
    .filter((gap) => gap.old.length > 0 && gap.current.length > 0);
}

/** Equal nodes, such as separators, are told apart by their neighbours alone. */
function pairRepeats<T>(matching: Matching<T>, old: TreeNode<T>, current: TreeNode<T>): void {
  const before = old.children.map((child) => (matching.newer(child) ? -child.order : child.key));
  const after = current.children.map((child) => -(matching.older(child)?.order ?? -child.key));
  const pairs = align(before, after);
  const anchors = pairs.filter(([index]) => (before[index] as number) < 0);
  const link = ([a, b]: Pair) => matching.pair(old.children[a] as TreeNode<T>, current.children[b] as TreeNode<T>);

  let next = 0;
  for (const { start, end, from, to } of hunksBetween(anchors, before.length, after.length)) {
    const shifted: Pair[] = [];
    for (; (pairs[next]?.[0] ?? end) < end; next++) {
      if ((pairs[next] as Pair)[0] >= start) shifted.push(pairs[next] as Pair);
    }
    // One of several equal nodes that was edited in place can also be read as an insertion and a deletion.
    const inPlace = before
      .slice(start, end - start === to - from ? end : start)
      .flatMap((key, step): Pair[] => (key === after[from + step] ? [[start + step, from + step]] : []));
    (inPlace.length >= shifted.length ? inPlace : shifted).forEach(link);
  }
}

function pairThroughWrappers<T>(matching: Matching<T>, { old, current }: Candidates<T>): void {
  const childrenOf = (nodes: TreeNode<T>[]) => nodes.flatMap(({ children }) => children);
  matching.pairUnique(matching.unpaired(old, childrenOf(current)), ({ key }) => key);
  matching.pairUnique(matching.unpaired(childrenOf(old), current), ({ key }) => key);
}

/** Where as many of a type came as went, each took the place of one. Otherwise nothing says which did. */
function pairInOrder<T>(matching: Matching<T>, gap: Candidates<T>): void {
  const isWrapper = (node: TreeNode<T>, partnerOf: (node: TreeNode<T>) => unknown) => node.children.some(partnerOf);
  const old = gap.old.filter((node) => !isWrapper(node, (child) => matching.newer(child)));
  const current = gap.current.filter((node) => !isWrapper(node, (child) => matching.older(child)));
  const arrivals = groupBy(current, ({ type }) => type);
  for (const [type, gone] of groupBy(old, ({ type }) => type)) {
    const come = arrivals.get(type);
    if (come?.length !== gone.length) continue;
    for (const [index, node] of gone.entries()) matching.pair(node, come[index] as TreeNode<T>);
  }
  // A container that only traded its children with others is still itself.
  matching.pairUnique(matching.unpaired(gap.old, gap.current), ({ own }) => own);
}
