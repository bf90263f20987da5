import { writeFileSync } from 'node:fs';
import { pluginArchive } from '@galley/sync';
import { expect, it } from 'vitest';
import { deployedPair, sharedHost, sitePair } from '../harness/deployment.ts';
import { CLEAN, TestGalley } from '../harness/galley.ts';
import { snapshot } from '../harness/snapshot.ts';

const host = sharedHost();
/** What a server in front of WordPress would do to requests for the REST API. */
const inFront = (code: string) => `<?php if (isset($_GET['rest_route'])) { ${code} }`;
const DROP = `unset($_SERVER['HTTP_AUTHORIZATION'], $_SERVER['PHP_AUTH_USER'], $_SERVER['PHP_AUTH_PW']);`;

it('site add names the cause of a failure, and stores nothing', async () => {
  const site = await host().site('site');
  const galley = await TestGalley.forThisTest();
  const given = { name: 'site', url: site.url, user: site.user, password: site.password };
  const cause = async (changes = {}) => (await galley.refusal('addSite', { ...given, ...changes })).code;

  expect(await cause()).toBe('bridge_missing');
  await site.muPlugin(
    'front',
    `<?php add_action('rest_api_init', fn () => register_rest_route('galley/v2', '/info', ['callback' => 'time', 'permission_callback' => '__return_false']));`,
  );
  expect(await cause()).toBe('bridge_version');
  await site.installPlugin(pluginArchive());

  const editor = await site.php(
    `return WP_Application_Passwords::create_new_application_password(get_user_by('login', 'editor')->ID, ['name' => 'x'])[0];`,
  );
  expect(await cause({ password: 'wrong' })).toBe('wrong_password');
  expect(await cause({ user: 'nobody' })).toBe('wrong_password');
  expect(await cause({ user: 'editor', password: editor })).toBe('too_few_rights');
  expect(await cause({ url: 'http://example.invalid' })).toBe('plain_http');
  expect(await cause({ url: `${site.url}/stagign/` })).toBe('inside_site');
  expect(await galley.refusal('addSite', { ...given, domains: ['wordpress_page'] })).toMatchObject({
    code: 'unknown_domain',
    hint: expect.stringContaining('Did you mean wordpress_pages?'),
  });
  for (const [plugin, code] of [
    [`define('DISALLOW_UNFILTERED_HTML', true);`, 'too_few_rights'],
    [`add_filter('wp_is_application_passwords_available', '__return_false', 99);`, 'passwords_off'],
    [`${DROP} unset($_SERVER['HTTP_X_GALLEY_AUTHORIZATION']);`, 'authorization_dropped'],
    [`http_response_code(403); exit('<h1>Access denied</h1>');`, 'firewall'],
    [`http_response_code(401); exit('Restricted');`, 'site_behind_login'],
    [`exit('<html><body>It works!</body></html>');`, 'not_wordpress'],
    [`header('Location: https://www.example.invalid/?rest_route=/', true, 301); exit;`, 'site_redirects'],
    [`throw new Error('Broken plugin');`, 'site_failed'],
  ]) {
    await site.muPlugin('front', inFront(plugin));
    expect([plugin, await cause()]).toEqual([plugin, code]);
  }
  expect((await galley.call('listSites', {})).sites).toEqual([]);

  await site.muPlugin('front', inFront(DROP));
  const added = await galley.call('addSite', {
    ...given,
    url: `${site.url}/wp-admin/index.php`,
    password: site.password.replace(/.{4}/g, '$& '),
  });
  expect([added.url, added.warnings[0]?.code]).toEqual([site.url, 'authorization_dropped']);
  const twice = await galley.call('addSite', { ...given, name: 'live' });
  expect(twice.warnings.map(({ code }) => code)).toContain('same_site');
});

it('works through noise around replies, a small body limit, and a change of permalinks', async () => {
  const { staging, production, deploy } = await sitePair({
    fill: `make_file('2024/01/film.mp4', random_bytes(3 << 20)); make_post(['post_title' => 'Long', 'post_content' => str_repeat('Text. ', 200000)]);`,
    production: { firstId: 2_000_000, permalinks: '' },
    settings: { attachments: 'all' },
  });
  await production.muPlugin(
    'front',
    inFront(`if ($_SERVER['CONTENT_LENGTH'] > 500000) { http_response_code(413); exit; }
      ob_start(fn ($reply) => "\\xEF\\xBB\\xBFNotice: x [1] {\\"a\\":1}\\n$reply<!-- cached {} -->");`),
  );
  expect((await deploy({ force: true })).warnings.map(({ code }) => code)).toEqual(['site_noise']);
  expect(await snapshot(production)).toEqual(await snapshot(staging));
  expect(await production.php(`return glob(wp_get_upload_dir()['basedir'] . '/.galley*');`)).toEqual([]);
  expect((await fetch(`${production.url}/long/`, { redirect: 'manual' })).status).toBe(200);
});

