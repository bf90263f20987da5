import { GalleyError } from '@galley/errors';
import type { z } from 'zod';
import type { Branch } from '../branch/branch.ts';
import { backupRef } from '../branch/history/backups.ts';
import { replay } from '../branch/history/replay.ts';
import { refuseWhileMerging } from '../branch/merge/attempt.ts';
import { type MergeResult, mergeResult, reportingChanges } from '../branch/merge/merge.ts';
import { proposalsOf, saveProposals } from '../state/proposals.ts';
import { fetchBranches, pull } from './exchange.ts';
import { affectedSitesNote, rewriteGuidance, rewriteOf } from './rewritten.ts';

export const followResult = mergeResult.extend({ backup: backupRef });

/** The record of the rewrite stays, so the dropped commits are stopped again if a merge or a reset brings them back. */
export async function followRemote(branch: Branch): Promise<z.infer<typeof followResult>> {
  await refuseWhileMerging(branch);
  await fetchBranches(branch);
  const rewrite = await rewriteOf(branch);
  let backup: string | null = null;
  const result = await reportingChanges(branch, async () => {
    if (!rewrite || !branch.head) return 'unchanged';
    const { onto, formers, source } = rewrite;
    if (!onto) {
      const message = `The remote no longer has a branch ${source} to follow. Nothing was changed.`;
      throw new GalleyError({
        code: 'no_remote_branch',
        kind: 'decision',
        message,
        hint: rewriteGuidance(branch, rewrite),
      });
    }
    const [dropped, message] = [formers.map(({ head }) => head), `Carry unpushed work over to origin/${onto.name}`];
    backup = await replay(branch, { kind: 'replay', commit: onto.head, from: branch.head, dropped, message }, false);
    const note = affectedSitesNote(branch, rewrite);
    if (note) branch.context.warnings.add('still_on_site', note);
    return 'committed';
  });
  return { ...result, backup };
}

/** It covers only the rewrites that were known before it. One that its own fetch finds stops it again. */
export async function keepLocal(branch: Branch): Promise<MergeResult> {
  await refuseWhileMerging(branch);
  const rewrite = await rewriteOf(branch);
  if (rewrite) {
    const { kept = [] } = await proposalsOf(branch.context.db, branch);
    await saveProposals(branch.context.db, branch, { kept: [...kept, ...rewrite.formers.map(({ ref }) => ref)] });
  }
  return pull(branch);
}
