import type { MenuEntry } from '@galley/content';
import { fieldName } from '../items/field-names.ts';
import { entryLabel, menuReader, ownFields } from '../items/menu.ts';
import { sameValue } from '../versions.ts';
import { type SummaryEntry, type TitleOf, withTitles, wordingChange } from './summary.ts';
import { treeEdits } from './tree-edits.ts';

const VERBS = { added: 'Added', wrapped: 'Added', removed: 'Removed', unwrapped: 'Removed', moved: 'Moved' } as const;

export function summarizeMenu(before: MenuEntry[], after: MenuEntry[], titleOf: TitleOf): SummaryEntry[] {
  const titled = (reference: string) => titleOf(reference) ?? reference;
  const nameOf = (entry: MenuEntry) => withTitles(entryLabel(entry, titled), titleOf).replace(/^M/, 'm');
  const targetOf = ({ to, url = '' }: MenuEntry) => (typeof to === 'string' ? titled(to) : withTitles(url, titleOf));

  return treeEdits(before, after, menuReader).flatMap((edit): SummaryEntry[] => {
    const entry = edit.node.value;
    if (edit.kind !== 'edited') {
      const verb = VERBS[edit.kind];
      return [{ kind: verb.toLowerCase() as Lowercase<typeof verb>, text: `${verb} ${nameOf(entry)}` }];
    }
    const old = edit.old.value;
    const [was, is] = [ownFields(old), ownFields(entry)];
    const changed = Object.keys({ ...was, ...is }).filter((field) => !sameValue(was[field], is[field]));
    const aims = (field: string) => ['type', 'object', 'to', 'url'].includes(field);
    const entries: SummaryEntry[] = [];
    if (changed.includes('title')) {
      const titles = wordingChange(old.title ?? targetOf(old), entry.title ?? targetOf(entry), titleOf);
      entries.push({ kind: 'wording', text: `Renamed ${nameOf(old)}`, ...titles });
    }
    if (changed.some(aims)) {
      entries.push({
        kind: 'field',
        text: `Changed where ${nameOf(entry)} leads`,
        before: targetOf(old),
        after: targetOf(entry),
      });
    }
    for (const field of changed.filter((field) => field !== 'title' && !aims(field))) {
      entries.push({ kind: 'field', text: `Changed the ${fieldName(field).toLowerCase()} of ${nameOf(entry)}` });
    }
    return entries;
  });
}
