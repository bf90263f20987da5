import { domainOf } from '@galley/content';
import type { Oid } from '@galley/repository';
import type { SiteInfo } from '@galley/wordpress';
import { z } from 'zod';
import { Branch } from '../branch/branch.ts';
import { Snapshot } from '../branch/snapshot.ts';
import { type Change, changeBetween } from '../branch/version.ts';
import { describeChange, differing, isUnapplied, isUncommitted, itemChange } from '../site/item-state.ts';
import { getSite } from '../state/sites.ts';
import { warning } from '../warnings.ts';
import type { Work } from '../work.ts';
import { committedEdition, type Edition, liveEdition, titleIn } from './edition.ts';
import { copyLive } from './live-copy.ts';

export const changeView = z.enum(['uncommitted', 'unapplied', 'unpushed', 'unmerged']);

const side = z.string().optional().describe('"live" or a commit. Absent before the first commit.');

export const changeList = z.object({
  from: side,
  to: side,
  items: z.array(
    itemChange.extend({
      title: z.string(),
      domainLabel: z.string(),
      both: z.boolean().describe('Whether it changed on the site and on the branch.'),
    }),
  ),
  warnings: z.array(warning),
});
type ChangeList = z.infer<typeof changeList>;

const entry = (reference: string, change: Change, editions: Edition[], both = false) => ({
  ...describeChange(reference, change),
  title: titleIn(editions, reference) ?? reference,
  domainLabel: domainOf(reference)?.label ?? '',
  both,
});

/** What one arrow of live ⇄ local ⇄ remote would carry. */
export async function listChanges(work: Work, name: string, view: z.infer<typeof changeView>): Promise<ChangeList> {
  if (view === 'uncommitted' || view === 'unapplied') return liveChanges(work, name, view === 'uncommitted');
  const branch = await Branch.open(work, await getSite(work.installation, name));
  const [local, remote] = [branch.head, await branch.remoteHead()];
  const [base] = local && remote ? branch.repository.mergeBases(local, remote) : [];
  return changesBetween(branch, base, view === 'unpushed' ? local : remote);
}

export async function listCommitChanges(branch: Branch, revision: string): Promise<ChangeList> {
  const commit = await branch.resolve(revision);
  return changesBetween(branch, branch.repository.readCommit(commit).parents[0], commit);
}

/** The branch knows a custom type only by its name. WordPress calls one that has no label Posts, Pages or the like. */
function customLabels({ postTypes, taxonomies }: SiteInfo): Map<string, string> {
  const all = [
    ...postTypes.map(({ name, label }) => [`custom_post_type_${name}`, label] as const),
    ...taxonomies.map(({ name, label }) => [`custom_taxonomy_${name}`, label] as const),
  ];
  return new Map(all.filter(([, label]) => label && !/^(Posts|Pages|Tags|Categories)$/.test(label)));
}

async function liveChanges(work: Work, name: string, toBranch: boolean): Promise<ChangeList> {
  const { comparison, copy } = await copyLive(work, name);
  const { head, snapshot } = comparison.branch;
  const local = committedEdition(snapshot);
  const live = liveEdition(copy, local);
  const items = [...comparison.items.values()]
    .filter(toBranch ? isUncommitted : isUnapplied)
    .sort((a, b) => (a.reference < b.reference ? -1 : 1))
    .map((item) =>
      toBranch
        ? entry(item.reference, changeBetween(item.branch, item.live), [live, local], item.status === 'both')
        : entry(item.reference, changeBetween(item.live, item.branch), [local, live], item.status === 'both'),
    );
  const labels = customLabels(comparison.connection.info);
  return {
    ...(toBranch ? { from: head, to: 'live' } : { from: 'live', to: head }),
    items: items.map((item) => ({ ...item, domainLabel: labels.get(item.domain) ?? item.domainLabel })),
    warnings: work.warnings.list(),
  };
}

function changesBetween(branch: Branch, from: Oid | undefined, to: Oid | undefined): ChangeList {
  const [before, after] = [new Snapshot(branch, from), new Snapshot(branch, to)];
  const editions = [after, before].map(committedEdition);
  const items = differing(before.items, after.items).map((reference) =>
    entry(reference, changeBetween(before.items.get(reference), after.items.get(reference)), editions),
  );
  return { from, to, items, warnings: branch.work.warnings.list() };
}
