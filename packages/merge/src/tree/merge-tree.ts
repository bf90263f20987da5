import type { Scope } from '../conflict.ts';
import { createInterner } from '../sequence/interner.ts';
import { mapVersions, type Side, type Sides } from '../versions.ts';
import { assemble } from './assemble.ts';
import { decideConflicts } from './decisions.ts';
import { membersOf } from './members.ts';
import { buildTree } from './node.ts';
import { planMerge } from './plan.ts';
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
    return membersOf(
      mapVersions(tops, (top) => buildTree(open(top), reader, intern)),
      rules,
    );
  };
  const members = overlay(new Set());
  const unwrapped = unwrappedContainers(members);
  const plan = planMerge(unwrapped.size > 0 ? overlay(unwrapped) : members, rules.keepsAllAdditions);
  if (plan) return assemble(plan, decideConflicts(plan, rules, scope), rules);

  const resolution = scope.decide({ kind: 'move', ...mapVersions(tops, (top) => showValues(rules, top)) });
  return resolution.take === 'value' ? readValue(rules, resolution.value, scope) : tops[resolution.take as Side];
}
