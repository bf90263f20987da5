import { setTimeout as sleep } from 'node:timers/promises';
import { GalleyError } from '@galley/errors';
import { AUTOMATION } from '../access/tokens.ts';
import type { Galley } from '../galley.ts';
import { deleteOperationsBefore } from '../state/operations.ts';
import { claimSchedule, makeDue, pendingSchedules, releaseSchedule, type ScheduleKey } from '../state/schedules.ts';
import { getSettings } from '../state/settings.ts';
import { updateAdminBar } from './admin-bar.ts';
import { NEVER, nextRun } from './cadence.ts';
import type { Job, Memory } from './job.ts';
import { commitAndPush, pullAndApply } from './site-jobs.ts';
import { updateTimetable } from './timetable.ts';

const TICK_MS = 250;
const DAY_MS = 86_400_000;

const JOBS: Record<ScheduleKey['kind'], (job: Job) => Promise<unknown>> = {
  check: ({ galley, target, caller }) => galley.call('checkRemote', { repo: target }, caller),
  async status({ galley, target, caller }) {
    await galley.call('status', { site: target }, caller);
    await makeDue(galley.installation.db, { kind: 'admin-bar', target });
  },
  'admin-bar': updateAdminBar,
  commit: commitAndPush,
  apply: pullAndApply,
  async retention({ galley: { installation } }) {
    const { retentionDays } = await getSettings(installation);
    if (retentionDays > 0) await deleteOperationsBefore(installation.db, new Date(Date.now() - retentionDays * DAY_MS));
  },
};

export interface SchedulerOptions {
  /** For the author of scheduled commits. */
  email: string;
  onError(error: GalleyError, schedule?: ScheduleKey): void;
}

/** Runs the schedules that are due, and takes up the operations that a dead service left. Several may share a folder. */
export class Scheduler {
  readonly #stop = new AbortController();
  readonly #running = new Map<string, Promise<void>>();
  #loop: Promise<void> | undefined;

  constructor(
    private readonly galley: Galley,
    private readonly options: SchedulerOptions,
  ) {}

  async start(): Promise<void> {
    await updateTimetable(this.galley.installation);
    await this.galley.resume();
    this.#loop = (async () => {
      const { signal } = this.#stop;
      while (!signal.aborted) {
        await this.galley
          .resume()
          .then(() => this.#startDue())
          .catch((error) => this.options.onError(GalleyError.from(error)));
        await sleep(TICK_MS, undefined, { signal }).catch(() => {});
      }
    })();
  }

  /** Runs what is due now, to its end. */
  async runDue(): Promise<void> {
    await this.#startDue();
    await Promise.all(this.#running.values());
  }

  async stop(): Promise<void> {
    this.#stop.abort();
    await this.#loop;
    await Promise.all(this.#running.values());
  }

  async #startDue(): Promise<void> {
    const { db, presence } = this.galley.installation;
    for (const { owner, ...key } of await pendingSchedules(db)) {
      const name = `${key.kind} ${key.target}`;
      // A claim of this process with no run behind it is one whose release could not be written.
      if (this.#running.has(name) || (owner !== null && owner !== presence.id && presence.isAlive(owner))) continue;
      const claimed = await claimSchedule(db, { ...key, owner }, presence.announce());
      if (!claimed) continue;
      const run = this.#run(key, claimed.every, (claimed.memory ?? {}) as Memory)
        .catch((error) => this.options.onError(GalleyError.from(error), key))
        .finally(() => this.#running.delete(name));
      this.#running.set(name, run);
    }
  }

  /** The next time counts from the end of this run, so neither downtime nor a slow run makes runs pile up. */
  async #run(key: ScheduleKey, every: string, memory: Memory): Promise<void> {
    const { galley, options } = this;
    const { signal } = this.#stop;
    const caller = { actor: { name: AUTOMATION, email: options.email }, signal };
    const failure = await JOBS[key.kind]({ galley, target: key.target, caller, memory }).then(
      () => undefined,
      GalleyError.from,
    );
    const wasCutShort = failure !== undefined && signal.aborted;
    const error = wasCutShort ? undefined : failure;
    if (error) options.onError(error, key);
    const now = Date.now();
    await releaseSchedule(galley.installation.db, key, galley.installation.presence.id, {
      nextAt: wasCutShort ? now : ((await nextRun(every, now)) ?? NEVER),
      notBefore: now + Number(error?.details?.retryAfterSeconds ?? 0) * 1000,
      error: error?.message ?? memory.problem ?? null,
      memory,
    });
  }
}
