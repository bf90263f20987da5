import { randomUUID } from 'node:crypto';
import { existsSync, rmSync } from 'node:fs';
import path from 'node:path';
import { tryLock } from './lock.ts';

/** A lock that a process holds for as long as it lives. By it, others tell whether its work is abandoned. */
export class Presence {
  readonly id = randomUUID();
  #release: (() => void) | undefined;

  constructor(private readonly folder: string) {}

  /** Returns the ID to write on the work that this process takes. */
  announce(): string {
    this.#release ??= tryLock(this.#file(this.id));
    return this.id;
  }

  isAlive(id: string): boolean {
    if (id === this.id) return true;
    if (!existsSync(this.#file(id))) return false;
    const release = tryLock(this.#file(id));
    if (!release) return true;
    release();
    rmSync(this.#file(id), { force: true });
    return false;
  }

  leave(): void {
    this.#release?.();
    rmSync(this.#file(this.id), { force: true });
  }

  #file(id: string): string {
    return path.join(this.folder, `process-${id}`);
  }
}
