import { isDeepStrictEqual } from 'node:util';
import { GalleyError } from '@galley/errors';
import type { Branch } from '../branch/branch.ts';
import { resolve } from '../branch/merge/resolve.ts';
import { conflictsOf, pendingMerge, type StoredConflict } from '../state/merges.ts';
import { rowOf } from './conflict-page.ts';

interface Decision {
  id: number;
  seen: StoredConflict['resolution'];
  take: Parameters<typeof resolve>[2];
  value?: unknown;
}

/** Resolves a conflict, unless its resolution is no longer the one that the caller saw. */
export async function decide(branch: Branch, { id, seen, take, value }: Decision): ReturnType<typeof resolve> {
  const { conflict } = rowOf(await conflictsOf(branch.context.db, await pendingMerge(branch.context.db, branch)), id);
  if (isDeepStrictEqual(conflict.resolution, seen)) return resolve(branch, [String(id)], take, value);
  throw new GalleyError({
    code: 'resolution_changed',
    kind: 'decision',
    message: `Somebody else has just decided “${conflict.label}” in ${conflict.path}. Your choice was not saved.`,
    hint: 'Look at their choice, and choose again if you want to replace it.',
    details: { resolution: conflict.resolution },
  });
}
