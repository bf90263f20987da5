import { cli, GalleyError, guidance } from '@galley/errors';
import type { Oid } from '@galley/repository';
import { z } from 'zod';
import { warning } from '../../messages/warnings.ts';
import { deletePendingMerge, type MergeRequest, pendingMerge } from '../../state/merges.ts';
import type { Branch } from '../branch.ts';
import { describeChanges, itemChange } from '../changes.ts';
import { lastEditors } from '../history/editors.ts';
import { Snapshot } from '../snapshot.ts';
import { MergeAttempt, refuseWhileMerging } from './attempt.ts';
import { mergeCommits } from './commits.ts';
import { renameOwnItems } from './keep-both.ts';

export const mergeResult = z
  .object({
    branch: z.string(),
    outcome: z.enum(['unchanged', 'fast_forward', 'merged', 'committed', 'aborted']),
    head: z.string().nullable(),
    changes: z.array(itemChange).describe('How the items on the branch changed.'),
    warnings: z.array(warning),
  })
  .meta({ id: 'MergeResult' });
export type MergeResult = z.infer<typeof mergeResult>;

/** Runs something that may move the branch, and reports how its items changed. */
export async function reportingChanges(
  branch: Branch,
  move: () => Promise<MergeResult['outcome']>,
): Promise<MergeResult> {
  const before = branch.head;
  const outcome = await move();
  const changes =
    before === branch.head ? [] : describeChanges(new Snapshot(branch, before).items, branch.snapshot.items);
  return { branch: branch.name, outcome, head: branch.head ?? null, changes, warnings: branch.context.warnings.list() };
}

export function merge(branch: Branch, theirs: Oid | undefined, message: string): Promise<MergeResult> {
  return reportingChanges(branch, async () => {
    await refuseWhileMerging(branch);
    const { repository, head } = branch;
    if (!theirs || repository.inHistory(head, [theirs]).size > 0) return 'unchanged';
    if (head && repository.inHistory(theirs, [head]).size === 0) {
      return runMerge(branch, { kind: 'merge', commit: theirs, message }, false);
    }
    new Snapshot(branch, theirs).project();
    await branch.moveTo(theirs);
    return 'fast_forward';
  });
}

/** Undoes one commit, and keeps what the later ones did. A merge is undone towards its first parent. */
export async function revert(branch: Branch, revision: string): Promise<MergeResult> {
  const commit = await branch.resolve(revision);
  if (branch.repository.inHistory(branch.head, [commit]).size === 0) {
    const message = `${revision} is not in the history of ${branch.name}.`;
    throw new GalleyError({
      code: 'not_in_history',
      kind: 'usage',
      message,
      hint: guidance({
        advice: 'The history lists its commits.',
        hint: cli`${{ action: 'show_history' }} lists its commits.`,
      }),
    });
  }
  const [subject] = branch.repository.readCommit(commit).message.split('\n');
  const message = `Revert "${subject}"\n\nThis reverts commit ${commit}.`;
  return reportingChanges(branch, () => runMerge(branch, { kind: 'revert', commit, message }, false));
}

type CommitRequest = Exclude<MergeRequest, { kind: 'commit' | 'replay' }>;

function sidesOf(
  { repository, head }: Branch,
  { kind, commit }: CommitRequest,
): { theirs: Oid | undefined; bases: Oid[] } {
  if (kind === 'merge') return { theirs: commit, bases: head ? repository.mergeBases(head, commit) : [] };
  const { parents } = repository.readCommit(commit);
  return kind === 'pick' ? { theirs: commit, bases: parents } : { theirs: parents[0], bases: [commit] };
}

export async function runMerge(
  branch: Branch,
  request: CommitRequest,
  continuing: boolean,
): Promise<MergeResult['outcome']> {
  const { repository, head } = branch;
  const attempt = await MergeAttempt.start(branch, request, continuing);
  const isRevert = request.kind === 'revert';
  // The process may have died between the merge's commit and clearing its conflicts.
  if (!isRevert && repository.inHistory(head, [request.commit]).size > 0)
    return attempt.finish().then(() => 'unchanged');

  const { theirs, bases } = sidesOf(branch, request);
  if (!isRevert) attempt.ledger.apart = [];
  const changes = mergeCommits(branch, theirs, bases, attempt.ledger);
  await attempt.stopAtConflicts(async (paths) => ({
    ours: lastEditors(repository, head, paths),
    theirs: lastEditors(repository, request.commit, paths),
  }));
  if (attempt.ledger.apart?.length) {
    await renameOwnItems(branch, attempt.ledger.apart, new Snapshot(branch, theirs));
    return runMerge(branch, request, true);
  }
  const differs = [...changes].some(
    ([path, to]) => (typeof to === 'object' ? to.oid : to) !== branch.snapshot.files.get(path),
  );
  const otherParent = request.kind === 'merge' ? request.commit : undefined;
  if (differs || !isRevert) await branch.commit(changes, request.message, otherParent, request.author);
  await attempt.finish();
  return !isRevert ? 'merged' : differs ? 'committed' : 'unchanged';
}

export function abortMerge(branch: Branch): Promise<MergeResult> {
  return reportingChanges(branch, async () => {
    const pending = await pendingMerge(branch.context.db, branch);
    await deletePendingMerge(branch.context.db, branch);
    return pending ? 'aborted' : 'unchanged';
  });
}
