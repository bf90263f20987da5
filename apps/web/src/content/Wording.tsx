import { useState } from 'react';
import { withIndexKeys } from '../parts/wording.ts';
import { folded, type Mark, marksOf, type ShownSide } from './marks.ts';
import './content.css';

function Unchanged({ text, start, end }: { text: string; start: boolean; end: boolean }) {
  const [isOpen, setOpen] = useState(false);
  const ends = folded(text, { start, end });
  if (isOpen || !ends) return text;
  return (
    <>
      {ends[0]}{' '}
      <button type="button" className="fold" onClick={() => setOpen(true)}>
        … more …
      </button>{' '}
      {ends[1]}
    </>
  );
}

/** One side of a comparison, with its own words marked and long unchanged stretches folded. */
export function Wording({ marks, side, code }: { marks: Mark[]; side: ShownSide; code?: boolean }) {
  const runs = marksOf(marks, side);
  return (
    <div className="wording" data-code={code} dir="auto">
      {withIndexKeys(runs).map(([at, { mark, text }]) => {
        if (mark === 'added') return <ins key={at}>{text}</ins>;
        if (mark === 'removed') return <del key={at}>{text}</del>;
        return <Unchanged key={at} text={text} start={at > 0 || runs.length === 1} end={at < runs.length - 1} />;
      })}
    </div>
  );
}
