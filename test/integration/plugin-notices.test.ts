import { mkdir, writeFile } from 'node:fs/promises';
import { expect, it } from 'vitest';
import { collidingPair } from '../harness/colliding-pair.ts';
import { sharedHost } from '../harness/deployment.ts';
import { CLEAN } from '../harness/galley.ts';
import type { TestSite } from '../harness/site.ts';

const host = sharedHost();

/** All are made up. The first one's names have nothing in common with its folder. */
const PLUGINS = {
  'store-finder': `function zq_map() { return 'A map'; }
    add_shortcode('shops', 'zq_map');
    add_action('init', function () {
      register_post_type('branch_office', ['public' => true, 'label' => 'Offices']);
      register_post_type('pop_up', ['public' => true]);
      register_post_type('enquiry');
    });`,
  'tidy-titles': `add_filter('the_title', 'trim');`,
  'slow-queries': '',
};

async function install(site: TestSite, slug: keyof typeof PLUGINS, version: string) {
  const name = slug.replace('-', ' ').replace(/\b\w/g, (first) => first.toUpperCase());
  await mkdir(`${site.contentDir}/plugins/${slug}`, { recursive: true });
  // A new file for each version, so that no cache of PHP's has the former one.
  const file = `${slug}/main-${version}.php`;
  await writeFile(
    `${site.contentDir}/plugins/${file}`,
    `<?php\n/*\nPlugin Name: ${name} - the best there is\nVersion: ${version}\n*/\n${PLUGINS[slug]}`,
  );
  await deactivate(site, slug);
  await site.php(`update_option('active_plugins', [...get_option('active_plugins'), $input]);`, file);
}

const deactivate = (site: TestSite, slug: string) =>
  site.php(
    `update_option('active_plugins', preg_grep("#^$input/#", get_option('active_plugins'), PREG_GREP_INVERT));`,
    slug,
  );

const said = ({ warnings }: { warnings: { code: string; message: string }[] }) =>
  warnings.map(({ code, message }) => `${code}: ${message}`);

it('says once what plugins keep, and which are missing or of another version on the target', async () => {
  const { staging, production, galley, commit, deploy, setRules } = await collidingPair(host(), {
    domains: ['core'],
    async prepare(site) {
      await install(site, 'store-finder', '2.1.0');
      await install(site, 'tidy-titles', '1.0');
      await site.php(`foreach (['zq_markers', 'zq_empty', 'old_term_relationships', 'old_zq_markers'] as $name)
        $wpdb->query("CREATE TABLE $wpdb->prefix$name (id int)");
        $wpdb->insert("{$wpdb->prefix}old_zq_markers", ['id' => 1]);`);
    },
    fill: `
      make_post(['post_title' => 'Shops', 'post_content' => '[shops]']);
      make_post(['post_type' => 'branch_office', 'post_title' => 'Leeds']);
      make_post(['post_type' => 'enquiry', 'post_title' => 'From a visitor']);
      $wpdb->insert("{$wpdb->prefix}zq_markers", ['id' => 1]);
      foreach (['zq_settings', 'zq_db_version', 'slow_queries_limit'] as $name) update_option($name, '3');`,
  });
  await install(staging, 'slow-queries', '3.0');
  const status = async (site = 'production') => said(await galley.call('status', { site }));
  const keeps =
    'stays_behind: Store Finder: Nothing carries these, on staging: the table zq_markers; the hidden type enquiry; the option zq_settings. See `galley discover staging`.';
  const enable =
    'out "branch_office"; to carry that, run `galley domains enable staging custom_post_type_branch_office`.';
  const silence = 'To silence this, add "store-finder" to "quiet" in galley.json.';
  expect(await status()).toEqual([]);
  expect(await status('staging')).toEqual([
    expect.stringMatching(/^stays_behind: Slow Queries: .* the option slow_queries_limit\./),
    `${keeps} staging leaves ${enable} ${silence}`,
  ]);

  await commit();
  const onTarget = [
    `${keeps} At its last commit, staging left ${enable} ${silence}`,
    expect.stringMatching(/^plugins_differ: .* slow-queries is active on staging and not here\./),
  ];
  expect(said(await galley.call('apply', { site: 'production', force: true, dryRun: true }))).toEqual(onTarget);
  expect(said(await deploy({ force: true }))).toEqual(onTarget);
  expect((await galley.call('log', { repo: 'default' })).commits).toMatchObject([
    { message: 'Work on staging', site: 'staging' },
  ]);

  await setRules({ quiet: ['store-finder', 'slow-*'] });
  expect([await status(), await status('staging')]).toEqual([[], []]);

  await galley.call('switchDomains', { site: 'staging', enable: ['custom_post_type_branch_office'] });
  expect((await deploy()).warnings).toMatchObject([
    {
      code: 'domain_off',
      paths: ['wordpress/custom-post-types/branch_office/leeds.json'],
      steps: [{ action: 'enable_domains', site: 'production', domains: ['custom_post_type_branch_office'] }],
    },
  ]);

  await install(staging, 'store-finder', '3.0.0');
  expect(await galley.differences(staging)).toEqual(CLEAN);
  expect((await commit()).commit).toBeNull();
  await staging.php(`make_post(['post_title' => 'News']);`);
  await commit();
  // From here on, only Git knows of staging.
  await galley.call('removeSite', { site: 'staging' });
  expect(await status()).toEqual([
    expect.stringMatching(/^plugin_version: Store Finder is version 2 on production, and was version 3 when staging/),
  ]);
  await install(production, 'store-finder', '3.4.1');
  expect(await status()).toEqual([]);

  await deactivate(production, 'store-finder');
  expect(said(await galley.call('apply', { site: 'production' }))).toEqual([
    'domain_skipped: production has not registered the type branch_office, so it skips custom_post_type_branch_office.',
    expect.stringMatching(/^plugin_missing: Store Finder is missing or inactive on production, and the branch uses it/),
  ]);
});
