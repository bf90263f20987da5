import { bySide, otherSide, SIDES, type Side } from '../versions.ts';
import { inBoth, type Member, placedBy } from './members.ts';

/**
 * What one side put between two members goes along with them, if the other side moved or wrapped them together.
 * It passes to that side's list, as if that side had put it there.
 */
export function carryInsertions<T>(members: Member<T>[]): void {
  const runs = bySide((side) => new Map(members.flatMap((parent) => (parent.base ? runsToCarry(parent, side) : []))));
  for (const side of SIDES) {
    const mover = otherSide(side);
    const carried = new Set([...runs[side].values()].flat());
    const origins = bySide(() => new Set<Member<T>>());
    const targets = new Set<Member<T>>();
    for (const [previous, run] of runs[side]) {
      targets.add(previous.parent[mover] as Member<T>);
      for (const member of run) {
        // An older member stays in this side's list, as if left behind, so that what this side did inside it still counts.
        const leaves = member.isWhollyNew ? side : mover;
        origins[leaves].add(member.parent[leaves] as Member<T>);
        if (member.isWhollyNew) member.parent[side] = undefined;
        else member.motion[side] = { kind: 'still' };
        member.parent[mover] = previous.parent[mover];
        member.motion[mover] = previous.motion[mover];
      }
    }
    for (const { children } of origins[side]) children[side] = children[side].filter(({ parent }) => parent[side]);
    for (const { children } of origins[mover]) children[mover] = children[mover].filter((child) => !carried.has(child));
    for (const { children } of targets) {
      children[mover] = children[mover].flatMap((child) => [child, ...(runs[side].get(child) ?? [])]);
    }
  }
}

/** Runs of inserted or moved members, each with the member that it follows. */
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
    while (siblings[end]?.isWhollyNew || wasBrought(siblings[end], side)) end++;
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

/** Moved by this side, from a place where the other changed nothing. */
function wasBrought<T>(member: Member<T> | undefined, side: Side): boolean {
  if (member?.motion[side]?.kind !== 'moved') return false;
  const other = otherSide(side);
  const [node, origin] = [member[other], member.parent[other]];
  if (!node || !origin || !inBoth(origin)) return false;
  const around = origin.children[other].slice(Math.max(0, node.index - 1), node.index + 2);
  const wasPut = ({ isWhollyNew, motion }: Member<T>) => isWhollyNew || /moved|swapped/.test(motion[other]?.kind ?? '');
  return !placedBy(member, other) && !around.some(wasPut);
}

function isInsideDeleted<T>(member: Member<T>, side: Side): boolean {
  let holder = member.parent[side];
  while (holder && !holder.base) holder = holder.parent[side];
  return holder !== undefined && !inBoth(holder);
}
