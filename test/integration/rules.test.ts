import { expect, it } from 'vitest';
import { codes, collidingPair, NAMES } from '../harness/colliding-pair.ts';
import { sharedHost } from '../harness/deployment.ts';

const host = sharedHost();

it('finds the IDs that no rule covers, and carries them under the rules that it proposes', async () => {
  const { galley, commit, deploy, expectAlike, setRules } = await collidingPair(host(), {
    fill: `
      [$a, $b] = [make_post(['post_title' => 'A']), make_post(['post_title' => 'B'])];
      $news = make_term('category', 'News');
      make_post(['post_title' => 'Hub', 'post_content' => "<!-- wp:acme/teaser {\\"items\\":[{\\"topic\\":$news}],\\"columns\\":2} /-->[profile who=2]"],
        ['related' => ["$a", "$b"], 'gallery_ids' => "$b,$a", 'seats' => '2', 'weights' => [$a => 1.5]]);
      update_option('acme_layout', ['home' => $a, 'colours' => json_encode([$news => 'red'])]);
      update_option('acme_db_version', '3');
      set_transient('acme_feed', 'x');`,
  });
  await commit();
  const found = await galley.call('discover', { site: 'staging' });
  expect(found.options).toEqual([
    {
      plugin: 'acme',
      options: [{ name: 'acme_layout', bytes: expect.any(Number) }],
      rule: { options: ['acme_layout'] },
    },
  ]);
  const proposed = found.references.map(({ rule }) => rule);
  expect(proposed).toEqual([
    { postMeta: 'gallery_ids', to: 'post' },
    { postMeta: 'related', path: '*', to: 'post' },
    { block: 'acme/teaser', path: 'items.*.topic', to: 'term' },
  ]);

  const accept = (...names: string[]) => galley.cli(['discover', 'staging', '--json', '--accept', ...names]);
  expect((await accept('relatd')).stdout).toContain('Did you mean related?');
  const accepted = JSON.parse((await accept('related', 'acme_layout')).stdout);
  expect(accepted.rules).toEqual({ references: [proposed[1]], options: ['acme_layout'] });
  expect(codes(accepted)).toContain('needs_allowance');

  await setRules({
    options: ['acme_layout'],
    references: [
      ...proposed,
      { postMeta: 'weights', path: '*', key: true, to: 'post' },
      { shortcode: 'profile', path: 'who', to: 'user' },
      { option: 'acme_*', path: 'home', to: 'post' },
      { option: 'acme_layout', path: 'colours.*', key: true, to: 'term' },
    ],
  });
  await galley.call('changeAllowances', { site: 'staging', grant: ['option:acme_*'] });
  expect(codes(await deploy({ force: true }))).toEqual(['option_not_allowed']);
  await galley.call('changeAllowances', { site: 'production', grant: ['option:acme_layout'] });
  await deploy();
  const read = `$hub = find_post('hub'); $layout = get_option('acme_layout');
    return [array_map($post, $hub->related), array_map($post, explode(',', $hub->gallery_ids)), $hub->seats, $post(key($hub->weights)),
      $term(parse_blocks($hub->post_content)[0]['attrs']['items'][0]['topic']), $post($layout['home']), $term(key(json_decode($layout['colours'], true)))];`;
  expect(await expectAlike(read)).toEqual([
    ['page A', 'page B'],
    ['page B', 'page A'],
    '2',
    'page A',
    'category News',
    'page A',
    'category News',
  ]);
  expect(await galley.call('discover', { site: 'staging' })).toMatchObject({ options: [], references: [] });
  expect(
    (await galley.refusal('changeAllowances', { site: 'production', grant: ['option:siteurl'] })).message,
  ).toContain('never');
});

