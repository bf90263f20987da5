import { mergeItem } from '@galley/merge';
import { parse } from '@wordpress/block-serialization-default-parser';
import { applyEdits, clash, type Edit } from './edits.ts';
import { LANGUAGES, type Language } from './languages.ts';
import { markupOf } from './markup.ts';
import { pageOf, REFERENCE } from './mergers.ts';
import { descendants, PageMaker, part } from './page.ts';
import { Editor } from './pairs.ts';
import { Random } from './random.ts';

/** Milliseconds of processor time. On a busy machine the clock would count against the longer task. */
interface Times {
  /** With the collection of garbage. */
  mean: number;
  fastest: number;
}

export interface Timing {
  blocks: number;
  merge: Times;
  /** For WordPress's parser to read the three versions. */
  parse: Times;
}

const [WARM_UPS, RUNS] = [20, 50];

function timesOf(work: () => unknown): Times {
  const times = Array.from({ length: WARM_UPS + RUNS }, () => {
    const start = process.cpuUsage();
    work();
    const { user, system } = process.cpuUsage(start);
    return (user + system) / 1000;
  }).slice(WARM_UPS);
  return { mean: times.reduce((sum, time) => sum + time) / RUNS, fastest: Math.min(...times) };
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
  const items = { base: pageOf(base), ours: pageOf(ours), theirs: pageOf(theirs) };
  return {
    blocks: descendants(page).length,
    merge: timesOf(() => mergeItem(REFERENCE, items)),
    parse: timesOf(() => stored.map(parse)),
  };
}
