import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { chromium } from 'playwright-core';
import { beforeAll, expect, it, onTestFinished } from 'vitest';
import {
  CONTENT_SYNC_RECORDS,
  contentSyncPackage,
  documentsFolder,
  impexFolder,
  pushPullRepository,
} from '../../packages/sync/src/transfer/sources.fixture.ts';
import { sharedHost } from '../harness/deployment.ts';
import { TestGalley } from '../harness/galley.ts';
import { importer, onDisk, PIXEL } from '../harness/imports.ts';
import type { TestSite } from '../harness/site.ts';

const host = sharedHost();
let site: TestSite;

beforeAll(async () => {
  site = await host().site('site', { firstId: 1_000_000 });
  await site.php(`update_option('timezone_string', 'Europe/Paris');`);
});

/** A new installation, whose branch has nothing of what other tests put on the site. */
async function connected() {
  const import_ = await importer();
  await import_.galley.connect(site);
  const apply = async () => {
    const { warnings } = await import_.galley.call('apply', { site: 'site' });
    expect([warnings, (await import_.galley.differences(site)).unapplied]).toEqual([[], []]);
  };
  return { ...import_, apply };
}

it('takes a spreadsheet through the CLI, with its authors found on the site', async () => {
  const { galley, apply } = await connected();
  const email = await site.php(`return get_user_by('login', 'editor')->user_email;`);
  const rows = [
    'Autumn;;',
    'Titre;Date;Auteur;Prix;Categories',
    `Soufflé;31/10/2024 09:30;${email};1.234,5;Plats > Œufs`,
    'Lost;1/11/2024;nobody;1;',
  ];
  const [file, mapping] = [onDisk('posts.csv', `${rows.join('\r\n')}\r\n`), onDisk('mapping.json', '')];
  await galley.cli(['import', file, '--save-mapping', mapping]);
  const edited = readFileSync(mapping, 'utf8').replace(
    '"Prix": null',
    '"Prix": {"field": "meta:price", "type": "number"}',
  );
  const args = ['import', file, '--mapping', onDisk('edited.json', edited), '--status', 'publish'];
  expect(await galley.cli([...args, '--strict'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('row 4, column Auteur: No user'),
  });
  expect(await galley.cli(args)).toMatchObject({ code: 0, stdout: expect.stringContaining('3 new, 1 skipped') });
  await apply();
  const arrived = await site.php(`
    $post = find_post('souffle', 'post');
    return [$post->post_date_gmt, get_userdata($post->post_author)->user_login, $post->price, get_category_parents($post->post_category[0])];`);
  expect(arrived).toEqual(['2024-10-31 08:30:00', 'editor', '1234.5', 'Plats/Œufs/']);
});

it('takes JSON with the images beside it', async () => {
  const { take, apply } = await connected();
  const post = {
    external_id: 'j1',
    title: 'From JSON',
    status: 'publish',
    content: `${site.url}/x`,
    tags: ['R&D'],
    featured_image: 'json.png',
    meta: { sizes: ['S', 2] },
  };
  await take('bundle', { 'posts.json': JSON.stringify({ posts: [post] }), 'json.png': PIXEL });
  await apply();
  const arrived = await site.php(`
    $post = find_post('from-json', 'post');
    return [$post->post_content, $post->sizes, wp_get_post_tags($post->ID)[0]->name, basename(get_the_post_thumbnail_url($post, 'full'))];`);
  expect(arrived).toEqual([`${site.url}/x`, ['S', 2], 'R&amp;D', 'json.png']);
});

it('takes a WP Content Sync package whose checksum PHP worked out', async () => {
  const { take, apply } = await connected();
  const awkward = { 10: 'é/😀\u2028\x7f', 9: {}, list: { 1: 'b', 0: 'a' }, Z: [1e21, 0.00001234, -2.5, null, true] };
  const records = { ...CONTENT_SYNC_RECORDS, extra: awkward };
  const checksum = await site.php<string>(
    `$sort = function ($value) use (&$sort) { is_array($value) && ksort($value); return is_array($value) ? array_map($sort, $value) : $value; };
    return 'sha256:' . hash('sha256', json_encode($sort(json_decode($input, true))));`,
    JSON.stringify(records),
  );
  await take('bundle', {
    'package.json': contentSyncPackage(checksum, {}, records),
    'uploads/2024/02/logo.png': PIXEL,
  });
  await apply();
  const arrived = await site.php(`
    $post = find_post('creme', 'post');
    $image = get_post_thumbnail_id($post);
    $content = '<img class="wp-image-' . $image . '" src="' . wp_get_attachment_url($image) . '">';
    return [$post->post_content === $content, $post->sizes, get_the_category($post->ID)[0]->name, find_post('tarte', 'recipe')->price];`);
  expect(arrived).toEqual([true, ['S'], 'Desserts', '1.5']);
});

it('takes an ImpEx folder', async () => {
  const { take, apply } = await connected();
  await take('impex', impexFolder());
  await apply();
  const url = /src="([^"]*)/.exec(await site.php(`return find_post('peche')->post_content;`))?.[1] as string;
  expect(Buffer.from(await (await fetch(url)).arrayBuffer())).toEqual(PIXEL);
});

