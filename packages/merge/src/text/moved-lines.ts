import { type Chunk, mergeChunk, sameItems } from '../sequence/chunks.ts';
import { bySide, mapVersions, otherSide, SIDES, type Side, type Versions } from '../versions.ts';

/** The place that one side moved lines to, with them and without. The base is the lines themselves. */
export interface DisputedMove extends Versions<string[]> {
  /** `move` if the other side has them somewhere else. */
  kind: 'edit_delete' | 'move';
}

/** A brace or an empty line that goes here and comes there has not moved. */
const SAYS_SOMETHING = /[\p{L}\p{N}]/u;

/** Indentation aside, as a rule that moves into a media query gains some. */
function tally(lines: string[]): (line: string) => number {
  const counts = new Map<string, number>();
  for (const line of lines) counts.set(line.trim(), (counts.get(line.trim()) ?? 0) + 1);
  return (line) => counts.get(line.trim()) ?? 0;
}

/**
 * The chunks to which one side moved lines that the other deleted, changed or moved elsewhere. Chunk by chunk that looks
 * like a deletion by both and a harmless insertion.
 */
export function disputedMoves(chunks: Chunk[]): Map<Chunk, DisputedMove> {
  const moves = new Map<Chunk, DisputedMove>();
  const changed = chunks.filter((chunk) => SIDES.some((side) => !sameItems(chunk.base, chunk[side])));
  const counts = new Map(changed.map((chunk) => [chunk, mapVersions(chunk, tally)]));
  const left = [...counts].flatMap(([{ base }, count]) =>
    base.filter((line) => SAYS_SOMETHING.test(line) && SIDES.every((side) => count[side](line) < count.base(line))),
  );
  if (left.length === 0) return moves;

  const hasLeft = tally(left);
  const inBase = tally(changed.flatMap(({ base }) => base));
  const inSide = bySide((side) => tally(changed.flatMap((chunk) => chunk[side])));
  for (const [chunk, count] of counts) {
    const movedBy = (side: Side) => (line: string) =>
      hasLeft(line) > 0 &&
      inSide[side](line) >= inBase(line) &&
      count[side](line) > Math.max(count.base(line), count[otherSide(side)](line));
    const merged = mergeChunk(chunk) ?? [];
    const moved = merged.filter((line) => SIDES.some((side) => movedBy(side)(line)));
    if (moved.length === 0) continue;
    const keptByBoth = moved.every((line) => SIDES.every((side) => inSide[side](line) >= inBase(line)));
    const versions = bySide((side) => withoutMoved(merged, movedBy(otherSide(side))));
    moves.set(chunk, { kind: keptByBoth ? 'move' : 'edit_delete', base: moved, ...versions });
  }
  return moves;
}

/** Where nothing else arrived with the lines, their braces and empty lines go too. */
function withoutMoved(lines: string[], isMoved: (line: string) => boolean): string[] {
  const rest = lines.filter((line) => !isMoved(line));
  return rest.length === lines.length || rest.some((line) => SAYS_SOMETHING.test(line)) ? rest : [];
}
