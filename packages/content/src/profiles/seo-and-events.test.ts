import { describe, expect, it } from 'vitest';
import type { Item } from '../items/codec.ts';
import type { NamedRows } from '../items/setting.ts';
import type { TableRowRows } from '../items/table-row.ts';
import { LocalValues } from '../local/local-values.ts';
import { serialize, type Value } from '../php/serialized.ts';
import { move, postRows, source, target } from '../site.fixture.ts';
import { Profiles } from './profiles.ts';

// Small rows of the kind that each plugin writes. On the target, posts' IDs are ten times as high and terms' a hundred.
const local = new LocalValues({});

const arrivedMeta = (meta: Record<string, string>) =>
  Object.fromEntries(move(postRows({ meta: Object.entries(meta) })).rows.meta);
const arrivedContent = (content: string) => move(postRows({ content })).rows.content;
const arrivedOption = (plugin: string, name: string, value: Value) =>
  move<NamedRows>({ name, value: serialize(value) }, { reference: `plugins/${plugin}/${name}` }).rows.value;
const metaInGit = (meta: Item, reference = 'pages/title') => local.withhold(reference, { meta }).meta;

/** What Git has of staging's option, and what production has once that is written over its own. */
function deployed(plugin: string, name: string, staging: Value, production: Value) {
  const reference = `plugins/${plugin}/${name}`;
  const stored = local.withhold(reference, { name, value: staging });
  const written = local.restore(reference, stored, { name, value: production }, () => undefined);
  return [stored.value, written.value];
}

describe('Yoast SEO', () => {
  it('translates primary terms, images, logos and the pages of llms.txt', () => {
    expect(arrivedMeta({ _yoast_wpseo_primary_category: '2', '_yoast_wpseo_twitter-image-id': '7' })).toEqual({
      _yoast_wpseo_primary_category: '200',
      '_yoast_wpseo_twitter-image-id': '70',
    });
    expect(arrivedOption('yoast', 'wpseo_titles', { company_logo_id: 7 })).toBe(serialize({ company_logo_id: 70 }));
    expect(arrivedOption('yoast_llms_txt', 'wpseo_llmstxt', { contact_page: 5, other_included_pages: [5] })).toBe(
      serialize({ contact_page: 50, other_included_pages: [50] }),
    );
  });

  it('leaves codes, bookkeeping and scores on each site', () => {
    const staging = { enable_xml_sitemap: false, googleverify: 'a', last_updated_on: 1, default_seo_title: [5] };
    expect(deployed('yoast', 'wpseo', staging, { enable_xml_sitemap: true, googleverify: 'b' })).toEqual([
      { enable_xml_sitemap: false },
      { enable_xml_sitemap: false, googleverify: 'b' },
    ]);
    const terms = { category: { news: { wpseo_title: 'News', wpseo_linkdex: '71', wpseo_content_score: '90' } } };
    expect(deployed('yoast', 'wpseo_taxonomy_meta', terms, [])[0]).toEqual({
      category: { news: { wpseo_title: 'News' } },
    });
    expect(metaInGit({ _yoast_wpseo_title: 'A', _yoast_wpseo_inclusive_language_score: '60' })).toEqual({
      _yoast_wpseo_title: 'A',
    });
  });
});

