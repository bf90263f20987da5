import type { Scope } from '../conflict.ts';
import { createInterner } from '../sequence/interner.ts';
import { mapVersions, type Side, type Sides } from '../versions.ts';
import { assemble } from './assemble.ts';
import { dissolvedContainers } from './dissolve.ts';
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
  const overlay = (dissolved: ReadonlySet<T>) => {
    const intern = createInterner();
    const open = (values: T[]): T[] =>
      values.flatMap((one) => (dissolved.has(one) ? open(rules.childrenOf(one)) : [one]));
    const anatomy = dissolved.size > 0 ? { ...rules, childrenOf: (value: T) => open(rules.childrenOf(value)) } : rules;
    return membersOf(
      mapVersions(tops, (top) => buildTree(open(top), anatomy, intern)),
      rules,
    );
  };
  const members = overlay(new Set());
  const dissolved = dissolvedContainers(members);
  const plan = planMerge(dissolved.size > 0 ? overlay(dissolved) : members, rules.additive);
  if (plan) return assemble(plan, settle(plan, rules, scope), rules);

  const resolution = scope.decide({ kind: 'move', ...mapVersions(tops, (top) => shown(rules, top)) });
  return resolution.take === 'value' ? readValue(rules, resolution.value, scope) : tops[resolution.take as Side];
}
