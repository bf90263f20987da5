import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { MenuRows } from './items/menu.ts';
import type { MetaRow } from './items/meta.ts';
import { move, postRows, source, target } from './site.fixture.ts';

const RUNS = { seed: 20_240_301, numRuns: 400 };
const home = { to: source };

const fragment = fc.constantFrom(
  ...[
    '{{',
    '{{@',
    '{{@@',
    '{{@home}}',
    '{{@id:pages/about}}',
    '}}',
    '@',
    '{',
    '"',
    '\\',
    '\r\n',
    '\n',
    ' ',
    '\0',
    '🦊',
    '7',
    ',',
  ],
  ...[
    'https://stg.test',
    'https:\\/\\/stg.test',
    '//stg.test',
    'https%3A%2F%2Fstg.test',
    '/wp-content/uploads/2024/01/',
    'a-1x1.png',
    'caf%C3%A9.jpg',
  ],
  ...[
    '<!-- wp:image {"id":7} -->',
    '<!-- wp:block {"ref":',
    '} /-->',
    'wp-image-',
    '[gallery ids="',
    ']',
    '/?p=5',
    '<a data-type="page" data-id="5">',
  ],
  ...['a:1:{', 'i:7;', 's:1:"a";', 'N;', 'b:0;', 'd:0.1;', ';'],
);
const text = fc
  .array(fc.oneof({ weight: 4, arbitrary: fragment }, fc.string({ unit: 'binary', maxLength: 5 })), { maxLength: 12 })
  .map((parts) => parts.join(''));

/** Written straight from PHP's grammar, so that it owes nothing to the code under test. */
const quoted = (value: string) => `s:${Buffer.byteLength(value)}:"${value}";`;
const integer = fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n }).map((value) => `i:${value};`);
const key = fc.oneof(
  fc.nat(3).map((index) => `i:${index};`),
  integer,
  fc.oneof(text, fc.constantFrom('$raw', '$rows', '__proto__', '10', '')).map(quoted),
);
const { serialized } = fc.letrec<{ serialized: string; entries: string }>((tie) => ({
  entries: fc
    .array(fc.tuple(key, tie('serialized')), { maxLength: 4 })
    .map((pairs) => `${pairs.length}:{${pairs.flat().join('')}}`),
  serialized: fc.oneof(
    { depthSize: 'small' },
    fc.constantFrom(
      'N;',
      'b:0;',
      'b:1;',
      'd:1;',
      'd:-0;',
      'd:33.5;',
      'd:1.0E+25;',
      'd:0.10000000000000001;',
      'd:INF;',
      'd:NAN;',
    ),
    integer,
    text.map(quoted),
    tie('serialized').map(quoted),
    tie('entries').map((entries) => `a:${entries}`),
    tie('entries').map((entries) => `O:8:"stdClass":${entries}`),
  ),
}));
const damaged = fc.tuple(serialized, fc.nat(), fragment).map(([raw, at, part]) => {
  const chars = [...raw.replaceAll('O:8:"stdClass":', 'a:')];
  return chars.toSpliced(at % chars.length, 1, part).join('');
});
const meta = fc
  .array(
    fc.tuple(
      fc.constantFrom('a', 'b', '7', '__proto__', '_thumbnail_id'),
      fc.oneof(text, serialized, damaged, fc.constant(null)),
    ),
    { maxLength: 5 },
  )
  .map((rows) => rows as MetaRow[]);
const byKey = (rows: MetaRow[]) => rows.toSorted(([a], [b]) => a.localeCompare(b));

describe('rows → item → rows', () => {
  it('is the identity for any text', () => {
    fc.assert(
      fc.property(text, text, fc.oneof(text, serialized, damaged), (title, excerpt, content) => {
        const rows = postRows({ title, excerpt, content, contentFiltered: title });
        expect(move(rows, home).rows).toEqual(rows);
      }),
      RUNS,
    );
  });

  it('is the identity for any meta, serialized, broken or repeated', () => {
    fc.assert(
      fc.property(meta, (rows) => {
        expect(byKey(move(postRows({ meta: rows }), home).rows.meta)).toEqual(byKey(rows));
      }),
      { ...RUNS, numRuns: 1500 },
    );
  });

  it('is the identity for a term and a setting', () => {
    fc.assert(
      fc.property(fc.oneof(text, serialized), (value) => {
        const term = { name: 'Name', slug: 'name', parent: 2, description: value, meta: [['m', value]] };
        expect(move(term, { ...home, reference: 'categories/name' }).rows).toEqual(term);
        expect(move({ value }, { ...home, reference: 'configuration/site_icon' }).rows).toEqual({ value });
      }),
      RUNS,
    );
  });

  it("is the identity for a menu's tree and order, whatever the order of parents and children", () => {
    const shape = fc
      .array(fc.nat(), { maxLength: 8 })
      .chain((picks) =>
        fc.shuffledSubarray([...picks.keys()], { minLength: picks.length }).map((order) => ({ picks, order })),
      );
    fc.assert(
      fc.property(shape, ({ picks, order }) => {
        const parentOf = (node: number) => ((picks[node] as number) % (node + 1)) - 1;
        const entries = order.map((node) => ({
          parent: parentOf(node) < 0 ? null : order.indexOf(parentOf(node)),
          objectId: 5,
          title: `Entry ${node}`,
          content: '',
          excerpt: '',
          status: 'publish',
          meta: Object.entries({
            type: 'post_type',
            object: 'page',
            url: '',
            target: '',
            classes: 'a:1:{i:0;s:0:"";}',
            xfn: '',
          }).map(([field, value]): MetaRow => [`_menu_item_${field}`, value]),
        }));
        const menu: MenuRows = {
          name: 'Main',
          slug: 'main',
          parent: 0,
          description: '',
          meta: [],
          autoAdd: true,
          entries,
        };
        expect(move(menu, { ...home, reference: 'menus/main' }).rows).toEqual(menu);
      }),
      RUNS,
    );
  });
});

describe('equal content', () => {
  it('gives equal bytes on a site with other IDs and another address', () => {
    const piece = fc.constantFrom(
      'https://stg.test/a',
      '<!-- wp:image {"id":7} --><img class="wp-image-7" src="https://stg.test/wp-content/uploads/2024/01/a-9x9.png">',
      '{"u":"https:\\/\\/stg.test\\/?p=5"}',
      '[gallery ids="7,8"]',
      '{{@home}}',
    );
    fc.assert(
      fc.property(fc.array(piece), (pieces) => {
        const content = pieces.join('\n');
        const there = move(
          postRows({
            content,
            author: 2,
            parent: 5,
            terms: { category: [3, 2] },
            meta: [['m', `a:1:{i:0;${quoted(content)}}`]],
          }),
        );
        expect(move(there.rows, { from: target, to: source }).file).toBe(there.file);
      }),
      RUNS,
    );
  });
});
