import { inLongestIncreasing } from '../sequence/increasing.ts';
import type { Matching } from './matching.ts';
import type { TreeNode } from './node.ts';

export interface Motion {
  /**
   * - `still`: where it was.
   * - `regrouped`: where it was, but a container around it came or went.
   * - `swapped`: it changed places with its neighbours, and nothing says which of them a person moved.
   * - `moved`: somewhere else.
   */
  kind: 'still' | 'regrouped' | 'swapped' | 'moved';
  /** Its index among the container's children in the base, or that of the child that held it. Absent if it moved. */
  baseIndex?: number;
}

export const MOVED: Motion = { kind: 'moved' };

/** What became of each older node, by its `order`, with as few moves as explain the newer tree. */
export function motionsOf<T>(matching: Matching<T>): Motion[] {
  const motions = matching.before.nodes.map(() => MOVED);
  motions[0] = { kind: 'still' };
  for (const old of matching.before.nodes) {
    const current = matching.newer(old);
    if (!current || current.children.length === 0) continue;

    const stayers: { node: TreeNode<T>; baseIndex: number; direct: boolean }[] = [];
    const collect = (child: TreeNode<T>): void => {
      const node = matching.older(child);
      if (!node) {
        child.children.forEach(collect);
        return;
      }
      let top = node;
      while (top.parent && !matching.newer(top.parent)) top = top.parent;
      if (top.parent === old)
        stayers.push({ node, baseIndex: top.index, direct: top === node && child.parent === current });
    };
    current.children.forEach(collect);

    const steadiness = inLongestIncreasing(stayers.map(({ node }) => node.order));
    for (const [index, { node, baseIndex, direct }] of stayers.entries()) {
      if (steadiness[index] === 'some') motions[node.order] = { kind: 'swapped', baseIndex };
      if (steadiness[index] === 'all') motions[node.order] = { kind: direct ? 'still' : 'regrouped', baseIndex };
    }
  }
  return motions;
}
