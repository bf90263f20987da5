import { expect, it } from 'vitest';
import { deployedPair, sitePair } from '../harness/deployment.ts';
import { CLEAN } from '../harness/galley.ts';
import { snapshot } from '../harness/snapshot.ts';

const pages = (...titles: string[]) =>
  titles.map((title) => `make_post(['post_title' => '${title}', 'post_content' => 'Before']);`).join('');
const write = (site, slug: string, text: string) =>
  site.php(`wp_update_post(['ID' => find_post($input[0])->ID, 'post_content' => $input[1]]);`, [slug, text]);
const contents = (site, ...slugs: string[]) =>
  site.php('return array_map(fn ($slug) => find_post($slug)?->post_content, $input);', slugs);
const path = (key: string) => `wordpress/pages/${key}.json`;

it('tells uncommitted from unapplied, and stops at both before any write unless forced', async () => {
  const { staging, production, galley, commit } = await deployedPair({
    fill: pages('Ours', 'Theirs', 'Alike', 'Both'),
  });
  for (const slug of ['theirs', 'alike', 'both']) await write(staging, slug, 'Staging');
  for (const [slug, text] of Object.entries({ ours: 'Live', alike: 'Staging', both: 'Live' }))
    await write(production, slug, text);
  await commit();
  expect(await galley.differences(production)).toEqual({
    uncommitted: [path('both'), path('ours')],
    unapplied: [path('both'), path('theirs')],
  });

  expect(await galley.refusal('apply', { site: 'production' })).toMatchObject({
    kind: 'decision',
    message: expect.stringContaining(path('both')),
  });
  expect(await contents(production, 'ours', 'theirs', 'both')).toEqual(['Live', 'Before', 'Live']);
  await galley.call('apply', { site: 'production', force: true });
  expect(await contents(production, 'ours', 'theirs', 'both')).toEqual(['Live', 'Staging', 'Staging']);
});

it('finds changes that leave post_modified alone, ignores edit locks, and reads only what changed', async () => {
  const { production, galley } = await deployedPair({
    fill: pages('Meta', 'Locked'),
  });
  await production.php(`
    $wpdb->insert($wpdb->postmeta, ['post_id' => find_post('meta')->ID, 'meta_key' => 'k', 'meta_value' => 'v']);
    update_post_meta(find_post('locked')->ID, '_edit_lock', '1:1');
    stick_post(1);`);
  await production.muPlugin(
    'count',
    `<?php add_filter('rest_pre_dispatch', function ($result, $server, $request) {
      file_put_contents(WP_CONTENT_DIR . '/calls', basename($request->get_route()) . count($request['ids'] ?? []) . ' ', FILE_APPEND);
      return $result; }, 10, 3);`,
  );
  expect((await galley.differences(production)).uncommitted).toEqual([
    path('meta'),
    expect.stringContaining('hello-world.json'),
  ]);
  const calls = (await production.php<string>(`return file_get_contents(WP_CONTENT_DIR . '/calls');`))
    .trim()
    .split(' ');
  expect(calls.filter((call) => /^(read|write|record)/.test(call))).toEqual(['read1', 'read1']);
});

it('keeps the key of a renamed and moved page, trashes a removed one, and brings back the same post', async () => {
  const { staging, production, galley, deploy } = await deployedPair({ fill: pages('Contact', 'Offer', 'Company') });
  const [contact, offer] = await production.php<number[]>(`return [find_post('contact')->ID, find_post('offer')->ID];`);
  const trashed = await staging.php(`
    wp_update_post(['ID' => find_post('contact')->ID, 'post_name' => 'reach-us', 'post_parent' => find_post('company')->ID]);
    return wp_trash_post(find_post('offer')->ID)->ID;`);
  expect((await deploy()).changes.map(({ key, change }) => `${change} ${key}`)).toEqual([
    'modified contact',
    'removed offer',
  ]);
  expect(await production.php(`return [find_post('company/reach-us')->ID, get_post_status($input)];`, offer)).toEqual([
    contact,
    'trash',
  ]);

  await staging.php('wp_untrash_post($input); wp_publish_post($input);', trashed);
  await deploy();
  expect(await production.php(`return find_post('offer')->ID;`)).toBe(offer);
  expect(await snapshot(production)).toEqual(await snapshot(staging));
  expect(await galley.differences(production)).toEqual(CLEAN);
});

it('gives a duplicated page a key of its own', async () => {
  const { staging, commit } = await deployedPair({ fill: pages('About') });
  await staging.php(
    `make_post(['post_title' => 'About'], array_map('current', get_post_meta(find_post('about')->ID)));`,
  );
  expect((await commit()).changes.map(({ key, change }) => `${change} ${key}`)).toEqual(['added about-2']);
});

it('matches a renamed page by its slug at first contact, and counts a difference as both', async () => {
  const { staging, production, galley, commit } = await sitePair({ fill: pages('Contact', 'About') });
  await commit();
  await staging.php(`wp_update_post(['ID' => find_post('contact')->ID, 'post_name' => 'reach-us']);`);
  await commit();
  await production.php(
    `make_post(['post_title' => 'Contact', 'post_name' => 'reach-us', 'post_content' => 'Before']); make_post(['post_title' => 'About']);`,
  );
  expect(await galley.differences(production)).toEqual({ uncommitted: [path('about')], unapplied: [path('about')] });
});

