import { type Profile, Profiles, type Project } from '@galley/content';
import type { ActivePlugin, PluginData, SiteInfo } from '@galley/wordpress';
import { describe, expect, it } from 'vitest';
import type { PluginRecord } from '../../branch/history/plugin-trailer.ts';
import { Warnings } from '../../messages/warnings.ts';
import { addPluginNotices } from './notices.ts';
import { ownerFinder } from './owners.ts';

const plugin = (slug: string, fields: Partial<ActivePlugin> = {}): ActivePlugin => ({
  ...{ slug, name: slug, version: '1.0', textDomain: slug },
  ...{ prefixes: [], postTypes: [], taxonomies: [], blocks: [], shortcodes: [] },
  ...fields,
});

interface Given extends Partial<PluginData> {
  signs?: string[];
  enabled?: string[];
  project?: Partial<Project>;
  staging?: PluginRecord[];
}

function noticesOn(
  { signs = [], enabled = [], project = {}, staging = [], ...data }: Given,
  warnings = new Warnings(),
) {
  const plugins = { active: [], tables: [], options: [], postTypes: [], taxonomies: [], ...data };
  const info = { signs, postTypes: [], taxonomies: [], plugins } as unknown as SiteInfo;
  const profiles = Profiles.of(project);
  const domains = enabled.flatMap((id) => profiles.domain(id) ?? []);
  const target = { site: { name: 'live' }, info, profiles, domains, project: { references: [], ...project } };
  addPluginNotices(warnings, target, new Map([['staging', { plugins: staging }]]));
  return warnings.list().map(({ code, message }) => `${code}: ${message}`);
}

describe('the owner of a name', () => {
  const ownerOf = ownerFinder([
    plugin('acme-shop-coupons', { prefixes: ['ash'] }),
    plugin('acme-shop', { prefixes: ['ash', 'wp', 'get'] }),
    plugin('acme-polls'),
  ]);
  it.each([
    ['acme_shop_currency', 'acme-shop'],
    ['acme_shop_coupons_list', 'acme-shop-coupons'],
    ['acme_poll_answers', 'acme-polls'],
    ['_ash_price', 'acme-shop'],
    ['ashes', undefined],
    ['wp_notes', undefined],
  ])('%s is %s', (name, slug) => expect(ownerOf(name)?.slug).toBe(slug));
});

describe('what stays behind', () => {
  const shop = { signs: ['constant:WC_VERSION'], active: [plugin('woocommerce', { prefixes: ['wc'] })] };

  it("is a profile's own text, and its domains that are off", () => {
    const [notice, ...rest] = noticesOn({ ...shop, tables: ['wc_orders'], enabled: ['plugin_woocommerce'] });
    expect(notice).toMatch(
      /These stay on each site: orders.* `galley domains enable live plugin_woocommerce_settings`/,
    );
    expect([notice?.includes('wc_orders'), rest]).toEqual([false, []]);
  });

  it("leaves out what the branch's rules and profiles have, also in another site's earlier record", () => {
    const tables = [{ name: 'acme_polls', id: 'id', title: ['question'] }];
    const profile: Profile = { id: 'polls', label: 'Polls', signs: ['plugin:acme-polls'], tables };
    const kept = { tables: ['acme_polls', 'acme_poll_voters'], options: ['acme_polls_colour'] };
    expect(
      noticesOn({
        ...kept,
        active: [plugin('acme-polls')],
        signs: profile.signs,
        project: { profiles: [profile], options: ['acme_polls_*'] },
        staging: [{ id: 'acme-polls', name: 'Polls', ...kept }],
      }),
    ).toEqual([expect.stringContaining('on live and staging: the table acme_poll_voters. See')]);
  });

  it('names a few options, and none that may name a person', () => {
    const options = ['acme_a', 'acme_b', 'acme_ann@example.test', 'acme_5550100', 'acme_c', 'acme_d', 'acme_settings'];
    expect(noticesOn({ active: [plugin('acme')], options })).toEqual([
      expect.stringContaining('the options acme_settings, acme_a, acme_b and more.'),
    ]);
  });

  it('has one line for tables that fit no plugin', () => {
    const given = { active: [plugin('acme')], tables: ['acme_migrations', 'zq_maps', 'zq_pins'] };
    expect(noticesOn(given)).toEqual([expect.stringContaining('seems to own the tables zq_maps and zq_pins')]);
    expect(noticesOn({ ...given, project: { quiet: ['zq_*'] } })).toEqual([]);
  });

  it("comes after the warnings about a run's items", () => {
    const warnings = new Warnings();
    noticesOn(shop, warnings);
    warnings.add('unresolved_reference', 'It refers to nothing.');
    expect(warnings.list().map(({ code }) => code)).toEqual(['unresolved_reference', 'stays_behind']);
  });
});

describe("another site's plugins", () => {
  it('share one line if the branch does not use them', () => {
    const staging = [...'abcdefg'].map((id) => ({ id, name: id, major: 2 }));
    expect(noticesOn({ active: [plugin('a')], staging })).toEqual([
      expect.stringMatching(/^plugins_differ: .*b is active on staging and not here; .* and 2 more\./),
    ]);
  });

  it('are named with what they keep there, if the branch uses one that is missing', () => {
    expect(noticesOn({ staging: [{ id: 'maps', name: 'Maps', used: true, tables: ['zq_maps'] }] })).toEqual([
      expect.stringMatching(/^plugin_missing: Maps is missing or inactive on live/),
      expect.stringMatching(/^stays_behind: Maps: .* on staging: the table zq_maps/),
    ]);
  });

  it('are found in another folder by their profile', () => {
    const staging: PluginRecord[] = [{ id: 'elementor-dev', name: 'Dev', profile: 'elementor', major: 4, used: true }];
    const here = { signs: ['constant:ELEMENTOR_VERSION'], active: [plugin('elementor', { version: '3.9' })] };
    expect(noticesOn({ ...here, staging, project: { quiet: ['*'] } })).toEqual([
      expect.stringMatching(/^plugin_version: elementor is version 3 on live, and was version 4 when staging/),
    ]);
  });
});
