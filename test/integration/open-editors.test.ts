import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { CLEAN } from '../harness/galley.ts';
import {
  CLASSIC_EDITOR,
  change,
  editedPair,
  paragraphs,
  postOn,
  rest,
  signIn,
  story,
} from '../harness/open-editors.ts';

const ABOUT = 'wordpress/pages/about.json';
const [TAB, OTHER_TAB, LATE_TAB] = [...'abc'].map((digit) => digit.repeat(24));
const inputOf = (html: string, name: string) => html.match(`name=.${name}. value=.(\\w+)`)?.[1] ?? '';

async function aboutPage(fields = {}) {
  const pair = await editedPair({ about: fields });
  const { ID: id } = await postOn(pair.production, 'about');
  const open = (tab?: string) => rest(pair.production, `pages/${id}`, undefined, tab);
  const save = (body: unknown, tab?: string) => rest(pair.production, `pages/${id}`, body, tab);
  return { ...pair, id, open, save };
}

it('merges a stale save with the deploys that it missed, and each later save with the one before', async () => {
  const { production, galley, open, save, ship, merge, expectOnBoth } = await aboutPage();
  await open();
  expect(await galley.differences(production)).toEqual(CLEAN);
  await ship('about');
  await ship('about', { post_title: 'Our story', post_content: story('mill') });
  await save({ content: story('garage', 'growing') });
  expect(await galley.differences(production)).toEqual({ uncommitted: [ABOUT], unapplied: [ABOUT] });
  expect(await galley.refusal('apply', { site: 'production' })).toMatchObject({ kind: 'decision' });
  await merge();
  await expectOnBoth('about', story('mill', 'growing'));

  for (const news of ['thriving', 'hiring']) {
    await save({ content: story('garage', news) });
    await merge();
    await expectOnBoth('about', story('mill', news));
  }
  expect((await postOn(production, 'about')).post_title).toBe('Our story');
});

it('stays wary after a save of another field, and asks when both changed the same words', async () => {
  const { production, galley, open, save, ship, merge } = await aboutPage();
  await open();
  await ship('about');
  await save({ title: 'Us' });
  expect(await galley.differences(production)).toEqual({ uncommitted: [ABOUT], unapplied: [] });
  await merge();
  await save({ content: story('cellar') });
  expect(await galley.refusal('commit', { site: 'production' })).toMatchObject({ kind: 'decision' });
  expect((await postOn(production, 'about')).post_content).toBe(story('cellar'));
});

it('takes the old wording for an edit after a reload, from code, and once the copy has expired', async () => {
  const { production, open, save, ship, merge, expectOnBoth } = await aboutPage();
  const expire = `$wpdb->query("UPDATE {$wpdb->prefix}galley_copies SET opened_at = 1");
    $wpdb->query("UPDATE {$wpdb->prefix}galley_rewinds SET kept_at = 1");`;
  for (const revert of [
    () => open().then(() => save({ content: story() })),
    () => change(production, 'about', { post_content: story() }),
    () => production.php(expire).then(() => save({ content: story() })),
  ]) {
    await open();
    await ship('about');
    await revert();
    await merge();
    await expectOnBoth('about', story());
  }
  const count = `return array_map(fn ($name) => $wpdb->get_var("SELECT COUNT(*) FROM {$wpdb->prefix}galley_$name"), $input);`;
  expect(await production.php(count, ['copies', 'rewinds'])).toEqual(['0', '0']);
});

it("tells one user's tabs apart, and renews none by a second fetch", async () => {
  const { open, save, ship, merge, expectOnBoth } = await aboutPage();
  await open(TAB);
  await ship('about');
  for (const tab of [TAB, OTHER_TAB, undefined]) await open(tab);
  await save({ content: story('garage', 'growing') }, TAB);
  await merge();
  await expectOnBoth('about', story('barn', 'growing'));
  await open(LATE_TAB);
  await save({ content: story('garage', 'growing') }, LATE_TAB);
  await merge();
  await expectOnBoth('about', story('garage', 'growing'));
});

it('merges a save from before a rollback with the reverted branch', async () => {
  const { staging, production, galley, commit, deploy, open, save, merge, expectOnBoth } = await aboutPage();
  await change(staging, 'about', { post_content: story('barn') });
  const deployed = await commit();
  await deploy();
  await open();
  await galley.call('rollback', { site: production.name });
  await galley.call('revert', { repo: 'default', commit: deployed.commit as string });
  await save({ content: story('barn', 'growing') });
  await merge();
  await expectOnBoth('about', story('garage', 'growing'));
});

