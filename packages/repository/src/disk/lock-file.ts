import { mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { errorCode, ignoreMissingFile } from './files.ts';
import { ownerHasDied, PROCESS_MARK } from './owner.ts';

/** A lock covers a few system calls, so one this old is abandoned even if its owner cannot be asked. */
const STALE_AFTER_MS = 5000;

/** Takes `<path>.lock`, which native Git respects too. Keep `work` short: see `STALE_AFTER_MS`. */
export async function withLock<T>(path: string, work: () => T | Promise<T>): Promise<T> {
  const lock = `${path}.lock`;
  while (!tryCreate(lock)) {
    if (!(isStale(lock) && breakLock(lock))) await sleep(2 + Math.random() * 10);
  }
  try {
    return await work();
  } finally {
    rmSync(lock, { force: true });
  }
}

function tryCreate(lock: string): boolean {
  try {
    mkdirSync(dirname(lock), { recursive: true });
  } catch (error) {
    // Removing a ref removes the folders that it leaves empty, at any moment.
    if (errorCode(error) !== 'ENOENT') throw error;
  }
  try {
    writeFileSync(lock, PROCESS_MARK, { flag: 'wx' });
    return true;
  } catch (error) {
    if (['EEXIST', 'ENOENT'].includes(errorCode(error))) return false;
    throw error;
  }
}

function isStale(lock: string): boolean {
  const modified = ignoreMissingFile(() => statSync(lock).mtimeMs);
  if (modified === undefined) return false;
  const owner = ignoreMissingFile(() => readFileSync(lock, 'utf8')) ?? '';
  return Math.abs(Date.now() - modified) > STALE_AFTER_MS || ownerHasDied(owner);
}

/** Done under a second lock. Otherwise the slower of two waiters would remove the lock that the faster just took. */
function breakLock(lock: string): boolean {
  const guard = `${lock}.lock`;
  if (!tryCreate(guard)) {
    if (isStale(guard)) rmSync(guard, { force: true });
    return false;
  }
  try {
    if (isStale(lock)) rmSync(lock, { force: true });
    return true;
  } finally {
    rmSync(guard, { force: true });
  }
}