it("leaves each site its ignored items, fields and meta, and takes further addresses for the site's own", async () => {
  const { staging, production, galley, commit, deploy, setRules, everythingInGit } = await collidingPair(host(), {
    fill: `
      make_post(['post_title' => 'Sandbox']);
      make_image('2024/01/a.png');
      make_post(['post_title' => 'Offer', 'menu_order' => 4, 'post_content' => 'http://old.example/about/ https://cdn.example/m/2024/01/a.png'], ['views_today' => '1']);`,
  });
  await setRules({
    ignore: [
      { item: 'pages/sandbox' },
      { item: 'pages/decoy*' },
      { meta: 'views_*' },
      { item: 'pages', field: 'menuOrder' },
    ],
    addresses: [{ url: 'https://old.example' }, { url: 'https://cdn.example/m', as: 'uploads' }],
  });
  await deploy({ force: true, prune: true });
  expect(await everythingInGit()).not.toMatch(/"Sandbox"|views_today|"menuOrder": 4/);
  await production.php(
    `${NAMES} update_post_meta($id('offer'), 'views_today', '900'); $wpdb->update($wpdb->posts, ['menu_order' => 9], ['ID' => $id('offer')]);`,
  );
  expect((await commit(production)).commit).toBeNull();
  await staging.php(`${NAMES} wp_update_post(['ID' => $id('offer'), 'post_title' => 'New offer']);`);
  expect(codes(await deploy())).toEqual([]);
  expect(
    await production.php(
      `$p = find_post('offer'); return [$p->post_title, $p->post_content, $p->menu_order, $p->views_today, get_post(5)->post_status];`,
    ),
  ).toEqual([
    'New offer',
    `${production.url}/about/ ${production.url}/wp-content/uploads/2024/01/a.png`,
    9,
    '900',
    'draft',
  ]);

  await galley.call('changeSite', { site: 'staging', values: { blog_public: '0', blogname: 'Staging' } });
  await galley.call('apply', { site: 'staging' });
  expect(await staging.php(`return [get_option('blog_public'), get_option('blogname')];`)).toEqual(['0', 'Staging']);
  expect((await commit()).commit).toBeNull();
});

it('keeps local values and secrets out of Git, and takes named secrets from the environment', async () => {
  const { staging, production, galley, commit, setRules, everythingInGit } = await collidingPair(host(), {
    fill: `
      update_option('acme', ['colour' => 'red', 'mode' => 'sandbox', 'mail' => ['password' => 'staging-pass-1'], 'pay' => 'staging-pay']);
      make_post(['post_title' => 'Form'], ['crm_api_key' => 'staging-4a7f9c21']);`,
  });
  await production.php(
    `update_option('acme', ['colour' => 'blue', 'mode' => 'live', 'mail' => ['password' => 'live-pass-22'], 'extra_token' => '', 'app_key' => 'live-77aa88bb']);`,
  );
  await setRules({
    options: ['acme'],
    local: [{ option: 'acme', path: 'mode' }],
    secrets: [{ option: 'acme', path: 'pay', name: 'PAY' }],
  });
  for (const site of ['staging', 'production']) await galley.call('changeAllowances', { site, grant: ['option:acme'] });
  expect(codes(await commit())).toEqual(['secret_held_back', 'secret_held_back']);
  expect(await everythingInGit()).not.toMatch(/staging-|sandbox/);

  const apply = async (env = {}) =>
    JSON.parse((await galley.cli(['apply', 'production', '--force', '--json'], '', env)).stdout);
  const option = () => production.php(`return get_option('acme');`);
  const kept = { colour: 'red', mode: 'live', mail: { password: 'live-pass-22' }, app_key: 'live-77aa88bb' };
  expect(codes(await apply())).toContain('secret_missing');
  expect(await option()).toEqual({ ...kept, pay: '' });
  await apply({ GALLEY_SITE_SECRET_PAY: 'first {{@home}}' });
  expect(await option()).toEqual({ ...kept, pay: 'first {{@home}}' });
  const rotated = await apply({ GALLEY_SITE_SECRET_PAY: 'first', GALLEY_SITE_SECRET_PRODUCTION__PAY: 'second' });
  expect(rotated.changes.map(({ path }) => path)).toEqual(['wordpress/options/acme.json']);
  expect(await option()).toEqual({ ...kept, pay: 'second' });
  await galley.call('rollback', { site: 'production' });
  expect(await option()).toMatchObject(kept);
  expect(await staging.php(`return find_post('form')->crm_api_key;`)).toBe('staging-4a7f9c21');
});
