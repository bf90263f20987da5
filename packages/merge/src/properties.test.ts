import { type Item, parseItem, printItem } from '@galley/content';
import { parse } from '@wordpress/block-serialization-default-parser';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { isWellFormed, parseBlocks } from './blocks/parse.ts';
import { type Conflict, diffItem, mergeBaseItems, mergeItem, type Resolution } from './index.ts';
import { marksIn, type Outline, outlineVersions } from './outlines.fixture.ts';
import { block, blocks, menu, page, pageWith } from './pages.fixture.ts';
import { mapVersions, SIDES, type Versions } from './versions.ts';

const markupOf = (outlines: Outline[]): string =>
  blocks(
    ...outlines.map(({ text, style, children }) => {
      const [attributes, classes] = style ? [`{"className":"${style}"}`, ' class="styled"'] : ['', ''];
      if (children) return block('group', `<div${classes}>${markupOf(children)}</div>`, attributes);
      return text
        ? block('paragraph', `<p${classes}>${text}</p>`, attributes)
        : block('separator', `<hr${classes}/>`, attributes);
    }),
  );

const entriesOf = (outlines: Outline[]): Item[] =>
  outlines.map(({ text, style, children = [] }) => ({
    ...(text && { title: text }),
    type: 'custom',
    url: `/${/\d+/.exec(text) ? marksIn(text)[0]?.slice(4) : ''}`,
    ...(style && { classes: style }),
    ...(children.length > 0 && { children: entriesOf(children) }),
  }));

const linesOf = (outlines: Outline[]): string[] =>
  outlines.flatMap(({ text, style = '', children }) =>
    children ? [`{${style}`, ...linesOf(children), '}'] : [`${text};${style}`],
  );

const FORMS: [name: string, reference: string, write: (outlines: Outline[]) => Item][] = [
  ['blocks', 'pages/about', (outlines) => pageWith(markupOf(outlines))],
  ['a menu', 'menus/footer', (outlines) => menu(...entriesOf(outlines))],
  ['a serialized value', 'pages/about', (outlines) => page({ meta: { rows: outlines } })],
  ['a JSON document', 'pages/about', (outlines) => page({ meta: { data: JSON.stringify(outlines) } })],
  ['lines', 'custom-css/theme', (outlines) => page({ content: ['/* */', ...linesOf(outlines)] })],
];

const runs = { seed: 20240301, numRuns: 200 };
const marksOf = (value: unknown): string[] => marksIn(JSON.stringify(value ?? ''));
const all = (conflicts: Conflict[], take: 'ours' | 'theirs') =>
  new Map(conflicts.map(({ place }) => [place, { take }]));

