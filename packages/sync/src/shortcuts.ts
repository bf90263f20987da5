import { z } from 'zod';
import { type ApplyOptions, apply } from './apply/apply.ts';
import { applyResult, refusePushOnly } from './apply/outcome.ts';
import { Branch } from './branch/branch.ts';
import { type CommitOptions, commit, commitResult } from './commit/commit.ts';
import { mergeResult } from './merge/merge.ts';
import { pull, push, pushResult } from './remote/exchange.ts';
import { getRepo } from './state/repos.ts';
import { getSite, type Site } from './state/sites.ts';
import type { Work } from './work.ts';

const skippable = <T extends z.ZodType>(result: T) =>
  result.nullable().describe('Null if the repository has no remote.');

export const commitPushResult = z.object({
  commit: commitResult,
  pull: skippable(mergeResult),
  push: skippable(pushResult),
});
export const pullApplyResult = z.object({ pull: skippable(mergeResult), apply: applyResult });

async function branchWithRemote(work: Work, site: Site): Promise<Branch | undefined> {
  return (await getRepo(work.installation, site.repo)).remote ? Branch.open(work, site) : undefined;
}

export async function commitPushAll(work: Work, options: CommitOptions): Promise<z.infer<typeof commitPushResult>> {
  const committed = await commit(work, options);
  const branch = await branchWithRemote(work, await getSite(work.installation, options.site));
  return { commit: committed, pull: branch ? await pull(branch) : null, push: branch ? await push(branch) : null };
}

export async function pullApplyAll(work: Work, options: ApplyOptions): Promise<z.infer<typeof pullApplyResult>> {
  const site = await getSite(work.installation, options.site);
  refusePushOnly(site);
  const branch = await branchWithRemote(work, site);
  return { pull: branch ? await pull(branch) : null, apply: await apply(work, options) };
}
