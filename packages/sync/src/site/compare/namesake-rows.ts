import { groupBy } from '@galley/content';
import { hasParts } from '../../branch/row-parts.ts';
import type { Comparison } from './comparison.ts';
import type { ItemState } from './item-state.ts';
import { ownersOf } from './row-parts.ts';

/**
 * A row that was matched by its title alone, such as a form, is the branch's only if its parts are too. Otherwise it and
 * all its parts count as changed on both sides, so that no apply or commit mixes the fields of two forms.
 */
export function markNamesakeRows(comparison: Comparison): void {
  const { items, connection } = comparison;
  const unbased = [...items.values()].filter(({ section, base }) => section.kind === 'table' && !base?.exported);
  const isMatched = ({ reference, live, branch }: ItemState) =>
    live && branch && hasParts(connection.profiles, reference);
  const matched = new Set(unbased.filter(isMatched).map(({ reference }) => reference));
  if (matched.size === 0) return;

  const ownerOf = (item: ItemState) => ownersOf(comparison, item).find((owner) => matched.has(owner));
  for (const [owner, parts] of groupBy(unbased, ownerOf)) {
    const members = owner === undefined ? [] : [items.get(owner) as ItemState, ...parts];
    if (members.some(({ status }) => status !== 'clean')) for (const member of members) member.status = 'both';
  }
}
