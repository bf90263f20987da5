import { readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { OperationContext } from '../../packages/sync/src/operations/context.ts';
import { prove } from '../../packages/sync/src/proof/prove.ts';
import { sharedHost } from '../harness/deployment.ts';
import { TestGalley } from '../harness/galley.ts';
import type { TestSite } from '../harness/site.ts';

/** A plugin that no profile covers. It also logs what visitors ask for. */
const ACME = String.raw`<?php
if (str_contains($_SERVER['HTTP_USER_AGENT'] ?? '', 'proof'))
  file_put_contents(WP_CONTENT_DIR . '/asked.log', "$_SERVER[REQUEST_METHOD] $_SERVER[REQUEST_URI]\n", FILE_APPEND);
add_shortcode('acme_quote', fn ($with) => '<blockquote>' . get_the_title((int) $with['source']) . '</blockquote>');
add_shortcode('acme_photo', fn ($with) => wp_get_attachment_image((int) $with['of']));
add_shortcode('acme_raw', fn ($with) => base64_decode($with['html']));
add_shortcode('acme_form', fn () => get_option('acme_form') ? '<form><input name="mail"></form>' : '');
add_shortcode('acme_price', fn () => '<p>Only €' . get_option('acme_price', 10) . '</p>');
add_shortcode('acme_noise', function () {
  update_post_meta(get_the_ID(), 'acme_views', $views = (int) get_post_meta(get_the_ID(), 'acme_views', true) + 1);
  return '<p>Seen ' . ($views + get_the_ID()) . ' times, at ' . microtime(true) . '</p><p>Code ' . wp_create_nonce() . '</p>'
    . '<p>' . ['Heads it is', 'Tails it is'][($views + (int) get_option('acme_form')) % 2] . '</p>';
});`;

const PRELUDE = `
  $page = fn ($title, $content, $fields = []) => make_post(['post_title' => $title, 'post_content' => $content] + $fields);
  $raw = fn ($html) => '[acme_raw html="' . base64_encode($html) . '"]';
  $edit = fn ($slug, $from, $to) => wp_update_post(wp_slash(['ID' => find_post($slug)->ID, 'post_content' => str_replace($from, $to, find_post($slug)->post_content)]));`;

const FILL = String.raw`${PRELUDE}
  update_option('acme_form', 1);
  update_option('acme_price', 40);
  update_option('posts_per_page', 2);
  $img = fn ($id) => '<img src="' . wp_get_attachment_url($id) . "\" class=\"wp-image-$id\">";
  $bread = $page('Best bread in town', 'Crusty.', ['post_type' => 'post']);
  $page('Launch', 'We are live.', ['post_type' => 'post']);
  $page('About', '<p>We started in a garage.</p><p>We are hiring.</p><p>Thank you.</p><p>Thank you.</p>' . $img(make_image('team.png', 40, 30)));
  $page('Services', '<p>We design.</p><p>We host.</p>');
  $page('Noise', '[acme_noise] [not_a_shortcode] <a href="/long-gone/">Gone</a> <img src="/wp-content/uploads/lost.png">');
  $page('Actions', '<a href="/?add-to-cart=5">Buy</a> <a href="/wp-login.php?action=logout">Out</a> <a href="/unsubscribe/7/">Stop</a>
    <a href="/wp-admin/">Admin</a> <a href="/poll/" rel="nofollow">Vote</a> <form action="/send/"><input name="q"></form>');
  $page('Idea', '[acme_form]', ['post_status' => 'draft']);
  $page('Board', '[acme_form]', ['post_status' => 'private']);
  $page('Members', '[acme_form]', ['post_password' => 'sesame']);

  $page('Praise', "[acme_quote source=\"$bread\"]");
  $van = make_image('van.png', 40, 30);
  $page('Delivery', "[acme_photo of=\"$van\"]");
  $page('Fleet', $img($van));
  $page('Write', '[acme_form]');
  $page('Price', '[acme_price]');
  $page('New', '[acme_new]');
  $page('Leak', $raw('<a href="' . home_url('/about/') . '">About</a>'));
  $page('Soon', '<a href="/unshipped/">More</a>');
  $page('Noisy', 'Hello.');
  $page('Fatal', 'Hello.');
  $pattern = $page('Sign-off', '<p>Thanks for reading.</p>', ['post_type' => 'wp_block']);
  $page('Letter', "<!-- wp:block {\"ref\":$pattern} /-->");`;

const pages = (...slugs: string[]) => slugs.map((slug) => `wordpress/pages/${slug}.json`);
const FRONT = 'wordpress/configuration/show_on_front.json';

describe('a proof', () => {
  const host = sharedHost();
  let [staging, production, galley] = [] as unknown as [TestSite, TestSite, TestGalley];
  const proof = (only: string[]) => galley.call('proof', { from: 'staging', to: 'production', only });
  const withPlugin = async (site: TestSite, code: string) => {
    const name = `passing-${Math.random().toString(36).slice(2)}`;
    await site.muPlugin(name, code);
    onTestFinished(() => site.muPlugin(name, undefined));
  };
  const afterDeploy = async (paths: string[]) => {
    const context = new OperationContext(galley.galley.installation, {
      actor: { name: 'Test', email: 'test@example.test' },
    });
    return prove(context, { source: 'staging', target: 'production', paths }).finally(() => context.close());
  };

  beforeAll(async () => {
    [staging, production] = await Promise.all([host().site('staging'), host().site('production')]);
    galley = await TestGalley.open();
    await staging.muPlugin(
      'acme',
      `${ACME}
      add_shortcode('acme_new', fn () => 'Brand new');
      add_action('wp_body_open', fn () => print('<div>This is only a copy</div>'));`,
    );
    await production.muPlugin('acme', ACME);
    const van = await staging.php<number>(`${FILL} return $van;`);
    // Staging's IDs name other things here.
    await production.php(
      `${PRELUDE}
      while (($id = $page('Wages', 'Private.', ['post_status' => 'draft'])) < $input - 1);
      make_image('payslip.png', 40, 30);`,
      van,
    );
    for (const site of [staging, production]) await galley.connect(site);
    await galley.call('commit', { site: 'staging' });
    await galley.call('apply', { site: 'production', force: true });

    await staging.php(`${PRELUDE}
      $edit('services', 'We host.', 'We host, unfinished.');
      $page('Unshipped', 'Not yet.');
      $page('Sneak preview', 'Not yet.', ['post_type' => 'post', 'post_date' => '2024-05-01 10:00:00']);`);
    await production.php(
      `${PRELUDE}
      $edit('about', '<p>We are hiring.</p><p>Thank you.</p>', '<p>We are full.</p>');
      foreach (['Snow day', 'Open again'] as $title) $page($title, 'News.', ['post_type' => 'post', 'post_date' => '2024-06-01 10:00:00']);
      wp_insert_comment(['comment_post_ID' => find_post('launch', 'post')->ID, 'comment_content' => "[acme_new] <a href='$input/about/'>Here</a>
        <b>Warning</b>: Odd in <b>x.php</b> on line 3"]);`,
      staging.url,
    );
  });
  afterAll(() => galley?.close());

  it("allows for both sites' own work, comments, chance and shared faults, and changes nothing", async () => {
    const before = await Promise.all([staging, production].map((site) => galley.differences(site)));
    const shown = [...pages('about', 'services', 'noise', 'actions', 'members'), 'wordpress/posts/2024/03/launch.json'];
    const result = await proof([...shown, ...pages('idea', 'board', 'unshipped')]);

    expect(result.problems).toEqual([]);
    expect(result.pages.map(({ path }) => path)).toEqual(expect.arrayContaining([FRONT, ...shown]));
    expect(result.pages).toContainEqual({
      path: shown[0],
      title: 'About',
      url: `${production.url}/about/`,
      sourceUrl: `${staging.url}/about/`,
    });
    expect(result.warnings).toMatchObject([{ code: 'not_proved', paths: pages('unshipped') }]);
    expect(await Promise.all([staging, production].map((site) => galley.differences(site)))).toEqual(before);
    const asked = await readFile(join(production.contentDir, 'asked.log'), 'utf8');
    expect(asked).toMatch(/^GET \/long-gone\//m);
    expect(asked).not.toMatch(/^(?!GET|$)|add-to-cart|wp-login|unsubscribe|wp-admin|poll|send/m);
  });

  it('reports each kind of fault on its page, with its cause, and exits 1 with that document', async () => {
    await rm(join(production.contentDir, 'uploads/van.png'));
    await withPlugin(
      production,
      `add_filter('the_content', function ($html) {
      ini_set('display_errors', '1');
      if (is_page('noisy')) trigger_error('No such key', E_USER_WARNING);
      if (is_page('fatal')) acme_missing();
      return str_replace('We started in a garage.', '', $html);
    });`,
    );
    const only = pages(
      'about',
      'praise',
      'delivery',
      'fleet',
      'write',
      'price',
      'new',
      'leak',
      'soon',
      'noisy',
      'fatal',
    );
    const { code, stdout } = await galley.cli(['proof', 'staging', 'production', '--json', '--only', ...only]);

    expect(code).toBe(1);
    const said = (text: string) => expect.stringContaining(text);
    const rule = (shortcode: string, path: string) => ({ references: [{ shortcode, path, to: 'post' }] });
    // The menu's link to the page that fails is dead too.
    const problems = JSON.parse(stdout).problems.filter(({ message }) => !message.includes('to /fatal/'));
    expect(problems).toMatchObject([
      { path: only[0], url: `${production.url}/about/`, message: said('"We started in a garage."') },
      {
        path: only[1],
        code: 'wrong_text',
        message: said('"Wages"'),
        cause: said('"Best bread in town"'),
        rule: rule('acme_quote', 'source'),
      },
      { path: only[2], code: 'wrong_picture', message: said('payslip.png'), rule: rule('acme_photo', 'of') },
      { path: only[3], code: 'missing_picture', message: said('/wp-content/uploads/van.png') },
      { path: only[4], code: 'missing_form', cause: said('acme_form') },
      { path: only[5], code: 'wrong_text', message: said('€40') },
      { path: only[6], code: 'bare_shortcode', message: said('[acme_new]') },
      { path: only[7], code: 'source_address', message: said(`${new URL(staging.url).host}/about`) },
      { path: only[8], code: 'dead_link', cause: 'wordpress/pages/unshipped.json has not been shipped to production.' },
      { path: only[9], code: 'php_error', message: said('No such key') },
      { path: only[10], code: 'page_failed', message: said('acme_missing') },
    ]);
  });

  it('loads the pages that use a changed pattern, and the front page', async () => {
    const { pages: loaded, problems } = await afterDeploy([
      'wordpress/block-patterns/sign-off.json',
      ...pages('removed'),
    ]);
    expect({ loaded: loaded.map(({ path }) => path), problems }).toEqual({
      loaded: [FRONT, ...pages('letter')],
      problems: [],
    });
  });

  it("takes the target's own redirect for no fault", async () => {
    await withPlugin(
      production,
      `add_action('template_redirect', fn () => is_page('services') && wp_redirect(home_url('/about/')) && exit);`,
    );
    expect(await afterDeploy(pages('services'))).toMatchObject({
      problems: [],
      warnings: [{ code: 'not_proved', message: 'production redirects to /about/ there.' }],
    });
  });

  it.each([
    ['asks visitors to log in', 'auth_redirect();'],
    [
      'shows one and the same page at every address',
      `status_header(200); exit('<html><body>Nearly there!</body></html>');`,
    ],
  ])('says that staging %s, in either direction, and still finds errors', async (screen, code) => {
    await withPlugin(staging, `add_action('template_redirect', function () { ${code} }, 0);`);
    expect(await afterDeploy(pages('services', 'new'))).toMatchObject({
      checked: 3,
      problems: [{ code: 'bare_shortcode' }],
      warnings: [{ code: 'site_closed', message: expect.stringContaining(`staging ${screen}`) }],
    });
    expect(await galley.call('proof', { from: 'production', to: 'staging' })).toMatchObject({
      checked: 0,
      problems: [],
      warnings: [{ code: 'site_closed' }],
    });
  });

  it('passes once its rule is added and the page is shipped again', async () => {
    const [{ rule }] = (await proof(pages('praise'))).problems;
    await galley.editFiles({ 'galley.json': JSON.stringify({ format: 1, ...rule }) });
    await galley.call('commit', { site: 'staging', only: pages('praise') });
    await galley.call('apply', { site: 'production', only: pages('praise') });
    expect(await galley.cli(['proof', 'staging', 'production', '--only', ...pages('praise')])).toMatchObject({
      code: 0,
      stdout: 'Proved 2 pages, and found no problem.\n',
    });
  });

  it('refuses one site twice, and a path that names nothing', async () => {
    expect(await galley.refusal('proof', { from: 'staging', to: 'staging' })).toMatchObject({ code: 'same_site' });
    const only = pages('abuot');
    expect(await galley.refusal('proof', { from: 'staging', to: 'production', only })).toMatchObject({
      code: 'unknown_item',
    });
  });

  it('lets pass an archive that is empty on the source alone', async () => {
    const archive = `<?php add_action('template_redirect', function () {
      if (!is_category('empty')) return;
      echo '<html><body><main>' . (have_posts() ? '' : '<h1>Nothing Found</h1><form><input name="s"></form>');
      while (have_posts() && !the_post())
        echo '<article class="post type-post hentry"><h2><a href="' . get_permalink() . '">' . get_the_title() . '</a></h2></article>';
      exit('</main></body></html>');
    });`;
    for (const site of [staging, production]) {
      await withPlugin(site, archive);
      await site.php(`make_term('category', 'Empty');`);
    }
    await production.php(`wp_set_object_terms(find_post('snow-day', 'post')->ID, 'empty', 'category');`);
    const { pages, problems } = await proof(['wordpress/categories/empty.json']);
    expect(pages.map(({ path }) => path)).toContain('wordpress/categories/empty.json');
    expect(problems.filter(({ path }) => path.includes('categories'))).toEqual([]);
  });
});
