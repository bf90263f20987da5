import { expect, onTestFinished, test } from 'vitest';
import { bakery, contentOf, reword } from './bakery.ts';
import { serve } from './service.ts';
import { Visitor } from './visitor.ts';

test('edits are reviewed, committed in part, applied and rolled back', async () => {
  const { staging, production, galley } = await bakery();
  const original = await contentOf(production, 'about');
  await reword(staging, 'about', ['thirty years', 'three decades']);
  await reword(staging, 'visit', ['smell toast', 'hear the wheel']);
  await staging.php(`
    $page = find_post('about');
    $picture = make_image('2024/05/oven.jpg');
    $content = preg_replace('/src="[^"]*"/', 'src="' . wp_get_attachment_url($picture) . '"', $page->post_content);
    $content = preg_replace('/("id":|wp-image-)\\d+/', '\${1}' . $picture, $content);
    wp_update_post(wp_slash(['ID' => $page->ID, 'post_content' => $content]));
    wp_trash_post(find_post('sample-page')->ID);
    wp_update_nav_menu_item(wp_get_nav_menu_object('Footer links')->term_id, 0, [
      'menu-item-title' => 'Jobs', 'menu-item-url' => home_url('/jobs/'), 'menu-item-status' => 'publish',
    ]);`);
  const visitor = await Visitor.signedIn(await serve(galley), '/overview');
  const { page } = visitor;
  const item = page.getByRole('article');

  await visitor.press('Check now', visitor.region('staging'));
  await visitor.control('5 to commit').waitFor();
  expect(await visitor.whyNot('0 to push', visitor.region('staging'))).toBe('No remote is connected.');
  await page.getByText('What do these words mean?').click();
  await visitor.inspect('overview');
  await visitor.press('Review and commit');

  await item.locator('ins').first().waitFor();
  expect(await item.locator('del').allInnerTexts()).toContain('thirty years');
  expect(await item.locator('ins').allInnerTexts()).toContain('three decades');
  const widths = () =>
    item.locator('img').evaluateAll((all) => all.map((one) => (one as HTMLImageElement).naturalWidth > 0));
  await expect.poll(widths, { timeout: 30_000 }).toEqual([true, true]);
  await visitor.inspect('changes');
  await item.getByText('JSON', { exact: true }).click();
  await visitor.sees('<p>The mill stood empty for three decades', item);
  await visitor.inspect('changes-json');
  await item.getByText('Edits', { exact: true }).click();

  await visitor.fill('Search the items', 'footer');
  await visitor.press(/^Footer links/);
  await visitor.sees('Jobs', item.locator('ul ins'));
  expect(await item.locator('ul ul ul li').allInnerTexts()).toEqual(['The millstones', 'The millstones']);
  await visitor.fill('Search the items', '');
  await page.getByLabel('Include Visit').uncheck();
  await visitor.inspect('changes-menu');
  await visitor.fill('What changed, and why?', 'Freshen the About page');
  await visitor.press('Commit 4 items');
  await visitor.sees('Committed 4 items');
  expect((await galley.differences(staging)).uncommitted).toEqual(['wordpress/pages/visit.json']);

  await visitor.press('Overview');
  await visitor.press('Review and apply', visitor.region('production'));
  await visitor.press('See the plan for 4 items');
  await visitor.sees('1 to remove');
  await visitor.sees('Sample Page', visitor.region('Items'));
  await visitor.inspect('apply-plan');
  await visitor.press('Apply 4 changes');
  expect(await visitor.whyNot('Apply 4 changes', page.getByRole('dialog'))).toBe('Type production first.');
  await visitor.inspect('apply-confirm');
  expect(await contentOf(production, 'about')).toBe(original);
  await visitor.confirm('Apply 4 changes', 'production');

  await visitor.sees('2 updated');
  const link = await visitor.control('View About').getAttribute('href');
  expect(await (await fetch(String(link))).text()).toContain('three decades');
  await visitor.inspect('apply-result');

  await visitor.press('Roll back');
  await visitor.control('Roll back 4 changes').waitFor();
  await visitor.inspect('rollback-plan');
  await visitor.press('Roll back 4 changes');
  await visitor.confirm('Roll back 4 changes', 'production');
  await visitor.sees('2 updated');
  expect(await contentOf(production, 'about')).toBe(original);

  await visitor.press('Activity');
  await page.getByLabel('Site').selectOption('production');
  await page.getByRole('row', { name: /^Roll back production.*Done$/ }).waitFor();
  await visitor.inspect('activity');
  const [download] = await Promise.all([page.waitForEvent('download'), visitor.press('CSV')]);
  expect(await download.failure()).toBeNull();
});

