import { type SummaryEntry, shorten } from './summary.ts';

export interface CommittedItem {
  reference: string;
  title: string;
  change: 'added' | 'modified' | 'removed';
  summary: SummaryEntry[];
}

const SUBJECT = 72;
const LINE = 100;
const MAX_ITEMS = 20;
const MAX_EDITS = 5;
const VERBS = { added: 'Add', modified: 'Update', removed: 'Remove' };

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** `items` may be only the first few of the `total` that changed. */
export function commitMessage(items: CommittedItem[], total: number): string {
  const count = Math.max(total, items.length);
  const listed = items.slice(0, MAX_ITEMS);
  const body = listed.flatMap(linesOf);
  if (listed.length > 0 && count > listed.length) body.push(`And ${counted(count - listed.length, 'more item')}`);
  return [subjectOf(items, count), ...(body.length > 0 ? ['', ...body] : [])].join('\n');
}

function subjectOf(items: CommittedItem[], count: number): string {
  const [first, second] = items;
  if (!first) return `Update ${counted(count, 'item')}`;
  const alike = items.length === count && items.every(({ change }) => change === first.change);
  const verb = alike ? VERBS[first.change] : 'Update';
  const named = (title: string, room: number) => `“${shorten(title, room - 2)}”`;

  const [edit, ...others] = first.summary;
  const detailed = edit && `${shorten(first.title, SUBJECT)}: ${shorten(edit.text, SUBJECT)}`;
  if (count === 1 && first.change === 'modified' && detailed && others.length === 0 && detailed.length <= SUBJECT) {
    return detailed;
  }
  const rest = count === 1 ? '' : count === 2 && second ? named(second.title, 28) : counted(count - 1, 'more item');
  const ending = rest && ` and ${rest}`;
  return `${verb} ${named(first.title, SUBJECT - verb.length - 1 - ending.length)}${ending}`;
}

function linesOf({ reference, title, change, summary }: CommittedItem): string[] {
  const edits = change === 'modified' ? summary : [];
  const more = edits.length - MAX_EDITS;
  return [
    `${VERBS[change]} “${shorten(title, 60)}” (${shorten(reference, LINE)})`,
    ...edits.slice(0, MAX_EDITS).map(({ text }) => `- ${shorten(text, LINE)}`),
    ...(more > 0 ? [`- And ${counted(more, 'more edit')}`] : []),
  ];
}
