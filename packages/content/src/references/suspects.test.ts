import { describe, expect, it } from 'vitest';
import { exportItem } from '../item-file.ts';
import type { PostRows } from '../items/post.ts';
import { serialize, type Value } from '../php/serialized.ts';
import { move, postRows, siteAt, source } from '../site.fixture.ts';
import { tagsIn } from './candidates.ts';
import { danglingIdsIn } from './dangling.ts';
import { referenceSchema } from './rule-schemas.ts';
import { type Meaning, meaningsOf, SuspectFinder } from './suspects.ts';

const PAGE = 'pages/title';
const things = {
  byId: new Map<number, Meaning[]>([
    [2, [{ to: 'term', type: 'category' }]],
    [3, [{ to: 'term', type: 'nav_menu' }]],
    [5, [{ to: 'post', type: 'page' }]],
    [6, [{ to: 'post', type: 'acme_venue' }]],
    [7, [{ to: 'post', type: 'attachment' }]],
    [8, [{ to: 'post', type: 'attachment' }]],
    [535, [{ to: 'post', type: 'acme_library' }]],
    [537, [{ to: 'post', type: 'attachment' }]],
  ]),
  tables: ['quiz_maker_answers', 'quiz_maker'],
};

const itemOf = (fields: Partial<PostRows>, site = source) => exportItem(PAGE, postRows(fields), site).item;
const meta = (key: string, value: Value): Partial<PostRows> => ({
  meta: [[key, typeof value === 'object' ? serialize(value) : String(value)]],
});
const json = (key: string, value: unknown) => meta(key, JSON.stringify(value));
const content = (content: string) => ({ content });
const block = (attributes: object) =>
  content(`<!-- wp:acme/card ${JSON.stringify(attributes)} --><p></p><!-- /wp:acme/card -->`);

function rulesFor(fields: Partial<PostRows>, site = source) {
  return new SuspectFinder(site.rules, ['acme_venue']).in(PAGE, itemOf(fields, site)).flatMap((suspect) => {
    const [meaning] = suspect.numbers.flatMap((id) => meaningsOf(suspect, id, things));
    return meaning ? { ...suspect.rule, to: meaning.to } : [];
  });
}

const UPLOAD = 'https://stg.test/wp-content/uploads/2024/01/a.png';
const node = (id: string, photo: number) => ({ node: id, settings: { photo } });
const tree = [{ id: 'a1b2c3d', kids: [{ id: '1234567', settings: { logo: { id: 7 } }, kids: [] }] }];

describe('a number that is likely an ID', () => {
  it.each<[string, Partial<PostRows>, object]>([
    ['meta', meta('hero_image', 7), { postMeta: 'hero_image' }],
    ['a numbered key', meta('slide_2_photo', 7), { postMeta: 'slide_*_photo' }],
    ['a list', meta('partner_ids', '5, 6,'), { postMeta: 'partner_ids' }],
    ['a type of the site', meta('venue', 6), { postMeta: 'venue' }],
    ['nested meta', meta('acme', { after: { thanks_page: '5' } }), { postMeta: 'acme', path: 'after.thanks_page' }],
    ['keys', meta('related', { $entries: [[5, 'x']] }), { postMeta: 'related', path: '*', key: true }],
    ['a prefix', meta('acme', { url: 'post: 5' }), { postMeta: 'acme', path: 'url', prefix: 'post: ' }],
    ['JSON', json('acme', { footerMenu: 3 }), { postMeta: 'acme', path: 'footerMenu', to: 'term' }],
    ['a tree', json('acme', tree), { postMeta: 'acme', path: '**.settings.logo.id' }],
    [
      'nodes by random keys',
      meta('acme', { qwerty: node('qwerty', 7), x9k2m4: node('x9k2m4', 8) }),
      { postMeta: 'acme', path: '**.settings.photo' },
    ],
    [
      'JSON in JSON',
      json('acme', { a: '{"pageId":5}' }),
      { postMeta: 'acme', path: 'a', encoding: ['json'], innerPath: 'pageId' },
    ],
    ['JSON as content', content('{\r\n "confirm": {"page": "5"}\r\n}'), { postContent: 'page', path: 'confirm.page' }],
    ['an id beside its URL', block({ left: { id: 7, url: UPLOAD } }), { block: 'acme/card', path: 'left.id' }],
    ['camel case', block({ mediaIDs: [7, 8], columns: 5 }), { block: 'acme/card', path: 'mediaIDs.*' }],
    ['a shortcode', content('[acme_venue id=6/]'), { shortcode: 'acme_venue', path: 'id' }],
    ["a map's marker", content('[acme_map marker="7" zoom="8"]'), { shortcode: 'acme_map', path: 'marker' }],
    ['a shortcode over lines', content("[acme\r\n  INCLUDE = '5,6']"), { shortcode: 'acme', path: 'include' }],
    ['a shortcode in JSON', json('acme', { text: '[acme logo="7"]' }), { shortcode: 'acme', path: 'logo' }],
    [
      'an encoded attribute',
      content('[acme slides="%5B%7B%22image%22%3A%227%22%7D%5D"]'),
      { shortcode: 'acme', path: 'slides', encoding: ['url'], innerPath: '*.image' },
    ],
    ['a link', content('<a href="https://stg.test/book/?a=b&amp;venue=6#top">'), { query: 'venue' }],
    ['a relative link', content('<a href="/book/?event_id=5">'), { query: 'event_id' }],
  ])('is found in %s, and its rule translates it', (_, fields, expected) => {
    const found = rulesFor(fields);
    expect(found).toEqual([{ to: 'post', ...expected }]);
    const from = siteAt({ home: 'https://stg.test', rules: found.map((rule) => referenceSchema.parse(rule)) });
    expect(move(postRows(fields), { from }).file).toContain('{{@id:');
    expect(rulesFor(fields, from)).toEqual([]);
  });

  it("may be a row of the plugin's main table", () => {
    expect(rulesFor(content('[quiz id="5"]'))).toEqual([{ shortcode: 'quiz', path: 'id', to: 'table:quiz_maker' }]);
  });
});

