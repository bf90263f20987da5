import type { Scope } from '../conflict.ts';
import { mergedKeys } from '../sequence/interleave.ts';
import { mapVersions, type Sides, sideWithAllChanges, type Versions } from '../versions.ts';

/** Merges maps key by key. A key whose merged value is undefined is left out. */
export function mergeKeyed<T, R>(
  { base = new Map(), ours, theirs }: Sides<ReadonlyMap<string, T>>,
  merge: (versions: Versions<T | undefined>, key: string) => R | undefined,
): [string, R][] {
  const maps = { base, ours, theirs };
  return mergedKeys(mapVersions(maps, (map) => [...map.keys()])).flatMap((key): [string, R][] => {
    const versions = mapVersions(maps, (map) => map.get(key));
    const merged = merge(versions, key);
    return merged === undefined ? [] : [[key, merged]];
  });
}

export const asMap = (record: unknown): Map<string, unknown> => new Map(Object.entries(record ?? {}));

/** For a value that has no parts. */
export function mergeWhole(versions: Versions<unknown>, scope: Scope, suggestion?: unknown): unknown {
  const side = sideWithAllChanges(versions);
  if (side) return versions[side];
  const deleted = versions.ours === undefined || versions.theirs === undefined;
  return scope.settle({ kind: deleted ? 'edit_delete' : 'field', ...versions, suggestion });
}
