import { pathOf, printItem } from '@galley/content';
import { mergeItem, type Resolution } from '@galley/merge';
import { readItem, type Snapshot, type Store } from '../branch/snapshot.ts';
import { jsonOf, mediaOf, type Version, versionOf } from '../branch/version.ts';
import { Clashes } from './clashes.ts';
import { type Ledger, mapTriple, obviousSide, type Triple } from './ledger.ts';
import { mergeStrangers } from './strangers.ts';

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
export function mergeItems(triples: Map<string, ItemTriple>, rest: Snapshot, ledger: Ledger): MergedItems {
  const versions = new Map<string, Version | undefined>();
  for (const [reference, triple] of triples)
    versions.set(reference, mergeVersions(rest.store, reference, triple, ledger));
  return { versions, adjusted: new Clashes(triples, versions, rest, ledger).settle() };
}

function mergeVersions(store: Store, reference: string, triple: ItemTriple, ledger: Ledger): Version | undefined {
  const side = obviousSide(triple);
  if (side) return triple[side];
  const { base, ours, theirs } = triple;
  const asStrangers = !base && ours && theirs && mergeStrangers(store, reference, { ours, theirs }, ledger);
  if (asStrangers) return asStrangers;
  const path = pathOf(reference);
  const json = mapTriple(triple, jsonOf);
  const media = mapTriple(triple, mediaOf);
  const removed = triple.ours === undefined || triple.theirs === undefined;
  if (removed && obviousSide(json)) {
    const label = 'Its file was replaced on one side, and it was deleted on the other';
    return triple[ledger.choose(path, { place: '', label, kind: 'edit_delete', ...media })];
  }

  const merged = mergeJson(store, reference, { ...triple, ...json }, ledger);
  if (merged === undefined) return undefined;
  if (removed) return versionOf(merged, media.ours ?? media.theirs);
  // A side whose file is missing has not chosen to remove it.
  const files = { base: media.base, ours: media.ours ?? media.theirs, theirs: media.theirs ?? media.ours };
  const choose = () => ledger.choose(path, { place: ':media', label: 'The media file', kind: 'binary', ...files });
  return versionOf(merged, files[obviousSide(files) ?? choose()]);
}

function mergeJson(store: Store, reference: string, triple: ItemTriple, ledger: Ledger): string | undefined {
  const side = obviousSide(triple);
  if (side) return triple[side];
  const items = mapTriple(triple, (blob) => readItem(store, reference, blob));
  const first = mergeItem(reference, items);
  const conflicts = first.conflicts.filter(({ kind }) => !(triple.theirsIsUnedited && kind === 'field'));
  const resolutions: ReadonlyMap<string, Resolution> = ledger.addAll(pathOf(reference), conflicts, triple);
  const { item } = resolutions.size > 0 ? mergeItem(reference, items, resolutions) : first;
  return item && store.draft.addBlob(printItem(reference, item));
}
