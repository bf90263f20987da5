import { expect, it } from 'vitest';
import { deployedPair, sitePair } from '../harness/deployment.ts';
import { CLEAN } from '../harness/galley.ts';
import { snapshot } from '../harness/snapshot.ts';

const AWKWARD_TEXT =
  '<!-- wp:a/b {"label":"\\u003cb\\u003eHi"} /-->C:\\tmp \\\\x\r\n<iframe src="https://map.test"></iframe><script>1<2</script> 🦊 {{@home}}';
const AWKWARD_META = [
  ['json', '{"q":"a\\"b"}'],
  ['k', 'a'],
  ['k', 'a'],
  ['k', 'b'],
  ['K', 'another key'],
  ['crlf', 'a:1:{i:0;s:4:"a\r\nb";}'],
  ['object', 'O:8:"stdClass":1:{s:4:"path";s:6:"C:\\tmp";}'],
  ['old_float', 'a:1:{i:0;d:0.10000000000000001;}'],
  ['broken', 'a:1:{i:0;s:9:"short";}'],
  ['scalar', 'b:0;'],
  ['self', 'a:1:{i:0;R:1;}'],
  ['nothing', null],
  ['back\\slash', ''],
];
const RAW_ROWS = `return [
  $wpdb->get_row("SELECT post_title, post_content, post_excerpt FROM $wpdb->posts WHERE post_name = 'awkward'", ARRAY_N),
  $wpdb->get_results("SELECT meta_key, meta_value FROM $wpdb->postmeta WHERE post_id = " . find_post('awkward')->ID . ' ORDER BY BINARY meta_key, meta_id', ARRAY_N),
  $wpdb->get_row("SELECT name, description FROM $wpdb->terms JOIN $wpdb->term_taxonomy USING (term_id) WHERE slug = 'awkward'", ARRAY_N),
];`;

it('keeps backslashes, markup, line endings and meta rows byte for byte, through a create and an update', async () => {
  const { staging, production, galley, deploy } = await sitePair();
  await production.muPlugin(
    'meddling',
    `<?php add_filter('content_save_pre', 'strtoupper'); add_filter('sanitize_post_meta_json', 'strrev');`,
  );
  await staging.php(
    `[$text, $meta] = $input;
    $id = make_post(['post_name' => 'awkward', 'post_title' => $text, 'post_content' => $text, 'post_excerpt' => $text]);
    foreach ($meta as [$key, $value]) $wpdb->insert($wpdb->postmeta, ['post_id' => $id, 'meta_key' => $key, 'meta_value' => $value]);
    $term = make_term('category', 'Awkward');
    $wpdb->update($wpdb->terms, ['name' => 'R&D <b>\\\\'], ['term_id' => $term]);
    $wpdb->update($wpdb->term_taxonomy, ['description' => $text], ['term_id' => $term]);`,
    [AWKWARD_TEXT, AWKWARD_META],
  );
  await deploy({ force: true });
  expect(await production.php(RAW_ROWS)).toEqual(await staging.php(RAW_ROWS));

  await staging.php(`
    $wpdb->query("UPDATE $wpdb->posts SET post_content = CONCAT(post_content, '!') WHERE post_name = 'awkward'");
    $wpdb->query("UPDATE $wpdb->postmeta SET meta_value = REPLACE(meta_value, 'tmp', 'new') WHERE meta_key = 'object'");
    $wpdb->query("DELETE FROM $wpdb->postmeta WHERE BINARY meta_key = 'k' LIMIT 1");
    $wpdb->query("UPDATE $wpdb->terms SET name = CONCAT(name, '!') WHERE slug = 'awkward'");`);
  expect((await deploy()).changes).toHaveLength(2);
  expect(await production.php(RAW_ROWS)).toEqual(await staging.php(RAW_ROWS));
  expect(await galley.differences(production)).toEqual(CLEAN);
});

