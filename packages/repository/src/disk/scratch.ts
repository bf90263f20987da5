import { randomBytes } from 'node:crypto';
import { mkdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { listFolder, writeSynced } from './files.ts';
import { ownerHasDied, PROCESS_MARK } from './owner.ts';

/** Outside objects/ and refs/, so Git never sees a half-written file; on the same disk, so a rename is atomic. */
export const SCRATCH = 'galley-tmp';
const ABANDONED_AFTER_MS = 24 * 60 * 60 * 1000;

export function scratchPath(gitDir: string): string {
  mkdirSync(join(gitDir, SCRATCH), { recursive: true });
  return join(gitDir, SCRATCH, `${PROCESS_MARK}-${randomBytes(8).toString('hex')}`);
}

/** Hands `use` a synced file to rename into place, and removes it if it is still there afterwards. */
export async function withScratchFile<T>(
  gitDir: string,
  content: Uint8Array | string,
  use: (path: string) => T | Promise<T>,
): Promise<T> {
  const path = scratchPath(gitDir);
  try {
    await writeSynced(path, content);
    return await use(path);
  } finally {
    rmSync(path, { force: true });
  }
}

export function sweepScratch(gitDir: string): void {
  for (const name of listFolder(join(gitDir, SCRATCH))) {
    const path = join(gitDir, SCRATCH, name);
    const modified = statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
    if (ownerHasDied(name) || Date.now() - modified > ABANDONED_AFTER_MS) rmSync(path, { force: true });
  }
}
