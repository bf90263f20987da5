import { expect, it } from 'vitest';
import { BUILDERS, merge, shortcodePage, summaryOf } from './documents.fixture.ts';

const column = (inside = '', settings = '') => `[vc_column${settings}]${inside}[/vc_column]`;
const row = (...columns: string[]) => `[vc_row]${columns.join('')}[/vc_row]`;
const text = (words: string) => `[vc_column_text]${words}[/vc_column_text]`;
const space = (settings = '') => `[vc_empty_space${settings}]`;
const [hours, prices, news] = [text('We open at nine'), text('Repairs cost ten euros'), text('Quite new')];
const [red, wide] = [' color="red"', ' gap="32"'];
const [gap, image] = [row(column(space())), '[vc_single_image image="7"]'];
const tabs = (style: string, settings = '') =>
  `[vc_tta_tabs style="${style}"][vc_tta_section${settings}]${hours}[/vc_tta_section][/vc_tta_tabs]`;
const pagesOf = (...texts: string[]) => texts.map((one) => shortcodePage(one));

it.each<[name: string, base: string, one: string, other: string, right: string]>([
  [
    'a column and the empty one after it were restyled',
    row(column(hours), column()),
    row(column(hours, red), column()),
    row(column(hours), column('', wide)),
    row(column(hours, red), column('', wide)),
  ],
  [
    'a row was emptied, and restyled',
    row(column(hours)) + row(column(prices)),
    row(column()) + row(column(prices)),
    row(column(hours)).replace('vc_row', `vc_row${red}`) + row(column(prices)),
    row(column()).replace('vc_row', `vc_row${red}`) + row(column(prices)),
  ],
  [
    'a column gave its only widget to another, and was restyled',
    row(column(hours)) + row(column(prices)) + gap + gap,
    row(column()) + row(column(prices)) + row(column(hours + space())) + gap,
    row(column(hours, red)) + row(column(prices)) + gap + gap,
    row(column('', red)) + row(column(prices)) + row(column(hours + space())) + gap,
  ],
  [
    'a column got another widget in place of its own, and was restyled',
    row(column(hours), column(prices)),
    row(column(image), column(prices)),
    row(column(hours, red), column(prices)),
    row(column(image, red), column(prices)),
  ],
  [
    'a swap brought two equal rows together, and the second was edited',
    gap + row(column(hours)) + gap,
    row(column(hours)) + gap + gap,
    gap + row(column(hours)) + row(column(space(red))),
    row(column(hours)) + gap + row(column(space(red))),
  ],
])('merges where %s', (_, ...texts) => {
  const [base, one, other, right] = pagesOf(...texts);
  for (const { conflicts, item } of [merge(base, one, other), merge(base, other, one)]) {
    expect(conflicts).toEqual([]);
    expect(item?.content).toEqual(right.content);
  }
});

it.each<[name: string, base: string, one: string, other: string]>([
  [
    'a deleted widget for the copy of one with the same words',
    row(column(tabs('flat'))) + row(column(tabs('round', wide))),
    row(column(tabs('flat'))) + row(column(tabs('flat'))) + row(column()),
    row(column(tabs('flat'))) + row(column(tabs('round', wide + red))),
  ],
  [
    'a deleted spacer for that of a new row',
    row(column(hours + space() + prices)),
    row(column(news + space())) + row(column(hours + prices)),
    row(column(hours + space(red) + prices)),
  ],
])('does not take %s', (_, ...texts) => {
  const [base, one, other] = pagesOf(...texts);
  expect(merge(base, one, other).conflicts).not.toEqual([]);
});

it('stops where a line was taken out of code that the other side deleted', () => {
  const code = (...lines: string[]) => `[et_pb_code]${lines.join('<!-- [et_pb_line_break_holder] -->')}[/et_pb_code]`;
  const within = (module: string) => `[et_pb_row][et_pb_divider]${module}[/et_pb_row]`;
  const [base, one, other] = pagesOf(within(code('a();', 'b();', 'c();')), within(code('a();', 'c();')), within(''));
  expect(merge(base, one, other).conflicts.map(({ kind }) => kind)).toEqual(['edit_delete']);
});

it('follows a widget into a new container, when its old one is deleted', () => {
  const write = BUILDERS.Elementor;
  const [base, moved] = [write({ one: ['a'], two: ['b'] }), write({ three: ['a'], two: ['b'] })];
  const { conflicts, item } = merge(base, moved, write({ one: ['a'], two: ['b!'] }));
  expect(conflicts).toEqual([]);
  expect(item?.meta).toEqual(write({ three: ['a'], two: ['b!'] }).meta);
  expect(summaryOf(base, moved)).not.toEqual([]);
});
