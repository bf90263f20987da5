import { expect, it } from 'vitest';
import { getSite, saveSite } from '../../packages/sync/src/state/sites.ts';
import { deployedPair, sharedHost, sitePair } from '../harness/deployment.ts';
import { BLOCKS, codesOf, edit, summaryOf } from '../harness/editing.ts';
import { snapshot } from '../harness/snapshot.ts';

const host = sharedHost();
const TYPES = `add_action('init', function () {
  foreach (['flamingo_inbound', 'lead', 'shop_coupon'] as $type) register_post_type($type, ['show_ui' => true]);
  register_taxonomy('lead_source', 'lead', ['public' => false]);
  register_taxonomy('desk', 'post', ['public' => false]);
});`;
const record = (type: string, who: string) =>
  `make_post(['post_type' => '${type}', 'post_title' => '${who}@visitor.test']);`;
const [FLAMINGO, LEAD] = ['custom_post_type_flamingo_inbound', 'custom_post_type_lead'];

async function start() {
  const pair = await sitePair({ host: host() });
  for (const site of [pair.staging, pair.production]) {
    await site.muPlugin('types', TYPES);
    await pair.galley.call('changeSite', { site: site.name, domains: ['all'] });
  }
  return pair;
}

it("keeps visitors' records, hidden types and a coupon's users out of Git under `all`", async () => {
  const { staging, galley, commit } = await start();
  await staging.php(`${record('flamingo_inbound', 'asker')} ${record('lead', 'buyer')} make_term('lead_source', 'a@visitor.test');
    make_term('desk', 'Sport'); make_post(['post_type' => 'shop_coupon', 'post_title' => 'Spring'], ['coupon_amount' => 5, '_used_by' => 'b@visitor.test', 'usage_count' => 1]);`);
  await commit();
  const files = await galley.files();
  expect([...files].flat().join()).not.toMatch(/visitor.test/);
  expect(JSON.parse(files.get('wordpress/custom-post-types/shop_coupon/spring.json') ?? '').meta).toEqual({
    coupon_amount: '5',
  });
  expect(files.has('wordpress/custom-taxonomies/desk/sport.json')).toBe(true);

  expect(await galley.refusal('switchDomains', { site: 'staging', enable: [FLAMINGO] })).toMatchObject({
    code: 'visitor_records',
  });
  const { domains } = await galley.call('switchDomains', { site: 'staging', enable: [LEAD] });
  expect(domains.find(({ id }) => id === LEAD)).toMatchObject({ hidden: true, enabled: true });
  expect(summaryOf(await commit())).toEqual(['added buyervisitor-test']);
});

it('warns a site that has such domains on, and removes nothing of them', async () => {
  const { staging, production, galley, deploy } = await start();
  for (const { name } of [staging, production]) await galley.call('switchDomains', { site: name, enable: [LEAD] });
  await staging.php(record('lead', 'buyer'));
  await deploy({ force: true, prune: true });
  await production.php(record('flamingo_inbound', 'asker'));
  // The settings as `all` left them in the first release.
  for (const { name, password } of [staging, production]) {
    const { namedDomains: _, ...site } = await getSite(galley.galley.installation, name);
    await saveSite(galley.galley.installation, { ...site, domains: [...site.domains, FLAMINGO] }, password);
  }
  await staging.php(`wp_delete_post(find_post('buyervisitor-test', 'lead')->ID, true);`);
  await galley.editFiles({ 'wordpress/custom-post-types/lead/buyervisitor-test.json': undefined });

  const applied = await deploy({ force: true, prune: true });
  expect([applied.changes, codesOf(applied)]).toEqual([[], ['visitor_records', 'hidden_type']]);
  expect(await production.php(`return count(get_posts(['post_type' => ['lead', 'flamingo_inbound']]));`)).toBe(2);
  await galley.call('switchDomains', { site: 'production', disable: [FLAMINGO, LEAD] });
  expect(codesOf(await galley.call('status', { site: 'production' }))).toEqual([]);
});

it('goes on with a bridge that names no features, and says what a newer one would add', async () => {
  const { staging, production, galley, deploy } = await deployedPair({
    host: host(),
    fill: `${BLOCKS} $page('About'); $page('Team');`,
  });
  await production.muPlugin(
    'older',
    `add_filter('rest_endpoints', fn ($routes) => array_diff_key($routes, array_flip(preg_grep('#^/galley/v1/(check|mentions|claim|inheritance)#', array_keys($routes)))));
    add_filter('rest_request_after_callbacks', function ($reply) {
      if (isset($reply->data['result']['features'])) $reply->data['result'] = array_diff_key($reply->data['result'], array_flip(['features', 'identity', 'countedMeta', 'themeTemplates']));
      return $reply;
    });`,
  );
  await edit(
    staging,
    `$change('about', ['post_content' => $picture(make_image('a.png', 20, 20))]); wp_trash_post(find_post('team')->ID);`,
  );
  expect(codesOf(await deploy({ dryRun: true }))).toEqual(['old_bridge']);
  await galley.call('apply', { site: 'production' });
  expect(await snapshot(production)).toEqual(await snapshot(staging));
});
