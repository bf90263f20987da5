import { randomUUID } from 'node:crypto';
import { readdirSync, rmSync, statSync } from 'node:fs';
import path from 'node:path';
import { tryLock } from './lock.ts';

const SETTLED_MS = 60_000;

/** A lock that a process holds for as long as it lives. By it, others tell whether its work is abandoned. */
export class Presence {
  readonly id = randomUUID();
  #release: (() => void) | undefined;

  /** `stem` is the path of the lock files, less their IDs. */
  constructor(private readonly stem: string) {}

  /** Returns the ID to write on the work that this process takes. */
  announce(): string {
    this.#release ??= tryLock(this.#file(this.id));
    return this.id;
  }

  isAlive(id: string): boolean {
    if (id === this.id || this.#isHeld(id)) return true;
    rmSync(this.#file(id), { force: true });
    return false;
  }

  /** How many processes have announced themselves and still live. */
  count(): number {
    const pattern = new RegExp(`^${path.basename(this.stem)}-([0-9a-f-]{36})$`);
    const ids = readdirSync(path.dirname(this.stem)).flatMap((name) => pattern.exec(name)?.[1] ?? []);
    return ids.filter((id) => {
      const made = statSync(this.#file(id), { throwIfNoEntry: false })?.mtimeMs ?? 0;
      // A new file may be about to be locked, and so must not be removed.
      return Date.now() - made < SETTLED_MS ? this.#isHeld(id) : this.isAlive(id);
    }).length;
  }

  leave(): void {
    this.#release?.();
    this.#release = undefined;
    rmSync(this.#file(this.id), { force: true });
  }

  #isHeld(id: string): boolean {
    const release = tryLock(this.#file(id));
    release?.();
    return !release;
  }

  #file(id: string): string {
    return `${this.stem}-${id}`;
  }
}
