import { scanJsonDocument } from '@galley/content';
import { hasBlocks, parseBlocks } from '../blocks/parse.ts';
import { diffSequences } from '../sequence/align.ts';
import { openJson, plainJson, stringIn } from '../values/json-text.ts';
import { summarizeBlocks } from './block-summary.ts';
import { plainWording, type SummaryEntry, type TitleOf, withTitles, wordingChange } from './summary.ts';

/** The edits in a long text, by the kind of text that it is. `code` keeps what looks like tags. */
export function summarizeText(before: string, after: string, titleOf: TitleOf, code: boolean): SummaryEntry[] {
  if (scanJsonDocument(before) && scanJsonDocument(after)) return summarizeJson(before, after, [], titleOf);
  const [old, current] = hasBlocks(before) || hasBlocks(after) ? [parseBlocks(before), parseBlocks(after)] : [];
  if (old && current) return summarizeBlocks(old.children, current.children, titleOf);

  const [oldLines = [], lines = []] = [before, after].map((text) => (text === '' ? [] : text.split(/\r?\n/)));
  return diffSequences(oldLines, lines).flatMap(({ start, end, from, to }): SummaryEntry[] => {
    const [removed, added] = [oldLines.slice(start, end).join('\n'), lines.slice(from, to).join('\n')];
    const read = (text: string) => (code ? text : plainWording(text, titleOf));
    const [was, is] = [read(removed), read(added)];
    if (start === end)
      return [{ kind: 'added', text: `Added ${lineRange(from, to)}`, after: code ? withTitles(is, titleOf) : is }];
    if (from === to)
      return [
        { kind: 'removed', text: `Removed ${lineRange(start, end)}`, before: code ? withTitles(was, titleOf) : was },
      ];
    if (was === is) return [{ kind: 'restyled', text: `Restyled ${lineRange(from, to)}` }];
    const text = `Updated ${code ? '' : 'wording in '}${lineRange(from, to)}`;
    return [{ kind: 'wording', text, ...wordingChange(was, is, titleOf) }];
  });
}

const lineRange = (start: number, end: number): string =>
  end - start > 1 ? `lines ${start + 1} to ${end}` : `line ${end}`;

function summarizeJson(
  before: string | undefined,
  after: string | undefined,
  path: string[],
  titleOf: TitleOf,
): SummaryEntry[] {
  if (before === after) return [];
  const [old, current] = [before, after].map((text) => {
    const container = openJson(text ?? '{}');
    const isMap = container?.type === 'object' || container?.parts.length === 0;
    return isMap ? new Map(container.parts.map(({ key, text }) => [key, text])) : undefined;
  });
  if (old && current) {
    const keys = [...new Set([...old.keys(), ...current.keys()])];
    return keys.flatMap((key) => summarizeJson(old.get(key), current.get(key), [...path, key], titleOf));
  }
  const [was = '', is = ''] = [before, after].map((text) => text && (stringIn(text) ?? plainJson(text)));
  const verb = before === undefined ? 'Set' : after === undefined ? 'Cleared' : 'Changed';
  return was === is
    ? []
    : [{ kind: 'field', text: `${verb} ${path.join(' › ') || 'the list'}`, ...wordingChange(was, is, titleOf) }];
}