it.each(['tab_template', 'xyz_list'])("finds a post of a plugin's type under %s, though their names differ", (key) => {
  expect(rulesFor(json('acme', { [key]: '535' }))).toEqual([{ postMeta: 'acme', path: key, to: 'post' }]);
  expect(rulesFor(json('acme', { [key]: '537' }))).toEqual([]);
  expect(rulesFor(json('acme', { [key]: '6' }))).toEqual([]);
});

it.each<[string, Partial<PostRows>]>([
  [
    'measures',
    meta('acme', { width: 7, price: '5', seats: 5, duration: 8, image_size: 7, logoWidth: 8, icon_indent: 7 }),
  ],
  ['counts', content('[acme posts="5" posts_per_page=5 columns=2 max_images=7]')],
  ['flags', meta('acme', { show_image: 7, featured: 1 })],
  ['a picture that is a page', meta('hero_image', 5)],
  ["a layout's own numbers", block({ uniqueId: 5, tabId: 5, cells: [{ id: 1 }, { id: 5 }] })],
  ["another service's ID", meta('facebook_app_id', 5)],
  ["another site's link", content('<a href="https://other.test/?post_id=5"> <a href="//other.test/?post_id=5">')],
  ['pagination', content('<a href="https://stg.test/?page=5">')],
  ['a shortcode that is only shown', content('[[acme image=7]]')],
  [
    'a custom field',
    {
      meta: [
        ['page', '5'],
        ['_page', 'field_1'],
      ],
    },
  ],
  [
    'broken values',
    {
      meta: [
        ['a', '{"image":7'],
        ['b', 'a:1:{s:5:"image";i:7'],
        ['image', '7.5'],
        ['logo', '-7'],
      ],
    },
  ],
])('%s raise no alarm', (_, fields) => {
  expect(rulesFor(fields)).toEqual([]);
});

it('tells the IDs that named nothing from those without a rule', () => {
  const item = itemOf({
    parent: 5,
    content: '[gallery ids="7,98"]<img class="wp-image-97">',
    ...meta('_thumbnail_id', 99),
  });
  expect(
    danglingIdsIn(PAGE, item, source)
      .map(({ id }) => id)
      .sort(),
  ).toEqual([97, 98, 99]);
  expect(new SuspectFinder(source.rules, []).in(PAGE, item)).toEqual([]);
});

it('lists the shortcodes and the blocks of plugins', () => {
  const item = itemOf({
    content: '<!-- wp:acme/map /--><!-- wp:paragraph -->[hours]',
    ...json('acme', ['[acme a="b"]']),
  });
  expect(tagsIn(PAGE, item).map(({ name }) => name)).toEqual(['acme', 'acme/map', 'hours']);
});
