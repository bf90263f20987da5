import { counted, type OutputOf } from '@galley/sync';
import { paint, usesColour, withoutControlCodes } from '../terminal.ts';
import { CHANGE_COLOURS, warningLines } from './changes.ts';

type Entry = OutputOf<'diff'>['items'][number]['summary'][number];

const CONTEXT = 60;
const LONGEST = 400;

const oneLine = (text: string): string => text.replace(/\s+/g, ' ');
export const clipped = (text: string): string =>
  text.length > LONGEST ? `${text.slice(0, LONGEST).toWellFormed()}…` : text;

/** In colour, or as `git diff --word-diff` marks it. */
function markedWords(words: NonNullable<Entry['words']>): string {
  return words
    .map(({ mark, text }, at) => {
      const flat = oneLine(text);
      if (mark === 'removed')
        return usesColour() ? paint(['red', 'strikethrough'], flat) : `[-${withoutControlCodes(flat)}-]`;
      if (mark === 'added')
        return usesColour() ? paint(['green', 'underline'], flat) : `{+${withoutControlCodes(flat)}+}`;
      if (flat.length <= CONTEXT * 2) return withoutControlCodes(flat);
      return withoutControlCodes(
        `${at === 0 ? '' : flat.slice(0, CONTEXT)}…${at === words.length - 1 ? '' : flat.slice(-CONTEXT)}`.toWellFormed(),
      );
    })
    .join('');
}

function entryLines({ text, words, before, after }: Entry): string[] {
  const detail = words
    ? [markedWords(words)]
    : [
        ...(before ? [paint('red', `- ${clipped(oneLine(before))}`)] : []),
        ...(after ? [paint('green', `+ ${clipped(oneLine(after))}`)] : []),
      ];
  return [`  ${withoutControlCodes(text)}`, ...detail.map((line) => `    ${line}`)];
}

export function diffView({ from, to, total, items, warnings }: OutputOf<'diff'>): string[] {
  return [
    ...items.flatMap(({ title, path, change, summary }) => [
      `${paint(CHANGE_COLOURS[change], change)} ${paint('bold', oneLine(title))} ${paint('dim', path)}`,
      ...summary.filter(({ kind }) => kind !== 'created' && kind !== 'deleted').flatMap(entryLines),
      '',
    ]),
    withoutControlCodes(
      total === 0
        ? `No differences from ${from} to ${to}.`
        : `${counted(total, 'item')} from ${from} to ${to}${items.length < total ? `, of which ${items.length} are shown` : ''}.`,
    ),
    ...warningLines(warnings),
  ];
}
