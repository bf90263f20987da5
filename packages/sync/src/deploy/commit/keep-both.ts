import { freeKeysFor } from '../../branch/merge/keep-both.ts';
import type { Comparison } from '../../site/compare/comparison.ts';
import { indexUpdateFor } from '../../site/compare/index-upkeep.ts';
import type { ItemState } from '../../site/compare/item-state.ts';

/** In a commit, the site's objects get keys of their own. Returns those, by the keys that the branch's items keep. */
export async function rekeyLiveObjects(comparison: Comparison, references: string[]): Promise<Map<string, string>> {
  const { branch, lookup, baseline, items, connection, indexStamp } = comparison;
  const keys = freeKeysFor(references, branch.snapshot.items.keys(), lookup.objects.keys(), baseline.rows.keys());
  const updates = [...keys].map(([old, key]) => ({
    ...indexUpdateFor(items.get(old) as ItemState, indexStamp, ''),
    key,
  }));
  await connection.bridge.record(updates, references);
  return keys;
}
