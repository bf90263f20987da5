import { type Spooled, streamFile } from './disk/spool.ts';
import type { LfsStore } from './lfs/lfs-store.ts';
import { MediaStore, type StreamedBlobs } from './media-store.ts';
import { encodeCommit, type Person, parseCommit } from './objects/commit.ts';
import {
  expectType,
  type ObjectSource,
  type ObjectType,
  type Oid,
  objectHash,
  objectId,
  toBytes,
} from './objects/object.ts';
import type { ObjectStore } from './objects/object-store.ts';
import { type Changes, editTree } from './objects/tree-edit.ts';
import { GrowingPack } from './packs/growing-pack.ts';
import { repackIfNeeded } from './packs/repack.ts';

/** Media is saved in packs of about this size, so a commit that is cut off keeps most of what it has downloaded. */
const MEDIA_PACK_BYTES = 128 * 2 ** 20;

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

/** New objects on their way into one pack. The repository sees all of them after `save`, and only media before. */
export interface Draft {
  readonly media: MediaStore;
  addBlob(bytes: Uint8Array | string): Oid;
  /** In the draft or the repository. */
  has(oid: Oid): boolean;
  /** From the draft or the repository. */
  readBlob(oid: Oid): Buffer;
  blobSize(oid: Oid): number;
  addCommit(commit: NewCommit): Oid;
  /** The draft is empty afterwards, and can be used again. */
  save(): Promise<void>;
  /** Drops whatever was not saved. */
  discard(): void;
}

export class PackDraft implements Draft, ObjectSource, StreamedBlobs {
  readonly media: MediaStore;
  private readonly pack: GrowingPack;
  private readonly mediaPack: GrowingPack;
  private mediaTurn: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly gitDir: string,
    private readonly objects: ObjectStore,
    lfs: LfsStore,
  ) {
    this.pack = new GrowingPack(gitDir, objects.packs);
    this.mediaPack = new GrowingPack(gitDir, objects.packs);
    this.media = new MediaStore(gitDir, this, lfs);
  }

  addBlob(bytes: Uint8Array | string): Oid {
    return this.add('blob', toBytes(bytes));
  }

  async addSpooled(file: Spooled): Promise<Oid> {
    const hash = objectHash({ type: 'blob', size: file.size });
    for await (const chunk of streamFile(file.path)) hash.update(chunk);
    const oid = hash.digest('hex');
    await this.inMediaTurn(async () => {
      if (!this.isKnown(oid)) await this.mediaPack.addSpooled(oid, file);
      if (this.mediaPack.length >= MEDIA_PACK_BYTES) await this.mediaPack.save();
    });
    return oid;
  }

  readBlob(oid: Oid): Buffer {
    return this.read(oid, 'blob');
  }

  blobSize(oid: Oid): number {
    const { type, size } = this.holderOf(oid)?.header(oid) ?? this.objects.header(oid);
    expectType(oid, type, 'blob');
    return size;
  }

  async *streamBlob(oid: Oid): AsyncIterable<Buffer> {
    yield* this.holderOf(oid)?.stream(oid) ?? this.objects.stream(oid);
  }

  addCommit({ parents, base, changes, message, author, time = new Date() }: NewCommit): Oid {
    for (const parent of parents) this.read(parent, 'commit');
    const root = base === undefined ? undefined : parseCommit(base, this.read(base, 'commit')).tree;
    const tree = editTree(this, root, changes, (bytes) => this.add('tree', bytes));
    return this.add('commit', encodeCommit({ tree, parents, author, time, message }));
  }

  /** Media goes first, since having a commit must mean having its files. */
  async save(): Promise<void> {
    await this.inMediaTurn(() => this.mediaPack.save());
    await this.pack.save();
    await repackIfNeeded(this.gitDir);
  }

  discard(): void {
    this.pack.discard();
    this.mediaPack.discard();
  }

  has(oid: Oid): boolean {
    return this.holderOf(oid) !== undefined || this.objects.has(oid);
  }

  read(oid: Oid, type: ObjectType): Buffer {
    const holder = this.holderOf(oid);
    if (!holder) return this.objects.read(oid, type);
    expectType(oid, holder.header(oid).type, type);
    return holder.read(oid);
  }

  private add(type: ObjectType, bytes: Uint8Array): Oid {
    const oid = objectId(type, bytes);
    if (!this.isKnown(oid)) this.pack.add(oid, type, bytes);
    return oid;
  }

  private holderOf(oid: Oid): GrowingPack | undefined {
    return this.pack.has(oid) ? this.pack : this.mediaPack.has(oid) ? this.mediaPack : undefined;
  }

  private isKnown(oid: Oid): boolean {
    return this.holderOf(oid) !== undefined || this.objects.hasWithoutRescan(oid);
  }

  /** A file is written over many turns of the event loop, and no other may come between. */
  private inMediaTurn(work: () => Promise<void>): Promise<void> {
    const turn = this.mediaTurn.then(work);
    this.mediaTurn = turn.catch(() => {});
    return turn;
  }
}
