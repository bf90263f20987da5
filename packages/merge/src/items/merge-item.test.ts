import type { Item } from '@galley/content';
import { describe, expect, it } from 'vitest';
import { mergeBaseItems, mergeItem, type Resolution } from '../index.ts';
import { blocks, merge, p, page, pageWith } from '../pages.fixture.ts';

const mergePages = (base: Item, ours: Item, theirs: Item, resolution?: Resolution) =>
  merge('pages/about', page(base), page(ours), page(theirs), resolution);
const refusal = expect.objectContaining({ code: 'invalid_resolution', kind: 'usage' });

describe('fields', () => {
  it('merge one by one', () => {
    expect(mergePages({ sticky: true }, { title: 'About us' }, { sticky: true, menuOrder: 2 })).toEqual({
      item: page({ title: 'About us', menuOrder: 2 }),
      conflicts: [],
    });
  });

  it('hold ours while a conflict is open, and list it once it is resolved', () => {
    const versions = [{ title: 'Our small team' }, { title: 'The small team' }, { title: 'Our small crew' }] as const;
    const { item, conflicts } = mergePages(...versions);
    expect(item?.title).toBe('The small team');
    expect(conflicts).toMatchObject([
      { place: 'title', label: 'Title', suggestion: 'The small crew', canKeepBoth: false },
    ]);
    expect(mergePages(...versions, { take: 'value', value: 'Team' })).toEqual({
      item: page({ title: 'Team' }),
      conflicts,
    });
  });

  it.each<Resolution>([{ take: 'both' }, { take: 'value', value: 7 }, { take: 'value', value: undefined }])(
    'refuse %j for a title',
    (resolution) => {
      expect(() => mergePages({}, { title: 'A' }, { title: 'B' }, resolution)).toThrow(refusal);
    },
  );

  it('never combine one side’s date with the other’s date in GMT', () => {
    const theirs = { dateGmt: '2024-03-01 07:30:00' };
    const { item, conflicts } = mergePages({}, { date: '2025-01-01 00:00:00' }, theirs, { take: 'theirs' });
    expect([item, conflicts.length]).toEqual([page(theirs), 1]);
  });

  it('let a postponement or a withdrawal stand against the publishing of a scheduled post', () => {
    const [scheduled, later] = [{ status: 'future' }, { status: 'future', date: '2099-01-01 09:00:00' }];
    const published = { status: 'publish', title: 'Out now' };
    expect(mergePages(scheduled, published, later)).toEqual({
      item: page({ ...later, title: 'Out now' }),
      conflicts: [],
    });
    expect(mergePages(scheduled, { status: 'draft' }, published).item?.status).toBe('draft');
    expect(mergePages(scheduled, published, { ...scheduled, menuOrder: 1 }).item?.status).toBe('publish');
  });

  it('do not conflict over the date that WordPress gives a draft at each save', () => {
    const draft = (date: string) => ({ status: 'draft', date, dateGmt: undefined });
    const later = draft('2024-05-01 10:00:00');
    expect(mergePages(draft('2024-03-01 10:00:00'), later, draft('2024-04-01 10:00:00'))).toEqual({
      item: page(later),
      conflicts: [],
    });
  });

  it('merge terms as sets', () => {
    const tags = (...names: string[]) => ({ terms: { post_tag: names.map((name) => `tags/${name}`) } });
    expect(mergePages(tags('a', 'b'), tags('b', 'd'), tags('a', 'b', 'c'))).toEqual({
      item: page(tags('b', 'c', 'd')),
      conflicts: [],
    });
  });

  it('merge CSS and classic content by line, whatever its line endings', () => {
    const css = (lines: string[], ending = '') => ({
      content: ['a {', ...lines].map((line) => line + ending).concat('}'),
    });
    const merged = mergePages(
      css(['top: 0;', 'left: 0;']),
      css(['top: 1px;', 'left: 0;'], '\r'),
      css(['top: 0;', 'left: 2px;']),
    );
    expect(merged).toEqual({ item: page(css(['top: 1px;', 'left: 2px;'], '\r')), conflicts: [] });
  });

  it('refuse a line that opens a block and leaves it open', () => {
    const value = '<!-- wp:group -->';
    expect(() =>
      mergePages({ content: ['a'] }, { content: ['b'] }, { content: ['c'] }, { take: 'value', value }),
    ).toThrow(refusal);
  });
});

describe('a whole item', () => {
  it('is deleted if the other side left it alone', () => {
    expect(merge('pages/about', page(), undefined, page())).toEqual({ item: undefined, conflicts: [] });
  });

  it('conflicts if one side edited it and the other deleted it', () => {
    const edited = page({ title: 'Edited' });
    expect(merge('pages/about', page(), undefined, edited)).toMatchObject({
      item: undefined,
      conflicts: [{ place: '', kind: 'edit_delete' }],
    });
    expect(merge('pages/about', page(), undefined, edited, { take: 'theirs' }).item).toEqual(edited);
    expect(() => merge('pages/about', page(), undefined, edited, { take: 'value', value: {} })).toThrow(refusal);
  });

  it('with no base, conflicts in each field that differs and keeps the meta of both', () => {
    const { item, conflicts } = merge(
      'pages/about',
      undefined,
      page({ meta: { a: '1' } }),
      page({ title: 'Us', excerpt: 'Hi', meta: { b: '2' } }),
    );
    expect(conflicts.map(({ place }) => place)).toEqual(['excerpt', 'title']);
    expect(item?.meta).toEqual({ a: '1', b: '2' });
  });
});

describe('several merge bases', () => {
  const version = (title: string, first: string, second: string) => ({
    ...pageWith(blocks(p(first), p(second))),
    title,
  });
  const base = mergeBaseItems('pages/about', {
    base: version('Old', 'First', 'Second'),
    ours: version('Left', 'First left', 'Second'),
    theirs: version('Right', 'First right', 'Second more'),
  });

  it('conflict again where the sides settled an old conflict differently', () => {
    const [ours, theirs] = [
      version('Left', 'First left', 'Second more'),
      version('Right', 'First right', 'Second more'),
    ];
    expect(mergeItem('pages/about', { base, ours, theirs }).conflicts.map(({ place }) => place)).toEqual([
      'content:1',
      'title',
    ]);
  });

  it.each([
    ['blocks', (...texts: string[]) => pageWith(blocks(...texts.map((text) => p(text))))],
    ['lines', (...texts: string[]) => pageWith(texts.join('\n'))],
  ])('conflict again where one side dropped both of two insertions of %s', (_, write) => {
    const sides = { base: write('A', 'Z'), ours: write('A', 'Left', 'Z'), theirs: write('A', 'Right', 'Z') };
    const base = mergeBaseItems('pages/about', sides);
    const merge = (ours: Item, theirs: Item) => mergeItem('pages/about', { base, ours, theirs });
    expect(merge(sides.base, sides.theirs)).toMatchObject({
      item: sides.base,
      conflicts: [{ kind: 'insertion', base: undefined }],
    });
    expect(merge(sides.ours, sides.theirs).conflicts).toMatchObject([{ kind: 'insertion' }]);
    const later = write('A', 'Left', 'Z', 'More');
    expect(merge(sides.ours, later)).toEqual({ item: later, conflicts: [] });
  });

  it('merge where the sides settled it alike', () => {
    const [ours, theirs] = [
      version('Left', 'First right', 'Second more'),
      version('Left', 'First right', 'Second most'),
    ];
    expect(mergeItem('pages/about', { base, ours, theirs })).toEqual({ item: theirs, conflicts: [] });
  });
});
