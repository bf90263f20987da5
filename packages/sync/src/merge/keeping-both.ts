import { pathOf, ReferencePool, renameReferences, sectionOf } from '@galley/content';
import type { Branch } from '../branch/branch.ts';
import { readItem, type Snapshot, storeItem } from '../branch/snapshot.ts';
import { jsonOf, type Version } from '../branch/version.ts';
import { addressOf } from '../site/addresses.ts';
import type { Comparison } from '../site/compare.ts';
import { updateFor } from '../site/index-upkeep.ts';
import type { ItemState } from '../site/item-state.ts';
import { listOf } from '../wording.ts';
import type { Work } from '../work.ts';

function freeKeysFor(references: string[], ...taken: Iterable<string>[]): Map<string, string> {
  const pool = new ReferencePool();
  for (const keys of taken) for (const key of keys) pool.reserve(key);
  return new Map(references.map((reference) => [reference, pool.claim(reference)]));
}

export function warnOfNewSlug({ warnings }: Work, reference: string, slug: unknown): void {
  const message = `Its slug is now ${slug}. Links that name it by ID follow it; links to its old address lead to the other item.`;
  warnings.add('slug_changed', message, pathOf(reference));
}

/** In a commit, the site's objects get keys of their own. Returns those, by the keys that the branch's items keep. */
export async function keyLiveApart(comparison: Comparison, references: string[]): Promise<Map<string, string>> {
  const { branch, directory, baseline, items, connection, stamp } = comparison;
  const keys = freeKeysFor(references, branch.snapshot.items.keys(), directory.objects.keys(), baseline.rows.keys());
  const updates = [...keys].map(([old, key]) => ({ ...updateFor(items.get(old) as ItemState, stamp, ''), key }));
  await connection.bridge.record(updates, references);
  return keys;
}

/** In a merge, a commit first gives the branch's own items other keys and slugs. Sites follow it as they do `git mv`. */
export async function moveAside(branch: Branch, references: string[], incoming: Snapshot): Promise<void> {
  const { snapshot, draft } = branch;
  const keys = freeKeysFor(references, snapshot.items.keys(), incoming.items.keys());
  const sections = new Set(references.map(sectionOf));
  const slugs = new ReferencePool();
  for (const side of [snapshot, incoming]) {
    for (const reference of side.items.keys())
      if (sections.has(sectionOf(reference))) slugs.reserve(String(side.itemIfValid(reference)?.slug));
  }

  const versions = new Map<string, Version | undefined>();
  for (const [reference, version] of snapshot.items) {
    const [key, bytes] = [keys.get(reference), draft.readBlob(jsonOf(version))];
    if (!key && !references.some((moved) => bytes.includes(moved))) continue;
    const stored = readItem(branch, reference, version);
    const item = renameReferences(stored, keys);
    if (key && addressOf(reference, stored)) {
      item.slug = slugs.claim(String(stored.slug));
      warnOfNewSlug(branch.work, key, item.slug);
    }
    if (key) versions.set(reference, undefined);
    if (key || JSON.stringify(item) !== JSON.stringify(stored))
      versions.set(key ?? reference, storeItem(branch, reference, item, version));
  }
  await branch.commit(snapshot.changesFor(versions), `Make room for another ${listOf(references.map(pathOf), 3)}`);
}
