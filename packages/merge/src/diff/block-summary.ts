import { type Block, htmlOf, printBlocks } from '../blocks/block.ts';
import { blockLabel, blockReader, blockTitle, wordingOf } from '../blocks/block-reader.ts';
import { humanize } from '../items/field-names.ts';
import { pathOf, type TreeNode } from '../tree/node.ts';
import { openJson, plainJson, stringIn } from '../values/json-text.ts';
import {
  decodeEntities,
  plainWording,
  type SummaryEntry,
  shorten,
  type TitleOf,
  withTitles,
  wordingChange,
} from './summary.ts';
import { treeEdits } from './tree-edits.ts';

/** Attributes that are read, in blocks that the server renders. */
const WORDED = ['label', 'content', 'text', 'title', 'buttonText', 'placeholder'];
/** Attributes that say what a block shows. */
const SUBJECTS = ['id', 'ids', 'ref', 'mediaId', 'url', 'slug'];

const attributesOf = (block: Block): Map<string, string> =>
  new Map(openJson(block.attributes)?.parts.map(({ key, text }) => [key, text]));

function ownWording(block: Block): string {
  const attributes = attributesOf(block);
  const inAttributes = () => WORDED.flatMap((key) => stringIn(attributes.get(key) ?? '') ?? []).join(' ');
  return decodeEntities(wordingOf(block.closer || !block.opener ? htmlOf(block) : '') || wordingOf(inAttributes()));
}

function subjectOf(block: Block, titleOf: TitleOf): string {
  const attributes = attributesOf(block);
  const written =
    SUBJECTS.map((key) => attributes.get(key)).find(Boolean) ?? /\ssrc="([^"]*)"/.exec(block.head)?.[1] ?? '';
  return withTitles(stringIn(written) ?? written, titleOf);
}

const describe = (block: Block, titleOf: TitleOf): string =>
  plainWording(printBlocks([block]).replace(/<!--[^<]*?-->/g, ' '), titleOf) ||
  withTitles(ownWording(block), titleOf) ||
  subjectOf(block, titleOf);

export function summarizeBlocks(before: Block[], after: Block[], titleOf: TitleOf): SummaryEntry[] {
  return treeEdits(before, after, blockReader).flatMap((edit): SummaryEntry[] => {
    const { node } = edit;
    const [label, blockPath] = [blockLabel(node), pathOf(node)];
    const content = (key: 'before' | 'after') => {
      const wording = describe(node.value, titleOf);
      return wording ? { [key]: wording } : {};
    };
    switch (edit.kind) {
      case 'added':
        return [{ kind: 'added', text: `Added ${label}`, blockPath, ...content('after') }];
      case 'removed':
        return [{ kind: 'removed', text: `Removed ${label}`, blockPath, ...content('before') }];
      case 'wrapped':
        return [{ kind: 'added', text: `Wrapped blocks in ${label}`, blockPath }];
      case 'unwrapped':
        return [{ kind: 'removed', text: `Removed ${label} from around its blocks`, blockPath }];
      case 'moved':
        return [{ kind: 'moved', text: `Moved ${label} ${destinationOf(node)}`, blockPath, ...content('after') }];
      default:
        return editsOf(edit.old.value, node.value, label, titleOf).map((entry) => ({ ...entry, blockPath }));
    }
  });
}

function destinationOf({ parent, index }: TreeNode<Block>): string {
  const previous = parent?.children[index - 1];
  if (previous) return `to after ${blockLabel(previous)}`;
  return parent?.parent ? `to the start of ${blockLabel(parent)}` : 'to the top';
}

const tagsOf = (block: Block): string[] => htmlOf(block).match(/<[a-z][^<>]*>/gi) ?? [];
const linksOf = (block: Block): string =>
  Array.from(htmlOf(block).matchAll(/\shref="([^"]*)"/g), ([, to]) => to).join(', ');

function editsOf(old: Block, current: Block, label: string, titleOf: TitleOf): SummaryEntry[] {
  const entries: SummaryEntry[] = [];
  const [before, after] = [ownWording(old), ownWording(current)];
  const reworded = before !== after;
  const converted = old.name !== current.name;
  if (converted) entries.push({ kind: 'converted', text: `Turned ${blockTitle(old.name)} into ${label}` });
  if (reworded)
    entries.push({ kind: 'wording', text: `Updated wording in ${label}`, ...wordingChange(before, after, titleOf) });
  if (converted) return entries;

  const [was, is] = [subjectOf(old, titleOf), subjectOf(current, titleOf)];
  const [oldAttributes, attributes] = [attributesOf(old), attributesOf(current)];
  const changed = [...new Set([...oldAttributes.keys(), ...attributes.keys()])].filter(
    (key) => plainJson(oldAttributes.get(key) ?? 'null') !== plainJson(attributes.get(key) ?? 'null'),
  );
  const replaced = was !== is || changed.some((key) => SUBJECTS.includes(key));
  const settings = changed.filter((key) => !SUBJECTS.includes(key) && !(reworded && WORDED.includes(key)));
  if (replaced) entries.push({ kind: 'field', text: `Changed what ${label} points to`, before: was, after: is });
  if (settings.length > 0) {
    const names = shorten(settings.map((key) => humanize(key).toLowerCase()).join(', '), 80);
    entries.push({ kind: 'restyled', text: `Restyled ${label} (${names})` });
  }
  if (!replaced && linksOf(old) !== linksOf(current)) {
    const links = wordingChange(decodeEntities(linksOf(old)), decodeEntities(linksOf(current)), titleOf);
    entries.push({ kind: 'field', text: `Changed a link in ${label}`, ...links });
  }
  // Formatting that came or went with words is part of the wording.
  const restyled = reworded
    ? changed.length === 0 && old.opener && tagsOf(old)[0] !== tagsOf(current)[0]
    : entries.length === 0;
  if (restyled) entries.push({ kind: 'restyled', text: `Restyled ${label}` });
  return entries;
}
