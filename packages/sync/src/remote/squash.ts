import { z } from 'zod';
import type { Branch } from '../branch/branch.ts';
import { backupRef, moveWithBackup } from '../history/backups.ts';
import { addFold, ownWork } from '../history/fold.ts';
import { refuseWhileMerging } from '../merge/attempt.ts';
import { warning } from '../warnings.ts';
import { fetchBranches } from './exchange.ts';
import { rewriteOf, stopFor } from './rewritten.ts';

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
  if (rewrite?.onto) throw stopFor(branch, rewrite);

  const { commits, bases } = ownWork(branch, [...branches.values()]);
  const isFolded = commits.length === 1 && !given && !rewrite && commits[0]?.message.split('\n')[0] === SUBJECT;
  let backup: string | null = null;
  if (commits.length > 0 && !isFolded) {
    const own = branch.repository.inHistory(branches.get(branch.name), bases);
    const parents = bases.toSorted((a, b) => +own.has(b) - +own.has(a));
    const fold = await addFold(branch, { commits, parents, changes: new Map(), message: given ?? SUBJECT });
    backup = await moveWithBackup(branch, fold);
  }
  const [folded, warnings] = [backup ? commits.length : 0, branch.work.warnings.list()];
  return { branch: branch.name, head: branch.head ?? null, folded, backup, warnings };
}
