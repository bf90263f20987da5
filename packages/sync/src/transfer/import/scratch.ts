import { randomUUID } from 'node:crypto';
import { closeSync, mkdirSync, openSync, readSync, unlinkSync, writeSync } from 'node:fs';
import path from 'node:path';
import { setImmediate as breathe } from 'node:timers/promises';
import type { Keep, SourceFile } from '@galley/transfer';

const CHUNK = 2 ** 16;

export interface Place {
  start: number;
  size: number;
}

/** Holds what is too large for memory. Its file has no name, so the system frees it however the process ends. */
export class ScratchFile {
  readonly #fd: number;
  #length = 0;

  constructor(folder: string) {
    mkdirSync(folder, { recursive: true });
    const file = path.join(folder, `scratch-${randomUUID()}`);
    this.#fd = openSync(file, 'wx+', 0o600);
    unlinkSync(file);
  }

  put(bytes: Uint8Array): Place {
    const start = this.#length;
    for (let done = 0; done < bytes.length; )
      done += writeSync(this.#fd, bytes, done, bytes.length - done, start + done);
    this.#length += bytes.length;
    return { start, size: bytes.length };
  }

  get({ start, size }: Place): Buffer {
    const bytes = Buffer.allocUnsafe(size);
    for (let done = 0; done < size; ) done += readSync(this.#fd, bytes, done, size - done, start + done);
    return bytes;
  }

  /** One at a time. */
  keep: Keep = async (name, chunks): Promise<SourceFile> => {
    const start = this.#length;
    for await (const chunk of chunks) this.put(chunk);
    const size = this.#length - start;
    const get = this.get.bind(this);
    async function* read(from = 0, to = size) {
      for (let at = from; at < Math.min(to, size); at += CHUNK) {
        yield get({ start: start + at, size: Math.min(CHUNK, Math.min(to, size) - at) });
        await breathe();
      }
    }
    return { name, size, read };
  };

  close(): void {
    closeSync(this.#fd);
  }
}
