import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { meaningOf } from './markup.ts';
import { galley, gitMergeFile, type Merger, wholeField } from './mergers.ts';
import { type Pair, pairFor } from './pairs.ts';
import { timeMerge } from './scaling.ts';

type Outcome = 'correct' | 'stopped' | 'wrong';

const LEAST_MERGED = 0.99;
/** Four times the blocks would take sixteen times as long if the merge were quadratic. */
const MOST_GROWTH = 8;

const { values } = parseArgs({
  options: {
    pairs: { type: 'string', default: '2000' },
    from: { type: 'string', default: '1' },
    disguised: { type: 'boolean' },
    long: { type: 'boolean' },
    alone: { type: 'boolean' },
  },
});
const [count, from] = [Number(values.pairs), Number(values.from)];
if (!Number.isInteger(count) || !Number.isInteger(from) || count < 1) {
  console.error('Usage: npx tsx bench/merge/run.ts [--pairs COUNT] [--from SEED] [--long] [--disguised] [--alone]');
  process.exit(2);
}

function judge(pair: Pair, merge: Merger): Outcome {
  const merged = merge(pair);
  if (merged === undefined) return 'stopped';
  const isRight = merged === pair.right || (pair.right !== undefined && meaningOf(merged) === meaningOf(pair.right));
  return isRight ? 'correct' : 'wrong';
}

const folder = mkdtempSync(join(tmpdir(), 'galley-bench-'));
const others = { 'Whole field': wholeField, 'git merge-file': gitMergeFile(folder) };
const mergers = { Galley: galley, ...(!values.alone && others) };
const tallies = Object.entries(mergers).map(([name, merge]) => ({ name, merge, correct: 0, stopped: 0, wrong: 0 }));
const misses: string[] = [];
let mergeable = 0;
try {
  for (let seed = from; seed < from + count; seed++) {
    const pair = pairFor(seed, values);
    if (pair.right !== undefined) mergeable++;
    for (const tally of tallies) {
      const outcome = judge(pair, tally.merge);
      tally[outcome]++;
      if (tally.merge !== galley || outcome === (pair.right === undefined ? 'stopped' : 'correct')) continue;
      misses.push(
        `  ${outcome}: seed ${seed}, ${pair.edits.ours.join(' + ')} against ${pair.edits.theirs.join(' + ')}`,
      );
    }
  }
} finally {
  rmSync(folder, { recursive: true });
}

const share = (part: number, whole: number) => `${((100 * part) / whole).toFixed(2)}% (${part})`;
console.log(`${count} generated pairs of edits from seed ${from}, of which ${count - mergeable} clash.`);
console.table(
  Object.fromEntries(
    tallies.map(({ name, correct, stopped, wrong }) => [
      name,
      {
        correct: share(correct, count),
        stopped: share(stopped, count),
        wrong: share(wrong, count),
        'correct, of those that do not clash': share(correct, mergeable),
      },
    ]),
  ),
);
if (misses.length > 0) console.log(`Where Galley missed:\n${misses.join('\n')}`);

const [small, large] = [timeMerge(2000), timeMerge(8000)];
for (const { blocks, merge, parse } of [small, large]) {
  const figure = (run: 'mean' | 'fastest') =>
    `${run} ${merge[run].toFixed(1)} ms, ${(merge[run] / parse[run]).toFixed(1)} times WordPress's parse`;
  console.log(`A merge of ${blocks} blocks: ${figure('mean')}; ${figure('fastest')}.`);
}
console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0]?.model}.`);

const [{ correct, wrong }] = tallies as [(typeof tallies)[number]];
const failures = [
  wrong > 0 && `${wrong} merged wrongly`,
  correct < LEAST_MERGED * mergeable && `under ${100 * LEAST_MERGED}% of the pairs that do not clash merged`,
  large.merge.mean > MOST_GROWTH * small.merge.mean && 'time grows faster than the page',
].filter(Boolean);
if (failures.length > 0) {
  console.error(`Targets missed: ${failures.join('; ')}.`);
  process.exitCode = 1;
}
