import { z } from 'zod';
import { changeBetween } from '../branch/version.ts';
import { warnIfRewritten } from '../remote/rewritten.ts';
import { pendingMerge } from '../state/merges.ts';
import { getRepo, seenHeads } from '../state/repos.ts';
import { getSite } from '../state/sites.ts';
import { warning } from '../warnings.ts';
import type { Work } from '../work.ts';
import { Comparison } from './compare.ts';
import { describeChange, isUnapplied, isUncommitted, itemChange } from './item-state.ts';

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

export async function status(work: Work, name: string): Promise<z.infer<typeof siteStatus>> {
  const site = await getSite(work.installation, name);
  const { items, branch } = await Comparison.of(work, site);
  const sorted = [...items.values()]
    .filter(({ status }) => status !== 'clean')
    .sort((a, b) => (a.reference < b.reference ? -1 : 1));
  await warnIfRewritten(branch);
  const remoteHead = await branch.remoteHead();
  const hasRemote = (await getRepo(work.installation, site.repo)).remote !== null;
  const seen = await seenHeads(work.installation, site.repo);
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
    merging: (await pendingMerge(work.db, branch)) !== undefined,
    warnings: work.warnings.list(),
  };
}