describe('Rank Math', () => {
  it('translates IDs in meta, settings and blocks', () => {
    expect(arrivedMeta({ rank_math_primary_category: '2', rank_math_facebook_image_id: '7' })).toEqual({
      rank_math_primary_category: '200',
      rank_math_facebook_image_id: '70',
    });
    expect(
      arrivedOption('rank_math', 'rank-math-options-sitemap', {
        exclude_posts: '5, 6',
        exclude_terms: '3',
        items_per_page: 5,
      }),
    ).toBe(serialize({ exclude_posts: '50, 60', exclude_terms: '300', items_per_page: 5 }));
    expect(
      arrivedOption('rank_math', 'rank-math-options-titles', { knowledgegraph_logo_id: 7, facebook_app_id: '7' }),
    ).toBe(serialize({ knowledgegraph_logo_id: 70, facebook_app_id: '7' }));
    const blocks = (id: number) =>
      `<!-- wp:rank-math/howto-block {"imageID":${id},"steps":[{"imageID":${id}}]} /-->[rank_math_rich_snippet post_id="${id}"]`;
    expect(arrivedContent(blocks(7))).toBe(blocks(70));
  });

  it('leaves codes, scores and the numbers of meta rows on each site', () => {
    expect(
      deployed('rank_math', 'rank-math-options-general', { breadcrumbs: 'on', bing_verify: 'a' }, { bing_verify: 'b' }),
    ).toEqual([{ breadcrumbs: 'on' }, { breadcrumbs: 'on', bing_verify: 'b' }]);
    expect(
      metaInGit({ rank_math_title: 'A', rank_math_seo_score: '81', 'rank_math_shortcode_schema_s-1': '412' }),
    ).toEqual({ rank_math_title: 'A' });
  });
});

describe('Redirection', () => {
  it("gives a redirect the target's group and address", () => {
    const group = 'plugins/redirection/tables/redirection_groups/campaigns';
    const redirect = (group_id: string, home: string): TableRowRows => ({
      name: '/members/',
      columns: { action_data: serialize({ logged_in: `${home}/in/` }), group_id, position: '3', url: '/members/' },
      childRows: {},
    });
    const { rows } = move(redirect('3', 'https://stg.test'), {
      reference: 'plugins/redirection/tables/redirection_items/members',
      from: {
        ...source,
        nameOf: (entity, id) => (entity === 'table:redirection_groups' && id === 3 ? group : undefined),
      },
      to: { ...target, idOf: (name) => (name === group ? 9 : undefined) },
    });
    expect(rows).toEqual(redirect('9', 'https://example.org/blog'));
  });

  it("carries how addresses are matched, and never a site's domain or token", () => {
    const staging = { flag_case: true, relocate: 'https://stg.test', token: 'a' };
    expect(
      deployed('redirection', 'redirection_options', staging, { flag_case: false, https: true, token: 'b' }),
    ).toEqual([{ flag_case: true }, { flag_case: true, https: true, token: 'b' }]);
  });
});

describe('The Events Calendar', () => {
  it('translates venues and organizers in meta, blocks and shortcodes', () => {
    expect(arrivedMeta({ _EventDuration: '5', _EventOrganizerID: '6', _EventVenueID: '5' })).toEqual({
      _EventDuration: '5',
      _EventOrganizerID: '60',
      _EventVenueID: '50',
    });
    const content = (id: number) =>
      `<!-- wp:tribe/event-venue {"venue":${id}} /--><!-- wp:tribe/event-organizer {"organizer":${id}} /-->[tec_event_qr id="${id}" size="5"]`;
    expect(arrivedContent(content(5))).toBe(content(50));
  });

  it("tells the templates that visits leave behind from an editor's", () => {
    const templates = [{ slug: 'single-event' }, { slug: 'single-event', theme: 'tec' }, { slug: 'landing' }];
    expect(templates.map((template) => Profiles.builtIn.isStrayTemplate(template))).toEqual([true, false, false]);
  });

  it('carries only the settings that it knows, and no records', () => {
    const staging = { eventsSlug: 'agenda', google_maps_js_api_key: 'a', latest_date: '2030', 'delete-past-events': 1 };
    expect(
      deployed('events_calendar', 'tribe_events_calendar_options', staging, { google_maps_js_api_key: 'b' }),
    ).toEqual([{ eventsSlug: 'agenda' }, { eventsSlug: 'agenda', google_maps_js_api_key: 'b' }]);
    for (const type of ['tribe-ea-record', 'tribe_rsvp_attendees', 'tribe_wooticket', 'tec_tc_order'])
      expect(Profiles.builtIn.domain(`custom_post_type_${type}`)).toBeUndefined();
    expect(Profiles.builtIn.domain('custom_post_type_tribe_venue')?.plugin?.id).toBe('events_calendar');
  });
});
