import type { ConflictLedger } from '../../branch/merge/conflict-ledger.ts';
import { type ItemTriple, mergeItems } from '../../branch/merge/items.ts';
import type { Comparison } from '../../site/compare/comparison.ts';
import { hasOwnPage, type ItemState } from '../../site/compare/item-state.ts';
import { keepBaseBlobs, keepLiveBlobs } from '../../site/compare/live-blobs.ts';
import { heldReleases } from '../../state/releases.ts';
import { jsonBlobOf } from '../../state/version.ts';
import { type Holds, heldBack, holdsOf, reportHeldBack } from '../holds.ts';
import { itemsToCommit } from './chosen-items.ts';

interface EditOptions {
  only: string[] | undefined;
  ledger: ConflictLedger;
  /** By default, those of `holdsOnCommit`. */
  holds?: Holds | undefined;
  /** Without it, media files stay on the site, so the result cannot be committed. */
  withMedia?: boolean;
}

/** What a site has put into releases that are bound for its own branch. An apply would take that from the branch early. */
export async function holdsOnCommit({ context, connection: { site } }: Comparison): Promise<Holds> {
  const releases = await heldReleases(context.db, site.repo);
  return holdsOf(releases.filter(({ from, held }) => from === site.name && held.branch === site.branch));
}

/** Chooses a site's edits and merges them with its branch, in the branch's draft. */
export async function mergeEdits(comparison: Comparison, { only, ledger, holds, withMedia = true }: EditOptions) {
  const candidates = await itemsToCommit(comparison, only);
  const outgoing = candidates.map((item) => ({
    reference: item.reference,
    needs: item.read?.needs ?? [],
    isNew: item.branch === undefined,
    hasOwnPage: hasOwnPage(item),
  }));
  const behind = heldBack(holds ?? (await holdsOnCommit(comparison)), outgoing);
  const chosen = candidates.filter(({ reference }) => !behind.has(reference));
  reportHeldBack(comparison.context, behind, only !== undefined && chosen.length === 0);

  await keepLiveBlobs(comparison, chosen, withMedia);
  const edits = chosen.filter(({ reference, problem }) => !problem && comparison.items.has(reference));
  const triples = await triplesFor(comparison, edits);
  return { chosen, edits, triples, merged: mergeItems(triples, comparison.branch.snapshot, ledger) };
}

/** Unapplied items take part too, since an edit here may clash with them. */
async function triplesFor(comparison: Comparison, edits: ItemState[]): Promise<Map<string, ItemTriple>> {
  const isPlain = ({ status, base, live }: ItemState) =>
    status === 'uncommitted' && (!live || base?.exported === base?.applied);
  const unapplied =
    edits.length > 0 ? [...comparison.items.values()].filter(({ status }) => status === 'unapplied') : [];
  const bases = await keepBaseBlobs(comparison, [...edits.filter((item) => !isPlain(item)), ...unapplied]);
  const triples = new Map<string, ItemTriple>();
  for (const { reference, base, branch } of unapplied) {
    const applied =
      base?.applied && comparison.branch.draft.has(jsonBlobOf(base.applied)) ? base.applied : bases.get(reference);
    triples.set(reference, { base: applied, ours: applied, theirs: branch });
  }
  for (const item of edits) {
    const base = isPlain(item) ? item.branch : bases.get(item.reference);
    triples.set(item.reference, {
      base,
      ours: item.live,
      theirs: item.branch,
      theirsIsUnedited: item.status === 'uncommitted',
    });
  }
  return triples;
}
