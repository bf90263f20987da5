import { parse } from '@wordpress/block-serialization-default-parser';
import { applyEdits, clash, type Edit } from './edits.ts';
import { LANGUAGES, type Language } from './languages.ts';
import { markupOf } from './markup.ts';
import { galley } from './mergers.ts';
import { descendants, PageMaker, part } from './page.ts';
import { Editor } from './pairs.ts';
import { Random } from './random.ts';

export interface Timing {
  blocks: number;
  /** Milliseconds. */
  merge: number;
  /** For WordPress's parser to read the three versions. */
  parse: number;
}

/** The fastest run is the one that other work disturbed least. */
function bestTime(work: () => unknown): number {
  const times = Array.from({ length: 21 }, () => {
    const start = performance.now();
    work();
    return performance.now() - start;
  });
  return Math.min(...times);
}

/** Times the merge of a page of about this many blocks, with ten edits on each side. */
export function timeMerge(blocks: number): Timing {
  const maker = new PageMaker(new Random(blocks), LANGUAGES[0] as Language);
  const page = part('page');
  for (let count = 0; count < blocks; ) {
    const section = maker.page(1, 1);
    page.children.push(...section.children);
    count += descendants(section).length;
  }
  const edits = () => new Editor(maker, page, true).edits(10);
  let sides: Edit[][];
  do sides = [edits(), edits()];
  while (clash(sides.flat()));
  const [base = '', ours = '', theirs = ''] = [[], ...sides].map((edits) => markupOf(applyEdits(page, edits), ' '));
  // WordPress meets numbers where the repository has tokens.
  const stored = [base, ours, theirs].map((markup) => markup.replace(/\{\{@id:[^{}]*\}\}/g, '7'));
  return {
    blocks: descendants(page).length,
    merge: bestTime(() => galley({ base, ours, theirs })),
    parse: bestTime(() => stored.map(parse)),
  };
}
