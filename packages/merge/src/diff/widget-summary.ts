import { hasBlocks } from '../blocks/parse.ts';
import { humanize } from '../items/field-names.ts';
import { type Widget, widgetElements } from '../items/widgets.ts';
import { asMap } from '../values/keyed.ts';
import { listReader } from '../values/list.ts';
import { isRecord, sameValue } from '../versions.ts';
import { type SummaryEntry, type TitleOf, wordingChange } from './summary.ts';
import { summarizeText } from './text-summary.ts';
import { treeEdits } from './tree-edits.ts';

const VERBS = { added: 'Added', wrapped: 'Added', removed: 'Removed', unwrapped: 'Removed', moved: 'Moved' } as const;

const settingsOf = ({ settings }: Widget) => (isRecord(settings) ? asMap(settings) : new Map([['settings', settings]]));

export function summarizeWidgets(before: Widget[], after: Widget[], titleOf: TitleOf): SummaryEntry[] {
  return treeEdits(before, after, listReader(widgetElements)).flatMap((edit): SummaryEntry[] => {
    const name = `widget ${edit.node.index + 1} (${humanize(edit.node.value.type)})`;
    if (edit.kind !== 'edited') {
      const verb = VERBS[edit.kind];
      return [{ kind: verb.toLowerCase() as Lowercase<typeof verb>, text: `${verb} ${name}` }];
    }
    const [old, current] = [settingsOf(edit.old.value), settingsOf(edit.node.value)];
    const changed = [...new Set([...current.keys(), ...old.keys()])].filter(
      (key) => !sameValue(old.get(key), current.get(key)),
    );
    return changed.flatMap((key): SummaryEntry[] => {
      const [was = '', is = ''] = [old.get(key), current.get(key)].map((value) =>
        typeof value === 'string' ? value : JSON.stringify(value),
      );
      const parts = hasBlocks(was) && hasBlocks(is) ? summarizeText(was, is, titleOf, false) : [];
      if (parts.length > 0) return parts.map((part) => ({ ...part, text: `${part.text} in ${name}` }));
      const text = `Changed the ${humanize(key).toLowerCase()} of ${name}`;
      return [{ kind: 'field', text, ...wordingChange(was, is, titleOf) }];
    });
  });
}
