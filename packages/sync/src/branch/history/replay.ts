import type { Oid } from '@galley/repository';
import type { ReplayRequest } from '../../state/merges.ts';
import type { Branch } from '../branch.ts';
import { withMediaAsDeclared } from '../media/media-form.ts';
import { MergeAttempt } from '../merge/attempt.ts';
import { mergeCommits } from '../merge/commits.ts';
import { Snapshot } from '../snapshot.ts';
import { moveWithBackup } from './backups.ts';
import { lastEditors } from './editors.ts';
import { addSquashCommit, ownWork } from './fold.ts';

/**
 * Puts the branch on another commit, with its own work folded on top. That is a three-way merge from where the own work
 * began, so whatever came only from the dropped commits falls away. Returns the ref that keeps the former head.
 */
export async function replay(branch: Branch, request: ReplayRequest, continuing: boolean): Promise<string | null> {
  const attempt = await MergeAttempt.start(branch, request, continuing);
  // The process may have died between moving the branch and clearing the conflicts.
  const backup =
    branch.head === request.from ? await moveWithBackup(branch, await rebuilt(branch, request, attempt)) : null;
  await attempt.finish();
  return backup;
}

async function rebuilt(
  branch: Branch,
  { commit: onto, dropped, message }: ReplayRequest,
  attempt: MergeAttempt,
): Promise<Oid> {
  const { repository, head } = branch;
  new Snapshot(branch, onto).project();
  const { commits, bases } = ownWork(branch, [onto, ...dropped]);
  if (commits.length === 0) return onto;
  const merged = mergeCommits(branch, onto, bases, attempt.ledger);
  await attempt.stopAtConflicts(async (paths) => ({
    ours: lastEditors(repository, head, paths),
    theirs: lastEditors(repository, onto, paths),
  }));
  return addSquashCommit(branch, {
    commits,
    parents: [onto],
    changes: await withMediaAsDeclared(branch, merged),
    message,
  });
}
