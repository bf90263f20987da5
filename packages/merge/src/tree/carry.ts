import { otherSide, SIDES, type Side } from '../versions.ts';
import { inBoth, type Member, placedBy } from './members.ts';

/** Fresh members, and the member that they are to stand next to. */
interface Load<T> {
  run: Member<T>[];
  beside: Member<T>;
  edge: 'before' | 'after';
}

/**
 * What one side inserted between two members goes along with them, if the other side moved or wrapped them together.
 * It passes to that side's list, as if that side had inserted it.
 */
export function carryInsertions<T>(members: Member<T>[]): void {
  const loads = SIDES.map((side) => members.flatMap((parent) => (parent.base ? loadsIn(parent, side) : [])));
  for (const [index, side] of SIDES.entries()) {
    const mover = otherSide(side);
    const runs = { before: new Map<Member<T>, Member<T>[]>(), after: new Map<Member<T>, Member<T>[]>() };
    const [origins, targets] = [new Set<Member<T>>(), new Set<Member<T>>()];
    for (const { run, beside, edge } of loads[index] ?? []) {
      runs[edge].set(beside, run);
      origins.add(beside.parent[side] as Member<T>);
      targets.add(beside.parent[mover] as Member<T>);
      for (const member of run) {
        member.parent[side] = undefined;
        member.parent[mover] = beside.parent[mover];
        member.motion[mover] = beside.motion[mover];
      }
    }
    for (const { children } of origins) children[side] = children[side].filter(({ parent }) => parent[side]);
    for (const { children } of targets) {
      children[mover] = children[mover].flatMap((child) => [
        ...(runs.before.get(child) ?? []),
        child,
        ...(runs.after.get(child) ?? []),
      ]);
    }
  }
}

function loadsIn<T>(parent: Member<T>, side: Side): Load<T>[] {
  const siblings = parent.children[side];
  const loads: Load<T>[] = [];
  for (let start = 0; start < siblings.length; start++) {
    let end = start;
    while (siblings[end]?.fresh) end++;
    const berth = end > start && berthOf(parent, siblings[start - 1], siblings[end], side);
    if (berth) loads.push({ ...berth, run: siblings.slice(start, end) });
    start = end;
  }
  return loads;
}

function berthOf<T>(
  parent: Member<T>,
  previous: Member<T> | undefined,
  next: Member<T> | undefined,
  side: Side,
): Omit<Load<T>, 'run'> | undefined {
  const mover = otherSide(side);
  const travels = (member: Member<T>) =>
    inBoth(member) && !placedBy(member, side) && placedBy(member, mover) && !isInsideDeleted(member, mover);
  const neighbour = (member: Member<T>, step: number) =>
    member.parent[mover]?.children[mover][(member[mover]?.index as number) + step];

  if (previous && next) {
    const together = travels(previous) && travels(next) && neighbour(previous, 1) === next;
    return together && previous.base?.index === (next.base?.index as number) - 1
      ? { beside: previous, edge: 'after' }
      : undefined;
  }
  // At the edge of a container that the other side dissolved.
  const beside = previous ?? next;
  if (!beside || parent[mover] || !travels(beside) || beside.motion[mover]?.kind !== 'regrouped') return undefined;
  const outer = neighbour(beside, previous ? 1 : -1);
  return outer && placedBy(outer, mover) ? undefined : { beside, edge: previous ? 'after' : 'before' };
}

function isInsideDeleted<T>(member: Member<T>, side: Side): boolean {
  let holder = member.parent[side];
  while (holder && !holder.base) holder = holder.parent[side];
  return holder !== undefined && !inBoth(holder);
}
