import { rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as breathe } from 'node:timers/promises';
import { crc32 } from 'node:zlib';
import { isMissingFileError, listFolder } from '../disk/files.ts';
import { corrupt, type Oid } from '../objects/object.ts';
import { encodeOffsetDelta, encodePackHeader, parseEntryHeader } from './pack-format.ts';
import type { IndexEntry } from './pack-index.ts';
import type { PackReader } from './pack-reader.ts';
import { PackSet } from './pack-set.ts';
import { PackWriter } from './pack-writer.ts';

/** Packs from this size up are few, and are never written again. */
const LARGE_PACK = 64 * 2 ** 20;
const PILE = 16;
const BREATHE_EVERY = 512;
const ORPHANED_AFTER_MS = 60 * 60 * 1000;
/** Native Git marks with these a pack that has to stay as it is. */
const KEEP_MARKS = ['keep', 'promisor', 'mtimes'];

interface Pack {
  name: string;
  bytes: number;
}

export function listPacks(gitDir: string): (Pack & { isKept: boolean })[] {
  const folder = packFolder(gitDir);
  const files = new Set(listFolder(folder));
  return [...files].flatMap((file) => {
    const name = file.replace(/\.pack$/, '');
    const stats = files.has(`${name}.idx`) && statSync(join(folder, file), { throwIfNoEntry: false });
    return stats ? { name, bytes: stats.size, isKept: KEEP_MARKS.some((mark) => files.has(`${name}.${mark}`)) } : [];
  });
}

/**
 * Once small packs have piled up, combines the smallest until each that is left is at least twice the size of all below
 * it. So there are few, and an object is copied only a few times in its life.
 */
export async function repackIfNeeded(gitDir: string): Promise<void> {
  const packs = smallPacks(gitDir);
  if (packs.length <= PILE) return;
  let [count, below] = [0, 0];
  for (const [at, { bytes }] of packs.entries()) {
    if (bytes < 2 * below) count = at + 1;
    below += bytes;
  }
  // The work that added the last pack has succeeded, and a full disk now must not undo that.
  await combine(gitDir, packs.slice(0, count)).catch(() => {});
}

export function repack(gitDir: string): Promise<void> {
  return combine(gitDir, smallPacks(gitDir));
}

/** Smallest first. */
function smallPacks(gitDir: string): Pack[] {
  return listPacks(gitDir)
    .filter(({ bytes, isKept }) => bytes < LARGE_PACK && !isKept)
    .sort((a, b) => a.bytes - b.bytes || (a.name < b.name ? -1 : 1));
}

/**
 * Keeps every object, reachable or not, so it needs no lock and cannot take one from under a commit in the making. The
 * old packs go only when the new one is on disk, and a reader that misses one looks again.
 */
async function combine(gitDir: string, packs: Pack[]): Promise<void> {
  const folder = packFolder(gitDir);
  removeOrphans(folder);
  if (packs.length < 2) return;
  const sources = new PackSet(folder);
  const writer = new PackWriter(gitDir);
  try {
    writer.append(encodePackHeader(0));
    const entries = new Map<Oid, IndexEntry>();
    const copied: string[] = [];
    for (const { name } of packs.toReversed()) {
      const pack = sources.add(name);
      if (!pack) continue;
      await copyEntries(name, pack, writer, entries);
      copied.push(name);
    }
    if (copied.length === 0) return;
    const combined = await writer.install([...entries.values()]);
    removePacks(
      folder,
      copied.filter((name) => name !== combined),
    );
  } catch (error) {
    // Another process has combined the same packs first.
    if (!isMissingFileError(error)) throw error;
  } finally {
    sources.close();
    writer.discard();
  }
}

/** Copies them as they are stored, deltas too. Their checksums are compared, so that damage is not given a new one. */
async function copyEntries(name: string, pack: PackReader, writer: PackWriter, entries: Map<Oid, IndexEntry>) {
  const movedTo = new Map<number, number>();
  for (const [position, old] of pack.index.inPackOrder().entries()) {
    if (position % BREATHE_EVERY === BREATHE_EVERY - 1) await breathe();
    const entry = entries.get(old.oid) ?? { oid: old.oid, offset: writer.length, crc: 0 };
    movedTo.set(old.offset, entry.offset);
    if (entries.has(old.oid)) continue;
    entries.set(old.oid, entry);
    let oldCrc: number | undefined;
    for (const stored of pack.storedEntry(old.offset)) {
      const chunk = oldCrc === undefined ? rebased(stored, old.offset, entry.offset, movedTo) : stored;
      oldCrc = crc32(stored, oldCrc);
      entry.crc = crc32(chunk, entry.crc);
      writer.append(chunk);
    }
    if (oldCrc !== old.crc) throw corrupt(`the object ${old.oid} in ${name} does not match its checksum`);
  }
}

/** A delta may name its base by the distance back to it, which the move changes. */
function rebased(stored: Buffer, from: number, to: number, movedTo: Map<number, number>): Buffer {
  const header = parseEntryHeader(stored, from);
  if (header.type !== 'delta' || typeof header.base !== 'number') return stored;
  const base = movedTo.get(header.base);
  if (base === undefined) throw corrupt('a delta has no base in its pack');
  return Buffer.concat([encodeOffsetDelta(header.size, to - base), stored.subarray(header.length)]);
}

/** The index goes first, since readers ignore a pack without one. Git's index of all packs would name ones that are gone. */
function removePacks(folder: string, names: string[]): void {
  const summaries = listFolder(folder).filter((file) => file.startsWith('multi-pack-index'));
  const files = names.flatMap((name) => ['idx', 'rev', 'bitmap', 'pack'].map((ending) => `${name}.${ending}`));
  for (const file of [...summaries, ...files]) rmSync(join(folder, file), { force: true, recursive: true });
}

/** A process that is killed between a pack's two files leaves one without an index. */
function removeOrphans(folder: string): void {
  const files = new Set(listFolder(folder));
  for (const file of files) {
    if (!/^pack-\w+\.pack$/.test(file) || files.has(file.replace(/pack$/, 'idx'))) continue;
    const changed = statSync(join(folder, file), { throwIfNoEntry: false })?.ctimeMs ?? Date.now();
    if (Date.now() - changed > ORPHANED_AFTER_MS) rmSync(join(folder, file), { force: true });
  }
}

const packFolder = (gitDir: string): string => join(gitDir, 'objects', 'pack');
