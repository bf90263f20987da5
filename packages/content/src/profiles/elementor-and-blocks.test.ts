import { describe, expect, it } from 'vitest';
import { exportItem } from '../item-file.ts';
import type { PostRows } from '../items/post.ts';
import { LocalValues } from '../local/local-values.ts';
import { serialize } from '../php/serialized.ts';
import { namesDefinedIn } from '../references/shared-names.ts';
import { move, postRows, source } from '../site.fixture.ts';
import { Profiles } from './profiles.ts';

/** The same things on the fixture's two sites. */
const HERE = { picture: 7, page: 5, term: 2, user: 2, url: 'https://stg.test/wp-content/uploads/2024/01/a.png' };
const THERE = {
  picture: 70,
  page: 50,
  term: 200,
  user: 2000,
  url: 'https://example.org/blog/wp-content/uploads/2024/01/a.png',
};
type Cases = Record<string, (things: typeof HERE) => Partial<PostRows>>;

function expectEachToArrive(cases: Cases): void {
  it.each(Object.entries(cases))('%s', (_, make) => {
    const { rows } = move(postRows(make(HERE)));
    const { content, meta } = postRows(make(THERE));
    expect({ content: rows.content, meta: rows.meta }).toEqual({ content, meta });
  });
}

const meta = (key: string, value: string): Partial<PostRows> => ({ meta: [[key, value]] });
const typed = ($$type: string, value: unknown) => ({ $$type, value });
const query = (id: number) => typed('query', { id: typed('number', id) });
const widget = (widgetType: string, settings: object) =>
  meta('_elementor_data', JSON.stringify([{ id: '5', elType: 'widget', settings, elements: [], widgetType }]));
const tagged = (settings: object) =>
  widget('button', {
    __dynamic__: { link: `[elementor-tag id="7" name="x" settings="${encodeURIComponent(JSON.stringify(settings))}"]` },
  });
const linked = (destination: object) => widget('e-button', { link: typed('link', { destination }) });
const block = (name: string, attributes: object, html = '') => ({
  content: `<!-- wp:${name} ${JSON.stringify(attributes)} -->${html}<!-- /wp:${name} -->`,
});

describe('Elementor', () => {
  expectEachToArrive({
    'a picture, and no size beside it': ({ picture, url }) =>
      widget('image', { image: { url, id: picture }, width: { size: 7 } }),
    'a link to a category that once led to a page': ({ page, term }) =>
      tagged({ type: 'taxonomy', post_id: `${page}`, taxonomy_id: `${term}` }),
    'a link to a page that once led to a category': ({ page }) =>
      tagged({ type: 'post', taxonomy_id: '2', post_id: `${page}` }),
    'a link to an author': ({ user }) => tagged({ type: 'author', author_id: `${user}` }),
    "a dynamic picture's fallback": ({ picture }) => tagged({ fallback: { url: '', id: picture } }),
    'a WordPress widget': ({ term }) => widget('wp-widget-nav_menu', { wp: { title: '5', nav_menu: `${term}` } }),
    'a version 4 link': ({ page }) => linked(query(page)),
    'a version 4 dynamic link': ({ term }) => linked(typed('dynamic', { settings: { taxonomy_id: query(term) } })),
    'a component with an override': ({ page, picture }) =>
      widget('e-component', {
        component_instance: typed('component-instance', {
          component_id: typed('number', page),
          overrides: typed('overrides', [
            typed('override', {
              override_value: typed('image-attachment-id', picture),
              schema_source: { type: 'component', id: page },
            }),
          ]),
        }),
      }),
    "a kit's map of classes": ({ page }) => meta('_elementor_global_classes_post_ids', serialize({ 'g-7': page })),
    "a class's background": ({ picture }) =>
      meta(
        '_elementor_global_class_data',
        `a:1:{s:2:"id";a:2:{s:6:"$$type";s:19:"image-attachment-id";s:5:"value";i:${picture};}}`,
      ),
    "CSS for a page's wrapper": ({ page }) => ({
      content: `.elementor-${page} .elementor-element-5, .elementor-5a, .elementor-col-5 {}`,
    }),
  });
});

