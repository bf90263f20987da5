import { createHash } from 'node:crypto';
import { LRUCache } from 'lru-cache';

const WINDOW_MS = 60_000;
const MAX_FAILURES = 10;
const MAX_ENTRIES = 10_000;

const keyOf = (address: string, credential: string): string =>
  createHash('sha256').update(`${address} ${credential}`).digest('base64');

/** Limits how fast one address can guess credentials. */
export class Throttle {
  readonly #failures = new LRUCache<string, { until: number; attempts: Set<string | symbol> }>({ max: MAX_ENTRIES });
  /** What has worked from an address goes on working, so that one bad client does not lock out its neighbours. */
  readonly #proven = new LRUCache<string, true>({ max: MAX_ENTRIES });

  /** Zero if the credential may be checked now. */
  secondsToWait(address: string, credential: string): number {
    const failures = this.#recent(address);
    if (!failures || failures.attempts.size < MAX_FAILURES || this.#proven.has(keyOf(address, credential))) return 0;
    return Math.ceil((failures.until - Date.now()) / 1000);
  }

  succeeded(address: string, credential: string): void {
    this.#proven.set(keyOf(address, credential), true);
  }

  /** A program that keeps sending one revoked token is not guessing, so its repeats need not count. */
  failed(address: string, credential: string, { countRepeats }: { countRepeats: boolean }): void {
    const failures = this.#recent(address) ?? { until: Date.now() + WINDOW_MS, attempts: new Set() };
    failures.attempts.add(countRepeats ? Symbol() : keyOf(address, credential));
    this.#failures.set(address, failures);
    this.#proven.delete(keyOf(address, credential));
  }

  #recent(address: string) {
    const failures = this.#failures.get(address);
    return failures && failures.until > Date.now() ? failures : undefined;
  }
}
