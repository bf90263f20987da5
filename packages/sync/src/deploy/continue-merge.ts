import { GalleyError, guidance } from '@galley/errors';
import type { Branch } from '../branch/branch.ts';
import { replay } from '../branch/history/replay.ts';
import { type MergeResult, reportingChanges, runMerge } from '../branch/merge/merge.ts';
import { pendingMerge } from '../state/merges.ts';
import { commit } from './commit/commit.ts';

export async function continueMerge(branch: Branch): Promise<MergeResult> {
  const request = (await pendingMerge(branch.context.db, branch))?.request;
  if (!request) {
    const message = `No merge is waiting on ${branch.name}.`;
    throw new GalleyError({
      code: 'no_merge',
      message,
      hint: guidance({
        advice: 'Somebody may have finished or aborted it, or it is on another branch.',
        hint: 'If it is on another branch, add --repo and --branch.',
      }),
    });
  }
  if (request.kind === 'replay')
    return reportingChanges(branch, async () => ((await replay(branch, request, true)) ? 'committed' : 'unchanged'));
  if (request.kind !== 'commit') return reportingChanges(branch, () => runMerge(branch, request, true));
  const { commit: head, changes, warnings } = await commit(branch.context, request, true);
  return {
    branch: branch.name,
    outcome: head ? 'committed' : 'unchanged',
    head: head ?? branch.head ?? null,
    changes,
    warnings,
  };
}
