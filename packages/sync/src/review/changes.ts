import { type Domain, domainOf } from '@galley/content';
import type { Oid } from '@galley/repository';
import { z } from 'zod';
import { Branch } from '../branch/branch.ts';
import { Snapshot } from '../branch/snapshot.ts';
import { type Change, changeBetween } from '../branch/version.ts';
import { domainsIn } from '../site/availability.ts';
import { describeChange, differing, isUnapplied, isUncommitted, itemChange } from '../site/item-state.ts';
import { getSite } from '../state/sites.ts';
import { warning } from '../warnings.ts';
import type { Work } from '../work.ts';
import { labelOf } from './domain-label.ts';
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
  domainLabel: labelOf(domainOf(reference) as Domain),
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
  // The branch knows a custom type only by its name.
  const labels = new Map(domainsIn(comparison.connection).map((domain) => [domain.id, labelOf(domain)]));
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