describe.each(FORMS)('a merge of %s', (form, reference, write) => {
  const versions = outlineVersions.map((outlines) => mapVersions(outlines, write));
  const holds = (check: (items: Versions<Item>) => void) => fc.assert(fc.property(versions, check), runs);

  it('gives the one side that changed', () =>
    holds(({ base, ours }) => {
      expect(mergeItem(reference, { base, ours, theirs: base })).toEqual({ item: ours, conflicts: [] });
      expect(mergeItem(reference, { base, ours: base, theirs: ours })).toEqual({ item: ours, conflicts: [] });
    }));

  it('gives what both sides changed alike', () =>
    holds(({ base, ours }) => {
      expect(mergeItem(reference, { base, ours, theirs: ours })).toEqual({ item: ours, conflicts: [] });
    }));

  it.each([true, false])('swaps only the labels when the sides are swapped (with a base: %s)', (hasBase) =>
    holds(({ base: older, ours, theirs }) => {
      const base = hasBase ? older : undefined;
      const { conflicts } = mergeItem(reference, { base, ours, theirs });
      const swapped = mergeItem(reference, { base, ours: theirs, theirs: ours });
      expect(swapped.conflicts.map((one) => ({ ...one, ours: one.theirs, theirs: one.ours }))).toEqual(conflicts);
      expect(mergeItem(reference, { base, ours, theirs }, all(conflicts, 'theirs')).item).toEqual(swapped.item);
    }),
  );

  it('has every edit in the result or in a conflict', () =>
    holds((items) => {
      const { item, conflicts } = mergeItem(reference, items);
      const marks = mapVersions(items, marksOf);
      const [merged, disputed] = [marksOf(item), marksOf(conflicts)];
      for (const mark of new Set(Object.values(marks).flat())) {
        const deleted = marks.base.includes(mark) && SIDES.some((side) => !marks[side].includes(mark));
        // Lines and values have no moves into depth, so there what moved is new, and outlives a deletion.
        if (deleted && form !== 'blocks' && form !== 'a menu') continue;
        if (!disputed.includes(mark)) expect(merged.includes(mark), mark).toBe(!deleted);
      }
    }));

  it('lists the same conflicts and gives a valid item however they are resolved', () =>
    fc.assert(
      fc.property(versions, fc.array(fc.nat(2), { minLength: 6 }), (items, picks) => {
        const { conflicts } = mergeItem(reference, items);
        const choose = ({ place, canKeepBoth }: Conflict, index: number): [string, Resolution] => [
          place,
          { take: (['ours', 'theirs', canKeepBoth ? 'both' : 'ours'] as const)[picks[index] ?? 0] ?? 'ours' },
        ];
        const { item, conflicts: again } = mergeItem(reference, items, new Map(conflicts.map(choose)));
        expect(again).toEqual(conflicts);
        expect(new Set(conflicts.map(({ place }) => place)).size).toBe(conflicts.length);
        const { content = [] } = parseItem(reference, Buffer.from(printItem(reference, item as Item)));
        expect(isWellFormed((content as string[]).join('\n'))).toBe(true);
      }),
      runs,
    ));

  it('gives a valid virtual base', () =>
    holds((items) => {
      const base = mergeBaseItems(reference, items) as Item;
      expect(parseItem(reference, Buffer.from(printItem(reference, base)))).toEqual(base);
    }));

  it('is summarized whenever something changed', () =>
    holds(({ base, ours }) => {
      const { summary } = diffItem(reference, base, ours, () => undefined);
      expect(summary.length > 0).toBe(JSON.stringify(base) !== JSON.stringify(ours));
    }));
});

describe('a merge of blocks', () => {
  const markups = outlineVersions.map((outlines) => mapVersions(outlines, markupOf));

  it.each(SIDES)('neither loses nor doubles a block that both sides kept, when every conflict takes %s', (take) =>
    fc.assert(
      fc.property(markups, (markup) => {
        const items = mapVersions(markup, pageWith);
        const { item } = mergeItem('pages/about', items, all(mergeItem('pages/about', items).conflicts, take));
        const kept = marksIn(markup.ours).filter((mark) => marksIn(markup.theirs).includes(mark));
        expect(
          marksOf(item)
            .filter((mark) => kept.includes(mark))
            .sort(),
        ).toEqual(kept.sort());
      }),
      runs,
    ),
  );

  it('carries one side’s edits exactly when the other only appends a block after a final one', () =>
    fc.assert(
      fc.property(markups, ({ base, ours }) => {
        const [end, extra] = [block('more', '<b>End</b>'), block('code', '<pre>Extra</pre>')];
        const pageOf = (...markup: string[]) => pageWith(blocks(...markup.filter(Boolean)));
        const merged = mergeItem('pages/about', {
          base: pageOf(base, end),
          ours: pageOf(ours, end),
          theirs: pageOf(base, end, extra),
        });
        expect(merged).toEqual({ item: pageOf(ours, end, extra), conflicts: [] });
      }),
      runs,
    ));

  it('reads the tree that WordPress reads', () =>
    fc.assert(
      fc.property(markups, ({ ours }) => {
        type Parsed = ReturnType<typeof parse>;
        type Ours = NonNullable<ReturnType<typeof parseBlocks>>['children'];
        const expected = (list: Parsed): unknown[] =>
          list.filter(({ blockName }) => blockName).map((one) => [one.blockName, one.attrs, expected(one.innerBlocks)]);
        const actual = (list: Ours): unknown[] =>
          list.map((one) => [`core/${one.name}`, JSON.parse(one.attributes || '{}'), actual(one.children)]);
        expect(actual(parseBlocks(ours)?.children ?? [])).toEqual(expected(parse(ours)));
      }),
      runs,
    ));
});
