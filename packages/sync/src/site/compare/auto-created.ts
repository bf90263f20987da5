import { type Item, navigationSection } from '@galley/content';
import type { Comparison } from './comparison.ts';
import type { ItemState } from './item-state.ts';

/** Takes out of the comparison, and returns, what WordPress made by itself and nothing uses. */
export function setAsideAutoCreated({ items, branch }: Comparison): ItemState[] {
  const blank = [...items.values()].filter(
    ({ read, status, base }) => read?.blank && status === 'uncommitted' && !base?.exported,
  );
  const needed = new Set(blank.length > 0 ? [...items.values()].flatMap(({ read }) => read?.needs ?? []) : []);
  const unattended = blank.filter(({ reference }) => !needed.has(reference));
  const coming = [...(unattended.length > 0 ? items.values() : [])]
    .filter(({ section, object, status }) => section === navigationSection && !object && status === 'unapplied')
    .map(({ reference }) => branch.snapshot.itemIfValid(reference) ?? {});
  return unattended.filter((item) => {
    // A navigation block that names no menu shows the newest one, so a fallback would hide the menu that arrives.
    const hides = ({ date, status }: Item) => status === 'publish' && String(date) <= String(item.object?.date);
    if (item.section !== navigationSection || !coming.some(hides)) return items.delete(item.reference);
    item.status = 'unapplied';
    return false;
  });
}
