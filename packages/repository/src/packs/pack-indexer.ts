import { setImmediate as breathe } from 'node:timers/promises';
import { crc32, createInflate } from 'node:zlib';
import { errorCode } from '../disk/files.ts';
import { parseCommit } from '../objects/commit.ts';
import { compressedBound, inflate } from '../objects/compression.ts';
import { type GitObject, type ObjectHeader, type Oid, objectHash, objectId } from '../objects/object.ts';
import type { ObjectStore } from '../objects/object-store.ts';
import { parseTree, SUBMODULE } from '../objects/tree.ts';
import { applyDelta, MAX_OBJECT_IN_MEMORY } from './delta.ts';
import {
  CHECKSUM_LENGTH,
  type EntryHeader,
  MAX_ENTRY_HEADER_LENGTH,
  PACK_HEADER_LENGTH,
  parseEntryHeader,
  parsePackHeader,
} from './pack-format.ts';
import type { IndexEntry } from './pack-index.ts';
import type { PackWriter } from './pack-writer.ts';

/** Blobs larger than this are hashed piece by piece. */
const CHUNK = 1024 * 1024;
const BREATHE_EVERY = 256;

interface Stored {
  header: EntryHeader;
  offset: number;
  end: number;
  crc: number;
}

/**
 * Works out the ID of every object in a pack that has just arrived. Throws unless the pack is intact and, with the
 * repository, holds `tips` and everything that its commits and trees name. Since every pack is checked like this,
 * having a commit means having all its history.
 */
export class PackIndexer {
  private readonly entries = new Map<Oid, IndexEntry>();
  private readonly deltasByBase = new Map<number | Oid, Stored[]>();
  private readonly named = new Set<Oid>();
  private total = 0;
  private ahead: { start: number; bytes: Buffer } = { start: 0, bytes: Buffer.alloc(0) };

  constructor(
    private readonly pack: PackWriter,
    private readonly objects: ObjectStore,
    private readonly onProgress: (done: number, total: number) => void,
  ) {}

  async index(tips: Oid[]): Promise<{ entries: IndexEntry[]; received: number }> {
    await this.stripChecksum();
    for (const { oid, stored } of await this.scan()) {
      const { type } = stored.header;
      if (type === 'delta' || !(this.deltasByBase.has(oid) || this.deltasByBase.has(stored.offset))) continue;
      await this.resolveDeltas({ type, bytes: this.inflateEntry(stored) }, oid, stored.offset);
    }
    await this.addOutsideBases();
    if (this.deltasByBase.size > 0) throw new Error('a delta has no base');
    const missing = [...tips, ...this.named].find((oid) => !this.entries.has(oid) && !this.objects.has(oid));
    if (missing) throw new Error(`the object ${missing} is missing`);
    this.onProgress(this.total, this.total);
    return { entries: [...this.entries.values()], received: this.total };
  }

  private async stripChecksum(): Promise<void> {
    this.total = parsePackHeader(this.pack.read(0, PACK_HEADER_LENGTH));
    const end = Math.max(PACK_HEADER_LENGTH, this.pack.length - CHECKSUM_LENGTH);
    const checksum = await this.pack.checksum(end);
    if (!checksum.equals(this.pack.read(end, CHECKSUM_LENGTH))) throw new Error('its checksum is wrong');
    this.pack.truncate(end);
  }

  /** Records and returns the whole objects, and sets the deltas aside. */
  private async scan(): Promise<{ oid: Oid; stored: Stored }[]> {
    const whole: { oid: Oid; stored: Stored }[] = [];
    let offset = PACK_HEADER_LENGTH;
    for (let position = 0; position < this.total; position++) {
      if (position % BREATHE_EVERY === 0) await this.pause();
      const header = parseEntryHeader(this.readAhead(offset, MAX_ENTRY_HEADER_LENGTH), offset);
      if (header.type === 'blob' && header.size > CHUNK) {
        await this.pause();
        const { oid, end } = await this.hashInPieces(header, offset + header.length);
        const stored = { header, offset, end, crc: this.crcOf(offset, end) };
        whole.push({ oid: this.record(oid, stored), stored });
        offset = end;
        continue;
      }
      const { stored, bytes } = this.measure(header, offset);
      if (header.type === 'delta') {
        const siblings = this.deltasByBase.get(header.base) ?? [];
        siblings.push(stored);
        this.deltasByBase.set(header.base, siblings);
      } else {
        whole.push({ oid: this.recordObject({ type: header.type, bytes }, stored), stored });
      }
      offset = stored.end;
    }
    if (offset !== this.pack.length) throw new Error('it has bytes after its last object');
    return whole;
  }

  /** For the scan, which only moves forward. */
  private readAhead(offset: number, length: number): Buffer {
    const end = Math.min(offset + length, this.pack.length);
    if (end > this.ahead.start + this.ahead.bytes.length)
      this.ahead = { start: offset, bytes: this.pack.read(offset, Math.max(length, CHUNK)) };
    return this.ahead.bytes.subarray(offset - this.ahead.start, end - this.ahead.start);
  }