describe('Kadence Blocks', () => {
  expectEachToArrive({
    "a column's background, and not its counter": ({ picture }) =>
      block('kadence/column', { id: 5, backgroundImg: [{ bgImgID: picture }], overlayImg: [{ bgImgID: picture }] }),
    "a row's overlay and video": ({ picture }) =>
      block('kadence/rowlayout', { overlayBgImgID: picture, backgroundVideo: [{ localID: picture }] }),
    'a gallery': ({ picture }) =>
      block('kadence/advancedgallery', { ids: [picture], imagesDynamic: [{ id: picture }] }),
    'a testimonial': ({ picture }) => block('kadence/testimonial', { id: picture }),
    'a link to a category': ({ term }) => block('kadence/navigation-link', { id: term, kind: 'taxonomy' }),
    'a link to a page': ({ page }) => block('kadence/navigation-link', { id: page, kind: 'post-type' }),
    'posts by tag': ({ term }) => block('kadence/posts', { tags: [{ value: term, label: '2' }] }),
    'the page that a form is sent to': ({ page }) =>
      block('kadence/form', { postID: `${page}` }, `<input type="hidden" name="_kb_form_post_id" value="${page}"/>`),
    "a header's background": ({ picture }) => meta('_kad_header_background', serialize({ imageID: `${picture}` })),
  });
});

describe('Spectra', () => {
  expectEachToArrive({
    'a picture': ({ picture }) => block('uagb/image', { id: picture }, `<img class="uag-image-${picture}"/>`),
    "a testimonial's portrait": ({ picture, url }) =>
      block('uagb/testimonial', { test_block: [{ image: { id: picture, url, width: 7 } }] }),
    'a gallery with a large tile': ({ picture, url }) =>
      block('uagb/image-gallery', {
        mediaGallery: [{ id: picture, url }],
        mediaIDs: [picture],
        focusListObject: { [picture]: true },
      }),
    'posts of one category': ({ term }) => block('uagb/post-carousel', { categories: `${term}`, postsToShow: 2 }),
    'a form': ({ page }) => block('uagb/cf7-styler', { formId: `${page}` }),
    'a popup': ({ page }) => ({ content: `[spectra_popup id=${page}]` }),
  });
});

it.each([
  ['pages/title', '_elementor_migrations_state_1a2b'],
  ['pages/title', '_elementor_used_global_class'],
  ['pages/title', 'elementor-interactions-cache'],
  ['custom-post-types/e_global_class/card', '_elementor_global_class_using_documents'],
  ['custom-post-types/e-floating-buttons/chat', '_elementor_click_tracking'],
  ['pages/title', '_kb_optimizer_status'],
  ['pages/title', '_uag_page_assets'],
  ['pages/title', '_uag_css_file_name'],
])('%s keeps %s on each site', (reference, key) => {
  const rows = postRows({ meta: [key, 'kept'].map((name) => [name, 'x']) });
  const { item } = exportItem(reference, rows, source);
  expect(new LocalValues({}).withhold(reference, item).meta).toEqual({ kept: 'x' });
});

it("finds the classes, variables, colours and fonts that Elementor's kit defines", () => {
  const meta = {
    _elementor_global_classes_order: { order: ['g-card'] },
    _elementor_global_variables: '{"data":{"e-gv-1a2":{"label":"Brand"}},"watermark":3}',
    _elementor_page_settings: {
      custom_colors: [{ _id: 'crust', title: 'Crust' }],
      custom_typography: [{ _id: 'menu' }],
    },
  };
  const places = Profiles.builtIn.all.flatMap(({ sharedNames = [] }) => sharedNames);
  expect([...namesDefinedIn({ meta }, places)]).toEqual(['g-card', 'e-gv-1a2', 'crust', 'menu']);
});
