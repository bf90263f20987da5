import { z } from 'zod';
import { Branch } from '../branch/branch.ts';
import { mergeResult } from '../branch/merge/merge.ts';
import type { OperationContext } from '../operations/context.ts';
import { pull, push, pushResult } from '../remote/exchange.ts';
import { refusePushOnly } from '../site/connection/direction.ts';
import { getRepo } from '../state/repos.ts';
import { getSite, type Site } from '../state/sites.ts';
import { type ApplyOptions, apply } from './apply/apply.ts';
import { applyResult } from './apply/outcome.ts';
import { type CommitOptions, commit, commitResult } from './commit/commit.ts';

const skippable = <T extends z.ZodType>(result: T) =>
  result.nullable().describe('Null if the repository has no remote.');

export const commitPushResult = z.object({
  commit: commitResult,
  pull: skippable(mergeResult),
  push: skippable(pushResult),
});
export const pullApplyResult = z.object({ pull: skippable(mergeResult), apply: applyResult });

async function branchWithRemote(context: OperationContext, site: Site): Promise<Branch | undefined> {
  return (await getRepo(context.installation, site.repo)).remote ? Branch.open(context, site) : undefined;
}

export async function commitPushAll(
  context: OperationContext,
  options: CommitOptions,
): Promise<z.infer<typeof commitPushResult>> {
  const committed = await commit(context, options);
  const branch = await branchWithRemote(context, await getSite(context.installation, options.site));
  return { commit: committed, pull: branch ? await pull(branch) : null, push: branch ? await push(branch) : null };
}

export async function pullApplyAll(
  context: OperationContext,
  options: ApplyOptions,
): Promise<z.infer<typeof pullApplyResult>> {
  const site = await getSite(context.installation, options.site);
  refusePushOnly(site);
  const branch = await branchWithRemote(context, site);
  return { pull: branch ? await pull(branch) : null, apply: await apply(context, options) };
}
