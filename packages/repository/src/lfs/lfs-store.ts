import { createHash } from 'node:crypto';
import { closeSync, mkdirSync, openSync, renameSync, statSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { cli, GalleyError, guidance } from '@galley/errors';
import { readAt, syncFolder } from '../disk/files.ts';
import { type Spooled, STREAM_CHUNK, streamFile } from '../disk/spool.ts';
import { type Oid, objectHash } from '../objects/object.ts';
import { BlobIdCatalog } from './catalog.ts';
import type { Pointer } from './pointer.ts';

export interface Digests {
  pointer: Pointer;
  blob: Oid;
}

/** The files under lfs/objects, where git-lfs keeps them too. */
export class LfsStore {
  private readonly dir: string;
  private loaded: BlobIdCatalog | undefined;

  constructor(gitDir: string) {
    this.dir = join(gitDir, 'lfs');
  }

  has(pointer: Pointer): boolean {
    return statSync(this.pathOf(pointer), { throwIfNoEntry: false })?.size === pointer.size;
  }

  /** The Git blob ID of the file's bytes. Unknown for a file that has never been here. */
  blobOf(pointer: Pointer): Oid | undefined {
    return this.catalog.blobOf(pointer) ?? (this.has(pointer) ? this.adopt(pointer) : undefined);
  }

  pointerOf(blob: Oid): Pointer | undefined {
    return this.catalog.pointerOf(blob);
  }

  async install({ path }: Spooled, { pointer, blob }: Digests): Promise<void> {
    const file = await open(path, 'r+');
    await file.sync().finally(() => file.close());
    const folder = dirname(this.pathOf(pointer));
    const created = mkdirSync(folder, { recursive: true }) ?? join(folder, pointer.oid);
    renameSync(path, this.pathOf(pointer));
    for (let changed = folder; changed.length >= dirname(created).length; changed = dirname(changed)) {
      await syncFolder(changed);
    }
    this.catalog.add(pointer, blob);
  }

  /** The last chunk is held back until all are checked, so that no receiver ever gets the whole of a damaged file. */
  async *read(pointer: Pointer): AsyncIterable<Buffer> {
    const hash = createHash('sha256');
    let held: Buffer | undefined;
    for await (const chunk of streamFile(this.pathOf(pointer))) {
      if (held) yield held;
      hash.update(chunk);
      held = chunk;
    }
    if (hash.digest('hex') !== pointer.oid) throw this.setAside(pointer);
    if (held) yield held;
  }

  private get catalog(): BlobIdCatalog {
    this.loaded ??= new BlobIdCatalog(join(this.dir, 'galley-blobs'));
    return this.loaded;
  }

  /** For a file that git-lfs put here, or whose line in the catalog was lost in a crash. */
  private adopt(pointer: Pointer): Oid | undefined {
    const digester = new Digester(pointer.size);
    const fd = openSync(this.pathOf(pointer), 'r');
    try {
      for (let at = 0; at < pointer.size; at += STREAM_CHUNK) digester.update(readAt(fd, at, STREAM_CHUNK));
    } finally {
      closeSync(fd);
    }
    const { pointer: actual, blob } = digester.finish();
    if (actual.oid !== pointer.oid) return void this.setAside(pointer);
    this.catalog.add(pointer, blob);
    return blob;
  }

  private setAside(pointer: Pointer): GalleyError {
    mkdirSync(join(this.dir, 'bad'), { recursive: true });
    renameSync(this.pathOf(pointer), join(this.dir, 'bad', pointer.oid));
    return new GalleyError({
      code: 'media_damaged',
      message: `The Git LFS file ${pointer.oid} was damaged on this disk, and is now in ${join(this.dir, 'bad')}.`,
      hint: guidance({
        advice: 'Fetch to get it from the remote again, or restore it from a backup.',
        hint: cli`Run ${{ action: 'fetch' }} to get it from the remote again, or restore it from a backup.`,
      }),
    });
  }

  private pathOf({ oid }: Pointer): string {
    return `${this.dir}/objects/${oid.slice(0, 2)}/${oid.slice(2, 4)}/${oid}`;
  }
}

export async function digestsOf({ path, size }: Spooled): Promise<Digests> {
  const digester = new Digester(size);
  for await (const chunk of streamFile(path)) digester.update(chunk);
  return digester.finish();
}

class Digester {
  private readonly sha256 = createHash('sha256');
  private readonly blob;

  constructor(private readonly size: number) {
    this.blob = objectHash({ type: 'blob', size });
  }

  update(chunk: Buffer): void {
    this.sha256.update(chunk);
    this.blob.update(chunk);
  }

  finish(): Digests {
    return { pointer: { oid: this.sha256.digest('hex'), size: this.size }, blob: this.blob.digest('hex') };
  }
}
