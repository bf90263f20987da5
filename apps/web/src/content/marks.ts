import { diffLines, diffWordsWithSpace } from 'diff';

export interface Mark {
  mark: 'same' | 'removed' | 'added';
  text: string;
}

/** An edited text alone also shows what was cut from it with nothing in its place, which it could not mark otherwise. */
export type ShownSide = 'before' | 'after' | 'alone';

// Past this many edits the texts have little in common, and the search would hold up the page.
const LIMIT = { maxEditLength: 2000 };
const FOLD_PAST = 480;
const CONTEXT = 140;

export function marksBetween(before: string, after: string, by: 'word' | 'line' = 'word'): Mark[] {
  const parts = by === 'word' ? diffWordsWithSpace(before, after, LIMIT) : diffLines(before, after, LIMIT);
  if (parts)
    return parts.map(({ added, removed, value }) => ({
      mark: added ? 'added' : removed ? 'removed' : 'same',
      text: value,
    }));
  return [
    { mark: 'removed', text: before },
    { mark: 'added', text: after },
  ];
}

/** Whether the edit that a mark belongs to, which goes on across single spaces, adds any text. */
function isReplaced(marks: Mark[], at: number): boolean {
  return [-1, 1].some((step) => {
    let next = at;
    while (marks[next]?.mark === 'removed' || (marks[next]?.mark === 'same' && marks[next]?.text === ' ')) next += step;
    return marks[next]?.mark === 'added';
  });
}

/** The marks of one side. Changed words with only a space between them read better as one. */
export function marksOf(all: Mark[], side: ShownSide): Mark[] {
  const hidden = side === 'before' ? 'added' : 'removed';
  const marks = all.filter(({ mark }, at) => mark !== hidden || (side === 'alone' && !isReplaced(all, at)));
  const runs: Mark[] = [];
  for (const [at, { mark, text }] of marks.entries()) {
    const last = runs.at(-1);
    if (last && (last.mark === mark || (text === ' ' && marks[at + 1]?.mark === last.mark))) last.text += text;
    else runs.push({ mark, text });
  }
  return runs;
}

/** What is left of a long unchanged stretch, which ends between words. Undefined for a short one. */
export function folded(text: string, keep: { start: boolean; end: boolean }): [start: string, end: string] | undefined {
  if (text.length <= FOLD_PAST) return undefined;
  return [
    keep.start ? text.slice(0, CONTEXT).replace(/\s\S*$/, '') : '',
    keep.end ? text.slice(-CONTEXT).replace(/^\S*\s/, '') : '',
  ];
}
