import { gzipSync } from 'node:zlib';
import { packTar } from '@galley/transfer';
import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { importer, itemsOf, PIXEL } from '../../../../test/harness/imports.ts';
import {
  comment,
  contentSyncPackage,
  documentsFolder,
  impexFolder,
  meta,
  OLD,
  pageRef,
  pushPullFile,
  pushPullPage,
  pushPullRepository,
  SAVED_FORMS,
  wxr,
  wxrItem,
} from './sources.fixture.ts';

const picture = (id: number, path: string, more = '') =>
  wxrItem(id, 'Hero', {
    post_type: 'attachment',
    status: 'inherit',
    attachment_url: `${OLD}/media/${path}`,
    more: meta('_wp_attached_file', path) + more,
  });

const WXR = wxr([
  wxrItem(1, 'Café', {
    post_name: 'cafe',
    content: `<a href="${OLD}/?page_id=2">Crème</a>\n<img class="wp-image-3" src="${OLD}/media/2024/hero-300x200.jpg">`,
  }),
  wxrItem(2, 'Team', { post_parent: 1, more: meta('_thumbnail_id', '3') }),
  picture(3, '2024/hero-scaled.jpg', meta('_wp_attachment_metadata', 'a:1:{s:14:"original_image";s:8:"hero.jpg";}')),
]);
const POSTS = JSON.stringify(
  [
    {
      external_id: 7,
      title: 'Crème',
      content: 'One\nTwo',
      status: 'publish',
      date: '2024-10-31T23:30:00-02:00',
      categories: ['Food'],
      tags: 'a, b',
      meta: { sizes: ['S', { 3: true }], n: 2 },
    },
  ],
  null,
  2,
);
const undated = (items: object) =>
  JSON.parse(JSON.stringify(items, (key, value) => (/^date/.test(key) && !/^2024/.test(value) ? undefined : value)));

describe.each([
  ['a.xml', WXR],
  ['a.json', POSTS],
  ['a.json', contentSyncPackage(undefined)],
  ['impex', impexFolder()],
  ['docs', documentsFolder()],
  ['repository', pushPullRepository()],
])('%s (%#)', (name, source) => {
  const saved = (save) =>
    typeof source === 'string'
      ? save(source)
      : Object.fromEntries(
          Object.entries(source).map(([path, file]) => [path, typeof file === 'string' ? save(file) : file]),
        );
  const files = Object.fromEntries(
    Object.entries(typeof source === 'string' ? { [name]: source } : source).map(([path, file]) => [
      `top/${path}`,
      Buffer.from(file),
    ]),
  );

  it('gives the same items however it was saved or packed', async () => {
    const clean = undated(await itemsOf(name, source));
    for (const [form, save] of Object.entries(SAVED_FORMS))
      expect(undated(await itemsOf(name, saved(save))), form).toEqual(clean);
    expect(undated(await itemsOf('packed.zip', zipSync(files)))).toEqual(clean);
  });

  it('changes nothing the second time', async () => {
    const { take } = await importer();
    const { create } = (await take(name, source)).counts;
    const { commit, counts } = await take(name, source);
    expect([create > 0, commit, counts.update]).toEqual([true, null, 0]);
  });
});

