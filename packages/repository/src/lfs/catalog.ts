import { appendFileSync, readFileSync } from 'node:fs';
import { ignoreMissingFile } from '../disk/files.ts';
import type { Oid } from '../objects/object.ts';
import type { Pointer } from './pointer.ts';

const LINE = /^([0-9a-f]{64}) (\d+) ([0-9a-f]{40})$/gm;

/** Which Git blob ID each file in LFS would have. A line that is lost or torn is made again from the file. */
export class BlobIdCatalog {
  private readonly blobs = new Map<string, Oid>();
  private readonly pointers = new Map<Oid, Pointer>();

  constructor(private readonly path: string) {
    const text = ignoreMissingFile(() => readFileSync(path, 'latin1')) ?? '';
    for (const [, oid = '', size, blob = ''] of text.matchAll(LINE)) this.remember({ oid, size: Number(size) }, blob);
  }

  blobOf({ oid, size }: Pointer): Oid | undefined {
    return this.blobs.get(`${oid} ${size}`);
  }

  pointerOf(blob: Oid): Pointer | undefined {
    return this.pointers.get(blob);
  }

  add(pointer: Pointer, blob: Oid): void {
    if (this.pointers.has(blob)) return;
    appendFileSync(this.path, `\n${pointer.oid} ${pointer.size} ${blob}`, { flush: true });
    this.remember(pointer, blob);
  }

  private remember(pointer: Pointer, blob: Oid): void {
    this.blobs.set(`${pointer.oid} ${pointer.size}`, blob);
    this.pointers.set(blob, pointer);
  }
}
