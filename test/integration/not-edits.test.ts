import { expect, it } from 'vitest';
import { deployedPair, sharedHost } from '../harness/deployment.ts';
import { BLOCKS, contentOf, edit, pagePath, reword, summaryOf, visit } from '../harness/editing.ts';
import { CLEAN } from '../harness/galley.ts';

const host = sharedHost();
const site = { site: 'production' };
const start = (fill = '') =>
  deployedPair({ host: host(), fill: `${BLOCKS} $page('About', $text('In a garage.')); ${fill}` });
const navigation = (title: string, content: string, date: string) =>
  `make_post(['post_type' => 'wp_navigation', 'post_title' => '${title}', 'post_content' => '${content}', 'post_date' => '${date} 10:00:00']);`;
const fallback = (date: string) => navigation('Navigation', '<!-- wp:page-list /-->', date);
const LINK = '<!-- wp:navigation-link {"label":"Our shop","url":"/shop"} /-->';

it("takes WordPress's fallback menu and empty global styles for no edit, until a template uses the menu", async () => {
  const { staging, production, galley, deploy } = await start();
  const styles = 'WP_Theme_JSON_Resolver::get_user_global_styles_post_id();';
  await staging.php(fallback('2024-01-01') + styles);
  await production.php(fallback('2024-02-02') + styles);
  for (const one of [staging, production]) expect(await galley.differences(one)).toEqual(CLEAN);

  await edit(
    staging,
    `$themed('wp_template_part', 'Header', '<!-- wp:navigation {"ref":' . find_post('navigation', 'wp_navigation')->ID . '} /-->');`,
  );
  expect(summaryOf(await deploy())).toEqual(['modified navigation/navigation', 'added parts/twentytwentythree/header']);
});

it('lets no newer fallback hide a deployed menu, and no date set two equal menus at odds', async () => {
  const { staging, production, galley, deploy } = await start();
  await staging.php(navigation('Main', LINK, '2024-01-01'));
  await production.php(fallback('2024-02-02'));
  await deploy();
  expect(await visit(production, '/about/')).toContain('Our shop');

  await staging.php(navigation('Converted', LINK, '2023-01-01'));
  await production.php(navigation('Converted', LINK, '2023-02-02'));
  await deploy();
  expect(await galley.differences(production)).toEqual(CLEAN);
});

it("keeps a post that production postponed under embargo, though staging's cron published its copy", async () => {
  const { staging, production, galley, commit } = await start(
    `$page('Results', $text('Profit.'), ['post_type' => 'post', 'post_status' => 'future', 'post_date' => '2098-01-01 09:00:00']);`,
  );
  for (const one of [staging, production]) {
    await one.php(
      `$wpdb->update($wpdb->posts, array_fill_keys(['post_date', 'post_date_gmt'], '2024-06-01 09:00:00'), ['post_name' => 'results']);`,
    );
    await commit(one);
  }
  await staging.php(`check_and_publish_future_post(find_post('results', 'post')->ID);`);
  expect(await galley.differences(staging)).toEqual(CLEAN);

  await edit(staging, `$change('results', ['post_title' => 'Good results'], 'post');`);
  await edit(
    production,
    `$change('results', array_fill_keys(['post_date', 'post_date_gmt'], '2099-01-01 09:00:00'), 'post');`,
  );
  for (const one of [staging, production]) await commit(one);
  for (const one of [staging, production]) {
    await galley.call('apply', { site: one.name });
    expect(
      await one.php(`$post = find_post('results', 'post'); return [$post->post_title, $post->post_status];`),
    ).toEqual(['Good results', 'future']);
  }
});

