import { setTimeout as sleep } from 'node:timers/promises';
import Sqlite from 'better-sqlite3';

const POLL_MS = 40;

/**
 * An exclusive lock between processes, and within one. It is SQLite's lock on an empty file, which the operating system
 * releases the moment its holder dies. Returns the function that releases it, or undefined if it is held.
 */
export function tryLock(file: string): (() => void) | undefined {
  const holder = new Sqlite(file, { timeout: 0 });
  try {
    holder.exec('BEGIN IMMEDIATE');
    return () => holder.close();
  } catch (error) {
    holder.close();
    if ((error as { code?: string }).code !== 'SQLITE_BUSY') throw error;
    return undefined;
  }
}

export async function lock(file: string, signal?: AbortSignal): Promise<() => void> {
  for (;;) {
    const release = tryLock(file);
    if (release) return release;
    await sleep(POLL_MS, undefined, { signal });
  }
}

/** Takes several locks. It lets go of the others whenever one is long in coming, so their users are not held up. */
export async function lockAll(files: string[], patienceMs = 5000): Promise<() => void> {
  for (let order = files; ; ) {
    const releases: (() => void)[] = [];
    const releaseAll = () => {
      for (const release of releases) release();
    };
    let patience: AbortSignal | undefined;
    try {
      for (const file of order) {
        releases.push(await lock(file, patience));
        patience ??= AbortSignal.timeout(patienceMs);
      }
      return releaseAll;
    } catch (error) {
      releaseAll();
      if ((error as Error).name !== 'AbortError') throw error;
      order = [...order.slice(releases.length), ...order.slice(0, releases.length)];
    }
  }
}
