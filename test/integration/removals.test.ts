import { expect, it } from 'vitest';
import { deployedPair, sharedHost } from '../harness/deployment.ts';
import { BLOCKS, codesOf, contentOf, edit, idOf, pagePath, picturesIn, summaryOf, visit } from '../harness/editing.ts';
import { snapshot } from '../harness/snapshot.ts';

const host = sharedHost();
const site = { site: 'production' };
const start = (fill: string, settings = { domains: ['core'] }) =>
  deployedPair({ host: host(), fill: BLOCKS + fill, settings });
const blockedIn = (error) => error.details.blocked.map(({ code, path, reason }) => `${code} ${path} ${reason}`);
const PHOTO = 'wordpress/attachments/2024/01/photo-png/attachment.json';
const WITH_PHOTO = `$page('About', $picture(make_image('2024/01/photo.png', 60, 40)));`;
const DROP_PHOTO = `$change('about', ['post_content' => '']); wp_delete_attachment(find_post('photo', 'attachment')->ID, true);`;

it("stops at a page that has since got a child, a menu entry or the front page, and not at staging's own menu entry", async () => {
  const { staging, production, galley, commit } = await start(`
    $page('Parent'); $page('Listed'); $page('Front'); make_menu('Old', [['post' => $page('Known')]]);`);
  await staging.php(`foreach (['parent', 'listed', 'front', 'known'] as $slug) wp_trash_post(find_post($slug)->ID);`);
  await edit(
    production,
    `$page('Child', '', ['post_parent' => find_post('parent')->ID]); make_menu('New', [['post' => find_post('listed')->ID]]);
    update_option('page_on_front', find_post('front')->ID);`,
  );
  await commit();
  expect(blockedIn(await galley.refusal('apply', site)).sort()).toEqual([
    `in_use ${pagePath('front')} would be removed, but is in use: wordpress/configuration/page_on_front.json`,
    `in_use ${pagePath('listed')} would be removed, but is in use: wordpress/menus/new.json`,
    `in_use ${pagePath('parent')} would be removed, but is in use: ${pagePath('parent/child')}`,
  ]);
  const applied = await galley.call('apply', { ...site, only: [pagePath('known')] });
  expect([summaryOf(applied), codesOf(applied)]).toEqual([['removed known'], ['removed_in_use']]);
});

it('looks through unmanaged posts, widgets and theme settings, and takes no number for an ID', async () => {
  const { staging, production, galley, commit } = await start(`${WITH_PHOTO} make_term('post_tag', 'Old');`);
  await edit(
    production,
    `$id = find_post('photo', 'attachment')->ID;
    $page('Soup', '<a href="' . wp_get_attachment_url($id) . '">Photo</a>', ['post_type' => 'recipe']);
    $page('Stew', '', ['post_type' => 'recipe'], ['_thumbnail_id' => $id]);
    $page('Pie', "Serves $id.", ['post_type' => 'recipe']);
    set_theme_mod('header_video', $id);`,
  );
  await edit(staging, `${DROP_PHOTO} wp_delete_term(get_term_by('slug', 'old', 'post_tag')->term_id, 'post_tag');`);
  await commit();
  const [only, ...others] = blockedIn(await galley.refusal('apply', site));
  expect(others).toEqual([]);
  expect(only).toContain(`in_use ${PHOTO}`);
  for (const user of ['recipe/soup', 'recipe/stew', 'header_video']) expect(only).toContain(user);
  expect(only).not.toContain('more');
});

it('keeps a template that a page has chosen, and resets one that the theme has', async () => {
  const { staging, production, galley, commit } = await start(`
    $themed('wp_template', 'Landing', 'Frame'); $themed('wp_template_part', 'Footer', 'Ours');
    $themed('wp_template', 'Index', '<!-- wp:template-part {"slug":"footer"} /-->'); $page('Spring');`);
  await production.php(`update_post_meta(find_post('spring')->ID, '_wp_page_template', 'landing');`);
  await commit(production);
  await staging.php(
    `wp_delete_post(find_post('landing', 'wp_template')->ID); wp_delete_post(find_post('footer', 'wp_template_part')->ID);`,
  );
  await commit();
  expect(blockedIn(await galley.refusal('apply', site))).toEqual([
    expect.stringMatching(/^in_use .*landing.json .*spring.json$/),
  ]);
});

