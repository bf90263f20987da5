import { mapVersions, otherSide, prevailing, SIDES, type Side } from '../versions.ts';
import type { Slot } from './arrange.ts';
import { inBoth, type Member, nodeOf } from './members.ts';
import type { Plan } from './plan.ts';
import type { TreeRules } from './rules.ts';
import type { Settlement } from './settle.ts';

/** The top level of the merged tree. */
export function assemble<T>(plan: Plan<T>, settlement: Settlement<T>, rules: TreeRules<T>): T[] {
  const { owns, kept, choices, arrangements } = settlement;

  const homeOf = (member: Member<T>): Side | undefined => {
    const home = plan.homes.get(member);
    if (!home) return undefined;
    if (home.by === 'side') return home.side;
    if (home.by === 'stand') return arrangements.get(home.stand)?.winner;
    if (home.by === 'choice') return choices.get(member);
    return kept.has(home.deletion) ? home.deletion.keeper : otherSide(home.deletion.keeper);
  };

  const slotsIn = (parent: Member<T>): Slot<T>[] => {
    const stands = plan.stands.get(parent);
    if (stands) return stands.flatMap((stand) => arrangements.get(stand)?.slots ?? []);
    const sides = SIDES.filter((side) => parent[side]);
    return parent.children[sides[0] as Side].map((member) => ({ member, sides }));
  };

  /** Whether a new wrapper still holds what it was made for, or says something itself. */
  const holdsSomething = (member: Member<T>, side: Side): boolean => {
    if (member.base) return standsAt(member, side);
    if (rules.identityOf(nodeOf(member).value)) return true;
    return member.children[member[side] ? side : otherSide(side)].some((child) => holdsSomething(child, side));
  };

  const standsAt = (member: Member<T>, side: Side): boolean => {
    const deletion = plan.threats[side].get(member);
    if (deletion?.top === member) return kept.has(deletion);
    return (homeOf(member) ?? side) === side;
  };

  const build = (slot: Slot<T>): T[] => {
    if ('values' in slot) return slot.values;
    const { member, sides } = slot;
    const side = sides.find((side) => standsAt(member, side));
    if (!side) return [];
    if (!member.base && !member.fresh && !inBoth(member) && !holdsSomething(member, side)) return [];
    const deletion = plan.threats[side].get(member);
    const replacement = deletion?.top === member && kept.get(deletion);
    if (replacement) return replacement;

    const editor = inBoth(member) ? prevailing(mapVersions(member, (node) => node?.own)) : side;
    const own = owns.get(member) ?? { value: nodeOf(member, editor).value };
    if ('replacement' in own) return own.replacement;
    const versions = mapVersions(member, (node) => node?.value);
    return [rules.assemble(own.value, slotsIn(member).flatMap(build), versions)];
  };

  return slotsIn(plan.members[0] as Member<T>).flatMap(build);
}
