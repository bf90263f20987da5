import type { Draft } from '@galley/repository';
import { LRUCache } from 'lru-cache';
import type { OperationContext } from '../operations/context.ts';
import { Comparison } from '../site/compare/comparison.ts';
import type { ItemState } from '../site/compare/item-state.ts';
import { keepBaseBlobs, keepLiveBlobs } from '../site/compare/live-blobs.ts';
import type { Installation } from '../state/installation.ts';
import { getSite } from '../state/sites.ts';
import { jsonBlobOf, mediaBlobOf, type Version } from '../state/version.ts';

export interface LiveItem {
  version: Version;
  json: Buffer;
  /** Where to download its media file. */
  download?: { id: string; blob: string; size: number } | undefined;
}

/** The items in which a site differs from its branch. Undefined for one that the site lacks. */
export type LiveChanges = Map<string, LiveItem | undefined>;

/** With what each side started from, for the items that changed on both. */
export type SiteCopy = Record<'live' | 'exported' | 'applied', LiveChanges> & { readAt: number };

export const sizeOf = (copy: LiveChanges): number =>
  [...copy.values()].reduce((sum, one) => sum + (one?.json.length ?? 0), 1);

/** Versions that outlast the draft that has them. */
export function copyOf(draft: Draft, versions: [string, Version | undefined][]): LiveChanges {
  const isHere = (version?: Version): version is Version => version !== undefined && draft.has(jsonBlobOf(version));
  return new Map(
    versions.map(([reference, version]) => [
      reference,
      isHere(version) ? { version, json: draft.readBlob(jsonBlobOf(version)) } : undefined,
    ]),
  );
}

const KEPT = { maxSize: 256 * 2 ** 20, ttl: 10 * 60_000 };
const copies = new WeakMap<Installation, LRUCache<string, SiteCopy>>();

function copiesOf({ whole }: Installation): LRUCache<string, SiteCopy> {
  const sizeCalculation = ({ live, exported, applied }: SiteCopy) => sizeOf(live) + sizeOf(exported) + sizeOf(applied);
  const cache = copies.get(whole) ?? new LRUCache({ ...KEPT, sizeCalculation });
  copies.set(whole, cache);
  return cache;
}

/** Compares a site with its branch, and remembers what differs, so that looking at each item costs the site nothing. */
export async function readLiveChanges(
  context: OperationContext,
  name: string,
): Promise<{ comparison: Comparison; copy: SiteCopy }> {
  const comparison = await Comparison.of(context, await getSite(context.installation, name), {
    keepBlobs: true,
    plugins: true,
  });
  const { draft } = comparison.branch;
  // An item that nobody has edited stands as it was applied, so that what the site could not take does not show.
  const asApplied = ({ live: now, base }: ItemState) =>
    base?.applied && now === base.exported && draft.has(jsonBlobOf(base.applied)) ? base.applied : undefined;
  const differing = [...comparison.items.values()].filter(({ status }) => status !== 'clean');
  await keepLiveBlobs(
    comparison,
    differing.filter((item) => !asApplied(item)),
    false,
  );

  const live: LiveChanges = new Map();
  for (const item of differing.filter(({ problem }) => !problem)) {
    const version = asApplied(item) ?? item.live;
    const [id, blob, size] = [item.object?.id, mediaBlobOf(version), item.read?.mediaSize];
    const download = id && blob && size !== undefined ? { id, blob, size } : undefined;
    live.set(item.reference, version ? { version, json: draft.readBlob(jsonBlobOf(version)), download } : undefined);
  }
  const onBoth = differing.filter(({ status, base }) => status === 'both' && base);
  const bases = onBoth.length > 0 ? await keepBaseBlobs(comparison, onBoth) : new Map<string, Version | undefined>();
  const exported = copyOf(draft, [...bases]);
  const applied = copyOf(
    draft,
    onBoth.map(({ reference, base }) => [reference, base?.applied]),
  );
  for (const [reference, item] of exported) if (!applied.get(reference)) applied.set(reference, item);
  const copy = { live, exported, applied, readAt: Date.now() };
  copiesOf(context.installation).set(name, copy);
  return { comparison, copy };
}

/** The site as the last list of its changes saw it. */
export async function recentLiveChanges(context: OperationContext, name: string): Promise<SiteCopy> {
  await getSite(context.installation, name);
  return copiesOf(context.installation).get(name) ?? (await readLiveChanges(context, name)).copy;
}