it('learns what visits count, also where the count is in Git already, and leaves it to each site', async () => {
  const { staging, production, galley, deploy } = await start(`add_post_meta(find_post('about')->ID, 'pv', 7);`);
  await production.muPlugin(
    'views',
    `add_action('template_redirect', function () {
      update_post_meta(get_the_ID(), 'pv', 1 + (int) get_post_meta(get_the_ID(), 'pv', true));
      update_post_meta(get_the_ID(), 'last_seen', time());
      add_post_meta(get_the_ID(), 'subtitle', 'A default', true);
    });`,
  );
  await visit(production, '/about/');
  expect((await galley.call('testSite', site)).warnings).toMatchObject([
    { message: expect.stringContaining('change pv and last_seen,') },
  ]);
  await galley.call('commit', site);
  expect(JSON.parse((await galley.files()).get(pagePath('about')) ?? '').meta).toEqual({
    pv: '7',
    subtitle: 'A default',
  });

  await visit(production, '/about/');
  expect(await galley.differences(production)).toEqual(CLEAN);
  await reword(staging, 'about', 'garage', 'barn');
  await deploy();
  expect(await production.php(`return get_post_meta(find_post('about')->ID, 'pv', true);`)).toBe('9');
  expect(await contentOf(production, 'about')).toContain('barn');
});

it('names the key and the rule when a counter that writes past the hooks is in the way', async () => {
  const { staging, production, galley, commit } = await start();
  await production.php(
    `$wpdb->insert($wpdb->postmeta, ['post_id' => find_post('about')->ID, 'meta_key' => 'hits', 'meta_value' => 1]);`,
  );
  await reword(staging, 'about', 'garage', 'barn');
  await commit();
  const [, rule = ''] = /add (\{.*\}) to galley.json/.exec((await galley.refusal('apply', site)).message) ?? [];
  await galley.editFiles({ 'galley.json': JSON.stringify({ format: 1, ...JSON.parse(rule) }) });
  expect(summaryOf(await galley.call('apply', site))).toEqual(['modified about']);
});

it('takes a page for unedited when it is read again after its picture was deleted', async () => {
  const fill = `${BLOCKS} $page('About', $picture(make_image('2024/01/photo.png')));`;
  const { staging, galley, commit } = await deployedPair({ host: host(), fill });
  await staging.php(`wp_delete_attachment(find_post('photo', 'attachment')->ID, true);`);
  await commit();
  await galley.editFiles({ 'galley.json': JSON.stringify({ format: 1, ignore: [{ meta: 'unused' }] }) });
  expect((await galley.differences(staging)).uncommitted).toEqual([]);
});

it('takes a classic menu that a visit turned into blocks for no edit', async () => {
  const { production, galley } = await start(`make_menu('Side', [['post' => $page('Jobs')]]);`);
  // WordPress 6.1 saves no such menu, so it gets what later versions write.
  const converted =
    '<!-- wp:navigation-link {"className":" menu-item menu-item-type-custom","description":"","label":"Jobs"} /-->';
  await production.php(`
    if (class_exists('WP_Navigation_Fallback')) return WP_Navigation_Fallback::get_fallback()->ID;
    ${navigation('Side', converted, '2024-01-01')}`);
  expect(await contentOf(production, 'side', 'wp_navigation')).toContain('Jobs');
  expect(await galley.differences(production)).toEqual(CLEAN);
});

it('points a page at its picture again when a deleted picture comes back', async () => {
  const fill = `${BLOCKS} $page('About', $picture(make_image('2024/01/photo.png')));`;
  const { staging, galley, commit } = await deployedPair({ host: host(), fill });
  await staging.php(`wp_delete_attachment(find_post('photo', 'attachment')->ID, true);`);
  await commit();
  await galley.call('revert', { repo: 'default', commit: 'HEAD' });
  await galley.call('apply', { site: 'staging' });
  const shown = `return get_post(parse_blocks(find_post('about')->post_content)[0]['attrs']['id'])->post_name ?? null;`;
  expect(await staging.php(shown)).toBe('photo');
  expect(await galley.differences(staging)).toEqual({ uncommitted: [], unapplied: [] });
});
