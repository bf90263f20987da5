import { importItem, type MetaRow, type PostRows, serialize, unserialize } from '@galley/content';
import { GalleyError } from '@galley/errors';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { move, postRows, source, target } from '../../packages/content/src/site.fixture.ts';
import { mergeItem } from '../../packages/merge/src/index.ts';
import { page } from '../../packages/merge/src/pages.fixture.ts';
import { mutationsOf, runs } from './mutations.ts';

const raw = mutationsOf(
  [
    'a:4:{s:3:"url";s:18:"https://stg.test/a";i:7;d:0.5;s:1:"7";b:1;s:2:"é";a:2:{i:0;N;i:1;i:-9223372036854775808;}}',
    'O:8:"stdClass":2:{s:1:"a";s:14:"a:1:{i:0;i:7;}";s:9:"__proto__";a:1:{s:4:"$raw";d:1.0E+25;}}',
    's:4:"i:7;";',
  ],
  [
    'a:',
    's:',
    'i:',
    'd:',
    'b:',
    'N;',
    'R:1;',
    'r:1;',
    ':',
    ';',
    '{',
    '}',
    '";',
    '+',
    '1e3',
    '0x1',
    'NAN',
    '99999999999',
  ],
);

const TAGS = ['$raw', '$rows', '$entries', '$object', '$int', '$float', '$serialized', '$local', '$other', 'a', '0'];
/** What a person might write by hand in a file. */
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { depthSize: 'small' },
    fc.constantFrom(null, true, 0, 1.5, 1e300, -1e21, '', '7', 'INF', '{{@id:pages/about}}', '{{@', 'O:1:"X":0:{}'),
    raw,
    fc.array(tie('value'), { maxLength: 3 }),
    fc.dictionary(fc.constantFrom(...TAGS), tie('value'), { maxKeys: 2, noNullPrototype: true }),
  ),
}));

it('opens only what it can write back', () => {
  fc.assert(
    fc.property(raw, (text) => {
      const opened = unserialize(text);
      fc.pre(opened !== undefined);
      expect(serialize(JSON.parse(JSON.stringify(opened.value)))).toBe(text);
    }),
    runs,
  );
});

it('takes any damaged value through its file and back, unless it holds a foreign object', () => {
  fc.assert(
    fc.property(raw, (text) => {
      fc.pre(!/O:\+?\d+:"(?!stdClass")/.test(text));
      const meta: MetaRow[] = [['key', text]];
      expect(move(postRows({ meta }), { to: source }).rows.meta).toEqual(meta);
    }),
    runs,
  );
});

it('turns any JSON into rows or a clear refusal, and never into a foreign object', () => {
  fc.assert(
    fc.property(value, (key) => {
      let rows: PostRows;
      try {
        rows = importItem('pages/about', page({ meta: { key } }), target).rows as PostRows;
      } catch (error) {
        expect(error).toBeInstanceOf(GalleyError);
        return;
      }
      for (const [, stored] of rows.meta) expect(stored ?? '').not.toMatch(/^O:1:"X"|i:\d+;O:1:"X"/);
    }),
    runs,
  );
});

it('merges any three values, to the same from either side', () => {
  fc.assert(
    fc.property(value, value, value, (...values) => {
      const [base, ours, theirs] = values.map((key) => page({ meta: { key } }));
      const merged = mergeItem('pages/about', { base, ours, theirs });
      const swapped = mergeItem('pages/about', { base, ours: theirs, theirs: ours });
      expect(swapped.conflicts).toHaveLength(merged.conflicts.length);
      if (merged.conflicts.length === 0) expect(swapped.item).toEqual(merged.item);
    }),
    runs,
  );
});
