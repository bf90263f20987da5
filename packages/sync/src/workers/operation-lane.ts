import type { Galley } from '../api/galley.ts';
import { recoverAbandoned } from '../api/recovery.ts';
import {
  handOver,
  NOBODY,
  type SeenOperation,
  type UnfinishedOperation,
  unfinishedOperations,
} from '../state/operations.ts';
import type { Lane, Reporter } from './lane.ts';

/** Offers only the oldest operation of each repository, so they run in order and no worker waits for another. */
export function operationLane(galley: Galley, { onError, onSuccess }: Reporter): Lane<SeenOperation> {
  const { db, presence } = galley.installation;
  // One that is this process's with no run behind it was claimed as the connection broke.
  const isFree = (owner: string) => owner === NOBODY || owner === presence.id;
  return {
    keyOf: ({ id }) => String(id),

    async ready() {
      const oldest = new Map<string, UnfinishedOperation>();
      for (const operation of await recoverAbandoned(galley.installation)) {
        if (!oldest.has(operation.repo)) oldest.set(operation.repo, operation);
      }
      return [...oldest.values()]
        .filter(({ durable, state, owner }) => durable && state === 'queued' && isFree(owner))
        .map(({ id, owner, attempts }) => ({ id, owner, attempts }));
    },

    async claim(seen) {
      if (!isFree(seen.owner) || !(await handOver(db, seen, presence.announce()))) return undefined;
      const [operation] = await unfinishedOperations(db, seen.id);
      if (!operation) return undefined;
      const { id, type, repo, actor, reach } = operation;
      const about = { operation: id, type, repo, actor: actor.name };
      return () =>
        galley.run(operation, { actor, reach }).then(
          () => onSuccess?.(about),
          (error) => onError(error, about),
        );
    },
  };
}
