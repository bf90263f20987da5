import { bySide, otherSide, SIDES, type Side } from '../versions.ts';
import { inBoth, type Member, placedBy } from './members.ts';

/**
 * What one side inserted between two members goes along with them, if the other side moved or wrapped them together.
 * It passes to that side's list, as if that side had inserted it.
 */
export function carryInsertions<T>(members: Member<T>[]): void {
  const runs = bySide((side) => new Map(members.flatMap((parent) => (parent.base ? runsToCarry(parent, side) : []))));
  for (const side of SIDES) {
    const mover = otherSide(side);
    const [origins, targets] = [new Set<Member<T>>(), new Set<Member<T>>()];
    for (const [previous, run] of runs[side]) {
      origins.add(previous.parent[side] as Member<T>);
      targets.add(previous.parent[mover] as Member<T>);
      for (const member of run) {
        member.parent[side] = undefined;
        member.parent[mover] = previous.parent[mover];
        member.motion[mover] = previous.motion[mover];
      }
    }
    for (const { children } of origins) children[side] = children[side].filter(({ parent }) => parent[side]);
    for (const { children } of targets) {
      children[mover] = children[mover].flatMap((child) => [child, ...(runs[side].get(child) ?? [])]);
    }
  }
}

/** Runs of fresh members, each with the member that it follows. */
function runsToCarry<T>(parent: Member<T>, side: Side): [Member<T>, Member<T>[]][] {
  const mover = otherSide(side);
  const travels = (member: Member<T> | undefined): member is Member<T> =>
    !!member && inBoth(member) && !placedBy(member, side) && placedBy(member, mover) && !isInsideDeleted(member, mover);
  const adjoin = (previous: Member<T>, next: Member<T>, version: Side | 'base') =>
    previous.parent[version]?.children[version][(previous[version]?.index as number) + 1] === next;

  const siblings = parent.children[side];
  const runs: [Member<T>, Member<T>[]][] = [];
  for (let start = 0; start < siblings.length; start++) {
    let end = start;
    while (siblings[end]?.fresh) end++;
    const [previous, next] = [siblings[start - 1], siblings[end]];
    if (
      end > start &&
      travels(previous) &&
      travels(next) &&
      adjoin(previous, next, 'base') &&
      adjoin(previous, next, mover)
    ) {
      runs.push([previous, siblings.slice(start, end)]);
    }
    start = end;
  }
  return runs;
}

function isInsideDeleted<T>(member: Member<T>, side: Side): boolean {
  let holder = member.parent[side];
  while (holder && !holder.base) holder = holder.parent[side];
  return holder !== undefined && !inBoth(holder);
}
