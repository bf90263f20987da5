import { parseArgs } from 'node:util';
import { groupBy } from '@galley/content';
import type { Edit } from '../edits.ts';
import { judge, type Outcome } from './judge.ts';
import { layoutPairFor } from './pairs.ts';
import { realPagesIn } from './real-pages.ts';

const LEAST_MERGED = 0.99;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { pairs: { type: 'string', default: '700' }, from: { type: 'string', default: '1' } },
});
const [count, from, [folder]] = [Number(values.pairs), Number(values.from), positionals];
const pages = folder ? realPagesIn(folder) : [];
if (!Number.isInteger(count) || !Number.isInteger(from) || count < 1 || from < 0 || (folder && pages.length === 0)) {
  console.error(
    "Usage: npx tsx bench/merge/builders/run.ts [--pairs COUNT] [--from SEED] [FOLDER with builders' exports]",
  );
  process.exit(2);
}

const results: { builder: string; outcome: Outcome; clashes: boolean }[] = [];
const named = (edits: Edit[]) => edits.map(({ name }) => name).join(' + ');
for (let seed = from; seed < from + count; seed++) {
  const pair = layoutPairFor(seed, pages);
  const [builder, outcome, clashes] = [pair.format.name, judge(pair), pair.right === undefined];
  results.push({ builder, outcome, clashes });
  if (outcome !== (clashes ? 'stopped' : 'correct'))
    console.log(`${outcome}: seed ${seed}, ${builder}, ${named(pair.edits.ours)} against ${named(pair.edits.theirs)}`);
}

function tally(some: typeof results) {
  const of = (outcome: Outcome) => some.filter((result) => result.outcome === outcome).length;
  const mergeable = some.filter(({ clashes }) => !clashes).length;
  return { pairs: some.length, 'do not clash': mergeable, merged: of('correct'), wrong: of('wrong') };
}

const total = tally(results);
const rows = [...groupBy(results, ({ builder }) => builder)].map(([builder, some]) => {
  const real = pages.filter(({ format }) => format.name === builder);
  return [builder, { ...(folder && { pages: real.length }), ...tally(some) }];
});
console.table({ ...Object.fromEntries(rows), All: total });
const share = total.merged / total['do not clash'];
console.log(`${(100 * share).toFixed(2)}% of the pairs that do not clash merged, and ${total.wrong} merged wrongly.`);
if (total.wrong > 0 || share < LEAST_MERGED) process.exitCode = 1;