it('keeps a picture that a revert in Git, or a rollback, would take from under a committed page', async () => {
  const { staging, production, galley, commit, deploy } = await start(`$page('Team');`);
  await edit(staging, WITH_PHOTO);
  await deploy();
  await edit(production, `$change('team', ['post_content' => $picture(find_post('photo', 'attachment')->ID)]);`);
  await commit(production);
  const inUse = [`in_use ${PHOTO} would be removed, but is in use: ${pagePath('team')}`];
  expect(blockedIn(await galley.refusal('rollback', site))).toEqual(inUse);
  await galley.editFiles({
    [pagePath('about')]: undefined,
    [PHOTO]: undefined,
    [PHOTO.replace('attachment.json', 'photo.png')]: undefined,
  });
  expect(blockedIn(await galley.refusal('apply', site))).toEqual(inUse);
  expect(await picturesIn(production, 'team')).toEqual([expect.any(Buffer)]);
});

it('keeps a picture that an editor starts to use while the apply is writing', async () => {
  const { staging, production, galley, commit } = await start(WITH_PHOTO);
  await edit(staging, DROP_PHOTO);
  await commit();
  await production.muPlugin(
    'editor',
    `add_action('post_updated', function () {
      $photo = get_page_by_path('photo', OBJECT, ['attachment']);
      wp_insert_post(['post_title' => 'News', 'post_status' => 'publish', 'meta_input' => ['_thumbnail_id' => $photo->ID]]);
    });`,
  );
  expect((await galley.refusal('apply', site)).message).toMatch(/photo-png.*put it to use/);
  expect(await idOf(production, 'photo', 'attachment')).not.toBeNull();
});

it('leaves a working site when new items fail, and finishes once the cause is gone', async () => {
  const { staging, production, galley, commit } = await start(`
    $page('Services', $text('We design.')); update_option('show_on_front', 'page'); update_option('page_on_front', $page('Home', 'Welcome.'));`);
  await edit(
    staging,
    `$inner = $page('Prices', $text('Ten euros.'), ['post_type' => 'wp_block']);
    $change('services', ['post_content' => $pattern($page('Offer', $pattern($inner), ['post_type' => 'wp_block']))]);
    update_option('page_on_front', $page('Start', 'Welcome anew.')); wp_trash_post(find_post('home')->ID);`,
  );
  await commit();
  await production.muPlugin(
    'faulty',
    `add_filter('wp_insert_post_data', fn ($post) => in_array($post['post_title'], ['Prices', 'Start']) ? throw new Exception('No') : $post);`,
  );
  expect((await galley.refusal('apply', site)).message).toMatch(/nothing more is removed: 1 item to go/);
  expect(await visit(production, '/')).toContain('Welcome.');
  expect(await visit(production, '/services/')).toContain('We design.');

  await production.muPlugin('faulty', undefined);
  await galley.call('apply', site);
  expect(await snapshot(production)).toEqual(await snapshot(staging));
});

it('restores in a rollback what WordPress changed along with a forced removal, and names the apply', async () => {
  const { staging, production, galley, deploy } = await start(
    `${WITH_PHOTO} $page('Home'); make_term('category', 'Events');`,
  );
  await edit(
    production,
    `$events = get_term_by('slug', 'events', 'category')->term_id;
    $page('Fair', '', ['post_type' => 'post', 'post_category' => [$events]]);
    $page('Soup', '', ['post_type' => 'recipe'], ['_thumbnail_id' => find_post('photo', 'attachment')->ID]);
    make_menu('Main', [['term' => $events], ['url' => '/', 'title' => 'Start']]);
    update_option('show_on_front', 'page'); update_option('page_on_front', find_post('home')->ID);`,
  );
  await edit(
    staging,
    `${DROP_PHOTO} wp_trash_post(find_post('home')->ID); wp_delete_category(get_term_by('slug', 'events', 'category')->term_id);`,
  );
  const before = await snapshot(production);
  expect(codesOf(await deploy({ force: true }))).toContain('removed_in_use');
  expect(await production.php(`return [get_option('show_on_front'), count(wp_get_nav_menu_items('main'))];`)).toEqual([
    'posts',
    1,
  ]);

  const { undoes } = await galley.call('rollback', site);
  expect(undoes).toMatchObject({ subject: 'Work on staging', commit: expect.stringMatching(/^[0-9a-f]{40}$/) });
  expect(await snapshot(production)).toEqual(before);
  expect((await galley.differences(production)).uncommitted).toContain('wordpress/menus/main.json');
});

