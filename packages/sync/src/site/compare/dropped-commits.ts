import { pathOf } from '@galley/content';
import { cli, combine, guidance } from '@galley/errors';
import { mergeItem } from '@galley/merge';
import { readItemIfValid, storeItem } from '../../branch/snapshot.ts';
import { jsonBlobOf, type Version } from '../../state/version.ts';
import type { Comparison } from './comparison.ts';
import { type ItemState, LEFT_OUT } from './item-state.ts';
import { keepBaseBlobs } from './live-blobs.ts';

/** Work that the branch does not have is uncommitted again, as after `git reset`. Its base is where the two forked. */
export async function uncommitDroppedWork(comparison: Comparison): Promise<void> {
  const { items, baseline, branch, context, connection } = comparison;
  const { name } = connection.site;
  const isKin = baseline.foreignBases.size > 0;
  const forked = [...items.values()].flatMap((item) => {
    const foreignBase = baseline.foreignBases.get(item.reference);
    if (foreignBase?.kind === 'stray' && item.live && !item.branch) {
      const prune = guidance({
        advice: 'An apply that also removes what exists only on the site',
        hint: `\`galley apply ${name} --prune\``,
      });
      const message = combine`It is from the branch ${String(item.row?.state.branch)}, which this repository lacks, so ${LEFT_OUT}. ${prune} removes it.`;
      item.held = { code: 'other_branch', message };
    } else if (foreignBase?.kind === 'stray' && item.live && item.live === item.row?.state.exported) {
      const wayOut = guidance({
        advice: 'Fetch, or apply and overwrite it.',
        hint: cli`Run ${{ action: 'fetch' }}, or apply with ${{ action: 'force_apply', site: name }}.`,
      });
      const message = combine`It is as a commit of ${String(item.row.state.branch)} has it, which this repository lacks, so ${LEFT_OUT}. ${wayOut}`;
      item.held = { code: 'other_branch', message };
    } else if (!foreignBase && isKin && item.live === item.row?.state.exported && isOriginsCommit(comparison, item)) {
      item.held = notPulled(name);
    }
    return foreignBase && 'fork' in foreignBase && item.base ? { item, foreignBase } : [];
  });
  const exports = await keepBaseBlobs(
    comparison,
    forked.map(({ item }) => item),
  );
  for (const { item, foreignBase } of forked) {
    if (foreignBase.kind === 'dropped' && !isOriginsCommit(comparison, item)) {
      const message = `${branch.name} does not have the commit that recorded this edit, so it is uncommitted again.`;
      if (item.live !== item.branch) context.warnings.add('commit_dropped', message, pathOf(item.reference));
    } else if (item.live === item.base?.exported) {
      item.held = notPulled(name);
    }
    const exported = asTheSiteTook(comparison, item, foreignBase.version, exports.get(item.reference));
    item.base = { ...item.base, commit: foreignBase.fork, applied: foreignBase.version, exported, stale: true };
    item.text =
      exported && exported !== foreignBase.version ? branch.draft.readBlob(jsonBlobOf(exported)).toString() : undefined;
    item.reclaimed = true;
  }
}

const notPulled = (site: string): NonNullable<ItemState['held']> => ({
  code: 'branch_behind',
  message: guidance({
    advice: `${site} has it from a newer commit. Pull that commit.`,
    hint: cli`${site} has it from a newer commit. Run ${{ action: 'pull' }}.`,
  }),
});

/** A copy's index may name a commit that its origin made elsewhere, and has not pushed yet. */
function isOriginsCommit({ clone, branch }: Comparison, { row }: ItemState): boolean {
  if (!clone || !row?.state.time || branch.repository.resolveCommit(row.state.commit)) return false;
  return row.state.time <= Math.ceil(Date.now() / 1000 - clone.origin.age);
}

/** An older version, with what the site could not take of the newer one, which must not pass for an edit. */
function asTheSiteTook(
  { branch }: Comparison,
  { reference, base }: ItemState,
  older: Version | undefined,
  exported: Version | undefined,
): Version | undefined {
  if (!older || exported === base?.applied) return older;
  const [applied, ours, theirs] = [base?.applied, exported, older].map((version) =>
    version && branch.draft.has(jsonBlobOf(version)) ? readItemIfValid(branch, reference, version) : undefined,
  );
  const merged =
    applied &&
    ours &&
    theirs &&
    mergeItem(reference, { base: applied, ours, theirs }, new Map(), branch.snapshot.profiles()).item;
  return merged ? storeItem(branch, reference, merged, older) : older;
}
