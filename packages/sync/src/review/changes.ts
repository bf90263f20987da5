import { type Domain, domainOf, referenceAt } from '@galley/content';
import type { Oid } from '@galley/repository';
import { z } from 'zod';
import { Branch } from '../branch/branch.ts';
import { changedReferences, describeChange, itemChange } from '../branch/changes.ts';
import { Snapshot } from '../branch/snapshot.ts';
import { warning } from '../messages/warnings.ts';
import type { OperationContext } from '../operations/context.ts';
import { isUnapplied, isUncommitted } from '../site/compare/item-state.ts';
import { domainsIn } from '../site/connection/availability.ts';
import { warnOfPlugins } from '../site/plugins/notices.ts';
import { getSite } from '../state/sites.ts';
import { type Change, changeBetween } from '../state/version.ts';
import { committedSide, type DiffSide, liveSide, titleIn } from './diff-side.ts';
import { labelOf } from './domain-label.ts';
import { readLiveChanges } from './live-copy.ts';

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
      hasBase: z.boolean().optional().describe('Whether what both started from is known.'),
    }),
  ),
  warnings: z.array(warning),
});
type ChangeList = z.infer<typeof changeList>;

const entry = (reference: string, change: Change, editions: DiffSide[], both = false) => ({
  ...describeChange(reference, change),
  title: titleIn(editions, reference) ?? reference,
  domainLabel: labelOf(domainOf(reference) as Domain),
  both,
});

/** What one arrow of live ⇄ local ⇄ remote would carry. */
export async function listChanges(
  context: OperationContext,
  name: string,
  view: z.infer<typeof changeView>,
): Promise<ChangeList> {
  if (view === 'uncommitted' || view === 'unapplied') return liveChanges(context, name, view === 'uncommitted');
  const branch = await Branch.open(context, await getSite(context.installation, name));
  const [local, remote] = [branch.head, await branch.remoteHead()];
  const [base] = local && remote ? branch.repository.mergeBases(local, remote) : [];
  return changesBetween(branch, base, view === 'unpushed' ? local : remote);
}

export async function listCommitChanges(branch: Branch, revision: string): Promise<ChangeList> {
  const commit = await branch.resolve(revision);
  return changesBetween(branch, branch.repository.readCommit(commit).parents[0], commit);
}

async function liveChanges(context: OperationContext, name: string, toBranch: boolean): Promise<ChangeList> {
  const { comparison, copy } = await readLiveChanges(context, name);
  warnOfPlugins(comparison);
  const { head, snapshot } = comparison.branch;
  const local = committedSide(snapshot);
  const live = liveSide(copy.live, local);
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
    items: items.map((item) => ({
      ...item,
      domainLabel: labels.get(item.domain) ?? item.domainLabel,
      ...(item.both && { hasBase: Boolean(copy.exported.get(referenceAt(item.path) ?? '')) }),
    })),
    warnings: context.warnings.list(),
  };
}

function changesBetween(branch: Branch, from: Oid | undefined, to: Oid | undefined): ChangeList {
  const [before, after] = [new Snapshot(branch, from), new Snapshot(branch, to)];
  const editions = [after, before].map(committedSide);
  const items = changedReferences(before.items, after.items).map((reference) =>
    entry(reference, changeBetween(before.items.get(reference), after.items.get(reference)), editions),
  );
  return { from, to, items, warnings: branch.context.warnings.list() };
}
