import { MAX_DEPTH } from '@galley/content';
import { otherSide, SIDES, type Side } from '../versions.ts';
import { carryInsertions } from './carry.ts';
import { type Deletion, type DeletionsBySide, findDeletions } from './deletions.ts';
import { inBoth, type Member, placedBy } from './members.ts';
import { type Region, regionsOf } from './regions.ts';

/** Which side's place a member takes, where the sides have it in different ones. */
export type Placement<T> =
  | { by: 'side'; side: Side }
  /** The keeper's place if the deletion is undone, and otherwise the place that the deleting side gave it. */
  | { by: 'deletion'; deletion: Deletion<T> }
  /** The sides wrapped it differently in one region, and the choice for that region decides. */
  | { by: 'region'; region: Region<T> }
  /** Both sides moved it, to different places, so a person chooses. */
  | { by: 'choice' };

/** All that can be known about a merge before any conflict is resolved. */
export interface Plan<T> {
  members: Member<T>[];
  regions: Map<Member<T>, Region<T>[]>;
  deletions: DeletionsBySide<T>;
  placements: Map<Member<T>, Placement<T>>;
}

/** Undefined if some way to resolve the conflicts would give no tree, as when each side moved a group into the other. */
export function planMerge<T>(members: Member<T>[], keepsAllAdditions: boolean): Plan<T> | undefined {
  carryInsertions(members);
  const deletions = findDeletions(members[0] as Member<T>);
  const regions = regionsOf(members, keepsAllAdditions);
  const regionOf = { ours: new Map<Member<T>, Region<T>>(), theirs: new Map<Member<T>, Region<T>>() };
  for (const region of [...regions.values()].flat()) {
    for (const side of SIDES) for (const member of region[side]) regionOf[side].set(member, region);
  }

  const outerRegion = (member: Member<T>, side: Side): Region<T> | undefined => {
    const parent = member.parent[side];
    return regionOf[side].get(member) ?? (parent && !parent.base ? outerRegion(parent, side) : undefined);
  };

  const placements = new Map<Member<T>, Placement<T>>();
  for (const member of members) {
    if (!member.base || !inBoth(member)) continue;
    const movers = SIDES.filter((side) => placedBy(member, side));
    if (movers.length === 0) continue;
    const [deletion, second] = SIDES.flatMap((side) => deletions[side].get(member) ?? []);
    if (second) return undefined;
    const region = outerRegion(member, 'ours');
    if (deletion?.contested) placements.set(member, { by: 'deletion', deletion });
    else if (deletion) placements.set(member, { by: 'side', side: otherSide(deletion.keeper) });
    else if (member.parent.ours === member.parent.theirs && region === outerRegion(member, 'theirs')) continue;
    else if (movers.length === 1) placements.set(member, { by: 'side', side: movers[0] as Side });
    else if (region && region === outerRegion(member, 'theirs')) placements.set(member, { by: 'region', region });
    else placements.set(member, { by: 'choice' });
  }

  const plan = { members, regions, deletions, placements };
  return placements.size === 0 || isTree(plan) ? plan : undefined;
}

/** Whether a member can end up where this side has it, under at least one resolution of the conflicts. */
export function mayBePlaced<T>({ deletions, placements }: Plan<T>, member: Member<T>, side: Side): boolean {
  const placement = placements.get(member);
  if (placement?.by === 'side') return placement.side === side;
  return deletions[side].get(member)?.contested ?? true;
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
      if (parent && depth <= MAX_DEPTH && mayBePlaced(plan, member, side)) {
        depth = Math.max(depth, depthOf(parent, budget - 1) + 1);
      }
    }
    depths.set(member, depth);
    return depth;
  };
  return plan.members.every((member) => depthOf(member, MAX_DEPTH) <= MAX_DEPTH);
}
