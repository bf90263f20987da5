import type { GalleyError } from '@galley/errors';
import { cancelled, interrupted } from '../operations/runner.ts';
import type { Installation } from '../state/installation.ts';
import {
  finishOperation,
  handOver,
  NOBODY,
  type UnfinishedOperation,
  unfinishedOperations,
} from '../state/operations.ts';
import { type EndpointName, endpointNamed, endpoints } from './index.ts';

/** An operation that brings its process down must not do so for ever. */
const MAX_ATTEMPTS = 3;
/** After this long without any worker, whoever asked for it no longer expects it. */
const RESUME_WITHIN_MS = 3_600_000;

export const operationTypeOf = (name: string): string => name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

export const endpointOfType = (type: string): EndpointName | undefined =>
  (Object.keys(endpoints) as EndpointName[]).find((name) => operationTypeOf(name) === type);

/** Undefined if a worker may take it up. */
function obstacleOf({
  type,
  durable,
  attempts,
  input,
  attendedAt,
  cancelRequested,
}: UnfinishedOperation): GalleyError | undefined {
  if (cancelRequested) return cancelled();
  const name = endpointOfType(type);
  if (!name || !durable || attempts >= MAX_ATTEMPTS) return interrupted();
  if (Date.now() - attendedAt > RESUME_WITHIN_MS)
    return interrupted('No worker took this operation up within an hour.');
  // A second run with these would also overwrite what editors have saved since the first, or have another plan.
  const isRepeatable = endpointNamed(name).repeatable && !input.force && !input.prune && !input.planId;
  return attempts === 0 || isRepeatable ? undefined : interrupted();
}

/** Queues again what dead processes left unfinished, or ends it in the log. Returns what is unfinished then, in order. */
export async function recoverAbandoned({ db, presence }: Installation): Promise<UnfinishedOperation[]> {
  const operations = await unfinishedOperations(db);
  const owners = [...new Set(operations.map(({ owner }) => owner))];
  const living = new Set(owners.filter((owner) => owner !== NOBODY && presence.isAlive(owner)));
  const unfinished: UnfinishedOperation[] = [];
  for (const operation of operations) {
    const { id, owner } = operation;
    const error = living.has(owner) ? undefined : obstacleOf(operation);
    if (error) await finishOperation(db, id, { error }, owner);
    else if (living.has(owner) || owner === NOBODY || !(await handOver(db, operation, NOBODY)))
      unfinished.push(operation);
    else unfinished.push({ ...operation, state: 'queued', owner: NOBODY });
  }
  return unfinished;
}
