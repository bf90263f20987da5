import { groupBy, type Item, type Profiles } from '@galley/content';
import { type Element, forgetRepeatedIds } from '../documents/adapter.ts';
import { Builder } from '../documents/builder.ts';
import type { TreeNode } from '../tree/node.ts';
import { sameValue } from '../versions.ts';
import { type SummaryEntry, shorten, type TitleOf, withTitles, wordingChange } from './summary.ts';
import { treeEdits } from './tree-edits.ts';

const MAX_NAMES = 60;
const MAX_VALUE = 200;

/** The edits in page builders' documents, by the field that holds each. A field that is derived from one has none. */
export function summarizeDocuments(
  before: Item,
  after: Item,
  titleOf: TitleOf,
  profiles: Profiles,
): Map<string, SummaryEntry[]> {
  const summaries = new Map<string, SummaryEntry[]>();
  const told: unknown[] = [];
  for (const builder of Builder.allOf(profiles)) {
    const [was, is] = [builder.storedIn(before), builder.storedIn(after)];
    if (sameValue(was, is) || summaries.has(builder.field)) continue;
    const [old, current] = [builder.read(was), builder.read(is)];
    if (!old || !current) continue;
    forgetRepeatedIds(old, current);

    const { label, collected } = builder.document;
    const edits = summarizeElements(old, current, builder, titleOf);
    if (edits.length === 0) edits.push({ kind: 'restyled', text: 'Saved the layout again' });
    const entries = label ? edits.map((edit) => ({ ...edit, text: `${label}: ${edit.text}` })) : edits;
    // Publishing makes the draft the same as the page, which is no second edit.
    summaries.set(builder.field, told.some((other) => sameValue(other, is)) ? [] : entries);
    told.push(is);
    if (builder.isCopiedTo(before) && builder.isCopiedTo(after)) summaries.set('content', []);
    if (collected) summaries.set(`meta.${collected.postMeta}`, []);
  }
  return summaries;
}

function summarizeElements(before: Element[], after: Element[], builder: Builder, titleOf: TitleOf): SummaryEntry[] {
  const labelOf = (node: TreeNode<Element>) => builder.labelOf(node, (text) => withTitles(text, titleOf));
  const destinationOf = ({ parent, index }: TreeNode<Element>): string => {
    const [previous, next] = [parent?.children[index - 1], parent?.children[index + 1]];
    if (previous) return `after ${labelOf(previous)}`;
    return next ? `before ${labelOf(next)}` : `into an empty ${builder.nameOf(parent?.type || 'page').toLowerCase()}`;
  };
  return treeEdits(before, after, builder.reader).flatMap((edit): SummaryEntry[] => {
    const label = labelOf(edit.node);
    if (edit.kind === 'edited') return editsOf(edit.old.value, edit.node.value, label, builder, titleOf);
    if (edit.kind === 'moved') return [{ kind: 'moved', text: `Moved ${label} ${destinationOf(edit.node)}` }];
    if (edit.kind === 'added' || edit.kind === 'wrapped') return [{ kind: 'added', text: `Added ${label}` }];
    return [{ kind: 'removed', text: `Removed ${label}${edit.kind === 'unwrapped' ? ', and kept what it held' : ''}` }];
  });
}

function editsOf(old: Element, current: Element, label: string, builder: Builder, titleOf: TitleOf): SummaryEntry[] {
  const entries: SummaryEntry[] = [];
  const [before = '', after = ''] = [old, current].map((element) => builder.textsOf(element).join('\n'));
  if (old.type !== current.type)
    entries.push({ kind: 'converted', text: `Turned ${builder.nameOf(old.type)} into ${label}` });
  if (before !== after)
    entries.push({ kind: 'wording', text: `Updated ${label}`, ...wordingChange(before, after, titleOf) });
  if (old.type !== current.type) return entries;

  // Formatting that came or went with words is part of the wording.
  const settingsOf = (element: Element) =>
    groupBy(
      builder.settingsOf(element).filter(({ role }) => before === after || role !== 'wording'),
      ({ name }) => name,
    );
  const [was, is] = [settingsOf(old), settingsOf(current)];
  const changed = [...new Set([...was.keys(), ...is.keys()])].filter((name) => !sameValue(was.get(name), is.get(name)));
  const [first] = changed;
  if (first === undefined) return entries;
  const valueIn = (settings: typeof was) =>
    shorten(withTitles((settings.get(first) ?? []).map(({ value }) => value).join(', '), titleOf), MAX_VALUE);
  const repoints = changed.some((name) => (is.get(name) ?? was.get(name))?.[0]?.role === 'subject');
  entries.push({
    kind: repoints ? 'field' : 'restyled',
    text: `${repoints ? 'Changed' : 'Restyled'} ${label} (${shorten(changed.join(', '), MAX_NAMES)})`,
    ...(changed.length === 1 && { before: valueIn(was), after: valueIn(is) }),
  });
  return entries;
}
