import type { IndexUpdate as BridgeIndexUpdate } from '@galley/wordpress';
import type { IndexState } from '../../state/index-rows.ts';
import { claimSite } from './clones/clone.ts';
import type { Comparison } from './comparison.ts';
import { type ItemState, isUntouched } from './item-state.ts';

export type IndexUpdate = BridgeIndexUpdate<IndexState>;

export function indexUpdateFor(item: ItemState, state: IndexState, base: string | undefined): IndexUpdate {
  const { reference: key, section, object, row, formerId } = item;
  // A removed post, comment, account or row keeps its ID in the index, so that it can come back as the same one.
  const id =
    object?.id ??
    (['post', 'comment', 'user', 'table'].includes(section.kind) ? (row?.id ?? formerId) : undefined) ??
    '';
  return { key, kind: section.kind, id, fingerprint: object?.fingerprint ?? '', state, base };
}

/** Records what the comparison found to be in step, so that the next one need not read it again. */
export async function updateIndex(comparison: Comparison, further: IndexUpdate[] = []): Promise<void> {
  const { items, branch, connection, baseline } = comparison;
  if (branch.head === undefined) return;
  const updates = new Map(further.map((update) => [update.key, update]));
  const drop = [...baseline.moved].flatMap(([key, { from }]) => (items.has(key) ? from : []));
  const named = new Set(
    [...items.values()].flatMap(({ section, object }) => (object ? `${section.folder} ${object.id}` : [])),
  );
  const commits = new Set([...baseline.rows.values()].map(({ state }) => state.commit));
  const onBranch = branch.repository.inHistory(branch.head, commits);

  for (const item of items.values()) {
    const { reference, section, row, object } = item;
    if (updates.has(reference)) continue;
    const isSuperseded = row && !object && named.has(`${section.folder} ${row.id}`);
    const update = isSuperseded ? undefined : updateInStep(comparison, item, !row || onBranch.has(row.state.commit));
    if (isSuperseded) drop.push(reference);
    if (update) updates.set(reference, update);
  }
  await connection.bridge.record([...updates.values()], drop);
  await claimSite(connection);
}

function updateInStep(
  { indexStamp, rules }: Comparison,
  item: ItemState,
  isOnBranch: boolean,
): IndexUpdate | undefined {
  const { base, live, status } = item;
  // A picture that only lacks its file is unapplied, and still needs a base in case the branch removes it.
  if ((status === 'clean' || live === item.branch) && (live !== base?.exported || item.branch !== base?.applied))
    return indexUpdateFor(item, { applied: item.branch, exported: live, ...indexStamp, secrets: base?.secrets }, '');
  if (!base) return undefined;
  const text = base.exported === base.applied ? undefined : item.text;
  const isRehomed = status === 'clean' && !isOnBranch;
  if (isRehomed || (item.read && live === base.exported))
    return indexUpdateFor(
      item,
      { ...base, ...(isRehomed ? indexStamp : { rules }), pending: undefined, stale: undefined },
      text,
    );
  if (!item.unsaved) return undefined;
  return indexUpdateFor(item, isUntouched(item) && !item.read ? base : { ...base, stale: true }, text);
}
