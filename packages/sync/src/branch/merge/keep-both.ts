import { pathOf, ReferencePool, renameReferences, sectionOf } from '@galley/content';
import { listOf } from '../../messages/wording.ts';
import type { OperationContext } from '../../operations/context.ts';
import { jsonBlobOf, type Version } from '../../state/version.ts';
import type { Branch } from '../branch.ts';
import { readItem, type Snapshot, storeItem } from '../snapshot.ts';
import { uniqueSlugOf } from '../unique-slugs.ts';

export function freeKeysFor(references: string[], ...taken: Iterable<string>[]): Map<string, string> {
  const pool = new ReferencePool();
  for (const keys of taken) for (const key of keys) pool.reserve(key);
  return new Map(references.map((reference) => [reference, pool.claim(reference)]));
}

export function warnOfNewSlug({ warnings }: OperationContext, reference: string, slug: unknown): void {
  const message = `Its slug is now ${slug}. Links that name it by ID follow it; links to its old address lead to the other item.`;
  warnings.add('slug_changed', message, pathOf(reference));
}

/** In a merge, a commit first gives the branch's own items other keys and slugs. Sites follow it as they do `git mv`. */
export async function renameOwnItems(branch: Branch, references: string[], incoming: Snapshot): Promise<void> {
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
    const [key, bytes] = [keys.get(reference), draft.readBlob(jsonBlobOf(version))];
    if (!key && !references.some((moved) => bytes.includes(moved))) continue;
    const stored = readItem(branch, reference, version);
    const item = renameReferences(stored, keys);
    if (key && uniqueSlugOf(reference, stored)) {
      item.slug = slugs.claim(String(stored.slug));
      warnOfNewSlug(branch.context, key, item.slug);
    }
    if (key) versions.set(reference, undefined);
    if (key || JSON.stringify(item) !== JSON.stringify(stored))
      versions.set(key ?? reference, storeItem(branch, reference, item, version));
  }
  await branch.commit(snapshot.changesFor(versions), `Make room for another ${listOf(references.map(pathOf), 3)}`);
}
