import { mapVersions, otherSide, SIDES, type Side, sideWithAllChanges } from '../versions.ts';
import type { Slot } from './arrange.ts';
import type { Decisions } from './decisions.ts';
import { inBoth, type Member, nodeOf } from './members.ts';
import type { Plan } from './plan.ts';
import type { TreeRules } from './rules.ts';

/** The top level of the merged tree. */
export function assemble<T>(plan: Plan<T>, decisions: Decisions<T>, rules: TreeRules<T>): T[] {
  const { mergedNodes, kept, choices, arrangements } = decisions;

  const placingSideOf = (member: Member<T>): Side | undefined => {
    const placement = plan.placements.get(member);
    if (!placement) return undefined;
    if (placement.by === 'side') return placement.side;
    if (placement.by === 'region') return arrangements.get(placement.region)?.winner;
    if (placement.by === 'choice') return choices.get(member);
    return kept.has(placement.deletion) ? placement.deletion.keeper : otherSide(placement.deletion.keeper);
  };

  const slotsIn = (parent: Member<T>): Slot<T>[] => {
    const regions = plan.regions.get(parent);
    if (regions) return regions.flatMap((region) => arrangements.get(region)?.slots ?? []);
    const sides = SIDES.filter((side) => parent[side]);
    return parent.children[sides[0] as Side].map((member) => ({ member, sides }));
  };

  /** Whether a new wrapper still holds what it was made for, or says something itself. */
  const holdsSomething = (member: Member<T>, side: Side): boolean => {
    if (member.base) return isPlacedAt(member, side);
    if (rules.identityOf(nodeOf(member).value)) return true;
    return member.children[member[side] ? side : otherSide(side)].some((child) => holdsSomething(child, side));
  };

  const isPlacedAt = (member: Member<T>, side: Side): boolean => {
    const deletion = plan.deletions[side].get(member);
    if (deletion?.top === member) return kept.has(deletion);
    return (placingSideOf(member) ?? side) === side;
  };

  const build = (slot: Slot<T>): T[] => {
    if ('values' in slot) return slot.values;
    const { member, sides } = slot;
    const side = sides.find((side) => isPlacedAt(member, side));
    if (!side) return [];
    if (!member.base && !member.isWhollyNew && !inBoth(member) && !holdsSomething(member, side)) return [];
    const deletion = plan.deletions[side].get(member);
    const replacement = deletion?.top === member && kept.get(deletion);
    if (replacement) return replacement;

    const editor = inBoth(member) ? sideWithAllChanges(mapVersions(member, (node) => node?.own)) : side;
    const own = mergedNodes.get(member) ?? { value: nodeOf(member, editor).value };
    if ('replacement' in own) return own.replacement;
    const versions = mapVersions(member, (node) => node?.value);
    return [rules.assemble(own.value, slotsIn(member).flatMap(build), versions)];
  };

  return slotsIn(plan.members[0] as Member<T>).flatMap(build);
}