it('leaves meta with PHP objects where it is, on both sites, with a warning', async () => {
  const { staging, production, deploy, commit } = await deployedPair({ fill: `make_post(['post_title' => 'About']);` });
  for (const site of [staging, production])
    await site.php(`add_post_meta(find_post('about')->ID, 'cache', new ArrayObject([$input]));`, site.name);
  await staging.php(`add_post_meta(find_post('about')->ID, 'plain', 'O:4:"Evil":0:{}');`);
  expect((await commit()).warnings).toEqual([expect.objectContaining({ code: 'php_object' })]);
  await deploy();
  const meta = `$id = find_post('about')->ID; return [get_post_meta($id, 'cache', true)[0], get_post_meta($id, 'plain', true)];`;
  expect(await production.php(meta)).toEqual(['production', 'O:4:"Evil":0:{}']);
});

it('refuses emoji for utf8mb3 tables before it writes anything', async () => {
  const { production, galley, commit } = await sitePair({
    fill: `make_post(['post_title' => 'Plain']); make_post(['post_title' => 'Fox'], ['greeting' => ['Hi 🦊']]);`,
    production: { charset: 'utf8mb3' },
  });
  await commit();
  const before = await snapshot(production);
  expect(await galley.refusal('apply', { site: 'production', force: true })).toMatchObject({
    code: 'charset',
    message: expect.stringContaining('pages/fox.json'),
  });
  expect(await snapshot(production)).toEqual(before);
});

it('keeps drafts without slugs apart, and publishing one duplicates nothing', async () => {
  const drafts = (order: string) =>
    `foreach ([${order}] as $text) make_post(['post_title' => 'Idea', 'post_status' => 'draft', 'post_content' => $text]);`;
  const { staging, production, galley, deploy, commit } = await sitePair({ fill: drafts("'First', 'Second'") });
  await production.php(drafts("'Second', 'First'"));
  await commit();
  expect(await galley.differences(production)).toEqual(CLEAN);

  await deploy();
  await staging.php(
    `wp_update_post(['ID' => $wpdb->get_var("SELECT ID FROM $wpdb->posts WHERE post_content = 'Second'"), 'post_status' => 'publish']);`,
  );
  expect((await deploy()).changes).toEqual([
    { path: 'wordpress/pages/idea-2.json', domain: 'wordpress_pages', key: 'idea-2', change: 'modified' },
  ]);
  expect(await snapshot(production)).toEqual(await snapshot(staging));
});

it("keeps a menu's repeated entries, order, depth and location, and adds no page to it by itself", async () => {
  const { staging, production, deploy } = await deployedPair({
    fill: `
      [$a, $b] = [['post' => make_post(['post_title' => 'A'])], ['url' => home_url('/b/'), 'title' => 'B', 'classes' => 'x y']];
      $menu = make_menu('Main', [$a, $b, $a]);
      set_theme_mod('nav_menu_locations', ['header' => $menu]);
      update_option('nav_menu_options', ['auto_add' => [$menu]]);`,
  });
  const ids = `$ids = array_column(wp_get_nav_menu_items('main'), 'ID'); sort($ids); return $ids;`;
  const before = await production.php(ids);
  await staging.php(`
    [$first, $second, $third] = array_column(wp_get_nav_menu_items('main'), 'ID');
    foreach ([$third, $second, $first] as $at => $id) $wpdb->update($wpdb->posts, ['menu_order' => $at + 1], ['ID' => $id]);
    update_post_meta($second, '_menu_item_menu_item_parent', "$third");
    update_post_meta($first, '_menu_item_menu_item_parent', "$second");
    set_theme_mod('nav_menu_locations', ['footer' => wp_get_nav_menu_object('main')->term_id]);
    remove_action('transition_post_status', '_wp_auto_add_pages_to_menu');
    make_post(['post_title' => 'New']);`);
  await deploy();
  expect(await snapshot(production)).toEqual(await snapshot(staging));
  expect(await production.php(ids)).toEqual(before);
  expect((await deploy()).changes).toEqual([]);
});

it('makes a whole branch of terms for a post that is only in its leaf, and lets pages and terms trade slugs', async () => {
  const { staging, production, deploy } = await deployedPair({
    fill: `
      $pear = make_term('category', 'Pear', ['parent' => make_term('category', 'Fruit', ['parent' => make_term('category', 'Food')])]);
      make_post(['post_type' => 'post', 'post_title' => 'Harvest', 'post_category' => [$pear]]);
      make_post(['post_title' => 'Left']); make_post(['post_title' => 'Right']);
      make_term('post_tag', 'Left'); make_term('post_tag', 'Right');`,
  });
  expect(await snapshot(production)).toEqual(await snapshot(staging));
  await staging.php(`foreach ([$wpdb->posts => 'post_name', $wpdb->terms => 'slug'] as $table => $slug) {
    $wpdb->query("UPDATE $table SET $slug = IF($slug = 'left', 'right', 'left') WHERE $slug IN ('left', 'right')"); }`);
  await deploy();
  expect(await snapshot(production)).toEqual(await snapshot(staging));
});

