import { printItem, renameReferences } from '@galley/content';
import { blobId } from '@galley/repository';
import { readItemIfValid, referencesIfValid } from '../../branch/snapshot.ts';
import { jsonBlobOf, mediaBlobOf, versionOf } from '../../state/version.ts';
import type { Comparison } from './comparison.ts';
import type { ItemState } from './item-state.ts';
import { keepBaseBlobs } from './live-blobs.ts';

/** After `git mv`, whatever names the moved item exports with its new key. Where that is all, nobody has edited it. */
export async function discountMovedReferences(comparison: Comparison): Promise<void> {
  const { items, branch, lookup, history, baseline } = comparison;
  const mayNameMoved = ({ read, base, live, branch }: ItemState) =>
    Boolean(read?.needs.length && base?.exported && live !== base.exported && live !== branch);
  const suspects = [...items.values()].filter(mayNameMoved);
  const bases = await keepBaseBlobs(comparison, suspects);
  const justMoved = new Map([...baseline.moved].map(([to, { from }]) => [from, to]));

  for (const item of suspects) {
    const { reference, base, live } = item;
    const stored = readItemIfValid(branch, reference, bases.get(reference));
    const renames = new Map<string, string>();
    for (const name of referencesIfValid(reference, stored)) {
      const to = justMoved.get(name) ?? (lookup.objects.has(name) ? undefined : history.follow(name));
      if (to !== undefined) renames.set(name, to);
    }
    if (!stored || !base || !live || renames.size === 0) continue;
    const text = printItem(reference, renameReferences(stored, renames));
    if (blobId(text) !== jsonBlobOf(live)) continue;
    Object.assign(item, { text, base: { ...base, exported: versionOf(jsonBlobOf(live), mediaBlobOf(base.exported)) } });
  }
}
