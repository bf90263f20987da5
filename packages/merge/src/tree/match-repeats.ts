import { groupBy } from '@galley/content';
import { align, hunksBetween, type Pair } from '../sequence/align.ts';
import type { Candidates, Matching } from './matching.ts';
import { siblingAt, subtreeOf, type TreeNode } from './node.ts';
import type { Features } from './similarity.ts';

/** Where a container that occurred once is now followed by its equal, that is a copy, and nothing in it comes from elsewhere. */
export function pairOriginals<T>(matching: Matching<T>, featuresOf: Features<T>): void {
  const copies = matching.after.nodes.filter(
    (node) => node.children.length > 0 && node.key === siblingAt(node, -1)?.key,
  );
  const olds = groupBy(copies.length > 0 ? matching.before.nodes : [], ({ key }) => key);
  for (const copy of copies) {
    const [old, second] = olds.get(copy.key) ?? [];
    // Two rows that hold only a spacer may well be made equal by an edit.
    if (!old || second || matching.older(copy) || featuresOf(copy).size < 2) continue;
    matching.pair(old, siblingAt(copy, -1) as TreeNode<T>);
    matching.setAsideCopy(copy);
  }
}

/** Equal nodes in a row of siblings, such as separators, are told apart by their neighbours alone. */
export function pairRepeats<T>(matching: Matching<T>, row: Candidates<T>, featuresOf: Features<T>): void {
  const before = row.old.map((node) => (matching.newer(node) ? -node.order : node.key));
  const after = row.current.map((node) => -(matching.older(node)?.order ?? -node.key));
  const pairs = align(before, after);
  const anchors = pairs.filter(([index]) => (before[index] as number) < 0);
  const nodesAt = (a: number, b: number) => [row.old[a], row.current[b]] as [TreeNode<T>, TreeNode<T>];

  // A spacer may well be set to the height of the next, but a paragraph is not typed out to match its neighbour.
  const couldBecome = (old: TreeNode<T>, current: TreeNode<T>) =>
    old.type === current.type && current.children.length === 0 && featuresOf(current).size < 2;

  let next = 0;
  for (const { start, end, from, to } of hunksBetween(anchors, before.length, after.length)) {
    const shifted: Pair[] = [];
    for (; (pairs[next]?.[0] ?? end) < end; next++) {
      if ((pairs[next] as Pair)[0] >= start) shifted.push(pairs[next] as Pair);
    }
    // One of several equal nodes that was edited in place can also be read as an insertion and a deletion.
    const abreast = before
      .slice(start, end - start === to - from ? end : start)
      .flatMap((key, step): Pair[] => (key === after[from + step] ? [[start + step, from + step]] : []));
    const inPlace = abreast.length >= shifted.length;

    // Of equal neighbours the first is the original, since an editor puts a copy after it.
    let [freeA, freeB] = [start, from];
    const chosen = inPlace ? abreast : shifted;
    for (let [step, [a, b]] of chosen.entries()) {
      while (!inPlace && a > freeA && before[a - 1] === before[a]) a--;
      while (b > freeB && after[b - 1] === after[b] && !(inPlace && couldBecome(...nodesAt(a - 1, b - 1)))) {
        b--;
        if (inPlace) break;
      }
      // Unless something of their type came before it, which is then the first, edited.
      const ofItsType = (nodes: TreeNode<T>[]) =>
        nodes.filter((node) => isOfAKind(node, row.old[a] as TreeNode<T>)).length;
      const limit = chosen[step + 1]?.[0] ?? end;
      let edited = inPlace ? 0 : ofItsType(row.current.slice(freeB, b)) - ofItsType(row.old.slice(freeA, a));
      while (edited-- > 0 && a + 1 < limit && before[a + 1] === before[a]) a++;
      matching.pair(...nodesAt(a, b));
      [freeA, freeB] = [a + 1, b + 1];
    }
  }
}

/** Of one type and, if they are containers, with some part in common. */
function isOfAKind<T>(node: TreeNode<T>, old: TreeNode<T>): boolean {
  if (node.type !== old.type || old.children.length === 0) return node.type === old.type;
  const parts = new Set(old.children.flatMap(subtreeOf).map(({ own }) => own));
  return node.children.flatMap(subtreeOf).some(({ own }) => parts.has(own));
}

/** Equal neighbours never count as having passed each other. */
export function untangleRepeats<T>(matching: Matching<T>): void {
  const opened = (node: TreeNode<T>): TreeNode<T>[] =>
    matching.older(node) || node.children.length === 0 ? [node] : node.children.flatMap(opened);
  const wereEqual = (a: TreeNode<T>, b: TreeNode<T>) => {
    const [first, second] = [matching.older(a), matching.older(b)];
    const areLeaves = first && second && [a, b, first].every(({ children }) => children.length === 0);
    return a.key === b.key || (areLeaves && first.key === second.key && first.parent === second.parent);
  };
  for (const parent of matching.after.nodes) {
    // A new wrapper does not part them.
    const children = matching.older(parent) ? parent.children.flatMap(opened) : [];
    for (let start = 0, end = 1; start < children.length; start = end++) {
      while (end < children.length && wereEqual(children[start] as TreeNode<T>, children[end] as TreeNode<T>)) end++;
      if (end - start < 2) continue;
      const run = children.slice(start, end).filter((node) => matching.older(node));
      const partners = run.map((node) => matching.older(node) as TreeNode<T>).sort((a, b) => a.order - b.order);
      if (run.some((node) => node.children.length > 0 && !isPairedThroughout(matching, node))) continue;
      for (const [index, node] of run.entries()) {
        const olds = node.children.length > 0 ? subtreeOf(partners[index] as TreeNode<T>) : [partners[index]];
        for (const [at, inner] of subtreeOf(node).entries()) matching.reassign(olds[at] as TreeNode<T>, inner);
      }
    }
  }
}

function isPairedThroughout<T>(matching: Matching<T>, current: TreeNode<T>): boolean {
  const old = matching.older(current);
  const olds = old?.key === current.key ? subtreeOf(old) : [];
  return olds.length > 0 && subtreeOf(current).every((node, at) => matching.older(node) === olds[at]);
}
