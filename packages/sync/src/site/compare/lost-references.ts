import { sectionOf } from '@galley/content';
import { readItemIfValid, referencesIfValid } from '../../branch/snapshot.ts';
import { jsonBlobOf, type Version } from '../../state/version.ts';
import type { Comparison } from './comparison.ts';
import { isUntouched } from './item-state.ts';
import { keepLiveBlobs } from './live-blobs.ts';
import { storedVersionOf } from './stored-uses.ts';

/** Once a picture is deleted for good, a page that shows it exports with a bare ID. Nobody has edited that page. */
export async function discountLostReferences(comparison: Comparison): Promise<void> {
  const { items, branch, lookup } = comparison;
  const isGone = (need: string) => sectionOf(need) && !lookup.objects.has(need) && lookup.idOf(need) === undefined;
  const affected = [...items.values()].filter((item) => {
    if (!item.read || item.problem || item.live === item.base?.exported || !isUntouched(item)) return false;
    const stored = readItemIfValid(branch, item.reference, storedVersionOf(branch, item));
    return [...referencesIfValid(item.reference, stored)].some(isGone);
  });
  await keepLiveBlobs(comparison, affected, false);
  for (const item of affected) {
    const text = branch.draft.readBlob(jsonBlobOf(item.live as Version)).toString();
    Object.assign(item, { text, base: { ...item.base, exported: item.live } });
  }
}