describe('WXR', () => {
  it('turns IDs and addresses into references', async () => {
    expect(await itemsOf('a.xml.gz', gzipSync(WXR))).toMatchObject({
      'pages/cafe': {
        author: 'ann',
        content: [
          '<a href="{{@home}}/?page_id={{@id:pages/cafe/team}}">Crème</a>',
          '<img class="wp-image-{{@id:attachments/2024/hero-jpg}}" src="{{@file:attachments/2024/hero-jpg}}-300x200.jpg">',
        ],
      },
      'pages/cafe/team': { parent: 'pages/cafe', meta: { _thumbnail_id: '{{@id:attachments/2024/hero-jpg}}' } },
      'attachments/2024/hero-jpg': { file: '2024/hero.jpg', scaled: true, mimeType: 'image/jpeg' },
    });
  });

  it('keeps the bytes that XML would alter, wherever the chunks of the file end', async () => {
    const content = `${'a\r\n\x0b & &nbsp; ]] <!-- 😀 '.repeat(9000)}]]>`;
    const item = wxrItem(1, 'R&D &nbsp;&amp;', {
      post_name: 'a',
      content: content.replace(']]>', ']]]]><![CDATA[>'),
      more: meta('k', 'a:1:{i:0;s:4:"a\r\nb";}'),
    });
    const page = (await itemsOf('a.xml', `Notice: a plugin\n${wxr([item])}<!-- cached -->`))['pages/a'];
    expect([page.title, page.meta, page.content.join('\n') === content]).toEqual([
      'R&D &nbsp;&',
      { k: ['a\r\nb'] },
      true,
    ]);
  });

  it('reads version 1.0, whose terms have no IDs', async () => {
    const more =
      '<category>My News</category><category domain="category" nicename="news">My News</category><category domain="tag">Blue</category>';
    const all = await itemsOf('a.xml', wxr([wxrItem(1, 'Old', { post_type: 'post', more })], { version: '1.0' }));
    expect(all['posts/2024/03/old'].terms).toEqual({ category: ['categories/news'], post_tag: ['tags/blue'] });
  });

  it('resolves IDs across the parts of a split export, and drops those of what it never saw', async () => {
    const { take, items } = await importer();
    await take('part1.xml', wxr([wxrItem(1, 'Top')]));
    await take(
      'part2.xml',
      wxr([
        wxrItem(2, 'Child', { post_parent: 1 }),
        wxrItem(3, 'Stray', { post_parent: 99, more: meta('_thumbnail_id', '98') }),
      ]),
    );
    const all = await items();
    expect([all['pages/top/child'].parent, all['pages/stray'].parent, all['pages/stray'].meta]).toEqual([
      'pages/top',
      undefined,
      undefined,
    ]);
  });

  it('threads comments without their addresses, and gives a reason for all that it leaves out', async () => {
    const said = (id: number, fields: object) =>
      comment({
        comment_id: id,
        comment_author: `N${id}`,
        comment_author_email: 'n@example.test',
        comment_date: '2024-03-02 10:00:00',
        ...fields,
      });
    const more =
      said(1, {}) +
      said(2, { comment_parent: 1 }) +
      said(3, { comment_approved: 'spam' }) +
      meta('cache', 'O:7:"WP_Post":0:{}');
    const { take, items, galley } = await importer();
    const result = await take(
      'a.xml',
      wxr([
        wxrItem(1, 'A', { more }),
        wxrItem(2, 'B', { status: 'trash' }),
        wxrItem(3, 'C', { post_date: 'soon' }),
        picture(4, '../x.jpg'),
        picture(5, 'x.php.jpg'),
      ]),
    );
    expect(result.items.filter(({ outcome }) => outcome === 'skip').map(({ where }) => where)).toEqual([
      'comment 3',
      'page 2',
      'page 3',
      'attachment 5',
    ]);
    expect(result.warnings.map(({ code }) => code)).toContain('php_object');
    expect((await items())['comments/pages/a/2024-03-02-100000-n2'].parent).toBe(
      'comments/pages/a/2024-03-02-100000-n1',
    );
    expect([...(await galley.files())].join()).not.toMatch(/n@example|\.\.\//);
  });
});

it('reads JSON, and reports what does not fit its schema by post and field', async () => {
  const { take, items } = await importer();
  const bad = [{ title: ['x'], Categories: [{}] }, { content: 'No name' }, 'text', { slug: 'b', status: 'gone' }];
  const { faults } = await take('a.json', JSON.stringify({ posts: [...JSON.parse(POSTS), ...bad] }));
  expect(faults.map(({ row, column }) => `${row} ${column}`)).toEqual([
    '2 title',
    '2 Categories.0',
    '3 null',
    '4 null',
    '5 status',
  ]);
  expect((await items())['posts/2024/11/creme']).toMatchObject({
    ...{ date: '2024-11-01 01:30:00', content: ['One', 'Two'], terms: { post_tag: ['tags/a', 'tags/b'] } },
    meta: { n: '2', sizes: ['S', { $entries: [[3, true]] }] },
  });
});

it("points ImpEx's references, and no longer path that ends like one, at the attachment", async () => {
  const file = '{{@file:attachments/fish-png}}.png';
  expect((await itemsOf('impex', impexFolder()))['pages/peche'].content).toEqual([
    `<img src="${file}"><a href="${file}">Large</a><img src="/other/images/fish.png">`,
  ]);
});

it('makes pages of documents, under their folders, with links and images as references', async () => {
  const { take, items } = await importer();
  const result = await take('docs', documentsFolder());
  const all = await items();
  expect(Object.keys(all).sort()).toEqual([
    'attachments/images/my-dot-png',
    'pages/contact',
    'pages/guides',
    'pages/guides/first',
    'pages/home',
  ]);
  expect(all['pages/guides/first']).toMatchObject({
    title: 'Première visite',
    status: 'publish',
    parent: 'pages/guides',
  });
  expect(all['pages/guides/first'].content[1]).toContain('href="{{@home}}/?page_id={{@id:pages/home}}#top"');
  expect(all['pages/contact'].content.join()).not.toMatch(/track|<h1|Home/);
  expect(result.warnings.map(({ message }) => message)).toContainEqual(
    expect.stringContaining('contact.html links to missing.png'),
  );
  expect(result.items.find(({ where }) => where === 'style.css')?.outcome).toBe('skip');
});

it('skips a document that is nested without end or has broken front matter, and takes a long one', async () => {
  const folder = {
    'deep.html': '<div>'.repeat(200_000),
    'odd.md': '---\ntitle: [\n---\n',
    'long.html': '<p><b>a<i>b</b>c</i>'.repeat(1000),
  };
  const { counts, faults } = await (await importer()).take('docs', folder);
  expect([counts.create, faults.map(({ where }) => where)]).toEqual([1, ['deep.html', 'odd.md']]);
});

describe('PushPull', () => {
  it('keeps the references that the branch has where PushPull has bare IDs', async () => {
    const { take, items, edit } = await importer();
    const page = (text: string) => pushPullPage('a', 'A', `<!-- wp:block {"ref":41} /-->\n${text}`);
    await take('p.csv', 'Title\nA\n', { type: 'page' });
    await edit('pages/a', { content: ['<!-- wp:block {"ref":{{@id:block-patterns/offer}}} /-->', 'Old'] });
    expect((await take('repository', page('New'))).warnings).toEqual([]);
    expect((await items())['pages/a'].content).toEqual([
      '<!-- wp:block {"ref":{{@id:block-patterns/offer}}} /-->',
      'New',
    ]);
  });

  it('changes nothing for what PushPull merely spells otherwise or cannot tell apart', async () => {
    const { take, galley } = await importer();
    const page = (title: string, parent: string, text: string, meta = {}) =>
      JSON.stringify({
        title,
        slug: 'team',
        status: 'publish',
        date: '2024-03-01 09:30:00',
        parent,
        meta,
        content: [text],
      });
    const own = { type: 'post_type', object: 'page', to: 'pages/b/team', meta: { icon: 'people' } };
    await galley.editFiles({
      'galley.json': '{"format": 1}',
      'wordpress/pages/a/team.json': page('Team', 'pages/a', 'Those who sell'),
      'wordpress/pages/b/team.json': page('Team', 'pages/b', 'Those who bake', { layout: { z: 1, a: 2 } }),
      'wordpress/menus/main.json': JSON.stringify({ name: 'Main', slug: 'main', items: [own] }),
    });
    const metadata = { restoration: { postType: 'page' }, postMeta: [{ key: 'layout', value: { a: 2, z: 1 } }] };
    const items = [{ label: 'Team', type: 'post_type', objectType: 'page', reference: { objectRef: pageRef('team') } }];
    const source = {
      ...pushPullPage('team', 'Team', 'Those who bake', { metadata }),
      ...pushPullFile('wordpress/menus/main', 'wordpress_menu', 'Main', { items }),
    };
    expect((await take('repository', source)).counts).toMatchObject({ unchanged: 2, update: 0, create: 0 });
    expect((await take('repository', source)).commit).toBeNull();
  });

  it("takes the plugins' folders, and publishes nothing whose date or audience it does not know", async () => {
    const conditions = [
      { key: '_generate_element_display_conditions', value: [{ rule: 'post:page', objectRef: pageRef('about') }] },
    ];
    const member = (language: string, contentLogicalKey: string) => ({
      language,
      contentType: 'wordpress_page',
      contentLogicalKey,
    });
    const all = await itemsOf('repository', {
      ...pushPullRepository(),
      ...pushPullPage('soon', 'Soon', '', { postStatus: 'future' }),
      ...pushPullFile(
        'generatepress/elements/banner',
        'generatepress_element',
        'Banner',
        {},
        { metadata: { restoration: { postType: 'gp_elements' }, postMeta: conditions } },
      ),
      ...pushPullFile(
        'generateblocks/global-styles/card',
        'generateblocks_global_style',
        '.card',
        { color: 'red' },
        { selector: '.card' },
      ),
      'generateblocks/global-styles/manifest.json':
        '{"schemaVersion": 1, "type": "x_manifest", "orderedLogicalKeys": ["other", "card"]}',
      ...pushPullFile('generatepress/configuration/all', 'generatepress_configuration_settings', '', {
        options: { generate_settings: { container_width: 900 } },
      }),
      ...pushPullFile('translations/management/about', 'translation_group', '', {
        defaultLanguage: 'fr',
        translations: [member('fr', 'about'), member('en', 'home')],
      }),
      ...pushPullFile('media/organization/logo', 'media_folder_assignment', '', {
        contentLogicalKey: '2024/02/logo-png',
        folderPath: 'Brand/Logos',
      }),
    });
    expect(all).toMatchObject({
      'pages/soon': { status: 'draft' },
      'pages/about': { language: 'fr' },
      'attachments/2024/02/logo-png': { folder: ['Brand', 'Logos'] },
      'custom-post-types/gp_elements/banner': {
        status: 'draft',
        meta: { _generate_element_display_conditions: [{ rule: 'post:page', object: '{{@id:pages/about}}' }] },
      },
      'custom-post-types/gblocks_styles/card': {
        menuOrder: 1,
        meta: { gb_style_data: { color: 'red' }, gb_style_selector: '.card' },
      },
      'plugins/generatepress/generate_settings': { value: { container_width: 900 } },
      'plugins/wpml/translations/pages/about': { original: 'fr', members: { en: 'pages/home', fr: 'pages/about' } },
    });
  });
});

describe('a source that is refused whole', async () => {
  const entities = Array.from({ length: 12 }, (_, at) => `<!ENTITY e${at + 1} "${`&e${at};`.repeat(10)}">`).join('');
  const zip = Buffer.from(zipSync({ 'a.md': Buffer.from('# Some title') }, { level: 0 }));
  const tarOf = async (name: string) => {
    const chunks = [];
    for await (const chunk of packTar([
      {
        name,
        size: 1,
        read: async function* () {
          yield Buffer.from('x');
        },
      },
    ]))
      chunks.push(chunk);
    return Buffer.concat(chunks);
  };
  const logo = 'wordpress/attachments/2024/02/logo-png';
  it.each([
    ['WXR cut short', 'a.xml', WXR.slice(0, -40), 'truncated_file'],
    ['JSON cut short', 'a.json', POSTS.slice(0, -5), 'truncated_file'],
    ['a package cut short', 'a.json', contentSyncPackage(undefined).slice(0, -50), 'truncated_file'],
    [
      'a slice cut short',
      'impex',
      { ...impexFolder(), 'chunk-0003/slice-0001.json': '{"tag": "con' },
      'truncated_file',
    ],
    ['gzip cut short', 'a.xml.gz', gzipSync(WXR).subarray(0, -20), 'truncated_file'],
    ['a zip cut short', 'a.zip', zip.subarray(0, -30), 'truncated_file'],
    ['a tar cut short', 'a.tar', (await tarOf('a.md')).subarray(0, 1024), 'truncated_file'],
    [
      'a zip with a wrong checksum',
      'a.zip',
      Buffer.from(zip.toString('latin1').replace('Some', 'Same'), 'latin1'),
      'damaged_archive',
    ],
    ['records with a wrong checksum', 'a.json', contentSyncPackage(`sha256:${'0'.repeat(64)}`), 'wrong_checksum'],
    ['a manifest with a wrong count', 'a.json', contentSyncPackage(undefined, { posts: 2 }), 'wrong_count'],
    [
      'media with a wrong checksum',
      'repository',
      { ...pushPullRepository(), [`${logo}/logo.png`]: 'other' },
      'wrong_checksum',
    ],
    ['a zip path that leaves its folder', 'a.zip', zipSync({ 'a.md': PIXEL, 'b/../../x.md': PIXEL }), 'unsafe_archive'],
    ['a tar path that leaves its folder', 'a.tar', await tarOf('/x.md'), 'unsafe_archive'],
    [
      'an entity bomb',
      'a.xml',
      WXR.replace('<rss', `<!DOCTYPE rss [<!ENTITY e0 "x">${entities}]><rss`).replace('Team', '&e12;'),
      'invalid_xml',
    ],
    ['XML nested without end', 'a.xml', wxr(['<item>'.repeat(5000)]), 'invalid_xml'],
    ['JSON nested without end', 'a.json', '['.repeat(5000), 'too_deep'],
    ['a feed', 'a.xml', WXR.replace(/<wp:wxr_version.*/, ''), 'unknown_format'],
    ['a picture', 'a.png', PIXEL, 'unknown_format'],
    ['a workbook', 'a.xlsx', zipSync({ '[Content_Types].xml': PIXEL }), 'unknown_format'],
    ['an empty file', 'a.csv', '', 'empty_file'],
  ])('%s', async (_, name, source, code) => {
    expect(await (await importer()).refusal(name, source)).toMatchObject({ code });
  });
});
