import { referenceAt } from '@galley/content';
import { titleOfItem } from '@galley/merge';
import type { Branch } from '../branch/branch.ts';
import type { ItemChange } from '../branch/changes.ts';
import { readItemIfValid, type Snapshot } from '../branch/snapshot.ts';
import { listOf } from '../messages/wording.ts';
import type { ReleaseItem } from '../state/releases.ts';

/** Past this many, an item's key serves as its title, so that a whole site is not read a second time. */
const TITLES_READ = 2000;

/** Adds each item's title, from the first snapshot that has the item. */
export function withTitles(branch: Branch, changes: ItemChange[], snapshots: Snapshot[]): ReleaseItem[] {
  return changes.map((change, at) => {
    const reference = referenceAt(change.path) ?? '';
    const version = at < TITLES_READ ? snapshots.map(({ items }) => items.get(reference)).find(Boolean) : undefined;
    const item = readItemIfValid(branch, reference, version);
    return { ...change, title: (item && titleOfItem(reference, item)) || change.key };
  });
}

/** The name of a release that was given none. Pictures and settings come last. */
export function nameFor(items: ReleaseItem[], source: string): string {
  const rank = ({ domain }: ReleaseItem) => Number(!/pages|posts|post_type/.test(domain));
  const titles = items.toSorted((a, b) => rank(a) - rank(b)).map(({ title }) => title);
  return titles.length > 0 ? listOf(titles, 3) : `Changes from ${source}`;
}
