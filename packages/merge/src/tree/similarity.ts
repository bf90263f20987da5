import { groupBy } from '@galley/content';
import type { Candidates } from './matching.ts';
import type { TreeNode } from './node.ts';

// A node is compared with a bounded number of others, found through its rarest features.
const MAX_RIVALS = 16;
const NEIGHBOURS = 3;
/** A best match that is no further ahead of the next is a guess. */
const MARGIN = 0.05;
/** Keeps one shared word from making two very short texts alike. */
const SHORT_TEXT_PENALTY = 0.5;

/** The score that a pair needs. The closer the two nodes are in position, the lower it is. */
export const MIN_SIMILARITY = { anywhere: 0.6, amongSiblings: 0.45, inPlace: 0.25 };

export type Features<T> = (node: TreeNode<T>) => ReadonlySet<string>;

/** A word that several neighbours share says little about which is which, so it gets less weight. */
function weigher<T>(old: TreeNode<T>[], featuresOf: Features<T>): (feature: string) => number {
  const around = ({ parent, index }: TreeNode<T>) =>
    parent?.children.slice(Math.max(0, index - NEIGHBOURS), index + NEIGHBOURS + 1) ?? [];
  const counts = new Map<string, number>();
  for (const node of new Set(old.flatMap(around))) {
    for (const feature of featuresOf(node)) counts.set(feature, (counts.get(feature) ?? 0) + 1);
  }
  return (feature) => 1 / (counts.get(feature) ?? 1);
}

function rivalFinder<T>(nodes: TreeNode<T>[], featuresOf: Features<T>): (node: TreeNode<T>) => TreeNode<T>[] {
  if (nodes.length <= MAX_RIVALS) return () => nodes;
  const holders = new Map<string, TreeNode<T>[]>();
  for (const node of nodes) {
    for (const feature of featuresOf(node)) {
      if (!holders.get(feature)?.push(node)) holders.set(feature, [node]);
    }
  }
  return (node) => {
    const lists = [...featuresOf(node)].map((feature) => holders.get(feature) ?? []);
    const rivals = new Set<TreeNode<T>>();
    for (const list of lists.sort((a, b) => a.length - b.length)) {
      if (list.length > MAX_RIVALS || rivals.size >= MAX_RIVALS) break;
      for (const rival of list) rivals.add(rival);
    }
    return [...rivals];
  };
}

interface ScoredPair<T> {
  old: TreeNode<T>;
  current: TreeNode<T>;
  /** Dice's coefficient of the weighted features. */
  score: number;
}

/** The nodes of one type that are clearly each other's best match. */
export function similarPairs<T>(
  candidates: Candidates<T>,
  featuresOf: Features<T>,
  least: number,
  { typeOf = (node: TreeNode<T>) => node.type, margin = MARGIN } = {},
): ScoredPair<T>[] {
  const currentByType = groupBy(candidates.current, typeOf);
  const taken = new Set<TreeNode<T>>();
  const isOpen = ({ old, current }: ScoredPair<T>) => !taken.has(old) && !taken.has(current);
  return [...groupBy(candidates.old, typeOf)].flatMap(([type, old]) => {
    const current = currentByType.get(type);
    const scores = current ? scoresOf({ old, current }, featuresOf).sort((a, b) => b.score - a.score) : [];
    const rivals = new Map([...groupBy(scores, ({ old }) => old), ...groupBy(scores, ({ current }) => current)]);
    return scores.filter((entry) => {
      const isClose = (other: ScoredPair<T>) => other !== entry && other.score > entry.score - margin && isOpen(other);
      if (entry.score < least || !isOpen(entry)) return false;
      if (rivals.get(entry.old)?.some(isClose) || rivals.get(entry.current)?.some(isClose)) return false;
      taken.add(entry.old).add(entry.current);
      return true;
    });
  });
}

function scoresOf<T>(candidates: Candidates<T>, featuresOf: Features<T>): ScoredPair<T>[] {
  const weightOf = weigher(candidates.old, featuresOf);
  const weigh = (features: ReadonlySet<string>, within = features) => {
    let sum = 0;
    for (const feature of features) if (within.has(feature)) sum += weightOf(feature);
    return sum;
  };
  const totals = new Map([...candidates.old, ...candidates.current].map((node) => [node, weigh(featuresOf(node))]));
  const rivalsOf = rivalFinder(candidates.current, featuresOf);
  return candidates.old.flatMap((old) =>
    rivalsOf(old).flatMap((current) => {
      const [a, b] = [featuresOf(old), featuresOf(current)];
      const shared = a.size < b.size ? weigh(a, b) : weigh(b, a);
      const total = (totals.get(old) as number) + (totals.get(current) as number);
      return shared > 0 ? [{ old, current, score: (2 * shared) / (total + SHORT_TEXT_PENALTY) }] : [];
    }),
  );
}

/** The types that some nodes have, which is all that tells rows without words apart. */
export const shapeOf = <T>(nodes: TreeNode<T>[]): string => [...new Set(nodes.map(({ type }) => type))].sort().join();

/** The similarity of two subtrees, from 0 to 1. Each is a list of nodes with its top node first. */
export function likeness<T>(a: TreeNode<T>[], b: TreeNode<T>[], wordsOf: (node: TreeNode<T>) => string[]): number {
  const sameType = a[0]?.type === b[0]?.type;
  if (!sameType && [a, b].some(([top]) => top?.children.length)) return 0;
  const featuresOf = (nodes: TreeNode<T>[]) => new Set(nodes.flatMap(wordsOf));
  const [first, second] = [featuresOf(a), featuresOf(b)];
  if (first.size + second.size === 0) return Number(sameType && shapeOf(a) === shapeOf(b));
  return (2 * [...first].filter((feature) => second.has(feature)).length) / (first.size + second.size);
}
