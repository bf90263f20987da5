import { randomUUID } from 'node:crypto';
import { rmSync } from 'node:fs';
import { GalleyError } from '@galley/errors';
import type { Installation } from './installation.ts';
import { lock, tryLock } from './state/lock.ts';
import {
  finishOperation,
  insertOperation,
  markRunning,
  type Operation,
  saveProgress,
  unfinishedOperations,
} from './state/operations.ts';
import type { Caller, Progress } from './work.ts';

const HEARTBEAT_MS = 250;

const cancelled = () =>
  new GalleyError({
    code: 'cancelled',
    message: 'The operation was cancelled.',
    hint: 'Run it again to go on from where it stopped.',
  });

/** Runs this process's operations: one at a time for each repository, in order, and in turn with other processes. */
export class Runner {
  readonly #owner = randomUUID();
  readonly #queues = new Map<string, Promise<unknown>>();
  readonly #closing = new AbortController();
  /** Held for as long as this process lives, which is how others tell that its operations are not abandoned. */
  #releaseOwner: (() => void) | undefined;

  constructor(private readonly installation: Installation) {}

  #ownerFile(owner: string): string {
    return this.installation.lockFile(`process-${owner}`);
  }

  inTurn<T>(repo: string, signal: AbortSignal | undefined, work: () => Promise<T>): Promise<T> {
    const before = this.#queues.get(repo);
    const turn = (async () => {
      await before;
      const release = await lock(this.installation.lockFile(`repo-${repo}`), signal);
      try {
        signal?.throwIfAborted();
        return await work();
      } finally {
        release();
      }
    })();
    this.#queues.set(
      repo,
      turn.catch(() => {}),
    );
    return turn;
  }

  /** Logs an operation and starts it. `outcome` settles once the log has its end. */
  async start(
    what: Pick<Operation, 'type' | 'repo' | 'site' | 'input'>,
    caller: Caller,
    work: (caller: Caller) => Promise<unknown>,
  ): Promise<{ id: number; outcome: Promise<unknown> }> {
    const { db } = this.installation;
    this.#releaseOwner ??= tryLock(this.#ownerFile(this.#owner));
    const id = await insertOperation(db, { ...what, actor: caller.actor.name, owner: this.#owner });
    const stop = new AbortController();
    const abort = () => stop.abort(cancelled());
    const signals = [caller.signal, this.#closing.signal];
    for (const signal of signals) signal?.aborted ? abort() : signal?.addEventListener('abort', abort);

    let progress: Progress | undefined;
    const onProgress = (latest: Progress) => {
      progress = latest;
      caller.onProgress?.(latest);
    };
    const beat = () =>
      saveProgress(db, id, progress).then(
        (cancel) => cancel && abort(),
        () => {},
      );
    const heartbeat = setInterval(beat, HEARTBEAT_MS);
    const run = async () => {
      await markRunning(db, id);
      return work({ ...caller, signal: stop.signal, onProgress });
    };
    const outcome = this.inTurn(what.repo, stop.signal, run)
      .finally(() => {
        clearInterval(heartbeat);
        for (const signal of signals) signal?.removeEventListener('abort', abort);
        return beat();
      })
      .then(
        (result) => finishOperation(db, id, { result }).then(() => result),
        async (caught) => {
          const error = stop.signal.aborted ? cancelled() : GalleyError.from(caught);
          await finishOperation(db, id, { error });
          throw error;
        },
      );
    this.#queues.set(
      what.repo,
      outcome.catch(() => {}),
    );
    return { id, outcome };
  }

  /** Ends in the log what a dead process left unfinished. */
  async closeAbandoned(): Promise<void> {
    const { db } = this.installation;
    for (const { id, owner } of await unfinishedOperations(db)) {
      const release = owner === this.#owner ? undefined : tryLock(this.#ownerFile(owner));
      if (!release) continue;
      release();
      rmSync(this.#ownerFile(owner), { force: true });
      const message = 'The process that ran this operation ended before it did.';
      await finishOperation(db, id, {
        error: new GalleyError({ code: 'interrupted', message, hint: 'Run it again to finish it.' }),
      });
    }
  }

  async close(): Promise<void> {
    this.#closing.abort();
    await Promise.all(this.#queues.values());
    this.#releaseOwner?.();
    rmSync(this.#ownerFile(this.#owner), { force: true });
  }
}
