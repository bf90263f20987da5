import { sectionOf } from '@galley/content';
import { readItemIfValid, referencesIfValid } from '../../branch/snapshot.ts';
import type { Comparison } from './comparison.ts';
import { type ItemState, isUntouched } from './item-state.ts';
import { itemsMentioning, storedVersionOf } from './stored-uses.ts';
import { takeAsUnedited } from './unedited.ts';

/**
 * Once a picture is deleted for good, a page that shows it exports with a bare ID. Nobody has edited that page. It is
 * written again if the picture comes back.
 */
export async function discountLostReferences(comparison: Comparison): Promise<void> {
  const { items, branch, lookup } = comparison;
  const isGone = (need: string) => sectionOf(need) && !lookup.objects.has(need) && lookup.idOf(need) === undefined;
  await comparison.read(usersOfReturning(comparison), false);
  const affected: ItemState[] = [];
  for (const item of items.values()) {
    const { reference, base, read, problem, live } = item;
    if (!read || problem || !base || live === base.exported || !isUntouched(item)) continue;
    const stored = readItemIfValid(branch, reference, storedVersionOf(branch, item));
    const lost = [...referencesIfValid(reference, stored)].filter(isGone);
    if (lost.length === 0) continue;
    item.base = { ...base, unresolved: [...new Set([...(base.unresolved ?? []), ...lost])] };
    affected.push(item);
  }
  await takeAsUnedited(comparison, affected);
}

/** The unread items that name something which was deleted here, and which the branch brings back under a new ID. */
function usersOfReturning({ items, branch }: Comparison): ItemState[] {
  const isReturning = ({ object, row, base, branch }: ItemState) =>
    !object && row?.id === '' && branch !== undefined && base !== undefined && base.applied === undefined;
  const returning = [...items.values()].filter(isReturning).map(({ reference }) => reference);
  const unread = [...items.values()].filter((item) => !item.read && isUntouched(item));
  return [...itemsMentioning(branch, unread, returning)].map(([item]) => item);
}
