import { printItem, renameReferences } from '@galley/content';
import { blobId } from '@galley/repository';
import { readItemIfValid } from '../branch/snapshot.ts';
import { jsonOf, mediaOf, versionOf } from '../branch/version.ts';
import type { Comparison } from './compare.ts';
import type { ItemState } from './item-state.ts';
import { keepBaseBlobs } from './live-blobs.ts';
import { referencesIfValid } from './stored-uses.ts';

/** After `git mv`, whatever names the moved item exports with its new key. Where that is all, nobody has edited it. */
export async function excuseMovedReferences(comparison: Comparison): Promise<void> {
  const { items, branch, directory, lineage, baseline } = comparison;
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
      const to = justMoved.get(name) ?? (directory.objects.has(name) ? undefined : lineage.follow(name));
      if (to !== undefined) renames.set(name, to);
    }
    if (!stored || !base || !live || renames.size === 0) continue;
    const text = printItem(reference, renameReferences(stored, renames));
    if (blobId(text) !== jsonOf(live)) continue;
    Object.assign(item, { text, base: { ...base, exported: versionOf(jsonOf(live), mediaOf(base.exported)) } });
  }
}
