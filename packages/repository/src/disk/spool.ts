import { createReadStream, rmSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { scratchPath, sweepScratch } from './scratch.ts';

export type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

export const STREAM_CHUNK = 256 * 1024;

/** A stream that has arrived whole, in a temporary file. */
export interface Spooled {
  path: string;
  size: number;
}

/** Removes the file afterwards, unless `use` has renamed it. */
export async function withSpooled<T>(gitDir: string, chunks: Chunks, use: (file: Spooled) => Promise<T>): Promise<T> {
  sweepScratch(gitDir);
  const path = scratchPath(gitDir);
  try {
    const file = await open(path, 'wx');
    let size = 0;
    try {
      for await (const chunk of chunks) {
        await file.writeFile(chunk);
        size += chunk.length;
      }
    } finally {
      await file.close();
    }
    return await use({ path, size });
  } finally {
    rmSync(path, { force: true });
  }
}

export function streamFile(path: string): AsyncIterable<Buffer> {
  return createReadStream(path, { highWaterMark: STREAM_CHUNK });
}
