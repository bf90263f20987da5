import { diffLines, diffWordsWithSpace } from 'diff';
import { keyed } from '../parts/wording.ts';
import './content.css';

export interface Mark {
  mark: 'same' | 'removed' | 'added';
  text: string;
}

// Past this many edits the texts have little in common, and the search would hold up the page.
const LIMIT = { maxEditLength: 2000 };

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

/** Changed words with only a space between them read better as one mark. */
function joined(marks: Mark[]): Mark[] {
  const runs: Mark[] = [];
  for (const [at, { mark, text }] of marks.entries()) {
    const last = runs.at(-1);
    if (last && (last.mark === mark || (text === ' ' && marks[at + 1]?.mark === last.mark))) last.text += text;
    else runs.push({ mark, text });
  }
  return runs;
}

/** One side of a comparison, with its own words marked. */
export function Wording({ marks, side, code }: { marks: Mark[]; side: 'before' | 'after'; code?: boolean }) {
  const [Marked, hidden] = side === 'before' ? (['del', 'added'] as const) : (['ins', 'removed'] as const);
  return (
    <div className="wording" data-code={code} dir="auto">
      {keyed(joined(marks.filter(({ mark }) => mark !== hidden))).map(([key, { mark, text }]) =>
        mark === 'same' ? text : <Marked key={key}>{text}</Marked>,
      )}
    </div>
  );
}
