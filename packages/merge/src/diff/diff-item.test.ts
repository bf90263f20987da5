import type { Item } from '@galley/content';
import { describe, expect, it } from 'vitest';
import { diffItem, titleOfItem } from '../index.ts';
import { block, blocks, group, link, menu, p, page, pageWith } from '../pages.fixture.ts';

const titles = new Map([
  ['pages/team', 'Our team'],
  ['tags/party', 'Party'],
  ['attachments/a-jpg', 'Harbour'],
  ['attachments/b-jpg', 'Garden'],
]);
const diff = (before: Item | undefined, after: Item | undefined, reference = 'pages/about') =>
  diffItem(reference, before, after, (one) => titles.get(one));
const texts = (...versions: Parameters<typeof diff>) => diff(...versions).summary.map(({ text }) => text);
const [a, b, c] = [p('We host.'), p('We design.'), p('We build.')];

describe('the summary of a page', () => {
  it('gives the wording before and after, with its block and word marks', () => {
    expect(
      diff(
        pageWith(blocks(a, group(p('We are <b>forty</b> &amp; more')))),
        pageWith(blocks(a, group(p('We are <b>fifty</b> &amp; more')))),
      ).summary,
    ).toEqual([
      {
        kind: 'wording',
        text: 'Updated wording in Paragraph 2 of 2',
        blockPath: '2.1',
        before: 'We are forty & more',
        after: 'We are fifty & more',
        words: [
          { mark: 'same', text: 'We are ' },
          { mark: 'removed', text: 'forty' },
          { mark: 'added', text: 'fifty' },
          { mark: 'same', text: ' & more' },
        ],
      },
    ]);
  });

  it.each([
    [blocks(a, b, c, group(p('New'), p('Newer'))), ['Added Group']],
    [blocks(a, c), ['Removed Paragraph 2 of 3']],
    [blocks(c, a, b), ['Moved Paragraph 1 of 3 to the top']],
    [blocks(b, a, c), ['Moved Paragraph 1 of 3 to the top']],
    [blocks(group(a, b), c), ['Wrapped blocks in Group']],
    [
      blocks(a, p('We design.', '{"fontSize":"large"}', 'has-large-font-size'), c),
      ['Restyled Paragraph 2 of 3 (font size)'],
    ],
    [blocks(a, p('We <em>design</em>.'), c), ['Restyled Paragraph 2 of 3']],
    [blocks(block('heading', '<h2>We host.</h2>'), b, c), ['Turned Paragraph into Heading']],
    [blocks(p('We host more.'), c), ['Updated wording in Paragraph 1 of 2', 'Removed Paragraph 2 of 3']],
  ])('has one entry for each edit (%#)', (after, expected) => {
    expect(texts(pageWith(blocks(a, b, c)), pageWith(after))).toEqual(expected);
  });

  it('shows references as titles', () => {
    const image = (key: string) =>
      block('image', `<img src="{{@file:attachments/${key}}}.jpg"/>`, `{"id":{{@id:attachments/${key}}}}`);
    const after = {
      ...pageWith(image('b-jpg')),
      parent: 'pages/team',
      terms: { post_tag: ['tags/party'] },
      meta: { _thumbnail_id: '{{@id:attachments/a-jpg}}' },
    };
    expect(diff(pageWith(image('a-jpg')), after).summary).toMatchObject([
      { text: 'Set the parent', after: 'Our team' },
      { text: 'Added “Party” to Tags' },
      { text: 'Set the featured image', after: 'Harbour' },
      { text: 'Changed what Image points to', before: 'Harbour', after: 'Garden' },
    ]);
  });

  it('does not repeat a password', () => {
    expect(diff(page(), page({ password: 'secret' })).summary).toEqual([{ kind: 'field', text: 'Set the password' }]);
  });

  it('has one entry for an item that was created or deleted', () => {
    expect([...texts(undefined, page()), ...texts(page(), undefined)]).toEqual(['Created “About”', 'Deleted “About”']);
  });
});

describe('the diff of other items', () => {
  it('lists changes down to meta keys', () => {
    expect(diff(page({ meta: { a: '1', b: '1' } }), page({ title: 'Us', meta: { a: '1', c: '2' } })).changes).toEqual([
      { field: 'title', before: 'About', after: 'Us' },
      { field: 'meta.c', after: '2' },
      { field: 'meta.b', before: '1' },
    ]);
  });

  it('tells a menu entry by entry', () => {
    const after = menu({ ...link('Home'), title: 'Start' }, { type: 'post_type', object: 'page', to: 'pages/team' });
    expect(texts(menu(link('Home'), link('Shop')), after, 'menus/footer')).toEqual([
      'Renamed menu entry “Home”',
      'Removed menu entry “Shop”',
      'Added menu entry “Our team”',
    ]);
  });

  it('tells CSS by line and global styles by key', () => {
    expect(
      texts(page({ content: ['a {', 'top: 0', '}'] }), page({ content: ['a {', 'top: 1px', '}'] }), 'custom-css/theme'),
    ).toEqual(['Updated line 2']);
    const styles = (colour: string) => page({ content: [`{"styles":{"color":"${colour}"},"version":2}`] });
    expect(texts(styles('red'), styles('blue'), 'site-editor/global-styles/theme')).toEqual(['Changed styles › color']);
  });

  it('names a setting, and an item that has no title', () => {
    expect(texts({ value: 'A' }, { value: 'B' }, 'configuration/blogname')).toEqual(['Changed the site title']);
    expect(titleOfItem('pages/about', page({ title: '' }))).toBe('about');
  });
});