it('stops a rollback at a stale save, and warns of one that follows the rollback', async () => {
  const { galley, open, ship, save } = await aboutPage();
  const site = { site: 'production' };
  await open();
  await ship('about');
  await save({ content: story('garage', 'growing') });
  expect((await galley.refusal('rollback', site)).details?.blocked).toMatchObject([{ code: 'newer_edit' }]);

  await open();
  await galley.call('rollback', { ...site, force: true });
  await save({ content: story('garage', 'thriving') });
  expect((await galley.call('status', site)).warnings).toMatchObject([{ code: 'stale_save' }]);
});

it('asks when a stale save publishes a page that the deploy removed', async () => {
  const { staging, galley, deploy, open, save } = await aboutPage();
  await open();
  await staging.php(`wp_trash_post(find_post('about')->ID);`);
  await deploy();
  await save({ status: 'publish', content: story('garage', 'growing') });
  expect(await galley.refusal('commit', { site: 'production' })).toMatchObject({ kind: 'decision' });
});

it('keeps the rewind of a save that lands while the apply is still running', async () => {
  const { production, id, open, ship, merge, expectOnBoth } = await aboutPage();
  await open();
  await production.muPlugin(
    'save-after-write',
    `add_filter('rest_post_dispatch', function ($response, $server, $request) {
      if ($request->get_route() === '/galley/v1/write') {
        $save = new WP_REST_Request('POST', '/wp/v2/pages/${id}');
        $save['content'] = base64_decode('${btoa(story('garage', 'growing'))}');
        rest_do_request($save);
      }
      return $response; }, 10, 3);`,
  );
  await ship('about');
  await production.muPlugin('save-after-write', undefined);
  await merge();
  await expectOnBoth('about', story('barn', 'growing'));
});

it("merges a draft's autosave, which writes the post itself", async () => {
  const { production, id, open, ship, merge, expectOnBoth } = await aboutPage({ post_status: 'draft' });
  await open();
  await ship('about');
  await rest(production, `pages/${id}/autosaves`, { content: story('garage', 'growing') });
  expect((await postOn(production, 'about')).post_content).toBe(story('garage', 'growing'));
  await merge();
  await expectOnBoth('about', story('barn', 'growing'));
});

it.each(['before', 'after'])('offers an autosave from %s the deploy, and merges it once restored', async (when) => {
  const { production, id, open, ship, merge, expectOnBoth } = await aboutPage();
  await open();
  if (when === 'after') await ship('about');
  await sleep(1100);
  const body = { title: 'about', content: story('garage', 'growing') };
  const autosave = await rest(production, `pages/${id}/autosaves`, body);
  if (when === 'before') await ship('about');

  const admin = await signIn(production);
  expect(await admin(`post.php?post=${id}&action=edit`)).toContain('"autosave":{"editLink"');
  const screen = await admin(`revision.php?revision=${autosave.id}`);
  const restore = screen.match(`revision\\.php\\?revision=${autosave.id}&(amp;)?action=restore[^"]+`)?.[0] ?? '';
  await admin(restore.replaceAll('&amp;', '&'));
  await merge();
  await expectOnBoth('about', story('barn', 'growing'));
});

it("merges stale saves of the site editor's templates, parts, navigation, patterns and styles", async () => {
  const styles = (text: string, background: string) => ({ color: { text, background } });
  const stylesPost = (...colors: [string, string]) =>
    JSON.stringify({ styles: styles(...colors), isGlobalStylesUserThemeJSON: true, version: 2 });
  const { staging, production, deploy, merge, expectOnBoth } = await editedPair({
    landing: { post_type: 'wp_template' },
    banner: { post_type: 'wp_template_part' },
    links: { post_type: 'wp_navigation' },
    notice: { post_type: 'wp_block' },
    look: { post_type: 'wp_global_styles', post_content: stylesPost('black', 'white') },
  });
  const idOf = async (slug: string) => (await postOn(production, slug)).ID;
  const routes = {
    landing: 'templates/twentytwentythree//landing',
    banner: 'template-parts/twentytwentythree//banner',
    links: `navigation/${await idOf('links')}`,
    notice: `blocks/${await idOf('notice')}`,
  };
  const look = `global-styles/${await idOf('look')}`;
  for (const route of ['templates', routes.banner, 'navigation', routes.notice, look]) await rest(production, route);
  for (const slug of Object.keys(routes)) await change(staging, slug, { post_content: story('barn') });
  await change(staging, 'look', { post_content: stylesPost('navy', 'white') });
  await deploy();

  for (const route of Object.values(routes)) await rest(production, route, { content: story('garage', 'growing') });
  await rest(production, look, { styles: styles('black', 'ivory') });
  await merge();
  for (const slug of Object.keys(routes)) await expectOnBoth(slug, story('barn', 'growing'));
  expect(JSON.parse((await postOn(staging, 'look')).post_content).styles).toEqual(styles('navy', 'ivory'));
});

