import type { IndexUpdate } from '@galley/wordpress';
import type { Comparison } from './compare.ts';
import type { IndexState } from './index-rows.ts';
import type { ItemState } from './item-state.ts';

export type Update = IndexUpdate<IndexState>;

export function updateFor(item: ItemState, state: IndexState, base: string | undefined): Update {
  const { reference: key, section, object, row } = item;
  // A removed post, comment or account keeps its ID in the index, so that it can come back from the trash.
  const id = object?.id ?? (['post', 'comment', 'user'].includes(section.kind) ? row?.id : undefined) ?? '';
  return { key, kind: section.kind, id, fingerprint: object?.fingerprint ?? '', state, base };
}

/** Records what the comparison found to be in step, so that the next one need not read it again. */
export async function recordInStep(comparison: Comparison, further: Update[] = []): Promise<void> {
  const { items, branch, rules, connection, directory } = comparison;
  const commit = branch.head;
  if (commit === undefined) return;
  const updates = new Map(further.map((update) => [update.key, update]));
  const drop: string[] = [];
  const named = new Set(
    [...items.values()].flatMap(({ section, object }) => (object ? `${section.folder} ${object.id}` : [])),
  );

  for (const item of items.values()) {
    const { reference, section, base, row, object, live } = item;
    if (updates.has(reference)) continue;
    if (row && !object && named.has(`${section.folder} ${row.id}`)) {
      drop.push(reference);
    } else if (item.status === 'clean' && (live !== base?.exported || item.branch !== base?.applied)) {
      updates.set(
        reference,
        updateFor(item, { applied: item.branch, exported: live, commit, rules, secrets: base?.secrets }, ''),
      );
    } else if (base && item.read && live === base.exported && directory.objects.has(reference)) {
      const text = item.text !== undefined && live !== base.applied ? item.text : undefined;
      updates.set(reference, updateFor(item, { ...base, rules, pending: undefined, stale: undefined }, text));
    }
  }
  await connection.bridge.record([...updates.values()], drop);
}
