import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { fillSampleSite } from '../../demo/sample-site.ts';
import { sharedHost } from '../harness/deployment.ts';
import { CLEAN, TestGalley } from '../harness/galley.ts';
import { importer, onDisk } from '../harness/imports.ts';
import { snapshot } from '../harness/snapshot.ts';
import { OWN_TOKEN, serve } from '../harness/test-service.ts';

const host = sharedHost();
const domains = ['core', 'wordpress_comments', 'custom_post_type_recipe', 'custom_taxonomy_cuisine'];
const EXPORT = `require ABSPATH . 'wp-admin/includes/export.php'; ob_start(); @export_wp(); return ob_get_clean();`;

it("carries a whole site through WordPress's own export, and on through an encrypted package", async () => {
  const old = await host().site('old', { firstId: 1_000_000 });
  const fresh = await host().site('fresh', { firstId: 2_000_000 });
  await fillSampleSite(old);
  const { galley, take } = await importer();
  const wxr = await old.php<string>(EXPORT);
  expect((await take('export.xml', wxr, { fetchMedia: true })).faults).toEqual([]);
  expect((await take('export.xml', wxr, { fetchMedia: true })).commit).toBeNull();

  const file = `${onDisk('out', { empty: '' })}/site.tar.gz.age`;
  expect((await galley.cli(['export', file, '--passphrase-stdin'], 'open sesame')).code).toBe(0);
  expect(readFileSync(file, 'latin1')).toMatch(/^age-encryption/);
  const { local, url, log } = await serve();
  await local.connect(fresh, { attachments: 'all', domains });
  const remote = (args: string[], input?: string) =>
    galley.cli([...args, '--server', url], input, { GALLEY_TOKEN: OWN_TOKEN });
  expect(await remote(['import', file])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('--passphrase-stdin'),
  });
  expect(await remote(['import', file, '--passphrase-stdin'], 'open sesame')).toMatchObject({ code: 0 });
  expect(JSON.stringify([log, await local.call('listOperations', {})])).not.toContain('sesame');

  await local.call('apply', { site: 'fresh', force: true, prune: true });
  const [{ settings: _, menuLocations: __, ...expected }, arrived] = [await snapshot(old), await snapshot(fresh)];
  expect(arrived).toEqual({ ...expected, settings: arrived.settings, menuLocations: arrived.menuLocations });
}, 600_000);

it('adds another site on top of this one, and catches up with it later', async () => {
  const main = await host().site('main', { firstId: 3_000_000 });
  const shop = await host().site('shop', { firstId: 4_000_000 });
  const fill = `
    $news = make_term('category', 'News');
    $logo = make_image('2024/01/logo.png', 60, 40, [], $input);
    $about = make_post(['post_title' => 'About', 'post_content' => "<p>$input</p>\\n\\n<p>Hours</p>"], ['_thumbnail_id' => $logo]);
    make_post(['post_type' => 'post', 'post_title' => "From $input", 'post_category' => [$news], 'post_content' => home_url("/?page_id=$about")]);`;
  const galley = await TestGalley.forThisTest();
  for (const site of [main, shop]) {
    await site.php(fill, site.name);
    await galley.connect(site, { attachments: 'all', branch: site.name });
  }
  await galley.call('commit', { site: 'main' });
  const before = await snapshot(shop);
  const report = `${onDisk('out', { empty: '' })}/report.csv`;
  expect((await galley.cli(['import', '--from-site', 'shop', '--report', report])).code).toBe(0);
  expect(readFileSync(report, 'utf8')).toMatch(/\n4\d{6},pages\/about-2,create/);
  await galley.call('apply', { site: 'main' });
  expect(await snapshot(shop)).toEqual(before);
  expect(await galley.differences(main)).toEqual(CLEAN);
  const arrived = await main.php(`
    [$ours, $theirs] = [find_post('about'), find_post('about-2')];
    $files = array_map(fn ($page) => md5_file(get_attached_file(get_post_thumbnail_id($page))), [$ours, $theirs]);
    return [get_term_by('slug', 'news', 'category')->count, find_post('from-shop', 'post')->post_content === home_url("/?page_id=$theirs->ID"), count(array_unique($files))];`);
  expect(arrived).toEqual([2, true, 2]);

  const edit = `$page = find_post($input[0]); wp_update_post(['ID' => $page->ID, 'post_content' => str_replace($input[1], $input[2], $page->post_content)]);`;
  await shop.php(edit, ['about', 'Hours', 'New hours']);
  await main.php(edit, ['about-2', 'shop', 'Our shop']);
  await galley.call('commit', { site: 'main' });
  expect((await galley.call('import', { repo: 'default', fromSite: 'shop' })).counts).toMatchObject({
    create: 0,
    update: 1,
  });
  await galley.call('apply', { site: 'main' });
  expect(await main.php(`return find_post('about-2')->post_content;`)).toBe('<p>Our shop</p>\n\n<p>New hours</p>');
});
