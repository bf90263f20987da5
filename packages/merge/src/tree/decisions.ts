import type { Scope } from '../conflict.ts';
import { mapVersions, otherSide, SIDES, type Side, type Sides, sideWithAllChanges } from '../versions.ts';
import { type Arrangement, arrange } from './arrange.ts';
import type { Deletion } from './deletions.ts';
import { inBoth, type Member, nodeOf } from './members.ts';
import { childPath, pathOf, type TreeNode } from './node.ts';
import type { Plan } from './plan.ts';
import type { Region } from './regions.ts';
import { gapLabel, type MergedNode, readValue, showValues, type TreeRules } from './rules.ts';

/** How each conflict of a plan is resolved, and the merged content of the nodes that both sides edited. */
export interface Decisions<T> {
  /** Only for the members that both sides edited. */
  mergedNodes: Map<Member<T>, MergedNode<T>>;
  /** The deletions that are undone, with what a resolution puts there in place of the keeper's version. */
  kept: Map<Deletion<T>, T[] | undefined>;
  choices: Map<Member<T>, Side>;
  arrangements: Map<Region<T>, Arrangement<T>>;
}

/** Reports every conflict, even one inside what another's resolution discards, so that the list is always the same. */
export function decideConflicts<T>(plan: Plan<T>, rules: TreeRules<T>, scope: Scope): Decisions<T> {
  const decisions: Decisions<T> = {
    mergedNodes: new Map(),
    kept: new Map(),
    choices: new Map(),
    arrangements: new Map(),
  };
  const twinPaths = new Map<Member<T>, string>();
  const path = (member: Member<T>) => (member.base ? pathOf(member.base) : (twinPaths.get(member) as string));
  // An addition of both sides is named alike whichever of them is ours.
  const labelled = ({ base, ours, theirs }: Member<T>, label: (node: TreeNode<T>) => string) =>
    (base ? [base] : [ours, theirs]).map((node) => label(node as TreeNode<T>)).sort()[0] as string;
  const scopeOf = (member: Member<T>, ending = '') =>
    scope.at(
      path(member) + ending,
      labelled(member, (node) => rules.labelOf(node, scope)),
    );

  for (const [parent, regions] of plan.regions) {
    for (const region of regions) {
      const place = () => childPath(path(parent), `+${region.low}`);
      const twins = region.ours.filter((member) => !member.base && inBoth(member));
      const ownOf = (twin: Member<T>) => rules.ownOf(nodeOf(twin).value);
      twins.sort((a, b) => Number(ownOf(a) > ownOf(b)) - Number(ownOf(a) < ownOf(b)));
      for (const [index, twin] of twins.entries()) twinPaths.set(twin, `${place()}-${index + 1}`);
      const here = () =>
        scope.at(
          place(),
          labelled(parent, (node) => gapLabel(rules, node, region.low >> 1, scope)),
        );
      decisions.arrangements.set(region, arrange(region, plan, rules, here));
    }
  }

  for (const member of plan.members) {
    const { base, ours, theirs } = member;
    if (ours && theirs && !sideWithAllChanges({ base: base?.own, ours: ours.own, theirs: theirs.own })) {
      const versions: Sides<T> = { base: base?.value, ours: ours.value, theirs: theirs.value };
      decisions.mergedNodes.set(member, rules.mergeOwn(versions, scopeOf(member)));
    }
    if (plan.placements.get(member)?.by === 'choice') {
      const places = mapVersions(member, (node) => placeOf(node as TreeNode<T>, rules, scope));
      const { take } = scopeOf(member, '~').decide({ kind: 'move', ...places, canEdit: false });
      decisions.choices.set(member, take as Side);
    }
    for (const side of SIDES) {
      const deletion = plan.deletions[side].get(member);
      if (deletion?.top !== member || !deletion.contested) continue;
      const here = scopeOf(member);
      const versions = mapVersions(member, (node) => showValues(rules, node ? [node.value] : []));
      const resolution = here.decide({ kind: 'edit_delete', ...versions });
      if (resolution.take === otherSide(side)) continue;
      decisions.kept.set(deletion, resolution.take === 'value' ? readValue(rules, resolution.value, here) : undefined);
    }
  }
  return decisions;
}

function placeOf<T>(node: TreeNode<T>, rules: TreeRules<T>, scope: Scope): string {
  const parent = node.parent as TreeNode<T>;
  const previous = parent.children[node.index - 1];
  const name = previous && rules.identityOf(previous.value).slice(0, 40).toWellFormed();
  const label = gapLabel(rules, parent, node.index, scope);
  const inside = previous && parent.parent ? `, in ${rules.labelOf(parent, scope)}` : '';
  return `${label}${name && !rules.keepsAllAdditions ? ` (“${name}”)` : ''}${inside}`;
}