it('sends no mail and no pings, runs hooks, and schedules what is not yet due', async () => {
  const { production, deploy } = await sitePair({
    fill: `
      foreach (range(1, 20) as $n) make_post(['post_type' => 'post', 'post_title' => "Old $n", 'post_content' => '<a href="https://other.test/">x</a>']);
      make_post(['post_type' => 'post', 'post_title' => 'Later', 'post_status' => 'future', 'post_date' => '2099-01-01 08:00:00']);`,
  });
  await production.muPlugin(
    'newsletter',
    `<?php add_action('publish_post', function () { wp_mail('list@example.test', 'News', ''); update_option('seen', get_option('seen') + 1); });`,
  );
  await deploy({ force: true });
  expect(await production.outgoing()).toEqual([]);
  expect(
    await production.php(`return [
      (int) get_option('seen'),
      (int) $wpdb->get_var("SELECT COUNT(*) FROM $wpdb->postmeta WHERE meta_key = '_pingme' AND post_id > 100"),
      (bool) wp_next_scheduled('publish_future_post', [find_post('later', 'post')->ID])];`),
  ).toEqual([20, 0, true]);
});

it('publishes a scheduled post that is overdue, says so, and stays clean', async () => {
  const { production, galley, deploy } = await sitePair({
    fill: `$wpdb->update($wpdb->posts, ['post_status' => 'future'], ['ID' => make_post(['post_title' => 'Late'])]);`,
  });
  expect((await deploy({ force: true })).warnings).toEqual([
    expect.objectContaining({ code: 'altered', message: expect.stringContaining('status') }),
  ]);
  expect(await production.php(`return find_post('late')->post_status;`)).toBe('publish');
  expect(await galley.differences(production)).toEqual(CLEAN);
});

it("updates the target's own empty global styles, and shows them and the custom CSS", async () => {
  const { staging, production, deploy } = await deployedPair();
  const styles = 'WP_Theme_JSON_Resolver::get_user_global_styles_post_id()';
  const own = await production.php(`wp_get_custom_css(); return ${styles};`);
  await staging.php(`
    wp_update_post(wp_slash(['ID' => ${styles}, 'post_content' => '{"styles":{"color":{"background":"#ff0001"}},"isGlobalStylesUserThemeJSON":true,"version":2}']));
    wp_update_custom_css_post('.from-staging { top: 0 }');`);
  await deploy();
  expect(await production.php(`return ${styles};`)).toBe(own);
  const page = await (await fetch(production.url)).text();
  expect([page.includes('#ff0001'), page.includes('.from-staging')]).toEqual([true, true]);
});

it("blocks the site editor's items where the target runs another theme, and lets the rest through", async () => {
  const { production, galley, commit } = await sitePair({
    fill: `make_post(['post_type' => 'wp_template_part', 'post_title' => 'Header', 'tax_input' => ['wp_theme' => get_stylesheet()]]); make_post(['post_title' => 'About']);`,
  });
  await production.php(`
    wp_mkdir_p($child = get_theme_root() . '/kit-child');
    file_put_contents("$child/style.css", "/*\\nTheme Name: Kit child\\nTemplate: twentytwentythree\\n*/");
    switch_theme('kit-child');`);
  await commit();
  const { code, message } = await galley.refusal('apply', { site: 'production', force: true });
  expect([code, message]).toEqual([
    'other_theme',
    expect.stringMatching(/header\.json is for the theme twentytwentythree.*kit-child/),
  ]);
  expect(await production.php(`return find_post('about');`)).toBeNull();

  await galley.call('apply', { site: 'production', only: ['wordpress_pages'] });
  expect(await production.php(`return [find_post('about')->post_title, get_stylesheet()];`)).toEqual([
    'About',
    'kit-child',
  ]);
});
