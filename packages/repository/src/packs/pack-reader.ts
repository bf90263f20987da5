import { fstatSync, openSync } from 'node:fs';
import type { LRUCache } from 'lru-cache';
import { readAt } from '../disk/files.ts';
import { inflate, inflateStart, PEEK_LENGTH } from '../objects/compression.ts';
import type { GitObject, ObjectHeader, ObjectType, Oid } from '../objects/object.ts';
import { applyDelta, parseDeltaHeader } from './delta.ts';
import { streamEntry } from './entry-stream.ts';
import { CHECKSUM_LENGTH, type EntryHeader, MAX_ENTRY_HEADER_LENGTH, parseEntryHeader } from './pack-format.ts';
import type { PackIndex } from './pack-index.ts';

const CHUNK = 256 * 1024;

/** What the packs of one repository share, so that neither open files nor memory grow with their number. */
export interface PackResources {
  files: LRUCache<string, number>;
  deltaBases: LRUCache<string, GitObject>;
}

export class PackReader {
  private dataEnd: number | undefined;

  constructor(
    private readonly path: string,
    readonly index: PackIndex,
    private readonly shared: PackResources,
  ) {}

  read(offset: number): GitObject {
    const deltas: { delta: Buffer; base: number }[] = [];
    let object: GitObject | undefined;
    for (let at = offset; !object; ) {
      const stored = this.bytes(at, this.endOf(at) - at);
      const header = parseEntryHeader(stored, at);
      const { bytes } = inflate(stored.subarray(header.length), header.size);
      if (header.type === 'delta') {
        at = this.baseOffset(header.base, deltas.length);
        deltas.push({ delta: bytes, base: at });
        object = this.shared.deltaBases.get(`${at} ${this.path}`);
      } else {
        object = { type: header.type, bytes };
      }
    }
    for (const { delta, base } of deltas.reverse()) {
      this.shared.deltaBases.set(`${base} ${this.path}`, object);
      object = { type: object.type, bytes: applyDelta(object.bytes, delta) };
    }
    return object;
  }

  header(offset: number): ObjectHeader {
    let header = this.entryHeader(offset);
    const size =
      header.type === 'delta'
        ? parseDeltaHeader(inflateStart(this.bytes(offset + header.length, PEEK_LENGTH))).size
        : header.size;
    for (let depth = 0; header.type === 'delta'; depth++) {
      header = this.entryHeader(this.baseOffset(header.base, depth));
    }
    return { type: header.type, size };
  }

  weigh(offset: number): { type: ObjectType; weight: number } {
    const { type } = this.entryHeader(offset);
    if (type !== 'delta') return { type, weight: this.endOf(offset) - offset };
    const whole = this.header(offset);
    return { type: whole.type, weight: whole.size };
  }

  /** A delta is put together in memory. */
  stream(offset: number): AsyncIterable<Buffer> | Buffer[] {
    if (this.entryHeader(offset).type === 'delta') return [this.read(offset).bytes];
    return streamEntry(this.path, offset, this.endOf(offset));
  }

  /** The entry as it is stored, ready to go into another pack. A delta cannot be moved like that. */
  portableEntry(offset: number): Iterable<Buffer> | undefined {
    const end = this.endOf(offset);
    const first = this.bytes(offset, Math.min(CHUNK, end - offset));
    return parseEntryHeader(first, offset).type === 'delta' ? undefined : this.chunks(first, offset, end);
  }

  storedEntry(offset: number): Iterable<Buffer> {
    const end = this.endOf(offset);
    return this.chunks(this.bytes(offset, Math.min(CHUNK, end - offset)), offset, end);
  }

  private *chunks(first: Buffer, offset: number, end: number): Iterable<Buffer> {
    yield first;
    for (let at = offset + CHUNK; at < end; at += CHUNK) yield this.bytes(at, Math.min(CHUNK, end - at));
  }

  private entryHeader(offset: number): EntryHeader {
    return parseEntryHeader(this.bytes(offset, MAX_ENTRY_HEADER_LENGTH), offset);
  }

  private baseOffset(base: number | Oid, depth: number): number {
    const offset = typeof base === 'number' ? base : this.index.offsetOf(Buffer.from(base, 'hex'));
    if (offset === undefined || depth > this.index.count) throw new Error('a delta has no base in its pack');
    return offset;
  }

  private endOf(offset: number): number {
    this.dataEnd ??= fstatSync(this.fd()).size - CHECKSUM_LENGTH;
    return Math.min(this.index.offsetAfter(offset) ?? this.dataEnd, this.dataEnd);
  }

  private bytes(position: number, length: number): Buffer {
    return readAt(this.fd(), position, length);
  }

  private fd(): number {
    let fd = this.shared.files.get(this.path);
    if (fd === undefined) {
      fd = openSync(this.path, 'r');
      this.shared.files.set(this.path, fd);
    }
    return fd;
  }
}
