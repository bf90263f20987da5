import { entityOf, pathOf } from '@galley/content';
import type { Comparison } from '../../site/compare/comparison.ts';
import type { ItemState } from '../../site/compare/item-state.ts';
import { readAnyItems } from '../../site/compare/unmanaged.ts';
import { listSections } from '../../site/connection/connection.ts';
import type { RestoreEntry } from '../../state/restore-points.ts';
import type { Plan } from './plan.ts';

/** Trashing the front page also turns the site back to showing its latest posts. */
const FOLLOWERS: Record<string, string> = { 'configuration/page_on_front': 'configuration/show_on_front' };

/** What WordPress may change when the plan's removals are made: it takes a term off its posts, for one. */
export async function itemsAffectedByRemovals(comparison: Comparison, { uses }: Plan): Promise<ItemState[]> {
  const users = new Set(uses.map(({ user }) => user));
  const followers = await readAnyItems(
    comparison,
    [...users].flatMap(({ reference }) => FOLLOWERS[reference] ?? []),
  );
  return [...new Set([...users, ...followers])].filter(({ problem }) => !problem);
}

/** The entries, with the fingerprint that each bystander was left with, and without those that came to no harm. */
export async function recordSideEffects(
  { connection, lookup }: Comparison,
  { uses }: Plan,
  bystanders: ItemState[],
  entries: RestoreEntry[],
): Promise<RestoreEntry[]> {
  const listed = await listSections(connection, [...new Set(bystanders.map(({ section }) => section))]);
  const prints = new Map(
    [...listed].map(([section, all]) => [section, new Map(all.map((one) => [one.id, one.fingerprint]))]),
  );
  // A term comes back under a new ID, which whatever names it has to be given.
  const namesTerm = new Set(uses.flatMap(({ used, user }) => (entityOf(used.section) === 'term' ? user : [])));
  const byReference = new Map(bystanders.map((item) => [item.reference, item]));
  return entries.flatMap((entry) => {
    const item = byReference.get(entry.reference);
    if (!item) return entry;
    const before = lookup.objects.get(item.reference);
    const leftAs = prints.get(item.section)?.get(before?.id ?? '') ?? '';
    return entry.bystander && leftAs === before?.fingerprint && !namesTerm.has(item) ? [] : { ...entry, leftAs };
  });
}

/** Whether nobody has touched a bystander since the apply. If somebody has, their version stays. */
export function isUnchangedSinceApply(
  { context }: Comparison,
  item: ItemState,
  { leftAs, bystander }: RestoreEntry,
): boolean {
  const isSame = leftAs === (item.object?.fingerprint ?? '');
  if (!isSame && bystander && leftAs !== undefined) {
    const message =
      'WordPress changed it when the apply removed something that it used. It has been edited since, so it stays as it is.';
    context.warnings.add('not_restored', message, pathOf(item.reference));
  }
  return isSame;
}
