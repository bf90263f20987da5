import type { Spooled } from '../disk/spool.ts';
import { inflate } from '../objects/compression.ts';
import type { ObjectHeader, ObjectType, Oid } from '../objects/object.ts';
import { streamEntry } from './entry-stream.ts';
import { encodePackHeader, parseEntryHeader } from './pack-format.ts';
import type { IndexEntry } from './pack-index.ts';
import type { PackSet } from './pack-set.ts';
import { PackWriter } from './pack-writer.ts';

type Entry = IndexEntry & ObjectHeader & { end: number };

/** Whole objects that are written to a new pack, and can be read back before it is saved. */
export class GrowingPack {
  private writer: PackWriter | undefined;
  private readonly entries = new Map<Oid, Entry>();

  constructor(
    private readonly gitDir: string,
    private readonly packs: PackSet,
  ) {}

  get length(): number {
    return this.writer?.length ?? 0;
  }

  has(oid: Oid): boolean {
    return this.entries.has(oid);
  }

  header(oid: Oid): ObjectHeader {
    return this.entry(oid);
  }

  add(oid: Oid, type: ObjectType, bytes: Uint8Array): void {
    const { offset, crc } = this.open().appendObject(oid, type, bytes);
    this.entries.set(oid, { oid, offset, crc, type, size: bytes.length, end: this.length });
  }

  async addSpooled(oid: Oid, file: Spooled): Promise<void> {
    const { offset, crc } = await this.open().appendSpooled(oid, file);
    this.entries.set(oid, { oid, offset, crc, type: 'blob', size: file.size, end: this.length });
  }

  read(oid: Oid): Buffer {
    const { offset, end, size } = this.entry(oid);
    const stored = this.open().read(offset, end - offset);
    return inflate(stored.subarray(parseEntryHeader(stored, offset).length), size).bytes;
  }

  stream(oid: Oid): AsyncIterable<Buffer> {
    const { offset, end } = this.entry(oid);
    this.open().flush();
    return streamEntry(this.open().path, offset, end);
  }

  /** It is empty afterwards, and can be used again. */
  async save(): Promise<void> {
    const { writer } = this;
    const entries = [...this.entries.values()];
    this.writer = undefined;
    this.entries.clear();
    try {
      if (writer && entries.length > 0) this.packs.add(await writer.install(entries));
    } finally {
      writer?.discard();
    }
  }

  discard(): void {
    this.writer?.discard();
    this.writer = undefined;
    this.entries.clear();
  }

  private entry(oid: Oid): Entry {
    return this.entries.get(oid) as Entry;
  }

  private open(): PackWriter {
    if (!this.writer) {
      const writer = new PackWriter(this.gitDir);
      this.writer = writer;
      writer.append(encodePackHeader(0));
    }
    return this.writer;
  }
}