it("turns documents into blocks that WordPress's editor finds valid", async () => {
  const { take, apply } = await connected();
  await take('docs', documentsFolder(), { status: 'publish' });
  await apply();
  const [scripts, ...contents] = await site.php<string[]>(`
    ob_start();
    wp_print_scripts(['wp-block-library']);
    return [ob_get_clean(), find_post('guides/first')->post_content, find_post('contact')->post_content];`);

  const executablePath = (process.env.PATH ?? '')
    .split(path.delimiter)
    .map((folder) => path.join(folder, 'chromium'))
    .find(existsSync);
  const browser = await chromium.launch({ executablePath, args: ['--disable-background-networking'] });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.goto(`${site.url}/wp-includes/images/blank.gif`);
  await page.route('**/editor', (route) =>
    route.fulfill({ contentType: 'text/html; charset=utf-8', body: `<!doctype html><body>${scripts}` }),
  );
  await page.goto(`${site.url}/editor`);
  const blocks = await page.evaluate((contents) => {
    wp.blockLibrary.registerCoreBlocks();
    const flat = (list) => list.flatMap((block) => [`${block.name} ${block.isValid}`, ...flat(block.innerBlocks)]);
    return flat(contents.flatMap((content) => wp.blocks.parse(content)));
  }, contents);
  const kinds = [
    'code',
    'heading',
    'html',
    'image',
    'list',
    'list-item',
    'paragraph',
    'preformatted',
    'quote',
    'separator',
    'table',
  ];
  expect([...new Set(blocks)].sort()).toEqual(kinds.map((name) => `core/${name} true`));
});

it("converts PushPull's branch on top of its history, and keeps what PushPull never recorded", async () => {
  const live = await host().site('live', { firstId: 2_000_000 });
  await live.php(
    `make_post(['post_title' => 'About', 'post_content' => 'Old', 'post_excerpt' => 'Kept', 'post_parent' => make_post(['post_title' => 'Company'])]);`,
  );
  const galley = await TestGalley.forThisTest();
  const theirs = await galley.editFiles(pushPullRepository());
  await galley.connect(live);
  expect((await galley.refusal('status', { site: 'live' })).hint).toContain('galley import --convert');

  expect((await galley.cli(['import', '--convert', '--dry-run'])).stdout).toContain(
    'wordpress/pages/company/about.json',
  );
  expect((await galley.cli(['import', '--convert'])).code).toBe(0);
  const files = await galley.files();
  expect([files.has('README.md'), files.has('wordpress/pages/manifest.json')]).toEqual([true, false]);
  expect((await galley.call('log', { repo: 'default' })).commits.map(({ id }) => id)).toEqual([
    expect.any(String),
    theirs,
  ]);

  await galley.call('apply', { site: 'live', force: true });
  const arrived = await live.php(`
    [$about, $home] = [find_post('company/about'), find_post('home')];
    $logo = find_post('logo-png', 'attachment')->ID;
    $menu = array_column(wp_get_nav_menu_items(get_nav_menu_locations()['header']), 'title');
    return [$about->post_content, $about->post_excerpt, str_contains($home->post_content, "wp-image-$logo"), $menu, get_option('page_on_front') == $home->ID];`);
  expect(arrived).toEqual(['We are hiring.', 'Kept', true, ['Start', 'Us'], true]);
});
