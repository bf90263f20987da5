import { LRUCache } from 'lru-cache';
import { jsonOf, mediaOf, type Version } from '../branch/version.ts';
import type { Installation } from '../installation.ts';
import { Comparison } from '../site/compare.ts';
import type { ItemState } from '../site/item-state.ts';
import { keepLiveBlobs } from '../site/live-blobs.ts';
import { getSite } from '../state/sites.ts';
import type { Work } from '../work.ts';

export interface LiveItem {
  version: Version;
  json: Buffer;
  /** Where to download its media file. */
  download?: { id: string; blob: string; size: number } | undefined;
}

/** The items in which a site differs from its branch. Undefined for one that the site lacks. */
export type LiveCopy = Map<string, LiveItem | undefined>;

const KEPT = { maxSize: 256 * 2 ** 20, ttl: 10 * 60_000 };
const copies = new WeakMap<Installation, LRUCache<string, LiveCopy>>();

function copiesOf(installation: Installation): LRUCache<string, LiveCopy> {
  const sizeCalculation = (copy: LiveCopy) => [...copy.values()].reduce((sum, one) => sum + (one?.json.length ?? 0), 1);
  const cache = copies.get(installation) ?? new LRUCache({ ...KEPT, sizeCalculation });
  copies.set(installation, cache);
  return cache;
}

/** Compares a site with its branch, and remembers what differs, so that looking at each item costs the site nothing. */
export async function copyLive(work: Work, name: string): Promise<{ comparison: Comparison; copy: LiveCopy }> {
  const comparison = await Comparison.of(work, await getSite(work.installation, name), { keepBlobs: true });
  const { draft } = comparison.branch;
  // An item that nobody has edited stands as it was applied, so that what the site could not take does not show.
  const asApplied = ({ live, base }: ItemState) =>
    base?.applied && live === base.exported && draft.has(jsonOf(base.applied)) ? base.applied : undefined;
  const differing = [...comparison.items.values()].filter(({ status }) => status !== 'clean');
  await keepLiveBlobs(
    comparison,
    differing.filter((item) => !asApplied(item)),
    false,
  );

  const copy: LiveCopy = new Map();
  for (const item of differing.filter(({ problem }) => !problem)) {
    const version = asApplied(item) ?? item.live;
    const [id, blob, size] = [item.object?.id, mediaOf(version), item.read?.mediaSize];
    const download = id && blob && size !== undefined ? { id, blob, size } : undefined;
    copy.set(item.reference, version ? { version, json: draft.readBlob(jsonOf(version)), download } : undefined);
  }
  copiesOf(work.installation).set(name, copy);
  return { comparison, copy };
}

/** The site as the last list of its changes saw it. */
export async function recentCopy(work: Work, name: string): Promise<LiveCopy> {
  return copiesOf(work.installation).get(name) ?? (await copyLive(work, name)).copy;
}
