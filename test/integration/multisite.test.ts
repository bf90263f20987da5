import { pluginArchive } from '@galley/sync';
import { expect, it } from 'vitest';
import { fillSampleSite } from '../../demo/sample-site.ts';
import { sharedHost } from '../harness/deployment.ts';
import { CLEAN, TestGalley } from '../harness/galley.ts';
import { addNetworkSite } from '../harness/network.ts';
import { snapshot } from '../harness/snapshot.ts';

const host = sharedHost();
const SLASH = String.raw`(?:\\*/|%(?:25)*2F)`;
const OWN_FOLDERS = new RegExp(`(?<=\\{port\\})${SLASH}shop|(?<=uploads)${SLASH}sites${SLASH}2`, 'gi');

it('a site reaches a site of a network and comes back, and the rest of the network is untouched', async () => {
  const staging = await host().site('staging', { firstId: 1_000_000 });
  const main = await host().site('main', { firstId: 2_000_000 });
  const shop = await addNetworkSite(main, 'shop', 2_000_000);
  await fillSampleSite(staging);
  // A network gives a new site no privacy page, and a first post that links to the main site.
  await staging.php(`update_option('wp_page_for_privacy_policy', find_post('about')->ID);`);
  await shop.php('wp_delete_post(1, true);');
  const galley = await TestGalley.forThisTest();
  for (const site of [staging, shop]) await galley.connect(site, { attachments: 'all' });
  const [before, onShop] = [
    await snapshot(main),
    async () => JSON.parse(JSON.stringify(await snapshot(shop)).replace(OWN_FOLDERS, '')),
  ];

  await galley.call('commit', { site: 'staging' });
  const { warnings } = await galley.call('apply', { site: 'shop', force: true, prune: true });
  expect([warnings, await onShop()]).toEqual([[], await snapshot(staging)]);
  expect(await galley.differences(shop)).toEqual(CLEAN);
  expect(await snapshot(main)).toEqual(before);
  const rendered = await (await fetch(`${shop.url}/about/`)).text();
  expect(rendered).toContain(`${shop.url}/wp-content/uploads/sites/2/`);

  await shop.php(
    `make_post(['post_title' => 'Offer', 'post_content' => wp_get_attachment_url(make_image('2024/01/offer.png', 60, 40))]);`,
  );
  await galley.call('commit', { site: 'shop' });
  await galley.call('apply', { site: 'staging' });
  expect(await snapshot(staging)).toEqual(await onShop());
});

it("refuses a site's own administrator, whose markup WordPress would strip", async () => {
  const shop = await addNetworkSite(await host().site('main'), 'shop', 1_000_000);
  await shop.installPlugin(pluginArchive());
  const password = await shop.php(`
    add_user_to_blog(2, $id = get_user_by('login', 'editor')->ID, 'administrator');
    return WP_Application_Passwords::create_new_application_password($id, ['name' => 'Galley'])[0];`);
  const galley = await TestGalley.forThisTest();
  const { code, hint } = await galley.refusal('addSite', { name: 'shop', url: shop.url, user: 'editor', password });
  expect([code, hint]).toEqual(['too_few_rights', expect.stringContaining('super admin')]);
});
