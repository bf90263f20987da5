import { z } from 'zod';
import { describeChange, itemChange } from '../branch/changes.ts';
import { warning } from '../messages/warnings.ts';
import type { OperationContext } from '../operations/context.ts';
import { warnIfRewritten } from '../remote/rewritten.ts';
import { Comparison } from '../site/compare/comparison.ts';
import { isUnapplied, isUncommitted } from '../site/compare/item-state.ts';
import { warnOfPlugins } from '../site/plugins/notices.ts';
import { pendingMerge } from '../state/merges.ts';
import { getRepo, seenHeads } from '../state/repos.ts';
import { getSite } from '../state/sites.ts';
import { changeBetween } from '../state/version.ts';

export const siteStatus = z.object({
  site: z.string(),
  branch: z.string(),
  uncommitted: z.array(itemChange).describe('Changed on the site.'),
  unapplied: z
    .array(itemChange)
    .describe('Changed on the branch. An item that is in both lists changed on both sides.'),
  hasRemote: z.boolean(),
  ahead: z.int().describe('Commits that are not on the remote.'),
  behind: z.int().describe('Commits that are fetched and not merged.'),
  remoteMoved: z.boolean().describe('Whether the remote was seen to have moved since the last fetch.'),
  merging: z.boolean().describe('Whether a merge on the branch is waiting for its conflicts to be resolved.'),
  warnings: z.array(warning),
});

export async function status(context: OperationContext, name: string): Promise<z.infer<typeof siteStatus>> {
  const site = await getSite(context.installation, name);
  const comparison = await Comparison.of(context, site, { plugins: true });
  const { items, branch } = comparison;
  warnOfPlugins(comparison);
  const sorted = [...items.values()]
    .filter(({ status }) => status !== 'clean')
    .sort((a, b) => (a.reference < b.reference ? -1 : 1));
  await warnIfRewritten(branch);
  const remoteHead = await branch.remoteHead();
  const hasRemote = (await getRepo(context.installation, site.repo)).remote !== null;
  const seen = await seenHeads(context.installation, site.repo);
  return {
    site: name,
    branch: site.branch,
    uncommitted: sorted
      .filter(isUncommitted)
      .map(({ reference, base, branch, live }) =>
        describeChange(reference, changeBetween(base?.exported ?? branch, live)),
      ),
    unapplied: sorted
      .filter(isUnapplied)
      .map(({ reference, base, branch, live }) =>
        describeChange(reference, changeBetween(base?.applied ?? live, branch)),
      ),
    hasRemote,
    ...branch.repository.aheadBehind(hasRemote ? branch.head : undefined, remoteHead),
    remoteMoved: seen !== undefined && seen.get(site.branch) !== remoteHead,
    merging: (await pendingMerge(context.db, branch)) !== undefined,
    warnings: context.warnings.list(),
  };
}
