import { describe, expect, it } from 'vitest';
import { move, postRows, siteAt, target } from '../site.fixture.ts';

const moved = (content: string) => move(postRows({ content })).rows.content;
const block = (name: string, attributes: string) => `<!-- wp:${name} ${attributes} /-->`;

describe('IDs in block attributes', () => {
  it.each([
    ...['image', 'cover', 'audio', 'video', 'file', 'playlist-track'].map((name) => [name, '{"id":7}', '{"id":70}']),
    ['media-text', '{"mediaId":7}', '{"mediaId":70}'],
    ['gallery', '{"ids":[7,"8"],"images":[{"id":"7"}]}', '{"ids":[70,"80"],"images":[{"id":"70"}]}'],
    ['video', '{"tracks":[{"id":8}]}', '{"tracks":[{"id":80}]}'],
    [
      'group',
      '{"style":{"background":{"backgroundImage":{"id":7}}}}',
      '{"style":{"background":{"backgroundImage":{"id":70}}}}',
    ],
    ['block', '{"ref":6,"content":{"Photo":{"id":7}}}', '{"ref":60,"content":{"Photo":{"id":70}}}'],
    ['navigation', '{"ref":4,"navigationMenuId":4}', '{"ref":40,"navigationMenuId":40}'],
    ['navigation-link', '{"id":5,"kind":"post-type"}', '{"id":50,"kind":"post-type"}'],
    ['navigation-link', '{"id":5,"kind":"taxonomy"}', '{"id":500,"kind":"taxonomy"}'],
    ['navigation-submenu', '{"type":"page","id":5}', '{"type":"page","id":50}'],
    ['page-list', '{"parentPageID":5}', '{"parentPageID":50}'],
    ['page-list-item', '{"id":5}', '{"id":50}'],
    [
      'query',
      '{"queryId":2,"query":{"taxQuery":{"category":[2]}}}',
      '{"queryId":2,"query":{"taxQuery":{"category":[200]}}}',
    ],
    [
      'query',
      '{"query":{"taxQuery":{"exclude":{"category":[2,3]}}}}',
      '{"query":{"taxQuery":{"exclude":{"category":[200,300]}}}}',
    ],
    [
      'query',
      '{"query":{"categoryIds":[2],"tagIds":[5],"perPage":5}}',
      '{"query":{"categoryIds":[200],"tagIds":[500],"perPage":5}}',
    ],
    ['query', '{"query":{"exclude":[5],"parents":[5]}}', '{"query":{"exclude":[50],"parents":[50]}}'],
    ['query', '{"query":{"author":"1,2"}}', '{"query":{"author":"1000,2000"}}'],
    ['query', '{"query":{"author":[1]}}', '{"query":{"author":[1000]}}'],
    ['terms-query', '{"termQuery":{"include":[3]}}', '{"termQuery":{"include":[300]}}'],
    [
      'latest-posts',
      '{"categories":[{"id":2}],"selectedAuthor":2}',
      '{"categories":[{"id":200}],"selectedAuthor":2000}',
    ],
    ['latest-posts', '{"categories":"2"}', '{"categories":"200"}'],
    ['avatar', '{"userId":1}', '{"userId":1000}'],
    ['acme/card', '{"metadata":{"patternName":"core/block/6"}}', '{"metadata":{"patternName":"core/block/60"}}'],
    ['group', '{"metadata":{"patternName":"core\\/block\\/6"}}', '{"metadata":{"patternName":"core\\/block\\/60"}}'],
    ['group', '{"metadata":{"categories":["text",2]}}', '{"metadata":{"categories":["text",200]}}'],
    ['image', '{ "id" : 7 , "ratio":1.0 }', '{ "id" : 70 , "ratio":1.0 }'],
  ])('maps %s %s', (name, before, after) => {
    expect(moved(block(name, before))).toBe(block(name, after));
  });

  it.each([
    ['file', '{"fileId":"7"}'],
    ['calendar', '{"month":7,"year":5}'],
    ['page-list', '{"parentPageID":0}'],
    ['navigation-link', '{"id":5,"kind":"custom"}'],
    ['image', '{"id":7'],
    ['paragraph', '{"label":"\\u003cb\\u003eHi \\u002d\\u002d 7"}'],
  ])('leaves %s %s alone', (name, attributes) => {
    expect(moved(block(name, attributes))).toBe(block(name, attributes));
  });

  it('reports a note', () => {
    expect(move(postRows({ content: block('paragraph', '{"metadata":{"noteId":[9]}}') })).notices).toEqual([
      'unknown_id',
    ]);
  });
});