test('an apply that would overwrite an edit on the site stops until that is confirmed by name', async () => {
  const { staging, production, galley, commit } = await bakery();
  await reword(staging, 'about', ['thirty years', 'three decades']);
  await reword(production, 'about', ['thirty years', 'ages']);
  await commit();
  const visitor = await Visitor.signedIn(await serve(galley), '/sites/production/apply');

  await visitor.sees('“About” changed on the site and on main.');
  expect(await visitor.whyNot('Apply 1 change')).toMatch(/obstacles/);
  await visitor.inspect('apply-blocked');
  await visitor.page.getByLabel('Go ahead all the same').check();
  await visitor.page.getByRole('alert').waitFor({ state: 'detached' });
  await visitor.press('Apply 1 change');
  await visitor.confirm('Apply 1 change', 'production');
  await visitor.sees('1 updated');
  expect(await contentOf(production, 'about')).toContain('three decades');
});

test('a running apply shows its progress, survives a reload, and can be cancelled', async () => {
  const { staging, production, galley, commit } = await bakery();
  await staging.php("make_post(['post_title' => 'Held']); make_post(['post_title' => 'Left out']);");
  await commit();
  onTestFinished(() => production.muPlugin('hold', undefined));
  await production.muPlugin(
    'hold',
    `<?php add_action('save_post', function () {
      for ($tries = 0; $tries < 600 && file_exists(__FILE__); $tries++, clearstatcache()) usleep(100000);
    });`,
  );
  const visitor = await Visitor.signedIn(await serve(galley), '/sites/production?view=unapplied');
  const { page } = visitor;
  await page.getByLabel('Include all that are listed').waitFor();
  await page.getByLabel('Include all that are listed').uncheck();
  await page.getByLabel('Include Held').check();
  await visitor.press('See the plan for 1 item');
  await visitor.press('Apply 1 change');

  await visitor.sees(/: 0 of 1$/);
  await page.reload();
  await visitor.sees(/: 0 of 1$/);
  await visitor.inspect('apply-running');
  await visitor.press('Cancel');
  await visitor.control('Stopping…').or(page.getByText('Cancelled').first()).waitFor();
  await expect
    .poll(async () => (await galley.call('listOperations', { type: 'apply' })).operations[0]?.state, {
      timeout: 60_000,
    })
    .toBe('cancelled');
  await production.muPlugin('hold', undefined);
  await visitor.control('Review what is left').waitFor();
});

test('a list of 10,000 changes draws only what is in view, and is searched and walked by keyboard', async () => {
  const { galley } = await bakery();
  const tag = (n: number) => [`wordpress/tags/tag-${n}.json`, JSON.stringify({ name: `Tag ${n}`, slug: `tag-${n}` })];
  await galley.editFiles(Object.fromEntries(Array.from({ length: 10_000 }, (_, at) => tag(10_000 + at))));
  const visitor = await Visitor.signedIn(await serve(galley), '/sites/staging?view=unapplied');
  const { page } = visitor;
  const list = visitor.region('Changed items');

  await visitor.sees('Tags · 10,000');
  expect(await list.getByRole('listitem').count()).toBeLessThan(60);
  await list.evaluate((element) => element.scrollTo(0, element.scrollHeight));
  await visitor.sees('Tag 19999', list);
  await visitor.inspect('changes-many');
  await visitor.fill('Search the items', 'tag 1234');
  await visitor.press(/^Tag 12340/);
  await page.getByRole('heading', { name: 'Tag 12340' }).waitFor();
  await page.keyboard.press('ArrowDown');
  await visitor.sees('Created “Tag 12341”');
  await page.reload();
  await visitor.sees('Created “Tag 12341”');

  await page.getByLabel('Include Tag 12341').uncheck();
  await visitor.press('See the plan for 9,999 items');
  await visitor.control('Apply 9,999 changes').waitFor();
});
