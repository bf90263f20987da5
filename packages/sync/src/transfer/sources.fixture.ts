import { createHash } from 'node:crypto';
import iconv from 'iconv-lite';
import { PIXEL } from '../../../../test/harness/imports.ts';

export const OLD = 'https://old.example.test';

const tags = (values: object) =>
  Object.entries(values)
    .map(([name, value]) => `<wp:${name}><![CDATA[${value}]]></wp:${name}>`)
    .join('\n');

export const meta = (key: string, value: string) =>
  `<wp:postmeta>${tags({ meta_key: key, meta_value: value })}</wp:postmeta>`;
export const comment = (fields: object) => `<wp:comment>${tags(fields)}</wp:comment>`;

export function wxrItem(
  id: number,
  title: string,
  { content = '', more = '', ...columns }: Record<string, string | number> = {},
) {
  const usual = { post_id: id, post_type: 'page', status: 'publish', post_name: title.toLowerCase(), post_parent: 0 };
  const dates = { post_date: '2024-03-01 09:30:00', post_date_gmt: '2024-03-01 08:30:00' };
  return `<item>\n<title>${title}</title>\n<dc:creator>ann</dc:creator>\n<content:encoded><![CDATA[${content}]]></content:encoded>\n${tags({ ...usual, ...dates, ...columns })}\n${more}</item>`;
}

export const wxr = (parts: string[], { home = OLD, version = '1.2' } = {}) =>
  `<?xml version="1.0" encoding="UTF-8" ?>\n<rss version="2.0">\n<channel>\n<link>${home}</link>\n<wp:wxr_version>${version}</wp:wxr_version>\n${parts.join('\n')}\n</channel>\n</rss>\n`;

/** One text, as people's programs save it. */
export const SAVED_FORMS: Record<string, (text: string) => string | Buffer> = {
  'a byte order mark': (text) => `\ufeff${text}`,
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  'UTF-16': (text) => iconv.encode(text, 'utf-16le', { addBOM: true }),
  'UTF-16 without a mark': (text) => iconv.encode(text, 'utf-16be'),
  'Windows-1252': (text) => iconv.encode(text, 'windows-1252'),
  'empty lines around it': (text) => `\n\n${text}\n\n`,
};

