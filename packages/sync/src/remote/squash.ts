import { z } from 'zod';
import type { Branch } from '../branch/branch.ts';
import { backupRef, moveWithBackup } from '../branch/history/backups.ts';
import { addSquashCommit, ownWork } from '../branch/history/fold.ts';
import { refuseWhileMerging } from '../branch/merge/attempt.ts';
import { warning } from '../messages/warnings.ts';
import { fetchBranches } from './exchange.ts';
import { rewriteError, rewriteOf } from './rewritten.ts';

const SUBJECT = 'Fold the unpushed commits into one';

export const squashResult = z.object({
  branch: z.string(),
  head: z.string().nullable(),
  folded: z.int().describe('How many commits it replaced. Zero if there was nothing to fold.'),
  backup: backupRef,
  warnings: z.array(warning),
});

/**
 * Replaces the commits that no branch of the remote has with one that has the same files. It fetches first, because
 * folding what the remote has already would part the two histories.
 */
export async function squash(branch: Branch, given: string | undefined): Promise<z.infer<typeof squashResult>> {
  await refuseWhileMerging(branch);
  const { branches } = await fetchBranches(branch);
  const rewrite = await rewriteOf(branch);
  // The same files under a new commit would carry withdrawn content past the decision.
  if (rewrite?.onto) throw rewriteError(branch, rewrite);

  const { commits, bases } = ownWork(branch, [...branches.values()]);
  const isFolded = commits.length === 1 && !given && !rewrite && commits[0]?.message.split('\n')[0] === SUBJECT;
  let backup: string | null = null;
  if (commits.length > 0 && !isFolded) {
    const own = branch.repository.inHistory(branches.get(branch.name), bases);
    const parents = bases.toSorted((a, b) => +own.has(b) - +own.has(a));
    const fold = await addSquashCommit(branch, { commits, parents, changes: new Map(), message: given ?? SUBJECT });
    backup = await moveWithBackup(branch, fold);
  }
  const [folded, warnings] = [backup ? commits.length : 0, branch.context.warnings.list()];
  return { branch: branch.name, head: branch.head ?? null, folded, backup, warnings };
}
