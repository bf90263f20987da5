import { describe, expect, it } from 'vitest';
import type { PostRows } from '../items/post.ts';
import { serialize, type Value } from '../php/serialized.ts';
import { toBase64 } from '../references/encodings.ts';
import { move, postRows, source, target } from '../site.fixture.ts';
import { Profiles } from './profiles.ts';

const SOURCE = { page: 5, pattern: 6, picture: 7, other: 8, term: 2, user: 2, ...source.addresses };
const TARGET = { page: 50, pattern: 60, picture: 70, other: 80, term: 200, user: 2000, ...target.addresses };
type Case = [name: string, make: (things: typeof SOURCE) => Partial<PostRows>];

// A literal 5, 7 or 2 in a case is a number that is no ID, and must arrive as it is.
const meta = (key: string, value: Value): Partial<PostRows> => ({
  meta: [[key, typeof value === 'string' ? value : serialize(value)]],
});
const block = (name: string, attributes: Value) => ({ content: `<!-- wp:${name} ${JSON.stringify(attributes)} /-->` });

function translates(cases: Case[]): void {
  it.each(cases)('translates %s', (_, make) => {
    const { rows, notices } = move(postRows(make(SOURCE)));
    expect(rows).toMatchObject(make(TARGET));
    expect(notices).toEqual([]);
  });
}

describe('Beaver Builder', () => {
  const node = (settings: Value, key = '_fl_builder_data') =>
    meta(key, { n1: { $object: { node: 'n1', position: 5, settings: { $object: settings } } } });
  translates([
    [
      'a photo and its copy',
      ({ picture, uploads, user }) =>
        node({ photo: `${picture}`, width: '7', data: { $object: { id: picture, url: uploads, author: `${user}` } } }),
    ],
    [
      "an add-on's photo in a draft",
      ({ picture }) => node({ logo: picture, logo_src: '', gap: 7 }, '_fl_builder_draft'),
    ],
    [
      'a slideshow',
      ({ picture }) => node({ ss_photos: [picture], ss_photo_data: { $entries: [[picture, 'a']] }, ss_speed: '5' }),
    ],
    ['a layer', ({ picture }) => node({ background: [{ id: 5, state: { mediaAttachment: { id: picture } } }] })],
    ['a synced pattern', ({ pattern }) => node({ block_id: `block-${pattern}` })],
    ['a menu widget', ({ term }) => node({ 'widget-nav_menu': { $object: { nav_menu: `${term}` } } })],
    [
      'a loop',
      ({ page }) => node({ posts_page: `${page}`, posts_page_matching: '1', posts_per_page: '5', posts_columns: '7' }),
    ],
    ['a module block', ({ picture }) => block('fl-builder/photo', { settings: { photo: picture, photo_src: '' } })],
    ['a saved layout', ({ page }) => ({ content: `[fl_builder_insert_layout id=${page}]` })],
  ]);

  it('takes undo history for no content', () => {
    expect(Profiles.builtIn.domain('custom_post_type_fl-builder-history')).toBeUndefined();
  });
});

describe('SiteOrigin', () => {
  const widget = (name: string, fields: object) => ({ ...fields, panels_info: { class: name, grid: 2, cell: 5 } });
  const layout = (...widgets: object[]) => meta('panels_data', { widgets } as Value);
  const image = (image: number) => widget('SiteOrigin_Widget_Image_Widget', { image });
  translates([
    [
      "its own image, and not another widget's number",
      ({ picture }) => layout(image(picture), widget('Acme_Widget', { image: 7 })),
    ],
    [
      'a layout inside a slider',
      ({ picture, term }) =>
        layout(
          widget('SiteOrigin_Widget_LayoutSlider_Widget', {
            frames: [
              {
                background: { image: picture },
                content: { widgets: [widget('WP_Nav_Menu_Widget', { nav_menu: term })] },
              },
            ],
          }),
        ),
    ],
    ['a row', ({ picture }) => meta('panels_data', { grids: [{ style: { background_image_attachment: picture } }] })],
    ['a link', ({ page }) => layout(widget('Acme_Widget', { more_url: `post: ${page}` }))],
    [
      'a query',
      ({ page, pattern, term }) =>
        layout(
          widget('SiteOrigin_Widget_Blog_Widget', {
            posts: `post__in=${page}%2C${pattern}&posts_per_page=5&additional=cat%3D${term}`,
          }),
        ),
    ],
    ["the page in a widget's name", ({ page }) => layout({ so_sidebar_emulator_id: `text-${page}10002` })],
    [
      'a Layout Block',
      ({ picture }) => block('siteorigin-panels/layout-block', { panelsData: { widgets: [image(picture)] } }),
    ],
    [
      'a widget block',
      ({ picture }) =>
        block('sowb/widget-block', { widgetClass: 'SiteOrigin_Widget_Image_Widget', widgetData: { image: picture } }),
    ],
    [
      'the copy in the content',
      ({ picture }) => {
        const json = JSON.stringify({ instance: { image: picture, size: 7, option_name: 'widget_sow-image' } });
        const input = `<input type="hidden" value="${json.replaceAll('"', '&quot;')}" />`;
        return { content: `[siteorigin_widget class="SiteOrigin_Widget_Image_Widget"]${input}[/siteorigin_widget]` };
      },
    ],
  ]);

  it('has one file for a block, whichever site signed it', () => {
    const signed = (digits: string) =>
      postRows(block('siteorigin-panels/layout-block', { panelsData: { sanitize_signature: digits.repeat(32) } }));
    expect(move(signed('a1')).file).toBe(move(signed('b2')).file);
    expect(move(signed('a1')).rows).toEqual(signed('00'));
  });
});

