import type { Scope } from '../conflict.ts';
import { CONFLICT_PLACEHOLDERS } from '../conflict-placeholders.ts';
import { type Chunk, chunksOf, chunksWithoutBase, mergeChunk, sameItems } from '../sequence/chunks.ts';
import { mapSides, mapVersions, mergeLayout, type Sides } from '../versions.ts';
import { type DisputedMove, disputedMoves } from './moved-lines.ts';
import { mergeWords } from './words.ts';

const linesOf = (text: string): string[] => (text === '' ? [] : text.split('\n'));

/** An editor that saves with other line endings has not changed every line. Mixed endings are left as they are. */
export function withOneLineEnding(versions: Sides<string>): Sides<string> {
  const { base, ours, theirs } = mapSides(versions, (text) => {
    const [windows, unix] = [text.includes('\r\n'), /(?<!\r)\n/.test(text)];
    return windows === unix ? undefined : windows ? '\r\n' : '\n';
  });
  if (!base || !ours || !theirs || (base === ours && base === theirs)) return versions;
  const ending = mergeLayout({ base, ours, theirs });
  return mapSides(versions, (text) => text.replace(/\r?\n/g, ending));
}

/** Undefined if any lines clash. */
export function mergeLinesCleanly({ base = '', ours, theirs }: Sides<string>): string | undefined {
  const chunks = chunksOf(mapVersions({ base, ours, theirs }, linesOf));
  const merged = chunks.map(mergeChunk);
  return merged.includes(undefined) || disputedMoves(chunks).size > 0 ? undefined : merged.flat().join('\n');
}

export function mergeLines(versions: Sides<string>, scope: Scope): string {
  const { base, ours, theirs } = mapSides(versions, linesOf);
  if (!base) {
    const merge = (chunk: Chunk) => (sameItems(chunk.ours, chunk.theirs) ? chunk.ours : settleLines(chunk, scope));
    return chunksWithoutBase(ours, theirs).flatMap(merge).join('\n');
  }
  const chunks = chunksOf({ base, ours, theirs });
  const moves = disputedMoves(chunks);
  const merge = (chunk: Chunk) => {
    const move = moves.get(chunk);
    return move ? settleMove(chunk, move, scope) : (mergeChunk(chunk) ?? settleLines(chunk, scope));
  };
  return chunks.flatMap(merge).join('\n');
}

const textOf = (lines: string[]): string | undefined => (lines.length === 0 ? undefined : lines.join('\n'));

function scopeOf({ start, base }: Chunk, scope: Scope): Scope {
  return scope.at(`line${base.length === 0 ? '+' : ''}${start + 1}`, `${scope.label}, line ${start + 1}`);
}

function settleMove(chunk: Chunk, { kind, ...versions }: DisputedMove, scope: Scope): string[] {
  const here = scopeOf(chunk, scope);
  return here.text(here.settle({ kind, ...mapVersions(versions, textOf) }))?.split('\n') ?? [];
}

function settleLines(chunk: Chunk, scope: Scope): string[] {
  const texts = mapVersions(
    { ...chunk, base: chunk.base.filter((line) => line !== CONFLICT_PLACEHOLDERS.line) },
    textOf,
  );
  const { base, ours, theirs } = texts;
  const here = scopeOf(chunk, scope);
  const inBoth = ours !== undefined && theirs !== undefined;
  const kind = base === undefined ? 'insertion' : inBoth ? 'text' : 'edit_delete';
  const suggestion = inBoth && base !== undefined ? mergeWords({ base, ours, theirs }) : undefined;
  const value = here.settle({ kind, ...texts, suggestion }, inBoth ? `${ours}\n${theirs}` : undefined);
  return here.text(value)?.split('\n') ?? [];
}
