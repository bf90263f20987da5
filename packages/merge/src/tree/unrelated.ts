import type { Scope } from '../conflict.ts';
import type { Pair } from '../sequence/align.ts';
import { sideSortingFirst } from '../sequence/interleave.ts';
import { createInterner } from '../sequence/interner.ts';
import { otherSide, type Side } from '../versions.ts';
import { matchTrees } from './match.ts';
import { pairsInOrder } from './match-siblings.ts';
import { buildTree, childPath, pathOf, type TreeNode, valuesOf } from './node.ts';
import { gapLabel, readValue, showValues, type TreeRules } from './rules.ts';

/** Merges two trees with no common base. What only one has may be an addition or a deletion, so it is a conflict. */
export function mergeUnrelated<T>(tops: Record<Side, T[]>, scope: Scope, rules: TreeRules<T>): T[] {
  // Places are named after the side that sorts first, so that they do not depend on which is ours.
  const first = sideSortingFirst(JSON.stringify(rules.show(tops.ours)), JSON.stringify(rules.show(tops.theirs)));
  const asSides = <V>(a: V, b: V) => (first === 'ours' ? { ours: a, theirs: b } : { ours: b, theirs: a });
  const intern = createInterner();
  const treeOf = (side: Side) => buildTree(tops[side], rules, intern);
  const matching = matchTrees(treeOf(first), treeOf(otherSide(first)), rules);

  const mergeGap = (parent: TreeNode<T>, index: number, gap: Record<Side, T[]>): T[] => {
    if (gap.ours.length + gap.theirs.length === 0) return [];
    const here = scope.at(childPath(pathOf(parent), `+${2 * index}`), gapLabel(rules, parent, index, scope));
    const [ours, theirs] = [showValues(rules, gap.ours), showValues(rules, gap.theirs)];
    const resolution = here.decide({ kind: 'insertion', base: undefined, ours, theirs, canKeepBoth: true });
    if (resolution.take === 'value') return readValue(rules, resolution.value, here);
    return resolution.take === 'both' ? [...gap.ours, ...gap.theirs] : gap[resolution.take];
  };

  const mergePair = (a: TreeNode<T>, b: TreeNode<T>): T[] => {
    const versions = { base: undefined, ...asSides(a.value, b.value) };
    const own = a.own === b.own ? a : rules.mergeOwn(versions, scope.at(pathOf(a), rules.labelOf(a, scope)));
    const children = mergeChildren(a, b);
    return 'replacement' in own ? own.replacement : [rules.assemble(own.value, children, versions)];
  };

  const mergeChildren = (a: TreeNode<T>, b: TreeNode<T>): T[] => {
    let [start, from] = [0, 0];
    return [
      ...pairsInOrder(matching, { old: a.children, current: b.children }),
      [a.children.length, b.children.length] as Pair,
    ].flatMap(([end, to]) => {
      const gap = mergeGap(
        a,
        start,
        asSides(valuesOf(a.children.slice(start, end)), valuesOf(b.children.slice(from, to))),
      );
      const [left, right] = [a.children[end], b.children[to]];
      [start, from] = [end + 1, to + 1];
      return left && right ? [...gap, ...mergePair(left, right)] : gap;
    });
  };

  return mergeChildren(matching.before.root, matching.after.root);
}