describe('IDs in markup and shortcodes', () => {
  it.each([
    ['<img class="a wp-image-7 b">', '<img class="a wp-image-70 b">'],
    ['<a rel="attachment wp-att-7">', '<a rel="attachment wp-att-70">'],
    ['<a data-type="page" data-id="5">', '<a data-type="page" data-id="50">'],
    ['<a data-id="5" data-type="post_tag">', '<a data-id="500" data-type="post_tag">'],
    ['<img data-id="7" data-link="x">', '<img data-id="70" data-link="x">'],
    [
      '"\\u003ca data-type=\\u0022page\\u0022 data-id=\\u00225\\u0022\\u003e"',
      '"\\u003ca data-type=\\u0022page\\u0022 data-id=\\u002250\\u0022\\u003e"',
    ],
    ['https://stg.test/?p=5&amp;cat=2', 'https://example.org/blog/?p=50&amp;cat=200'],
    ['<a href="/?page_id=5">', '<a href="/?page_id=50">'],
    [
      'https:\\/\\/stg.test\\/?author=1\\u0026attachment_id=7',
      'https:\\/\\/example.org\\/blog\\/?author=1000\\u0026attachment_id=70',
    ],
    ['.page-id-5, .postid-5 h1 {}', '.page-id-50, .postid-50 h1 {}'],
    ['[gallery ids="7, 8" columns="5"]', '[gallery ids="70, 80" columns="5"]'],
    ["[playlist id=5 exclude='8']", "[playlist id=50 exclude='80']"],
    ['[caption id="attachment_7" width="7"]x[/caption]', '[caption id="attachment_70" width="7"]x[/caption]'],
  ])('maps %s', (before, after) => {
    expect(moved(before)).toBe(after);
  });

  it.each([
    '[[gallery ids="7"]]',
    '[[caption id="attachment_7"]x[/caption]]',
    '[gallery-pro ids="7"]',
    '<div data-id="7">',
    '<a data-type="URL" data-id="5">',
    'https://other.test/?p=5',
    'my-wp-image-7 wp-image-7x',
  ])('leaves %s alone', (content) => {
    expect(moved(content)).toBe(content);
  });
});

describe('IDs elsewhere', () => {
  it("maps the ID in a template's slug", () => {
    const slugOf = (slug: string) => move(postRows({ slug }), { reference: 'site-editor/templates/kit/x' }).rows.slug;
    expect(['page-5', 'category-2', 'taxonomy-genre-3', 'author-1', '404'].map(slugOf)).toEqual([
      'page-50',
      'category-200',
      'taxonomy-genre-300',
      'author-1000',
      '404',
    ]);
  });

  it('maps a background image in global styles', () => {
    const content = (id: number) =>
      `{"styles":{"blocks":{"core/group":{"background":{"backgroundImage":{"id":${id}}}}}},"version":7}`;
    expect(move(postRows({ content: content(7) }), { reference: 'site-editor/global-styles/kit' }).rows.content).toBe(
      content(70),
    );
  });

  it('maps declared meta with its types, and reports undeclared meta that looks like an ID', () => {
    const rules = [
      { postMeta: 'related', path: '*', to: 'post' as const },
      { postMeta: 'hero', path: 'image', to: 'post' as const },
    ];
    const meta: [string, string][] = [
      ['hero', '{"image":7,"width":7}'],
      ['primary_cat', '3'],
      ['related', 'a:2:{i:0;s:1:"7";i:1;i:8;}'],
      ['seats', '7'],
    ];
    const { rows } = move(postRows({ meta }), { from: siteAt({ home: 'https://stg.test', rules }) });
    expect(Object.fromEntries(rows.meta)).toEqual({
      hero: '{"image":70,"width":7}',
      primary_cat: '3',
      related: 'a:2:{i:0;s:2:"70";i:1;i:80;}',
      seats: '7',
    });
  });

  it('keeps an ID that names nothing, with a notice', () => {
    const { rows, notices } = move(postRows({ content: block('image', '{"id":99}'), parent: 98 }));
    expect([rows.content, rows.parent, notices]).toEqual([
      block('image', '{"id":99}'),
      98,
      ['unknown_id', 'unknown_id'],
    ]);
  });

  it('writes "none" for what the target lacks, and says which', () => {
    const rows = postRows({ author: 2, content: block('block', '{"ref":6}'), terms: { category: [2] } });
    const { rows: arrived, importer } = move(rows, { to: { ...target, idOf: () => undefined } });
    expect([arrived.author, arrived.content, arrived.terms.category]).toEqual([0, block('block', '{"ref":0}'), []]);
    expect([...importer.unresolved].sort()).toEqual(['block-patterns/offer', 'categories/news', 'user:ann lee']);
  });
});