it("asks when a save of the theme's own template replaces one that a deploy has just made", async () => {
  const { staging, production, galley, deploy } = await editedPair({});
  const route = 'templates/twentytwentythree//404';
  await rest(production, route);
  await rest(staging, route, { content: paragraphs('Nothing here.') });
  await deploy();
  await rest(production, route, { content: paragraphs('Try a search.') });
  expect(await galley.refusal('commit', { site: 'production' })).toMatchObject({ kind: 'decision' });
});

it('merges the classic form and Quick Edit, which send every field', async () => {
  const { staging, production, id, ship, merge, expectOnBoth } = await aboutPage({ post_type: 'post' });
  await production.muPlugin('classic', CLASSIC_EDITOR);
  const admin = await signIn(production);
  const common = { post_ID: `${id}`, post_type: 'post' };
  const form = await admin(`post.php?post=${id}&action=edit`);
  await ship('about');
  await admin(`post.php?post=${id}&action=edit`);
  const tokens = { _wpnonce: inputOf(form, '_wpnonce'), galley_tab: inputOf(form, 'galley_tab') };
  await admin('post.php', { ...common, ...tokens, action: 'editpost', content: story('garage', 'growing') });
  await merge();
  await expectOnBoth('about', story('barn', 'growing'));

  const list = await admin('edit.php');
  await ship('about', { tags_input: ['History'] });
  const row = { action: 'inline-save', screen: 'edit-post', post_view: 'list', _status: 'publish' };
  const edit = { post_title: 'Us', 'tax_input[post_tag]': '', _inline_edit: inputOf(list, '_inline_edit') };
  await admin('admin-ajax.php', { ...common, ...row, ...edit });
  const tags = `return wp_get_post_tags(find_post('about', 'post')->ID, ['fields' => 'names']);`;
  expect(await production.php(tags)).toEqual([]);
  await merge();
  expect([await production.php(tags), (await postOn(staging, 'about')).post_title]).toEqual([['History'], 'Us']);
});

it("merges what a page builder saves to custom fields while it holds the post's lock", async () => {
  const { staging, production, id, ship, merge } = await aboutPage({ meta_input: { hero: 'old', foot: 'old' } });
  await production.muPlugin(
    'builder',
    `add_action('wp_ajax_builder', function () {
      foreach (['hero', 'foot'] as $key) update_post_meta(${id}, $key, $_POST[$key]);
      wp_die(); });`,
  );
  const admin = await signIn(production);
  await admin(`post.php?post=${id}&action=edit`);
  await ship('about', { meta_input: { hero: 'deployed' } });
  await admin('admin-ajax.php', { action: 'builder', hero: 'old', foot: 'edited' });
  await merge();
  const fields = `$page = find_post('about'); return [$page->hero, $page->foot];`;
  for (const site of [staging, production]) expect(await site.php(fields)).toEqual(['deployed', 'edited']);
});

it("looks at no copies for a visitor's request", async () => {
  const { production, id, open, ship } = await aboutPage();
  await open();
  await ship('about');
  await production.muPlugin(
    'queries',
    `add_filter('query', function ($sql) { preg_match('~galley_(copies|rewinds)~', $sql) && header('X-Galley-Query: 1'); return $sql; });
    add_action('wp', fn () => update_post_meta(${id}, 'views', 1));`,
  );
  const authorization = `Basic ${btoa(`${production.user}:${production.password}`)}`;
  const asks = async (address: string, headers = {}) =>
    (await fetch(production.url + address, { headers })).headers.has('x-galley-query');
  expect([await asks('/about/'), await asks('/wp-json/wp/v2/pages')]).toEqual([false, false]);
  expect(await asks('/wp-json/wp/v2/pages?context=edit', { authorization })).toBe(true);
});
