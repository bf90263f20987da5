import { groupBy } from '@galley/content';
import { align } from '../sequence/align.ts';
import { sameItems } from '../sequence/chunks.ts';
import { sideSortingFirst } from '../sequence/interleave.ts';
import { createInterner } from '../sequence/interner.ts';
import { SIDES, type Side } from '../versions.ts';
import { heldBy, inBoth, type Member, nodeOf } from './members.ts';

/** Places among a container's children in the base: 2n is the gap before child n, and 2n + 1 is that child. */
interface Span {
  low: number;
  high: number;
}

/** A range of positions among a container's children, and what each side has there. Regions do not overlap. */
export interface Region<T> extends Span, Record<Side, Member<T>[]> {
  parent: Member<T>;
}

interface Piece<T> extends Span {
  members: Member<T>[];
}

/**
 * Cuts the children of every container into regions. What both sides added alike in one region becomes one member.
 * A container whose children no side rearranged has no entry.
 */
export function regionsOf<T>(members: Member<T>[], keepsAllAdditions: boolean): Map<Member<T>, Region<T>[]> {
  const regions = new Map<Member<T>, Region<T>[]>();
  const containers = members.filter((member) => member.base && inBoth(member));
  for (const parent of containers) {
    const { base, ours, theirs } = parent.children;
    if (sameItems(base, ours) && sameItems(base, theirs)) continue;
    const found = parent.base ? overlaps(parent) : [{ parent, low: 0, high: 0, ours, theirs }];
    for (const region of found)
      for (const twin of uniteEqualAdditions(region, keepsAllAdditions)) containers.push(twin);
    regions.set(parent, found);
  }
  return regions;
}

function baseSpanOf<T>(member: Member<T>, side: Side): Span | undefined {
  let span: Span | undefined;
  for (const held of member.isWhollyNew ? [member] : heldBy(member, side)) {
    const baseIndex = held.motion[side]?.baseIndex;
    if (baseIndex === undefined) continue;
    const place = 2 * baseIndex + 1;
    span = { low: Math.min(span?.low ?? place, place), high: Math.max(span?.high ?? place, place) };
  }
  return span;
}

/**
 * A block that was deleted at the edge of a new wrapper may have been inside it, and with it the gap between the two.
 * Likewise, one of two that seem swapped may have been moved past it.
 */
function widened<T>({ low, high }: Span, parent: Member<T>, side: Side): Span {
  const isDeleted = (place: number) => {
    const member = parent.children.base[place >> 1];
    return member !== undefined && isGone(member, side);
  };
  while (isDeleted(low - 2)) low -= 2;
  while (isDeleted(high + 2)) high += 2;
  return { low, high };
}

const isGone = <T>(member: Member<T>, side: Side): boolean =>
  !member[side] && member.children.base.every((child) => isGone(child, side));

/** A side's children in runs, each with the places in the base that it may cover. */
function piecesOf<T>(parent: Member<T>, side: Side): Piece<T>[] {
  const children = parent.children[side];
  const anchored: (Span & { start: number; end: number })[] = [];
  for (const [index, member] of children.entries()) {
    const baseIndex = baseSpanOf(member, side);
    if (!baseIndex) continue;
    const { low, high } =
      member.base && member.motion[side]?.kind !== 'swapped' ? baseIndex : widened(baseIndex, parent, side);
    const run = { low, high, start: index, end: index + 1 };
    for (let last = anchored.at(-1); last && last.high >= run.low; last = anchored.at(-1)) {
      Object.assign(run, { low: Math.min(run.low, last.low), high: Math.max(run.high, last.high), start: last.start });
      anchored.pop();
    }
    anchored.push(run);
  }

  const pieces: Piece<T>[] = [];
  const beyond = 2 * parent.children.base.length + 1;
  let previous = { high: -1, end: 0 };
  for (const run of [...anchored, { low: beyond, high: beyond, start: children.length, end: children.length }]) {
    const members = children.slice(previous.end, run.start);
    if (members.length > 0) pieces.push({ low: previous.high + 1, high: run.low - 1, members });
    if (run.end > run.start) pieces.push({ low: run.low, high: run.high, members: children.slice(run.start, run.end) });
    previous = run;
  }
  return pieces;
}

function overlaps<T>(parent: Member<T>): Region<T>[] {
  const pieces = SIDES.flatMap((side) => piecesOf(parent, side).map((piece) => ({ piece, side })));
  const regions: Region<T>[] = [];
  for (const { piece, side } of pieces.sort((a, b) => a.piece.low - b.piece.low)) {
    let region = regions.at(-1);
    if (!region || piece.low > region.high) {
      region = { parent, low: piece.low, high: piece.high, ours: [], theirs: [] };
      regions.push(region);
    }
    region.high = Math.max(region.high, piece.high);
    for (const member of piece.members) region[side].push(member);
  }
  return regions;
}

/** Makes one member of what both sides added alike, and returns those members. */
function uniteEqualAdditions<T>(region: Region<T>, keepsAllAdditions: boolean): Member<T>[] {
  const isNew = (member: Member<T>) => !member.base;
  if (!region.ours.some(isNew) || !region.theirs.some(isNew)) return [];
  const [ours, theirs] = SIDES.map((side) => region[side].filter((m) => !m.base && m[side])) as [
    Member<T>[],
    Member<T>[],
  ];
  const signature = (member: Member<T>, side: Side): string => {
    const { own, key } = nodeOf(member);
    if (member.isWhollyNew) return String(keepsAllAdditions ? own : key);
    return `${own}[${heldBy(member, side).map(({ base }) => base?.order)}]`;
  };
  const keys = { ours: ours.map((m) => signature(m, 'ours')), theirs: theirs.map((m) => signature(m, 'theirs')) };

  const twins = new Map<Member<T>, Member<T>>();
  const intern = createInterner();
  const [a, b] = [keys.ours.map(intern), keys.theirs.map(intern)];
  const oursFirst = sideSortingFirst(keys.ours.join(), keys.theirs.join()) === 'ours';
  for (const [first, second] of oursFirst ? align(a, b) : align(b, a)) {
    twins.set(theirs[oursFirst ? second : first] as Member<T>, ours[oursFirst ? first : second] as Member<T>);
  }
  if (keepsAllAdditions) {
    // The same additions in another order are a question of order, not two of each.
    const taken = new Set(twins.values());
    const spare = groupBy(ours.filter((m) => !taken.has(m)).reverse(), (m) => signature(m, 'ours'));
    for (const member of theirs.filter((m) => !twins.has(m))) {
      const twin = spare.get(signature(member, 'theirs'))?.pop();
      if (twin) twins.set(member, twin);
    }
  }

  for (const [copy, member] of twins) {
    member.theirs = copy.theirs;
    member.parent.theirs = copy.parent.theirs;
    member.children.theirs = copy.children.theirs;
    for (const child of copy.children.theirs) child.parent.theirs = member;
    copy.parent.theirs = undefined;
  }
  region.theirs = region.theirs.map((member) => twins.get(member) ?? member);
  return [...twins.values()];
}
