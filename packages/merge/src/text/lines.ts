import type { Scope } from '../conflict.ts';
import { type Chunk, chunksOf, chunksWithoutBase, mergeChunk, sameItems } from '../sequence/chunks.ts';
import { mapSides, mapVersions, mergeLayout, type Sides } from '../versions.ts';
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
  const chunks = chunksOf(mapVersions({ base, ours, theirs }, linesOf)).map(mergeChunk);
  return chunks.includes(undefined) ? undefined : chunks.flat().join('\n');
}

export function mergeLines(versions: Sides<string>, scope: Scope): string {
  const { base, ours, theirs } = mapSides(versions, linesOf);
  const chunks = base ? chunksOf({ base, ours, theirs }) : chunksWithoutBase(ours, theirs);
  const merge = base ? mergeChunk : (chunk: Chunk) => (sameItems(chunk.ours, chunk.theirs) ? chunk.ours : undefined);
  return chunks.flatMap((chunk) => merge(chunk) ?? settleLines(chunk, scope)).join('\n');
}

function settleLines(chunk: Chunk, scope: Scope): string[] {
  const texts = mapVersions(chunk, (lines) => (lines.length === 0 ? undefined : lines.join('\n')));
  const { base, ours, theirs } = texts;
  const line = chunk.start + 1;
  const here = scope.at(base === undefined ? `line+${line}` : `line${line}`, `${scope.label}, line ${line}`);
  const inBoth = ours !== undefined && theirs !== undefined;
  const kind = base === undefined ? 'insertion' : inBoth ? 'text' : 'edit_delete';
  const suggestion = inBoth && base !== undefined ? mergeWords({ base, ours, theirs }) : undefined;
  const value = here.settle({ kind, ...texts, suggestion }, inBoth ? `${ours}\n${theirs}` : undefined);
  return here.text(value)?.split('\n') ?? [];
}
