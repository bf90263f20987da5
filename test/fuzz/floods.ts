// Takes 256 KB of each pattern through export, import, merge and diff, and prints the pattern first.
// Work that grows with the square of the text runs into the caps that floods.test.ts sets.
import { writeSync } from 'node:fs';
import { GalleyError } from '@galley/errors';
import { move, postRows } from '../../packages/content/src/site.fixture.ts';
import { diffItem, mergeItem } from '../../packages/merge/src/index.ts';
import { page } from '../../packages/merge/src/pages.fixture.ts';

const BYTES = 2 ** 18;
const IN_A_BLOCK = ['<!-- wp:paragraph --><p>', '</p><!-- /wp:paragraph -->'];

/** The text is the first part, a flood of the second, and then the third. */
const FLOODS: Record<string, [before: string, pattern: string, after?: string][]> = {
  blocks: [
    ...[
      '<!-- wp:a {',
      '<!-- wp:a {"a":"',
      '<!-- wp:a {"a":[',
      '<!-- wp:a -->',
      '<!-- /wp:a -->',
      '<!--',
      '<!-- wp:a {"id":7} /-->',
    ].map((pattern) => ['', pattern] as [string, string]),
    ['<!--', ' '],
    ['<!-- wp:a ', ' '],
    ['<!-- wp:', 'a'],
    ['<!-- wp:a {"a":"', '} ', '"} /-->'],
    ['<!-- wp:a {', '"id":7,', '"z":1} /-->'],
    ...['<', '<a ', '<a b="', '<b>', '&', ' ', 'word ', '語', '\n', ' data-id="7"'].map(
      (pattern) => [IN_A_BLOCK[0], pattern, IN_A_BLOCK[1]] as [string, string, string],
    ),
  ],
  shortcodes: [
    ['7', '['],
    ['7', '[gallery '],
    ['', '[[gallery id=7]'],
    ['[gallery id=7', ' ', ']'],
    ['[gallery id=7 ', 'a', ']'],
    ['[gallery id=7 a=', '\\', ']'],
    ['[gallery ids="', '7,', '"]'],
    ['[gallery ids="7', ' ', 'x"]'],
  ],
  serialized: [
    ['', 'a:1:{i:0;', '}'],
    ['a:99999999999:{', 'i:0;N;', '}'],
    ['s:1:"', '";'],
    ['s:', '9', ':"";'],
    ['N;', ' ', 'x'],
    ['a:1:{i:0;d:', '1', 'x;}'],
    ['https://stg.test ', ';s:1:"'],
  ],
  tokens: [
    ['', '{{@'],
    ['', '{{@id:'],
    ['', '{'],
    ['', 'https://stg.test'],
    ['', 'https://stg.test/wp-content/uploads/'],
    ['https://stg.test/', '?p=5'],
    ['https://stg.test', '\\'],
    ['', '/'],
    ['', '%25'],
  ],
};

/** A refusal is a fine answer, as long as it comes quickly. */
function attempt(work: () => unknown): void {
  try {
    work();
  } catch (error) {
    if (!(error instanceof GalleyError)) throw error;
  }
}

for (const [before, pattern, after = ''] of FLOODS[process.argv[2]]) {
  writeSync(1, `${JSON.stringify([before, pattern, after])}\n`);
  const half = pattern.repeat(BYTES / 2 / pattern.length);
  const texts = [half + half, `${half}${pattern}x${half}`, `y${half}${half}z`].map((text) => before + text + after);
  attempt(() => move(postRows({ content: texts[0] })));
  attempt(() => move(postRows({ meta: [['key', texts[0]]] })));
  const [base, ours, theirs] = texts.map((text) => page({ content: text.split('\n') }));
  attempt(() => mergeItem('pages/about', { base, ours, theirs }));
  attempt(() => diffItem('pages/about', base, ours, () => undefined));
}
writeSync(1, 'done\n');
