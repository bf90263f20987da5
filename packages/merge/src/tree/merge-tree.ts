import type { Scope } from '../conflict.ts';
import { createInterner } from '../sequence/interner.ts';
import { bySide, mapVersions, otherSide, type Side, type Sides } from '../versions.ts';
import { assemble } from './assemble.ts';
import { crossCheck } from './cross-check.ts';
import { decideConflicts } from './decisions.ts';
import { matchTrees } from './match.ts';
import { pairPossibleMoves } from './match-moved.ts';
import { membersOf } from './members.ts';
import { buildTree } from './node.ts';
import { planMerge } from './plan.ts';
import { rivalsOf } from './rivals.ts';
import { readValue, showValues, type TreeRules } from './rules.ts';
import { mergeUnrelated } from './unrelated.ts';
import { unwrappedContainers } from './unwrap.ts';

/** Merges ordered trees whose nodes may have no IDs. Each version is the list of its top level. */
export function mergeTree<T>({ base, ours, theirs }: Sides<T[]>, scope: Scope, rules: TreeRules<T>): T[] {
  if (!base) return mergeUnrelated({ ours, theirs }, scope, rules);
  const tops = { base, ours, theirs };
  const overlay = (unwrapped: ReadonlySet<T>) => {
    const intern = createInterner();
    const open = (values: T[]): T[] =>
      values.flatMap((one) => (unwrapped.has(one) ? open(rules.childrenOf(one)) : [one]));
    const reader = unwrapped.size > 0 ? { ...rules, childrenOf: (value: T) => open(rules.childrenOf(value)) } : rules;
    const trees = mapVersions(tops, (top) => buildTree(open(top), reader, intern));
    const matchings = bySide((side) => matchTrees(trees.base, trees[side], rules));
    if (rules.pairsRewrittenNodes) pairPossibleMoves(matchings, rules);
    return { matchings, members: membersOf(matchings, rules) };
  };
  const whole = overlay(new Set());
  const unwrapped = unwrappedContainers(whole.members, (container, keeper) =>
    rivalsOf(whole.matchings[keeper], whole.matchings[otherSide(keeper)], rules).some(({ old }) => old === container),
  );
  const { matchings, members } = unwrapped.size > 0 ? overlay(unwrapped) : whole;
  const first = planMerge(members, rules.keepsAllAdditions);
  const plan = first && !rules.keepsAllAdditions ? crossCheck(first, matchings, rules) : first;
  if (plan) return assemble(plan, decideConflicts(plan, rules, scope), rules);

  const resolution = scope.decide({ kind: 'move', ...mapVersions(tops, (top) => showValues(rules, top)) });
  return resolution.take === 'value' ? readValue(rules, resolution.value, scope) : tops[resolution.take as Side];
}
