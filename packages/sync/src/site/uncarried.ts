import { type Item, OVERLAYS, printItem } from '@galley/content';
import { blobId } from '@galley/repository';
import { readItemIfValid } from '../branch/snapshot.ts';
import { mediaOf, versionOf } from '../branch/version.ts';
import type { Comparison } from './compare.ts';
import type { Directory } from './directory.ts';
import { overlayMarker, taxonomyMarker } from './index-rows.ts';
import type { ItemState } from './item-state.ts';
import { keepBaseBlobs } from './live-blobs.ts';

/** The item without the terms and the fields whose domains are off on this site, and a marker for each of those. */
export function withoutUncarried(item: Item, directory: Directory): { item: Item; markers: string[] } {
  const terms = Object.entries(item.terms ?? {});
  const fields = OVERLAYS.filter((field) => item[field] !== undefined && !directory.overlays.includes(field));
  const taxonomies = terms.map(([taxonomy]) => taxonomy).filter((taxonomy) => !directory.carries(taxonomy));
  const markers = [...fields.map(overlayMarker), ...taxonomies.map(taxonomyMarker)];
  if (markers.length === 0) return { item, markers };
  const carried = { ...item, terms: Object.fromEntries(terms.filter(([taxonomy]) => directory.carries(taxonomy))) };
  return { item: { ...carried, ...Object.fromEntries(fields.map((field) => [field, undefined])) }, markers };
}

/**
 * Once a domain is off, or its plugin gone, exports lack what it added. That is nobody's edit, so each such item gets
 * the base that an apply would have left it with.
 */
export async function excuseUncarried(comparison: Comparison, read: ItemState[]): Promise<void> {
  const { branch, directory, rules } = comparison;
  const differing = read.filter(
    ({ live, base, branch, problem }) =>
      !problem && live !== branch && (base ? base.rules !== rules && live !== base.exported : branch !== undefined),
  );
  const bases = await keepBaseBlobs(comparison, differing);
  for (const state of differing) {
    const { reference, base } = state;
    const version = base ? bases.get(reference) : state.branch;
    const stored = readItemIfValid(branch, reference, version);
    const { item, markers = [] } = stored ? withoutUncarried(stored, directory) : {};
    if (!item || markers.length === 0) continue;
    const text = printItem(reference, item);
    const exported = versionOf(blobId(text), mediaOf(version));
    if (!base && exported !== state.live) continue;
    const unresolved = [...new Set([...(base?.unresolved ?? []), ...markers])];
    state.text = text;
    state.base = { ...(base ?? { applied: state.branch, commit: branch.head ?? '' }), exported, unresolved };
  }
}
