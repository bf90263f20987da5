import type { Locator, Page } from 'playwright-core';
import { expect, it } from 'vitest';
import { postOn, story } from '../harness/open-editors.ts';
import { sendingPair } from '../harness/sending.ts';
import { serve } from './service.ts';
import { Visitor } from './visitor.ts';
import { photograph, rewrite, SLOW, userAt } from './wp-admin.ts';

const GIT_WORDS = /\b(git|commit\w*|branch\w*|merg\w+|push\w*|pull\w*|repositor\w+|unapplied|rebase|HEAD)\b/i;

/** WordPress saves a meta box in a second request, after the post. */
const META_BOX = `
  add_action('add_meta_boxes', fn () => add_meta_box('motto', 'Motto', fn () => print '<input name="motto">', 'page'));
  add_action('save_post_page', fn ($id) => isset($_POST['motto']) && update_post_meta($id, 'motto', $_POST['motto']));`;

async function expectPlainWords(place: Locator | Page, text: string) {
  await place.getByText(text).first().waitFor();
  expect(await ('goto' in place ? place.locator('main') : place).innerText()).not.toMatch(GIT_WORDS);
}

it('takes a page from the block editor through an approval to the live site, in no word of Git', async () => {
  const { staging, production, galley, edit, add } = await sendingPair(['about', 'team', 'prices']);
  await galley.call('setAutomation', { site: 'staging', collectEvery: '1s' });
  await staging.muPlugin('motto', META_BOX);
  const service = await serve(galley);
  const { ID } = await postOn(staging, 'about');
  const page = await userAt({ ...staging, user: 'editor' }, `post.php?post=${ID}&action=edit`);
  const panel = page.locator('.components-panel__body', { hasText: 'Live site' });
  const state = () => panel.locator('.galley-state').innerText();
  await expect.poll(state, SLOW).toBe('Live');
  expect(await panel.getByRole('button', { name: 'Send to live' }).isDisabled()).toBe(true);

  await page.locator('[name=motto]').evaluate((input: HTMLInputElement) => input.setAttribute('value', 'Onwards'));
  await rewrite(page, 'hiring', 'growing');
  await page.getByRole('region', { name: 'Editor settings' }).getByText('Page', { exact: true }).first().click();
  await expectPlainWords(panel, 'You have unsaved changes.');
  await photograph(page, 'send-unsaved');
  await panel.getByRole('button', { name: 'Save and send to live' }).click();
  await expectPlainWords(panel, 'Sent by The Editor. It goes live once somebody approves it.');
  await photograph(page, 'send-waiting');

  const releases = async () => (await galley.call('listReleases', {})).releases;
  await expect.poll(releases, SLOW).toMatchObject([{ state: 'requested', author: 'The Editor (editor)' }]);
  expect((await postOn(production, 'about')).post_content).toBe(story());
  const approver = await Visitor.signedIn(service, '/releases');
  await expectPlainWords(approver.page, 'The Editor (editor)');
  await approver.press('Approve');
  await expectPlainWords(approver.page, 'No problem was found on production.');

  await expectPlainWords(panel, 'Galley checked it there, and found nothing wrong.');
  expect(await state()).toBe('Live');
  await photograph(page, 'send-live');
  const address = await panel.getByRole('link', { name: 'View on the live site' }).getAttribute('href');
  const visit = await fetch(address as string);
  expect([visit.url, await visit.text()]).toEqual([
    `${production.url}/about/`,
    expect.stringContaining('We are growing.'),
  ]);

  expect(await production.php(`return get_post_meta(find_post('about')->ID, 'motto', true);`)).toBe('Onwards');

  await edit('team', 'barn');
  await edit('prices', 'shed');
  await add('jobs', 'Join us.');
  await page.goto('/wp-admin/edit.php?post_type=page');
  for (const title of ['Team', 'jobs']) await page.getByRole('checkbox', { name: `Select ${title}` }).check();
  await page.locator('#bulk-action-selector-top').selectOption({ label: 'Send to live' });
  await page.locator('#doaction').click();
  await expectPlainWords(page.locator('.wrap'), '2 items were sent for approval.');
  await photograph(page, 'send-list');
  await expect.poll(async () => (await releases())[0]?.items.map(({ title }) => title), SLOW).toEqual(['jobs', 'Team']);
  await approver.press('Releases');
  await approver.press('Cancel the release');
  await approver.confirm('Cancel the release');
  await expect.poll(async () => (await releases())[0]?.state, SLOW).toBe('cancelled');
});
