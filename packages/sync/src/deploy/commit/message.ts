import { commitMessage } from '@galley/merge';
import { changedReferences } from '../../branch/changes.ts';
import { diffItems } from '../../branch/item-diff.ts';
import type { Snapshot } from '../../branch/snapshot.ts';
import type { Version } from '../../state/version.ts';

const ITEMS_DESCRIBED = 50;

/** A message for a commit that was given none, from the summary of its changes. */
export function describeCommit(before: Snapshot, versions: Map<string, Version | undefined>): string {
  const after = new Map(before.items);
  for (const [reference, version] of versions)
    version === undefined ? after.delete(reference) : after.set(reference, version);
  const changed = changedReferences(before.items, after);
  const described = changed.slice(0, ITEMS_DESCRIBED);
  const items = diffItems(before, before.items, after, described);
  return commitMessage(
    items.map((item, at) => ({ ...item, reference: described[at] as string })),
    changed.length,
  );
}
