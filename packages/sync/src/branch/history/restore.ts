import { pathOf, referencesIn } from '@galley/content';
import { GalleyError, guidance } from '@galley/errors';
import type { Version } from '../../state/version.ts';
import type { Branch } from '../branch.ts';
import { refuseWhileMerging } from '../merge/attempt.ts';
import { type MergeResult, reportingChanges } from '../merge/merge.ts';
import { matchesSelector, selectItems } from '../selection.ts';
import { readItem, Snapshot } from '../snapshot.ts';
import { uniqueSlugOf } from '../unique-slugs.ts';

/** Commits an item as an earlier commit had it, with whatever it refers to that has been deleted since. */
export async function restore(branch: Branch, path: string, revision: string): Promise<MergeResult> {
  await refuseWhileMerging(branch);
  const commit = await branch.resolve(revision);
  const [then, now] = [new Snapshot(branch, commit), branch.snapshot];
  then.project();
  now.project();
  if (![...then.items.keys()].some((reference) => matchesSelector(path, reference))) {
    const hint = guidance({
      advice: 'To bring back a deleted item, restore it from the commit before the one that deleted it.',
      hint: `\`galley log ${path}\` shows the commits that changed it. To bring back a deleted item, use COMMIT~1.`,
    });
    throw new GalleyError({
      code: 'unknown_item',
      kind: 'missing',
      message: `${revision} has no item at ${path}.`,
      hint,
    });
  }

  const chosen = selectItems(then.items.keys(), [path]);
  const versions = new Map<string, Version | undefined>();
  for (const reference of chosen) {
    const version = then.items.get(reference) as Version;
    versions.set(reference, version);
    for (const needed of referencesIn(reference, readItem(branch, reference, version))) {
      if (then.items.has(needed) && !now.items.has(needed)) chosen.add(needed);
    }
  }
  refuseTakenSlugs(then, now, chosen);
  return reportingChanges(branch, async () => {
    const changes = now.changesFor(versions);
    if (changes.size === 0) return 'unchanged';
    await branch.commit(changes, `Restore ${path} from ${commit.slice(0, 8)}`);
    return 'committed';
  });
}

function refuseTakenSlugs(then: Snapshot, now: Snapshot, chosen: Set<string>): void {
  const address = (snapshot: Snapshot, reference: string) => {
    const item = snapshot.itemIfValid(reference);
    return item && uniqueSlugOf(reference, item);
  };
  const wanted = new Map([...chosen].map((reference) => [address(then, reference), reference]));
  wanted.delete(undefined);
  for (const [reference, version] of now.items) {
    const isNewer = !chosen.has(reference) && version !== then.items.get(reference);
    const restored = isNewer ? wanted.get(address(now, reference)) : undefined;
    if (restored === undefined) continue;
    const message = `${pathOf(restored)} would get the slug that ${pathOf(reference)} has now. Nothing was committed.`;
    throw new GalleyError({
      code: 'slug_taken',
      kind: 'decision',
      message,
      hint: 'Change that slug and commit it first.',
    });
  }
}