it('refuses in a dry run what the bridge would refuse, and nothing that an earlier step puts right', async () => {
  const { staging, production, galley, commit } = await start(`$page('About');`, { domains: ['all'] });
  await edit(
    staging,
    `wp_insert_comment(['comment_post_ID' => $page('New'), 'comment_content' => 'First']);
    set_theme_mod('nav_menu_locations', ['header' => make_menu('Main', [])]);
    update_option('default_category', make_term('category', 'News'));
    wp_set_post_categories(1, get_option('default_category')); wp_delete_category(1);`,
  );
  await commit();
  expect((await galley.call('apply', { ...site, dryRun: true })).failed).toEqual([]);

  await galley.editFiles({
    [pagePath('about')]: (text) => text.replaceAll('2024-03-01', '2024-02-31'),
    'wordpress/roles/administrator.json': (text) => text.replace('"manage_options": true', '"manage_options": false'),
    'wordpress/configuration/blogname.json': '{"value": ["a list"]}',
  });
  const before = await snapshot(production);
  const foreseen = (await galley.refusal('apply', { ...site, dryRun: true })).details?.failed as unknown[];
  expect(await snapshot(production)).toEqual(before);
  expect(foreseen).toHaveLength(3);
  expect((await galley.refusal('apply', site)).details?.failed).toEqual(expect.arrayContaining(foreseen));
});

it('brings the template and its parts with --only, and warns of a link to a page that stays behind', async () => {
  const { staging, production, galley } = await start('');
  await edit(
    staging,
    `$themed('wp_template_part', 'Banner', $text('Big banner.')); $page('Unready'); $page('Other');
    $themed('wp_template', 'Landing', '<!-- wp:template-part {"slug":"banner","theme":"twentytwentythree"} /--><!-- wp:post-content /-->');
    $page('Spring', '<a href="' . home_url('/unready/') . '">More</a>', [], ['_wp_page_template' => 'landing']);`,
  );
  const only = [pagePath('spring')];
  expect((await galley.call('commit', { site: 'staging', only })).changes).toHaveLength(3);
  await galley.call('commit', { site: 'staging' });
  const { warnings, changes } = await galley.call('apply', { ...site, only });
  expect(changes).toHaveLength(3);
  expect(warnings).toMatchObject([
    { code: 'link_left_behind', message: expect.stringContaining(pagePath('unready')), paths: only },
  ]);
  expect(await visit(production, '/spring/')).toContain('Big banner.');
});

it('leaves a page that is only linked behind with --only, and names one that a menu entry brings', async () => {
  const { staging, production, galley } = await start('');
  await edit(
    staging,
    `$id = $page('Unready', $text('Not yet.')); make_menu('Extra', [['post' => $page('Listed')]]);
    $page('Spring', '<a href="' . get_permalink($id) . '" data-type="page" data-id="' . $id . '">More</a>');`,
  );
  await galley.call('commit', { site: 'staging' });
  const linking = await galley.call('apply', { ...site, only: [pagePath('spring')] });
  expect(summaryOf(linking)).toEqual(['added spring']);
  expect(codesOf(linking)).toContain('link_left_behind');

  const listing = await galley.call('apply', { ...site, only: ['wordpress_menus'] });
  expect(listing.warnings).toMatchObject([{ code: 'brought_along', paths: [pagePath('listed')] }]);

  await galley.call('apply', site);
  expect(await contentOf(production, 'spring')).toContain(`data-id="${await idOf(production, 'unready')}"`);
});

it('stops before it puts a new page under one that the site has trashed', async () => {
  const { staging, production, galley, commit } = await start(`$page('Shop');`);
  await production.php(`wp_trash_post(find_post('shop')->ID);`);
  await edit(staging, `$page('Offers', '', ['post_parent' => find_post('shop')->ID]);`);
  await commit();
  expect(blockedIn(await galley.refusal('apply', site))).toEqual([
    `needs_trashed ${pagePath('shop/offers')} needs ${pagePath('shop')}, which was removed on the site`,
  ]);
});

it("gives a page no parent where Git has only the ID of another site's trashed one", async () => {
  const { production, galley } = await start(`$page('Offers'); $page('Unrelated');`);
  const parent = await idOf(production, 'unrelated');
  await galley.editFiles({ [pagePath('offers')]: (text) => JSON.stringify({ ...JSON.parse(text), parent }) });
  await galley.call('apply', site);
  expect(await production.php(`return find_post('offers')->post_parent;`)).toBe(0);
});

it("removes the site's icon where it was deleted, though the setting still names it", async () => {
  const { staging, production, deploy } = await start(`update_option('site_icon', make_image('2024/01/icon.png'));`);
  await staging.php(`$id = get_option('site_icon'); wp_delete_attachment($id, true); update_option('site_icon', $id);`);
  await deploy();
  expect(await production.php('return has_site_icon();')).toBe(false);
});
