import { groupBy } from '@galley/content';
import { longestIncreasing } from '../sequence/increasing.ts';
import { createInterner } from '../sequence/interner.ts';
import { matchTrees } from '../tree/match.ts';
import type { Matching } from '../tree/matching.ts';
import { type Motion, motionsOf } from '../tree/motion.ts';
import { buildTree, type TreeNode, type TreeReader } from '../tree/node.ts';

export type TreeEdit<T> =
  | { kind: 'added' | 'removed' | 'wrapped' | 'unwrapped'; node: TreeNode<T> }
  | { kind: 'moved' | 'edited'; node: TreeNode<T>; old: TreeNode<T> };

/** What turned one tree into another, from top to bottom. A subtree that came or went is one edit. */
export function treeEdits<T>(before: T[], after: T[], reader: TreeReader<T>): TreeEdit<T>[] {
  const intern = createInterner();
  const matching = matchTrees(buildTree(before, reader, intern), buildTree(after, reader, intern), reader);
  const motions = motionsOf(matching);
  const swapped = movedInSwaps(matching, motions);
  const anchored = (old: TreeNode<T> | undefined) => old !== undefined && motions[old.order]?.baseIndex !== undefined;
  const holds = (node: TreeNode<T>, test: (inner: TreeNode<T>) => boolean): boolean =>
    node.children.some((child) => test(child) || holds(child, test));

  const edits: [position: number, edit: TreeEdit<T>][] = [];
  for (const node of matching.after.nodes.slice(1)) {
    const old = matching.older(node);
    if (old && (motions[old.order]?.kind === 'moved' || swapped.has(old)))
      edits.push([node.order, { kind: 'moved', node, old }]);
    if (old && old.own !== node.own) edits.push([node.order, { kind: 'edited', node, old }]);
  }

  const findAdded = (node: TreeNode<T>, insideNew: boolean): void => {
    const isNew = !matching.older(node);
    const wraps = isNew && holds(node, (inner) => anchored(matching.older(inner)));
    if (isNew && !insideNew) edits.push([node.order, { kind: wraps ? 'wrapped' : 'added', node }]);
    for (const child of node.children) {
      // New content inside a new wrapper is an edit of its own, but the wrapper's inner structure is not.
      findAdded(child, isNew && (!wraps || holds(child, (inner) => !!matching.older(inner))));
    }
  };
  findAdded(matching.after.root, false);

  let position = 0;
  const findRemoved = (node: TreeNode<T>, insideGone: boolean): void => {
    const partner = matching.newer(node);
    if (partner && anchored(node)) position = partner.order;
    const unwraps = !partner && holds(node, anchored);
    if (!partner && !insideGone) edits.push([position + 0.5, { kind: unwraps ? 'unwrapped' : 'removed', node }]);
    for (const child of node.children) findRemoved(child, !partner && (!unwraps || holds(child, anchored)));
  };
  findRemoved(matching.before.root, false);

  return edits.sort((a, b) => a[0] - b[0]).map(([, edit]) => edit);
}

/** Of the nodes that changed places with each other, as few as explain it. */
function movedInSwaps<T>(matching: Matching<T>, motions: Motion[]): Set<TreeNode<T>> {
  const olds = matching.after.nodes.flatMap((node) => matching.older(node) ?? []);
  const moved = new Set(olds.filter(({ order }) => motions[order]?.kind === 'swapped'));
  const holderOf = (node: TreeNode<T>): TreeNode<T> | undefined =>
    node.parent && (matching.newer(node.parent) ? node.parent : holderOf(node.parent));
  for (const siblings of groupBy([...moved], holderOf).values()) {
    for (const steady of longestIncreasing(siblings, ({ order }) => order)) moved.delete(steady);
  }
  return moved;
}
