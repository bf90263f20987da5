import type { Scope } from '../conflict.ts';
import { createInterner } from '../sequence/interner.ts';
import { mapVersions, type Side, type Sides } from '../versions.ts';
import { assemble } from './assemble.ts';
import { membersOf } from './members.ts';
import { buildTree } from './node.ts';
import { planMerge } from './plan.ts';
import { readValue, shown, type TreeRules } from './rules.ts';
import { settle } from './settle.ts';
import { mergeUnrelated } from './unrelated.ts';

/** Merges ordered trees whose nodes have no IDs. Each version is the list of its top level. */
export function mergeTree<T>({ base, ours, theirs }: Sides<T[]>, scope: Scope, rules: TreeRules<T>): T[] {
  if (!base) return mergeUnrelated({ ours, theirs }, scope, rules);
  const tops = { base, ours, theirs };
  const intern = createInterner();
  const trees = mapVersions(tops, (top) => buildTree(top, rules, intern));
  const plan = planMerge(membersOf(trees, rules), rules.additive);
  if (plan) return assemble(plan, settle(plan, rules, scope), rules);

  const resolution = scope.decide({ kind: 'move', ...mapVersions(tops, (top) => shown(rules, top)) });
  return resolution.take === 'value' ? readValue(rules, resolution.value, scope) : tops[resolution.take as Side];
}
