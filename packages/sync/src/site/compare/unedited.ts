import { jsonBlobOf, type Version } from '../../state/version.ts';
import type { Comparison } from './comparison.ts';
import type { ItemState } from './item-state.ts';
import { keepLiveBlobs } from './live-blobs.ts';

/** Makes the items' present exports their bases, so that only what is changed from here on counts as an edit. */
export async function takeAsUnedited(comparison: Comparison, items: ItemState[]): Promise<void> {
  await keepLiveBlobs(comparison, items, false);
  for (const item of items) {
    const text = comparison.branch.draft.readBlob(jsonBlobOf(item.live as Version)).toString();
    Object.assign(item, { text, base: { ...item.base, exported: item.live } });
  }
}
