import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { GalleyError } from '@galley/errors';
import type { Galley } from '../api/galley.ts';
import { recoverAbandoned } from '../api/recovery.ts';
import { updateTimetable } from '../automation/timetable.ts';
import { withStartupLock } from '../state/installation.ts';
import { markAttended } from '../state/operations.ts';
import type { Lane, Reporter } from './lane.ts';
import { operationLane } from './operation-lane.ts';
import { openQueue, type Queue } from './queue.ts';
import { scheduleLane } from './schedule-lane.ts';

export const DEFAULT_CONCURRENCY = 4;
const SMALL_TASKS_AT_ONCE = 16;
const TICK_MS = 250;
const TICK_AFTER_FAILURE_MS = 2000;
const UPKEEP_MS = 60_000;

export interface WorkerOptions extends Reporter {
  /** For the author of scheduled commits. */
  email: string;
  /** How many operations run at once, and how many schedules that read a whole site. */
  concurrency?: number | undefined;
}

interface Places {
  lane: Lane;
  count: number;
  running: Map<string, Promise<unknown>>;
}

/** Runs queued operations and due schedules, and takes up what a dead worker left. Any number may run at once. */
export class Worker {
  readonly #stop = new AbortController();
  readonly #lanes: Record<string, Places>;
  #queue: Queue | undefined;
  #loop: Promise<void> | undefined;
  #nap = new AbortController();
  #upkeepAt = 0;

  constructor(
    private readonly galley: Galley,
    private readonly options: WorkerOptions,
  ) {
    const { concurrency = DEFAULT_CONCURRENCY } = options;
    const forSchedules = { ...options, signal: this.#stop.signal };
    const places = (count: number, lane: Lane): Places => ({ lane, count, running: new Map() });
    setMaxListeners(0, this.#stop.signal);
    this.#lanes = {
      operations: places(concurrency, operationLane(galley, options)),
      sites: places(concurrency, scheduleLane(galley, ['release', 'commit', 'apply', 'status'], forSchedules)),
      requests: places(SMALL_TASKS_AT_ONCE, scheduleLane(galley, ['collect'], forSchedules)),
      checks: places(SMALL_TASKS_AT_ONCE, scheduleLane(galley, ['check', 'admin-bar', 'retention'], forSchedules)),
    };
  }

  async start(): Promise<void> {
    await this.#tick();
    this.galley.events.on('queued', this.#wake);
    this.#loop = this.#work();
  }

  /** Runs what can start now, to its end. */
  async runDue(): Promise<void> {
    await this.#fill();
    await this.#idle();
  }

  /** Stops what runs after its present batch. This process runs no operation after that. */
  async stop(): Promise<void> {
    this.galley.events.off('queued', this.#wake);
    this.#stop.abort();
    this.#wake();
    await this.#loop;
    await this.galley.stopOperations();
    await this.#idle();
    await this.#queue?.close();
    this.galley.installation.workers.leave();
  }

  readonly #wake = () => this.#nap.abort();
  readonly #report = (error: unknown) => this.options.onError(GalleyError.from(error));
  readonly #idle = () => Promise.all(Object.values(this.#lanes).flatMap(({ running }) => [...running.values()]));

  async #work(): Promise<void> {
    for (let pause = TICK_MS; ; ) {
      await sleep(pause, undefined, { signal: this.#nap.signal }).catch(() => {});
      if (this.#stop.signal.aborted) return;
      this.#nap = new AbortController();
      pause = TICK_MS;
      await this.#tick().catch((error) => {
        this.#report(error);
        pause = TICK_AFTER_FAILURE_MS;
      });
    }
  }

  async #tick(): Promise<void> {
    const { installation } = this.galley;
    installation.workers.announce();
    if (Date.now() - this.#upkeepAt > UPKEEP_MS) {
      await recoverAbandoned(installation);
      await markAttended(installation.db);
      // A CLI that lacks the service's environment may have left other cadences.
      await updateTimetable(installation);
      this.#upkeepAt = Date.now();
    }
    await this.#fill();
  }

  async #fill(): Promise<void> {
    const { folder, store } = this.galley.installation;
    this.#queue ??= await withStartupLock(folder, () => openQueue(store, Object.keys(this.#lanes), this.#report));
    for (const [name, { lane, count, running }] of Object.entries(this.#lanes)) {
      if (running.size >= count) continue;
      const ready = new Map((await lane.ready()).map((task) => [lane.keyOf(task), task]));
      for (const key of running.keys()) ready.delete(key);
      if (ready.size === 0) continue;
      for (const { task, done } of await this.#queue.take(name, ready, count - running.size)) {
        const key = lane.keyOf(task);
        const run = running.has(key) || this.#stop.signal.aborted ? undefined : await lane.claim(task);
        if (!run) {
          await done();
          this.#wake();
          continue;
        }
        const ended = run().then(done).catch(this.#report);
        running.set(key, ended.then(() => running.delete(key)).then(this.#wake));
      }
    }
  }
}
