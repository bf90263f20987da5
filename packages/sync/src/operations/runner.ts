import { setMaxListeners } from 'node:events';
import { GalleyError } from '@galley/errors';
import type { Installation } from '../state/installation.ts';
import { lock } from '../state/lock.ts';
import type { Progress } from '../state/operations.ts';
import { finishOperation, isCancelRequested, markRunning, type Outcome, saveProgress } from '../state/operations.ts';
import type { Caller } from './context.ts';

const HEARTBEAT_MS = 250;
const RETRY_MS = 1000;

export const cancelled = () =>
  new GalleyError({
    code: 'cancelled',
    message: 'The operation was cancelled.',
    hint: 'Run it again to go on from where it stopped.',
  });

/** Runs this process's operations: one at a time for each repository, in order, and in turn with other processes. */
export class Runner {
  readonly #queues = new Map<string, Promise<unknown>>();
  readonly #unfinished = new Set<Promise<unknown>>();
  readonly #closing = new AbortController();

  constructor(private readonly installation: Installation) {
    setMaxListeners(0, this.#closing.signal);
  }

  get closing(): AbortSignal {
    return this.#closing.signal;
  }

  /** A wait that is aborted ends at once, and those behind it keep their order. */
  inTurn<T>(repo: string, signal: AbortSignal | undefined, task: () => Promise<T>): Promise<T> {
    const before = this.#queues.get(repo);
    const turn = (async () => {
      await unlessAborted(before, signal);
      const release = await lock(this.installation.lockFile(`repo-${repo}`), signal);
      try {
        signal?.throwIfAborted();
        return await task();
      } finally {
        release();
      }
    })();
    this.#queues.set(
      repo,
      Promise.allSettled([before, turn]).then(() => {}),
    );
    return turn;
  }

  /**
   * Runs an operation that is in the log, and settles once the log has its end. A durable one that the closing of this
   * process stops is left unfinished there, for the next service to take up.
   */
  run(
    { id, repo, durable }: { id: number; repo: string; durable: boolean },
    caller: Caller,
    task: (caller: Caller) => Promise<unknown>,
  ): Promise<unknown> {
    const { db, secrets } = this.installation;
    const stop = new AbortController();
    const abort = () => stop.abort(cancelled());
    const signals = [caller.signal, this.#closing.signal];
    for (const signal of signals) signal?.aborted ? abort() : signal?.addEventListener('abort', abort);

    let unsaved: Progress | undefined;
    const onProgress = (latest: Progress) => {
      unsaved = latest;
      caller.onProgress?.(latest);
    };
    const beat = async () => {
      const progress = unsaved;
      unsaved = undefined;
      if (progress) await saveProgress(db, id, progress);
      if (await isCancelRequested(db, id)) abort();
    };
    const heartbeat = setInterval(() => beat().catch(() => {}), HEARTBEAT_MS);

    const outcome = this.inTurn(repo, stop.signal, async () => {
      await beat();
      stop.signal.throwIfAborted();
      await markRunning(db, id);
      const result = await task({ ...caller, signal: stop.signal, onProgress });
      await beat().catch(() => {});
      await this.#finish(id, { result });
      return result;
    })
      .catch(async (caught) => {
        const error = stop.signal.aborted ? cancelled() : secrets.scrubbed(GalleyError.from(caught));
        await beat().catch(() => {});
        if (!durable || !this.#closing.signal.aborted) await this.#finish(id, { error });
        throw error;
      })
      .finally(() => {
        clearInterval(heartbeat);
        for (const signal of signals) signal?.removeEventListener('abort', abort);
      });
    const ended: Promise<unknown> = outcome.catch(() => {}).then(() => this.#unfinished.delete(ended));
    this.#unfinished.add(ended);
    return outcome;
  }

  /** An end that the database cannot take now is offered again, since the repository's queue waits for it. */
  async #finish(id: number, outcome: Outcome): Promise<void> {
    const { db, presence } = this.installation;
    await finishOperation(db, id, outcome, presence.id).catch(() => {
      setTimeout(() => this.#closing.signal.aborted || this.#finish(id, outcome), RETRY_MS).unref();
    });
  }

  /** Stops the operations after their present batch, and starts no more. */
  async close(): Promise<void> {
    this.#closing.abort();
    await Promise.all([...this.#unfinished, ...this.#queues.values()]);
  }
}

function unlessAborted(wait: Promise<unknown> | undefined, signal: AbortSignal | undefined): Promise<unknown> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const abort = () => reject(signal?.reason);
    signal?.addEventListener('abort', abort);
    Promise.resolve(wait)
      .then(resolve)
      .finally(() => signal?.removeEventListener('abort', abort));
  });
}

export const interrupted = (message = 'The process that ran this operation ended before it did.') =>
  new GalleyError({ code: 'interrupted', message, hint: 'Run it again to finish it.' });
