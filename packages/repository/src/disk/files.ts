import { readdirSync, readSync } from 'node:fs';
import { open } from 'node:fs/promises';

export function errorCode(error: unknown): string {
  return String((error as NodeJS.ErrnoException | undefined)?.code ?? '');
}

export function isMissingFileError(error: unknown): boolean {
  return ['ENOENT', 'ENOTDIR', 'EISDIR'].includes(errorCode(error));
}

export function ignoreMissingFile<T>(access: () => T): T | undefined {
  try {
    return access();
  } catch (error) {
    if (isMissingFileError(error)) return undefined;
    throw error;
  }
}

export function listFolder(path: string): string[] {
  return ignoreMissingFile(() => readdirSync(path)) ?? [];
}

/** Shorter than `length` at the end of the file. */
export function readAt(fd: number, position: number, length: number): Buffer {
  const bytes = Buffer.allocUnsafe(length);
  let filled = 0;
  while (filled < length) {
    const count = readSync(fd, bytes, filled, length - filled, position + filled);
    if (count === 0) return bytes.subarray(0, filled);
    filled += count;
  }
  return bytes;
}

export async function writeSynced(path: string, content: Uint8Array | string): Promise<void> {
  const file = await open(path, 'wx');
  try {
    await file.writeFile(content);
    await file.sync();
  } finally {
    await file.close();
  }
}

/** A rename survives a power cut only once its folder is synced. Windows and some network disks cannot do that. */
export async function syncFolder(path: string): Promise<void> {
  try {
    const folder = await open(path, 'r');
    await folder.sync().finally(() => folder.close());
  } catch (error) {
    if (!isMissingFileError(error) && !['EPERM', 'EINVAL', 'ENOTSUP'].includes(errorCode(error))) throw error;
  }
}