it('names the item that a firewall or a fatal error stops, writes the rest, and goes on later', async () => {
  const { staging, production, galley, commit } = await sitePair({
    fill: `foreach (['Plain' => '', 'Map' => '<iframe>', 'Fatal' => '', 'Other' => ''] as $title => $text) make_post(['post_title' => $title, 'post_content' => $text]);`,
  });
  await commit();
  await production.muPlugin(
    'front',
    inFront(`if (str_contains(file_get_contents('php://input'), '<iframe')) { http_response_code(406); exit('<h1>Not Acceptable</h1>'); }
      add_action('save_post', fn ($id, $post) => $post->post_title === 'Fatal' && trigger_error('Out of luck', E_USER_ERROR), 10, 2);`),
  );
  expect((await galley.refusal('apply', { site: 'production', force: true })).details?.failed).toMatchObject([
    { path: 'wordpress/pages/fatal.json', message: expect.stringContaining('HTTP 500') },
    { path: 'wordpress/pages/map.json', message: expect.stringContaining('firewall') },
  ]);
  expect(await galley.differences(production)).toEqual({
    uncommitted: [],
    unapplied: ['wordpress/pages/fatal.json', 'wordpress/pages/map.json'],
  });

  await production.muPlugin('front', undefined);
  await galley.call('apply', { site: 'production' });
  expect(await snapshot(production)).toEqual(await snapshot(staging));
});

it('holds back a page whose file could not be stored', async () => {
  const { production, galley, commit } = await sitePair({
    fill: `make_post(['post_title' => 'Home', 'post_content' => wp_get_attachment_url(make_image('2024/01/a.png', 60, 40))]);`,
  });
  await commit();
  await production.muPlugin(
    'front',
    inFront(`if (str_ends_with($_GET['rest_route'], '/stage')) { http_response_code(403); exit; }`),
  );
  expect((await galley.refusal('apply', { site: 'production', force: true })).details?.failed).toHaveLength(2);
  expect(await production.php(`return find_post('home');`)).toBeNull();
});

it('doubles nothing when the reply to a write is lost', async () => {
  const { staging, production, galley, deploy } = await deployedPair();
  await staging.php(
    `make_post(['post_title' => 'New']); make_menu('Main', [['term' => make_term('category', 'News')]]); wp_trash_post(1);`,
  );
  await production.muPlugin(
    'front',
    inFront(`$seen = WP_CONTENT_DIR . '/seen-' . md5(file_get_contents('php://input'));
      if (str_ends_with($_GET['rest_route'], '/write') && ! file_exists($seen) && touch($seen)) ob_start(fn () => '');`),
  );
  expect((await deploy()).changes).toHaveLength(5);
  expect(await snapshot(production)).toEqual(await snapshot(staging));
  expect(await galley.differences(production)).toEqual(CLEAN);
});

it('clears a persistent object cache', async () => {
  const { staging, production, galley, deploy } = await deployedPair({
    fill: `make_post(['post_title' => 'About'], ['k' => 'old']);`,
  });
  // WordPress's own cache, kept in a file between requests.
  writeFileSync(
    `${production.contentDir}/object-cache.php`,
    `<?php
    add_action('muplugins_loaded', function () {
      wp_using_ext_object_cache(true);
      $file = WP_CONTENT_DIR . '/cache';
      is_file($file) && $GLOBALS['wp_object_cache']->cache = unserialize(file_get_contents($file));
      add_action('shutdown', fn () => file_put_contents("$file.new", serialize($GLOBALS['wp_object_cache']->cache)) && rename("$file.new", $file));
    });`,
  );
  const read = `return [get_option('blogname'), find_post('about')->post_title, get_post_meta(find_post('about')->ID, 'k', true)];`;
  await production.php(read);
  await production.php(
    `$wpdb->update($wpdb->options, ['option_value' => 'Behind its back'], ['option_name' => 'admin_email']);`,
  );
  expect(await production.php(`return get_option('admin_email');`)).not.toBe('Behind its back');

  await staging.php(
    `update_option('blogname', 'New'); wp_update_post(['ID' => find_post('about')->ID, 'post_title' => 'New', 'meta_input' => ['k' => 'new']]);`,
  );
  await deploy();
  expect(await production.php(read)).toEqual(['New', 'New', 'new']);
  expect(await galley.differences(production)).toEqual(CLEAN);
});

it('lists a site that takes several pages, whole', async () => {
  const { galley, commit, staging } = await sitePair({
    fill: `foreach (range(0, 5) as $batch) $wpdb->query("INSERT INTO $wpdb->posts (post_type, post_status, post_name, post_date, post_content, post_title, post_excerpt, to_ping, pinged, post_content_filtered) VALUES "
      . implode(',', array_map(fn ($n) => "('page', 'publish', 'p$batch-$n', '2024-01-01', '', '', '', '', '', '')", range(1, 1700))));`,
    settings: { domains: ['wordpress_pages', 'wordpress_posts'] },
  });
  expect((await commit()).changes).toHaveLength(6 * 1700 + 3);
  expect(await galley.differences(staging)).toEqual(CLEAN);
});
