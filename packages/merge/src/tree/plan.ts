import { MAX_DEPTH } from '@galley/content';
import { otherSide, SIDES, type Side } from '../versions.ts';
import { carryInsertions } from './carry.ts';
import { type Deletion, type Threats, threatsOf } from './deletions.ts';
import { inBoth, type Member, placedBy } from './members.ts';
import { type Stand, standsOf } from './stands.ts';

/** Which side's place a member takes, where the sides have it in different ones. */
export type Home<T> =
  | { by: 'side'; side: Side }
  /** The keeper's place if the deletion is undone, and otherwise the place that the deleting side gave it. */
  | { by: 'deletion'; deletion: Deletion<T> }
  /** The sides wrapped it differently in one stand, and the choice for that stand decides. */
  | { by: 'stand'; stand: Stand<T> }
  | { by: 'choice' };

/** All that can be known about a merge before any conflict is resolved. */
export interface Plan<T> {
  members: Member<T>[];
  stands: Map<Member<T>, Stand<T>[]>;
  threats: Threats<T>;
  homes: Map<Member<T>, Home<T>>;
}

/** Undefined if some way to resolve the conflicts would give no tree, as when each side moved a group into the other. */
export function planMerge<T>(members: Member<T>[], additive: boolean): Plan<T> | undefined {
  carryInsertions(members);
  const threats = threatsOf(members[0] as Member<T>);
  const stands = standsOf(members, additive);
  const standOf = { ours: new Map<Member<T>, Stand<T>>(), theirs: new Map<Member<T>, Stand<T>>() };
  for (const stand of [...stands.values()].flat()) {
    for (const side of SIDES) for (const member of stand[side]) standOf[side].set(member, stand);
  }

  const outerStand = (member: Member<T>, side: Side): Stand<T> | undefined => {
    const parent = member.parent[side];
    return standOf[side].get(member) ?? (parent && !parent.base ? outerStand(parent, side) : undefined);
  };

  const homes = new Map<Member<T>, Home<T>>();
  for (const member of members) {
    if (!member.base || !inBoth(member)) continue;
    const movers = SIDES.filter((side) => placedBy(member, side));
    if (movers.length === 0) continue;
    const [deletion, second] = SIDES.flatMap((side) => threats[side].get(member) ?? []);
    if (second) return undefined;
    const stand = outerStand(member, 'ours');
    if (deletion?.contested) homes.set(member, { by: 'deletion', deletion });
    else if (deletion) homes.set(member, { by: 'side', side: otherSide(deletion.keeper) });
    else if (member.parent.ours === member.parent.theirs && stand === outerStand(member, 'theirs')) continue;
    else if (movers.length === 1) homes.set(member, { by: 'side', side: movers[0] as Side });
    else if (stand && stand === outerStand(member, 'theirs')) homes.set(member, { by: 'stand', stand });
    else homes.set(member, { by: 'choice' });
  }

  const plan = { members, stands, threats, homes };
  return homes.size === 0 || isTree(plan) ? plan : undefined;
}

/** Whether a member stands where this side has it, for some resolution of the conflicts. */
export function mayStand<T>({ threats, homes }: Plan<T>, member: Member<T>, side: Side): boolean {
  const home = homes.get(member);
  if (home?.by === 'side') return home.side === side;
  return threats[side].get(member)?.contested ?? true;
}

function isTree<T>(plan: Plan<T>): boolean {
  const depths = new Map<Member<T>, number>();
  // A cycle shows as endless depth.
  const depthOf = (member: Member<T>, budget: number): number => {
    const known = depths.get(member);
    if (known !== undefined) return known;
    let depth = budget < 0 ? Number.POSITIVE_INFINITY : 0;
    for (const side of SIDES) {
      const parent = member.parent[side];
      if (parent && depth <= MAX_DEPTH && mayStand(plan, member, side)) {
        depth = Math.max(depth, depthOf(parent, budget - 1) + 1);
      }
    }
    depths.set(member, depth);
    return depth;
  };
  return plan.members.every((member) => depthOf(member, MAX_DEPTH) <= MAX_DEPTH);
}
