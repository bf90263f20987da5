import { errorCode } from '../disk/files.ts';
import type { Oid } from '../objects/object.ts';
import { namesClash } from '../refs/ref-name.ts';
import type { Repository } from '../repository.ts';
import { recordFormerHead } from './former-heads.ts';
import { TRACKING } from './remote.ts';

/** Keyed by branch. A clone made by native Git also has origin/HEAD, which is no branch. */
async function readTracking(repo: Repository): Promise<Map<string, Oid>> {
  const refs = [...(await repo.listRefs(TRACKING))].map(([ref, oid]) => [ref.slice(TRACKING.length), oid] as const);
  return new Map(refs.filter(([branch]) => branch !== 'HEAD'));
}

/** Prunes first, since a branch `a` that has gone may stand in the way of a new `a/b`. */
export async function updateTrackingRefs(repo: Repository, branches: Map<string, Oid>): Promise<void> {
  const tracked = await readTracking(repo);
  for (const branch of tracked.keys()) if (!branches.has(branch)) await move(repo, branch, undefined);
  for (const [branch, oid] of branches) if (tracked.get(branch) !== oid) await move(repo, branch, oid);
}

export async function updateTrackingRef(repo: Repository, branch: string, oid: Oid): Promise<void> {
  for (const other of (await readTracking(repo)).keys())
    if (namesClash(other, branch)) await move(repo, other, undefined);
  await move(repo, branch, oid);
}

/** A tracking ref only mirrors the remote, so when two processes write it the later one may simply win. */
async function move(repo: Repository, branch: string, oid: Oid | undefined): Promise<void> {
  const ref = TRACKING + branch;
  for (;;) {
    try {
      const before = await repo.readRef(ref);
      if (before) await recordFormerHead(repo, branch, before, oid);
      return await repo.updateRef(ref, oid, before);
    } catch (error) {
      if (errorCode(error) !== 'ref_moved') throw error;
    }
  }
}
