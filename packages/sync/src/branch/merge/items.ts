import { pathOf, printItem } from '@galley/content';
import { mergeItem, type Resolution } from '@galley/merge';
import type { Triple } from '../../state/merges.ts';
import { jsonBlobOf, mediaBlobOf, type Version, versionOf } from '../../state/version.ts';
import { readItem, type Snapshot } from '../snapshot.ts';
import { type ConflictLedger, mapTriple, obviousSide } from './conflict-ledger.ts';
import { CrossItemConflicts } from './cross-item-conflicts.ts';
import { mergeUnrelatedItems } from './unrelated-items.ts';
import { mergeUnrelatedRows } from './unrelated-rows.ts';

export interface ItemTriple extends Triple {
  /** Theirs differs from the base only by what a site could not take, so a field that ours has set is no conflict. */
  theirsIsUnedited?: boolean;
}

export interface MergedItems {
  versions: Map<string, Version | undefined>;
  /** Items that were changed to settle a conflict between items. */
  adjusted: Set<string>;
}

/** Merges the items that differ. `rest` has the ones that both sides agree on. */
export function mergeItems(triples: Map<string, ItemTriple>, rest: Snapshot, ledger: ConflictLedger): MergedItems {
  const versions = mergeUnrelatedRows(triples, rest, ledger);
  for (const [reference, triple] of triples)
    if (!versions.has(reference)) versions.set(reference, mergeVersions(rest, reference, triple, ledger));
  return { versions, adjusted: new CrossItemConflicts(triples, versions, rest, ledger).settle() };
}

function mergeVersions(
  rest: Snapshot,
  reference: string,
  triple: ItemTriple,
  ledger: ConflictLedger,
): Version | undefined {
  const side = obviousSide(triple);
  if (side) return triple[side];
  const { base, ours, theirs } = triple;
  const asStrangers = !base && ours && theirs && mergeUnrelatedItems(rest.store, reference, { ours, theirs }, ledger);
  if (asStrangers) return asStrangers;
  const path = pathOf(reference);
  const json = mapTriple(triple, jsonBlobOf);
  const media = mapTriple(triple, mediaBlobOf);
  const removed = triple.ours === undefined || triple.theirs === undefined;
  if (removed && obviousSide(json)) {
    const label = 'Its file was replaced on one side, and it was deleted on the other';
    return triple[ledger.choose(path, { place: '', label, kind: 'edit_delete', ...media })];
  }

  const merged = mergeJson(rest, reference, { ...triple, ...json }, ledger);
  if (merged === undefined) return undefined;
  if (removed) return versionOf(merged, media.ours ?? media.theirs);
  // A side whose file is missing has not chosen to remove it.
  const files = { base: media.base, ours: media.ours ?? media.theirs, theirs: media.theirs ?? media.ours };
  const choose = () => ledger.choose(path, { place: ':media', label: 'The media file', kind: 'binary', ...files });
  return versionOf(merged, files[obviousSide(files) ?? choose()]);
}

function mergeJson(rest: Snapshot, reference: string, triple: ItemTriple, ledger: ConflictLedger): string | undefined {
  const side = obviousSide(triple);
  if (side) return triple[side];
  const items = mapTriple(triple, (blob) => readItem(rest.store, reference, blob));
  const first = mergeItem(reference, items, new Map(), rest.profiles());
  const conflicts = first.conflicts.filter(({ kind }) => !(triple.theirsIsUnedited && kind === 'field'));
  const resolutions: ReadonlyMap<string, Resolution> = ledger.addAll(pathOf(reference), conflicts, triple);
  const { item } = resolutions.size > 0 ? mergeItem(reference, items, resolutions, rest.profiles()) : first;
  return item && rest.store.draft.addBlob(printItem(reference, item));
}