describe('WPBakery', () => {
  const packed = (html: string) => toBase64(encodeURIComponent(html));
  translates([
    ['pictures', ({ picture, other }) => ({ content: `[vc_gallery interval="5" images="${picture},${other}"]` })],
    [
      'a background',
      ({ picture, uploads }) =>
        meta('_wpb_shortcodes_custom_css', `.vc_custom_17{background: url(${uploads}/2024/01/a.png?id=${picture});}`),
    ],
    [
      'raw HTML',
      ({ home, page, picture }) => ({
        content: `[vc_raw_html css=""]${packed(`<a href="${home}/?p=${page}" class="wp-image-${picture}">é</a>`)}[/vc_raw_html]`,
      }),
    ],
    ['no raw HTML that is a number', () => ({ content: `[vc_raw_html]${packed('7')}[/vc_raw_html]` })],
    ['custom links', ({ home }) => ({ content: `[vc_gallery custom_links="#E-8_${packed(`${home}/a/`)}"]` })],
    [
      'a loop',
      ({ page, term }) => ({ content: `[vc_posts_grid loop="size:5|categories:${term}|by_id:${page},-${page}"]` }),
    ],
    ['a grid', ({ term }) => ({ content: `[vc_basic_grid max_items="5" taxonomies="${term}"]` })],
  ]);
});

describe('Divi', () => {
  const dynamic = (settings: object) => `@ET-DC@${toBase64(JSON.stringify({ dynamic: true, settings }))}@`;
  translates([
    ['categories', ({ term }) => ({ content: `[et_pb_blog posts_number="2" include_categories="current,${term}"]` })],
    ['a global module', ({ page }) => ({ content: `[et_pb_text global_module="${page}"][/et_pb_text]` })],
    [
      'dynamic content',
      ({ page, home }) => ({
        content: `[et_pb_text url="${dynamic({ post_id: `${page}` })}"]${dynamic({ before: `${home}/a/` })}[/et_pb_text]`,
      }),
    ],
    ["a template's page", ({ page }) => meta('_et_use_on', `singular:post_type:page:id:${page}`)],
    ["a template's term", ({ term }) => meta('_et_exclude_from', `archive:taxonomy:category:term:id:${term}`)],
  ]);
});

describe('Bricks', () => {
  const element = (settings: Value) => meta('_bricks_page_header_2', [{ id: 'abcdef', parent: 0, settings }]);
  translates([
    ['a gallery', ({ picture }) => element({ items: { images: [{ id: picture, url: '' }] }, columns: '7' })],
    ['a link and a menu', ({ page, term }) => element({ link: { postId: `${page}` }, menu: `${term}` })],
    [
      'a query',
      ({ page, term }) => element({ query: { post__not_in: [`${page}`], tax_query: [`category::${term}`] } }),
    ],
    ['conditions', ({ page }) => meta('_bricks_template_settings', { templateConditions: [{ ids: [page] }] })],
  ]);

  it('keeps the signature of code out of Git', () => {
    const { file } = move(postRows(element({ code: '<?php', signature: 'a1'.repeat(16) })));
    expect(file).toContain('"signature": "{{@signature}}"');
  });

  it('takes an element that runs for PHP, and one that shows code for none', () => {
    const runs = (settings: Value) =>
      Profiles.builtIn.runsPhp('page', { meta: { _bricks_page_content_2: [{ settings }] } });
    expect([runs({ executeCode: true }), runs({ text: '{echo:date}' }), runs({ code: '<?php' })]).toEqual([
      true,
      true,
      false,
    ]);
  });
});
