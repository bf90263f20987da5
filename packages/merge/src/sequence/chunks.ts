import { mapVersions, otherSide, SIDES, type Side, sideWithAllChanges, type Versions } from '../versions.ts';
import { diffSequences, type Hunk } from './align.ts';

/** One stretch of a sequence in its three versions. */
export interface Chunk extends Versions<string[]> {
  /** Where it starts in the base. */
  start: number;
}

const grows = ({ start, end, from, to }: Hunk): boolean => to - from > end - start;

/** Edits that only touch are independent, unless both add something there, which leaves the order open. */
function collide(earlier: Hunk, later: Hunk): boolean {
  if (later.start !== earlier.end) return later.start < earlier.end;
  return grows(earlier) && grows(later) && (earlier.start === earlier.end || later.start === later.end);
}

/** Cuts three versions of a sequence into stretches that can each be merged alone. */
export function chunksOf(versions: Versions<string[]>): Chunk[] {
  const hunks = SIDES.flatMap((side) =>
    diffSequences(versions.base, versions[side]).map((hunk) => ({ ...hunk, side })),
  );
  hunks.sort((a, b) => a.start - b.start || a.end - b.end);
  const chunks: Chunk[] = [];
  const at = { base: 0, ours: 0, theirs: 0 };
  const shift = { ours: 0, theirs: 0 };

  const cut = (end: number) => {
    const next = { base: end, ours: end + shift.ours, theirs: end + shift.theirs };
    const part = (version: keyof typeof at) => versions[version].slice(at[version], next[version]);
    const chunk = { start: at.base, base: part('base'), ours: part('ours'), theirs: part('theirs') };
    if (chunk.base.length + chunk.ours.length + chunk.theirs.length > 0) chunks.push(chunk);
    Object.assign(at, next);
  };

  let open: Partial<Record<Side, Hunk>> = {};
  let end = 0;
  for (const hunk of hunks) {
    const rival = open[otherSide(hunk.side)];
    if (!rival || !collide(rival, hunk)) {
      cut(end);
      cut(hunk.start);
      open = {};
    }
    open[hunk.side] = hunk;
    shift[hunk.side] = hunk.to - hunk.end;
    end = Math.max(end, hunk.end);
  }
  cut(end);
  cut(versions.base.length);
  return chunks;
}

/** With no base, all that the sides have in common stands in for it, and every other stretch differs. */
export function chunksWithoutBase(ours: string[], theirs: string[]): Chunk[] {
  const flipped = ours.join('\n') > theirs.join('\n');
  const [first, second] = flipped ? [theirs, ours] : [ours, theirs];
  const chunks: Chunk[] = [];
  let at = 0;
  const common = (end: number) => {
    const items = first.slice(at, end);
    chunks.push({ start: at, base: items, ours: items, theirs: items });
  };
  for (const { start, end, from, to } of diffSequences(first, second)) {
    common(start);
    const [a, b] = [first.slice(start, end), second.slice(from, to)];
    chunks.push({ start, base: [], ours: flipped ? b : a, theirs: flipped ? a : b });
    at = end;
  }
  common(first.length);
  return chunks;
}

export const sameItems = <T>(a: T[], b: T[]): boolean =>
  a.length === b.length && a.every((item, index) => item === b[index]);

/** Undefined if the sides clash. */
export function mergeChunk(chunk: Versions<string[]>): string[] | undefined {
  const side = sideWithAllChanges(chunk, sameItems);
  if (side) return chunk[side];
  // One side made an edit, and the other made it too and went on into the next item.
  const { base, ours, theirs } = chunk;
  if (ours.length !== base.length || theirs.length !== base.length) return undefined;
  const rows = base.map((_, index) => mapVersions(chunk, (items) => items[index] as string));
  const known = new Set(base);
  const inPlace = (row: Versions<string>) => SIDES.every((side) => row[side] === row.base || !known.has(row[side]));
  if (!rows.every((row) => sideWithAllChanges(row) && inPlace(row))) return undefined;
  return rows.map((row) => row[sideWithAllChanges(row) as Side]);
}
