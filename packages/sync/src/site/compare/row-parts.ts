import { groupBy } from '@galley/content';
import { ownerOfRow } from '../../branch/row-parts.ts';
import { readItemIfValid } from '../../branch/snapshot.ts';
import type { Comparison } from './comparison.ts';
import type { ItemState } from './item-state.ts';

/** The rows that an item is a part of: on the site, and on the branch or else where it was last applied from. */
export function ownersOf({ items, branch, connection: { profiles } }: Comparison, item: ItemState): string[] {
  const { reference, section, read, base } = item;
  const table = section.kind === 'table' ? profiles.tables.get(section.type)?.table.belongsTo?.table : undefined;
  if (table === undefined) return [];
  const onSite = read?.needs.find((need) => items.get(need)?.section.type === table);
  const stored = () => readItemIfValid(branch, reference, item.branch ?? base?.applied);
  return [onSite, ownerOfRow(profiles, reference, stored)].filter((owner) => owner !== undefined);
}

/** The parts that have changed on either side, by the row that they belong to. Whoever chooses a form means its fields too. */
export function changedParts(comparison: Comparison): Map<string | undefined, ItemState[]> {
  const changed = [...comparison.items.values()].filter(({ status }) => status !== 'clean');
  return groupBy(changed, (item) => ownersOf(comparison, item)[0]);
}