  /** A pack does not say how long an entry is; only inflating it tells. */
  private measure(header: EntryHeader, offset: number): { stored: Stored; bytes: Buffer } {
    checkSize(header);
    for (let window = header.length + compressedBound(header.size); ; window *= 2) {
      const input = this.readAhead(offset, window);
      try {
        const { bytes, consumed } = inflate(input.subarray(header.length), header.size);
        const length = header.length + consumed;
        return { bytes, stored: { header, offset, end: offset + length, crc: crc32(input.subarray(0, length)) } };
      } catch (error) {
        if (errorCode(error) !== 'Z_BUF_ERROR' || input.length < window) throw error;
      }
    }
  }

  private async hashInPieces(header: ObjectHeader, start: number): Promise<{ oid: Oid; end: number }> {
    const hash = objectHash(header);
    const inflater = createInflate({ chunkSize: CHUNK });
    let size = 0;
    inflater.on('data', (piece: Buffer) => {
      hash.update(piece);
      size += piece.length;
      if (size > header.size) inflater.destroy(new Error('a blob is longer than it claims'));
    });
    const ended = new Promise((resolve, reject) => inflater.on('end', resolve).on('error', reject));
    // The inflater stops consuming at the end of its stream, which is how that end shows.
    for (let fed = 0; inflater.bytesWritten === fed && start + fed < this.pack.length; ) {
      const piece = this.pack.read(start + fed, CHUNK);
      fed += piece.length;
      await Promise.race([new Promise((resolve) => inflater.write(piece, resolve)), ended]);
    }
    inflater.end();
    await ended;
    if (size !== header.size) throw new Error('a blob is shorter than it claims');
    return { oid: hash.digest('hex'), end: start + inflater.bytesWritten };
  }

  /** Depth first, so that only the bases along one chain are in memory. */
  private async resolveDeltas(root: GitObject, rootOid: Oid, rootOffset?: number): Promise<void> {
    const pending: { base: GitObject; stored: Stored }[] = [];
    const enqueue = (base: GitObject, ...keys: (number | Oid)[]) => {
      for (const key of keys) {
        for (const stored of this.deltasByBase.get(key) ?? []) pending.push({ base, stored });
        this.deltasByBase.delete(key);
      }
    };
    enqueue(root, rootOid, rootOffset ?? rootOid);
    for (let next = pending.pop(); next; next = pending.pop()) {
      const object = { type: root.type, bytes: applyDelta(next.base.bytes, this.inflateEntry(next.stored)) };
      const oid = this.recordObject(object, next.stored);
      if (oid === rootOid) throw new Error('a delta is its own base');
      enqueue(object, oid, next.stored.offset);
      if (this.entries.size % BREATHE_EVERY === 0) await this.pause();
    }
  }

  /** A thin pack has deltas against objects that we had already. On disk a pack must hold its own bases. */
  private async addOutsideBases(): Promise<void> {
    const bases: Oid[] = [];
    for (const base of this.deltasByBase.keys()) {
      if (typeof base === 'number' || !this.objects.hasWithoutRescan(base)) continue;
      await this.resolveDeltas(this.objects.object(base), base);
      bases.push(base);
    }
    for (const oid of bases.filter((base) => !this.entries.has(base))) {
      const { type, bytes } = this.objects.object(oid);
      this.entries.set(oid, this.pack.appendObject(oid, type, bytes));
    }
  }

  private recordObject({ type, bytes }: GitObject, stored: Stored): Oid {
    const oid = objectId(type, bytes);
    try {
      if (type === 'commit') {
        const { tree, parents } = parseCommit(oid, bytes);
        for (const link of [tree, ...parents]) this.named.add(link);
      } else if (type === 'tree') {
        for (const entry of parseTree(oid, bytes).values()) if (entry.mode !== SUBMODULE) this.named.add(entry.oid);
      }
    } catch (cause) {
      throw new Error(`the ${type} ${oid} is malformed`, { cause });
    }
    return this.record(oid, stored);
  }

  private record(oid: Oid, { offset, crc }: Stored): Oid {
    if (this.entries.has(oid)) throw new Error(`it holds ${oid} twice`);
    this.entries.set(oid, { oid, offset, crc });
    return oid;
  }

  private inflateEntry({ header, offset, end }: Stored): Buffer {
    checkSize(header);
    return inflate(this.pack.read(offset + header.length, end - offset - header.length), header.size).bytes;
  }

  private crcOf(start: number, end: number): number {
    let crc = 0;
    for (let at = start; at < end; at += CHUNK) crc = crc32(this.pack.read(at, Math.min(CHUNK, end - at)), crc);
    return crc;
  }

  private async pause(): Promise<void> {
    this.onProgress(this.entries.size, this.total);
    await breathe();
  }
}

function checkSize({ type, size }: EntryHeader): void {
  if (size > MAX_OBJECT_IN_MEMORY) throw new Error(`it has a ${type} of more than 512 MiB`);
}
