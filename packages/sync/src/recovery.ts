import { GalleyError } from '@galley/errors';
import { type EndpointName, endpointNamed, endpoints } from './api/index.ts';
import type { Installation } from './installation.ts';
import { cancelled } from './runner.ts';
import { finishOperation, requeue, type Unfinished, unfinishedOperations } from './state/operations.ts';

/** An operation that brings its process down must not do so for ever. */
const MAX_ATTEMPTS = 3;
/** Later than this, whoever asked for it no longer expects it. */
const RESUME_WITHIN_MS = 3_600_000;

export const typeOf = (name: string): string => name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

export type Resumable = Unfinished & { name: EndpointName };

function asResumable(operation: Unfinished): Resumable | undefined {
  const { type, durable, attempts, input, since } = operation;
  const name = (Object.keys(endpoints) as EndpointName[]).find((name) => typeOf(name) === type);
  if (!name || !durable || attempts >= MAX_ATTEMPTS || Date.now() - since > RESUME_WITHIN_MS) return undefined;
  // A second run with these would also overwrite what editors have saved since the first, or have another plan.
  const isRepeatable = endpointNamed(name).repeatable && !input.force && !input.prune && !input.planId;
  return attempts === 0 || isRepeatable ? { ...operation, name } : undefined;
}

/** Ends in the log what a dead process left unfinished, except for what a service can take up, which it returns. */
export async function settleAbandoned({ db, presence }: Installation): Promise<Resumable[]> {
  const waiting: Resumable[] = [];
  for (const operation of await unfinishedOperations(db)) {
    if (presence.isAlive(operation.owner)) continue;
    const resumable = operation.cancelRequested ? undefined : asResumable(operation);
    if (resumable) {
      if (operation.state === 'running') await requeue(db, operation, operation.owner);
      waiting.push(resumable);
      continue;
    }
    const message = 'The process that ran this operation ended before it did.';
    const interrupted = new GalleyError({ code: 'interrupted', message, hint: 'Run it again to finish it.' });
    await finishOperation(db, operation.id, { error: operation.cancelRequested ? cancelled() : interrupted });
  }
  return waiting;
}