/** A file of PushPull's, under its path. */
export function pushPullFile(path: string, type: string, title: string, payload: object, more: object = {}) {
  const key = path.replace(/^wordpress\/attachments\/|\/attachment$/g, '').replace(/^(?!\d{4}\/).*\//, '');
  const head = {
    adapterVersion: 1,
    schemaVersion: 1,
    type,
    logicalKey: key,
    slug: key.split('/').at(-1),
    displayName: title,
  };
  return { [`${path}.json`]: JSON.stringify({ ...head, postStatus: 'publish', payload, ...more }, null, 4) };
}

export const pushPullPage = (slug: string, title: string, postContent: string, more = {}) =>
  pushPullFile(
    `wordpress/pages/${slug}`,
    'wordpress_page',
    title,
    { postContent },
    { metadata: { restoration: { postType: 'page' } }, ...more },
  );

export const pageRef = (logicalKey: string) => ({ postType: 'page', logicalKey });

export function pushPullRepository(): Record<string, string | Buffer> {
  const logo = 'wordpress/attachments/2024/02/logo-png';
  const file = {
    uploadsPath: '2024/02/logo.png',
    binaryFile: 'logo.png',
    binarySha1: createHash('sha1').update(PIXEL).digest('hex'),
  };
  const entry = (itemKey: string, label: string, key: string, parentItemKey: string | null) => ({
    ...{ itemKey, parentItemKey, label, type: 'post_type', objectType: 'page', classes: [] },
    reference: { objectRef: pageRef(key) },
  });
  const image =
    '<!-- wp:image {"id":77} -->\n<figure class="wp-block-image"><img src="{{pushpull.home_url}}/wp-content/uploads/2024/02/logo.png" class="wp-image-77"/></figure>\n<!-- /wp:image -->';
  const written = {
    commentAuthor: 'Zoé',
    commentAuthorEmail: 'zoe@example.test',
    commentContent: 'Très bien',
    commentDate: '2024-03-02 10:00:00',
  };
  return {
    'README.md': 'Our content.\n',
    'wordpress/pages/manifest.json':
      '{"orderedLogicalKeys": ["about", "home"], "schemaVersion": 1, "type": "wordpress_pages_manifest"}',
    ...pushPullPage('about', 'À propos', 'We are hiring.'),
    ...pushPullPage('home', 'Home', image),
    ...pushPullFile(`${logo}/attachment`, 'wordpress_attachment', 'Logo', {
      ...file,
      title: 'Logo',
      mimeType: 'image/png',
      altText: 'Our logo',
    }),
    [`${logo}/logo.png`]: PIXEL,
    ...pushPullFile('wordpress/menus/main', 'wordpress_menu', 'Main', {
      locations: ['header'],
      items: [entry('a', 'Start', 'home', null), entry('b', 'Us', 'about', 'a')],
    }),
    ...pushPullFile('wordpress/configuration/reading-settings', 'wordpress_reading_settings', 'Reading', {
      showOnFront: 'page',
      frontPageRef: pageRef('home'),
      postsPageRef: null,
    }),
    ...pushPullFile(
      'wordpress/comments/first',
      'wordpress_comment',
      'Comment',
      { ...written, commentDateGmt: written.commentDate, postRef: { objectRef: pageRef('about') } },
      { postStatus: '1' },
    ),
  };
}

export const CONTENT_SYNC_RECORDS = {
  posts: [
    {
      ...{
        id: 12,
        post_type: 'post',
        post_title: 'Crème',
        post_name: 'creme',
        post_status: 'publish',
        post_date: '2024-03-01 09:30:00',
      },
      post_content: `<img class="wp-image-30" src="${OLD}/wp-content/uploads/2024/02/logo.png">`,
      meta: { _thumbnail_id: ['30'], sizes: ['a:1:{i:0;s:1:"S";}'] },
      terms: { category: [5] },
    },
  ],
  terms: [{ id: 5, taxonomy: 'category', name: 'Desserts', slug: 'desserts', parent: 0, meta: {} }],
  media: [
    {
      id: 30,
      post_title: 'Logo',
      post_date: '2024-02-01 10:00:00',
      post_mime_type: 'image/png',
      meta: { _wp_attached_file: ['2024/02/logo.png'] },
    },
  ],
  custom_post_types: [
    {
      id: 40,
      post_type: 'recipe',
      post_title: 'Tarte',
      post_status: 'publish',
      post_date: '2024-03-01 09:30:00',
      meta: { price: 1.5 },
    },
  ],
};

export const contentSyncPackage = (
  checksum: string | undefined,
  manifest = {},
  records: object = CONTENT_SYNC_RECORDS,
) =>
  JSON.stringify(
    {
      ...{ schema_version: '1.0', source: { site_url: OLD }, records },
      manifest: { posts: 1, terms: 1, media: 1, custom_post_types: 1, ...manifest },
      checksums: checksum && { records: checksum },
    },
    null,
    2,
  );

export function impexFolder(): Record<string, string | Buffer> {
  const page = {
    'wp:post_id': 3,
    'wp:post_type': 'page',
    'wp:status': 'publish',
    'wp:post_date': '2024-03-01 09:30:00',
    title: 'Pêche',
  };
  const content =
    '<img src="../images/my fish.png"><a href="/images/fish.png">Large</a><img src="/other/images/fish.png">';
  const references = ['../images/my fish.png', '/images/fish.png'];
  return {
    'chunk-0001/slice-0001.json': JSON.stringify(
      { tag: 'content-exporter', data: { posts: [{ ...page, 'wp:post_content': content }] } },
      null,
      2,
    ),
    'chunk-0001/slice-0002.json': JSON.stringify({ tag: 'db-table', data: 'CREATE TABLE t' }),
    'chunk-0002/slice-0001.json': JSON.stringify({
      tag: 'attachment',
      meta: { 'impex:post-references': references },
      data: './fish.png',
    }),
    'chunk-0002/slice-0001-fish.png': PIXEL,
  };
}

const GUIDE = `---
title: Première visite
date: 2024-10-31 09:30
draft: false
---
Some *text* with [a link](../index.md#top) and \`code\`,
over two lines.

## A heading

- One
  - Nested
- Two & more

3. Third
4. Fourth

> A quote
>
> In two paragraphs

![A dot](../images/My%20dot.png "Its title")

[![Linked](/images/My%20dot.png)](https://example.test/?a=1&b=2)

\`\`\`js
if (a < b) run('[gallery]');
\`\`\`

| Left | Right |
|---|--:|
| a | **b** |

---

<details><summary>More</summary>Hidden</details>
`;

const PAGE = `<!doctype html><html><head><title>Site | Contact</title><script>track()</script></head>
<body><nav><a href="/">Home</a></nav><main><h1>Contact</h1>
Loose text<br>on two lines
<div><h3 id="where">Where</h3><pre>  Main Street</pre></div>
<figure><img src="images/My dot.png" alt='A "dot"'><figcaption>The <em>dot</em></figcaption></figure>
<table><tr><td colspan="2">Wide</td></tr></table>
<ul><li><p>First</p><p>Second</p></li></ul><img src="missing.png">
</main></body></html>`;

export const documentsFolder = (): Record<string, string | Buffer> => ({
  'index.md': '---\ndate: 2024-01-01\n---\n# Welcome\n\nHello.\n',
  'guides/index.md': '---\ndate: 2024-01-01\n---\n# Guides\n',
  'guides/first.md': GUIDE,
  'contact.html': PAGE,
  'images/My dot.png': PIXEL,
  'style.css': 'p {}',
});