it('removes nothing for an empty or a foreign repository, and starts over there', async () => {
  const { production, galley, commit } = await deployedPair({ fill: pages('About', 'Team') });
  const before = await snapshot(production);
  await galley.call('changeSite', { site: 'production', repo: 'other' });
  await galley.call('apply', { site: 'production', force: true, prune: true });
  await galley.call('commit', { site: 'production', only: [path('team')] });
  await galley.call('apply', { site: 'production', force: true });
  expect(await snapshot(production)).toEqual(before);
  expect((await commit(production)).changes.map((change) => change.path)).toContain(path('about'));

  await galley.call('changeSite', { site: 'production', repo: 'default' });
  expect(await galley.differences(production)).toEqual(CLEAN);
});

it("takes a restored backup for what it is, since the index is in the site's database", async () => {
  const { staging, production, galley, deploy } = await deployedPair({ fill: pages('About') });
  const tables = "['posts', 'postmeta', 'galley_index']";
  await production.php(
    `foreach (${tables} as $name) $wpdb->query("CREATE TABLE backup_$name AS SELECT * FROM $wpdb->prefix$name");`,
  );
  await write(staging, 'about', 'After');
  await staging.php(pages('New'));
  await deploy();
  await production.php(
    `foreach (${tables} as $name) { $wpdb->query("DELETE FROM $wpdb->prefix$name"); $wpdb->query("INSERT INTO $wpdb->prefix$name SELECT * FROM backup_$name"); }`,
  );
  expect(await galley.differences(production)).toEqual({ uncommitted: [], unapplied: [path('about'), path('new')] });
});

it('takes --prune to remove what only the site has, and --force to remove many', async () => {
  const many = Array.from({ length: 21 }, (_, n) => `Page ${n}`);
  const { production, galley } = await deployedPair();
  await production.php(pages(...many));
  expect((await galley.call('apply', { site: 'production', force: true })).changes).toEqual([]);
  expect((await galley.refusal('apply', { site: 'production', prune: true })).details?.blocked).toEqual([
    expect.objectContaining({ code: 'mass_removal' }),
  ]);
  expect((await galley.call('apply', { site: 'production', prune: true, force: true })).changes).toHaveLength(21);
});

it("stops at removing a term that an editor's new post uses, and at a slug that an editor has taken", async () => {
  const { staging, production, galley, commit } = await deployedPair({
    fill: `${pages('Jobs')} make_term('post_tag', 'Old');`,
  });
  await production.php(
    `${pages('Careers')} make_post(['post_type' => 'post', 'post_title' => 'New', 'tags_input' => ['Old']]);`,
  );
  await staging.php(
    `wp_delete_term(get_term_by('slug', 'old', 'post_tag')->term_id, 'post_tag'); wp_update_post(['ID' => find_post('jobs')->ID, 'post_name' => 'careers']);`,
  );
  await commit();
  expect((await galley.refusal('apply', { site: 'production' })).details?.blocked).toMatchObject([
    { code: 'in_use', path: 'wordpress/tags/old.json' },
    { code: 'slug_taken', path: path('jobs') },
  ]);
});

it("never overwrites an editor's save during an apply", async () => {
  const { staging, production, galley, commit } = await deployedPair({ fill: pages('About', 'Team') });
  for (const slug of ['about', 'team']) await write(staging, slug, 'Staging');
  await commit();
  await production.muPlugin(
    'editor',
    `<?php add_filter('rest_pre_dispatch', function ($result, $server, $request) {
      global $wpdb;
      $request->get_route() === '/galley/v1/write' && $wpdb->update($wpdb->posts, ['post_content' => 'Just saved'], ['post_name' => 'about']);
      return $result; }, 10, 3);`,
  );
  expect(await galley.refusal('apply', { site: 'production' })).toMatchObject({
    code: 'items_failed',
    message: expect.stringContaining(path('about')),
  });
  expect(await contents(production, 'about', 'team')).toEqual(['Just saved', 'Staging']);
});

it('obeys the modes of sites', async () => {
  const { galley } = await sitePair();
  await galley.call('changeSite', { site: 'staging', mode: 'push_only' });
  await galley.call('changeSite', { site: 'production', mode: 'pull_only' });
  for (const [name, site] of [
    ['apply', 'staging'],
    ['rollback', 'staging'],
    ['pullApplyAll', 'staging'],
    ['commit', 'production'],
    ['commitPushAll', 'production'],
  ] as const) {
    expect(await galley.refusal(name, { site })).toMatchObject({ code: 'site_mode' });
  }
  expect((await galley.call('commitPushAll', { site: 'staging' })).commit.changes).not.toEqual([]);
  expect((await galley.call('pullApplyAll', { site: 'production', force: true })).apply.failed).toEqual([]);
});

it('creates more posts than a batch holds, past one that the site refuses, with their terms counted', async () => {
  const { staging, production, galley, deploy } = await sitePair({
    fill: `
      $news = make_term('category', 'News');
      foreach (range(1, 700) as $n) make_post(['post_type' => 'post', 'post_title' => "Post $n", 'post_category' => [$news]], ['n' => $n]);`,
  });
  await production.muPlugin(
    'picky',
    `<?php add_action('save_post', function ($id, $post) {
      add_post_meta($id, 'n', 'default');
      if ($post->post_title === 'Post 350') throw new Exception('Not this one');
    }, 10, 2);`,
  );
  await expect(deploy({ force: true, prune: true })).rejects.toThrow(/and 1 not.*post-350.json: Not this one/);
  await production.muPlugin('picky', undefined);
  expect((await deploy()).changes).toHaveLength(1);
  expect(await snapshot(production)).toEqual(await snapshot(staging));
  expect(await production.php(`return get_term_by('slug', 'news', 'category')->count;`)).toBe(700);
  expect(await galley.differences(production)).toEqual(CLEAN);
});
