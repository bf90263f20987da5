import { readFileSync } from 'node:fs';
import { cli, GalleyError, guidance } from '@galley/errors';
import { LRUCache } from 'lru-cache';
import { type Chunks, type Spooled, withSpooled } from './disk/spool.ts';
import { digestsOf, type LfsStore } from './lfs/lfs-store.ts';
import { encodePointer, MAX_POINTER_BYTES, type Pointer, parsePointer } from './lfs/pointer.ts';
import type { Oid } from './objects/object.ts';

export interface Blobs {
  has(oid: Oid): boolean;
  blobSize(oid: Oid): number;
  readBlob(oid: Oid): Buffer;
}

export interface StreamedBlobs extends Blobs {
  addBlob(bytes: string): Oid;
  addSpooled(file: Spooled): Promise<Oid>;
  streamBlob(oid: Oid): AsyncIterable<Buffer>;
}

/** A blob's ID fixes its content, so the repositories of a process share this. */
const pointers = new LRUCache<Oid, Pointer | false>({ maxSize: 100_000, sizeCalculation: () => 1 });

export function pointerIn(blobs: Omit<Blobs, 'has'>, blob: Oid): Pointer | undefined {
  const found =
    pointers.get(blob) ?? (blobs.blobSize(blob) < MAX_POINTER_BYTES && parsePointer(blobs.readBlob(blob))) ?? false;
  pointers.set(blob, found);
  return found || undefined;
}

/**
 * Media files, by stream, wherever they are kept. A file's ID is the Git blob ID of its bytes, which is also what a site
 * knows it by, so moving it into or out of LFS changes no item. A file that LFS never delivered goes by its pointer's ID.
 */
export class MediaStore {
  constructor(
    private readonly gitDir: string,
    private readonly blobs: StreamedBlobs,
    private readonly lfs: LfsStore,
  ) {}

  /** Whether its bytes are here. */
  has(id: Oid): boolean {
    return this.inLfs(id) !== undefined || this.isInGit(id);
  }

  size(id: Oid): number | undefined {
    const pointer = this.lfs.pointerOf(id);
    if (pointer || !this.blobs.has(id)) return pointer?.size;
    return pointerIn(this.blobs, id)?.size ?? this.blobs.blobSize(id);
  }

  async *read(id: Oid): AsyncIterable<Buffer> {
    const pointer = this.inLfs(id);
    if (pointer) return yield* this.lfs.read(pointer);
    if (this.isInGit(id)) return yield* this.blobs.streamBlob(id);
    throw new GalleyError({
      code: 'media_missing',
      kind: 'missing',
      message: 'Its file is in Git LFS, and is not in this repository.',
      hint: guidance({
        advice:
          'Fetch from the remote. If the remote lacks it too, whoever committed it has to push their Git LFS files.',
        hint: cli`Run ${{ action: 'fetch' }}. If the remote lacks it too, run \`git lfs push --all origin\` where it was committed.`,
      }),
    });
  }

  /** Nothing is kept if the stream throws. */
  add(chunks: Chunks, { lfs }: { lfs: boolean }): Promise<Oid> {
    return withSpooled(this.gitDir, chunks, async (file) => {
      // git-lfs leaves an empty file in Git. One that reads as a pointer would be taken for another file there.
      const readsAsPointer = file.size < MAX_POINTER_BYTES && parsePointer(readFileSync(file.path));
      if (!readsAsPointer && !(lfs && file.size > 0)) return this.blobs.addSpooled(file);
      const digests = await digestsOf(file);
      await this.lfs.install(file, digests);
      return digests.blob;
    });
  }

  /** The file that a tree's blob stands for. */
  idOf(blob: Oid): Oid {
    const pointer = pointerIn(this.blobs, blob);
    return (pointer && this.lfs.blobOf(pointer)) ?? blob;
  }

  isPointer(blob: Oid): boolean {
    return pointerIn(this.blobs, blob) !== undefined;
  }

  /** A blob that can stand for the file in a tree, in whichever form is at hand. */
  blobOf(id: Oid): Oid {
    const pointer = this.inLfs(id) ?? (this.isInGit(id) ? undefined : this.lfs.pointerOf(id));
    return pointer ? this.blobs.addBlob(encodePointer(pointer)) : id;
  }

  /** The same in the wanted form, copying the file into or out of LFS if need be. One that is not here stays as it is. */
  async convert(blob: Oid, to: { lfs: boolean }): Promise<Oid> {
    const id = this.idOf(blob);
    if (this.isPointer(blob) === to.lfs || !this.has(id)) return blob;
    const isThere = () => (to.lfs ? this.inLfs(id) !== undefined : this.isInGit(id));
    if (!isThere()) await this.add(this.read(id), to);
    if (!isThere()) return blob;
    return to.lfs ? this.blobOf(id) : id;
  }

  private inLfs(id: Oid): Pointer | undefined {
    const pointer = this.lfs.pointerOf(id);
    return pointer && this.lfs.has(pointer) ? pointer : undefined;
  }

  private isInGit(id: Oid): boolean {
    return this.blobs.has(id) && !this.isPointer(id);
  }
}
