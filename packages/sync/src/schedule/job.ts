import type { Galley } from '../galley.ts';
import type { Caller } from '../work.ts';
import type { Notice } from './notice.ts';

/** What a schedule keeps from one run to the next. */
export interface Memory {
  /** The heads, local and remote, that the last automatic apply dealt with. */
  heads?: string | undefined;
  /** When to try those heads again, after a failure that may pass. */
  retryAt?: number | undefined;
  /** Why the last operation stopped. The same cause is not reported twice. */
  problem?: string | undefined;
  undelivered?: Notice | undefined;
  /** What the site's admin bar was last sent. */
  shown?: { url: string; text: string; link: string; checkedAt: number } | undefined;
}

/** One run of a schedule. */
export interface Job {
  galley: Galley;
  target: string;
  caller: Caller;
  /** Changed in place, and stored however the run ends. */
  memory: Memory;
}
