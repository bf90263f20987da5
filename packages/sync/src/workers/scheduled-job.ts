import type { Galley } from '../api/galley.ts';
import type { Notification } from '../automation/notification.ts';
import type { Caller } from '../operations/context.ts';

/** What a schedule keeps from one run to the next. */
export interface JobState {
  /** The heads, local and remote, that the last automatic apply dealt with. */
  heads?: string | undefined;
  /** When to try those heads again, after a failure that may pass. */
  retryAt?: number | undefined;
  /** Why the last operation stopped. The same cause is not reported twice. */
  problem?: string | undefined;
  undelivered?: Notification | undefined;
  /** What the site's admin bar was last sent. */
  shown?: { url: string; text: string; link: string; checkedAt: number } | undefined;
}

/** One run of a schedule. */
export interface ScheduledJob {
  galley: Galley;
  target: string;
  caller: Caller;
  /** Changed in place, and stored however the run ends. */
  memory: JobState;
}
