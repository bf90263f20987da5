import { encodeCommit, type Person, parseCommit } from './objects/commit.ts';
import { inflate } from './objects/compression.ts';
import { expectType, type ObjectSource, type ObjectType, type Oid, objectId, toBytes } from './objects/object.ts';
import type { ObjectStore } from './objects/object-store.ts';
import { type Changes, editTree } from './objects/tree-edit.ts';
import { encodePackHeader, parseEntryHeader } from './packs/pack-format.ts';
import type { IndexEntry } from './packs/pack-index.ts';
import { PackWriter } from './packs/pack-writer.ts';

export interface NewCommit {
  parents: Oid[];
  /** The commit whose tree is changed. It may be one of this draft's. */
  base: Oid | undefined;
  changes: Changes;
  message: string;
  author: Person;
  /** Now, unless given. */
  time?: Date | undefined;
}

/** New objects on their way into one pack. The repository sees all of them after `save`, and none before. */
export interface Draft {
  addBlob(bytes: Uint8Array | string): Oid;
  /** In the draft or the repository. */
  has(oid: Oid): boolean;
  /** From the draft or the repository. */
  readBlob(oid: Oid): Buffer;
  addCommit(commit: NewCommit): Oid;
  /** The draft is empty afterwards, and can be used again. */
  save(): Promise<void>;
  /** Drops whatever was not saved. */
  discard(): void;
}

export class PackDraft implements Draft, ObjectSource {
  private pack: PackWriter | undefined;
  private readonly entries = new Map<Oid, IndexEntry & { type: ObjectType; end: number }>();

  constructor(
    private readonly gitDir: string,
    private readonly objects: ObjectStore,
  ) {}

  addBlob(bytes: Uint8Array | string): Oid {
    return this.add('blob', toBytes(bytes));
  }

  readBlob(oid: Oid): Buffer {
    return this.read(oid, 'blob');
  }

  addCommit({ parents, base, changes, message, author, time = new Date() }: NewCommit): Oid {
    for (const parent of parents) this.read(parent, 'commit');
    const root = base === undefined ? undefined : parseCommit(base, this.read(base, 'commit')).tree;
    const tree = editTree(this, root, changes, (bytes) => this.add('tree', bytes));
    return this.add('commit', encodeCommit({ tree, parents, author, time, message }));
  }

  async save(): Promise<void> {
    const { pack } = this;
    if (!pack) return;
    const entries = [...this.entries.values()];
    this.pack = undefined;
    this.entries.clear();
    try {
      this.objects.packs.add(await pack.install(entries));
    } finally {
      pack.discard();
    }
  }

  discard(): void {
    this.pack?.discard();
    this.pack = undefined;
    this.entries.clear();
  }

  has(oid: Oid): boolean {
    return this.entries.has(oid) || this.objects.has(oid);
  }

  read(oid: Oid, type: ObjectType): Buffer {
    const entry = this.entries.get(oid);
    if (!entry || !this.pack) return this.objects.read(oid, type);
    expectType(oid, entry.type, type);
    const stored = this.pack.read(entry.offset, entry.end - entry.offset);
    const { length, size } = parseEntryHeader(stored, entry.offset);
    return inflate(stored.subarray(length), size).bytes;
  }

  private add(type: ObjectType, bytes: Uint8Array): Oid {
    const oid = objectId(type, bytes);
    if (this.entries.has(oid) || this.objects.hasWithoutRescan(oid)) return oid;
    if (!this.pack) {
      this.pack = new PackWriter(this.gitDir);
      this.pack.append(encodePackHeader(0));
    }
    const entry = this.pack.appendObject(oid, type, bytes);
    this.entries.set(oid, { ...entry, type, end: this.pack.length });
    return oid;
  }
}
