import type { Page } from 'playwright-core';
import { expect, it } from 'vitest';
import { CLASSIC_EDITOR, editedPair, postOn, story } from '../harness/open-editors.ts';
import type { TestSite } from '../harness/site.ts';
import { photograph, rewrite, SLOW, userAt } from './wp-admin.ts';

const TITLE = 'About <em>us</em>';
const changed = (title: string) => `A deploy changed “${title}” after you opened it.`;

/** An editor in wp-admin, who answers the browser's questions. */
async function editorAt(site: TestSite, screen: string) {
  const page = await userAt(site, screen);
  const editor = { page, questions: [] as string[], agrees: true };
  page.on('dialog', (dialog) => {
    if (dialog.type() === 'confirm') editor.questions.push(dialog.message());
    return editor.agrees ? dialog.accept() : dialog.dismiss();
  });
  return editor;
}

const notice = (page: Page) => page.locator('.components-notice, .notice').filter({ hasText: 'A deploy' });
const save = (page: Page) =>
  page
    .getByRole('button', { name: /^(Update|Save)$/ })
    .last()
    .click();
const expectSaved = (site: TestSite, slug: string, content: string) =>
  expect.poll(async () => (await postOn(site, slug)).post_content, SLOW).toBe(content);

it('tells an open block editor of a deploy, asks before it saves, and keeps both changes', async () => {
  const { production, ship, merge, expectOnBoth } = await editedPair({ about: { post_title: TITLE } });
  const editor = await editorAt(production, `post.php?post=${(await postOn(production, 'about')).ID}&action=edit`);
  const { page, questions } = editor;
  await rewrite(page, 'hiring', 'growing');
  await ship('about');
  expect(await notice(page).innerText()).toContain(changed(TITLE));
  await photograph(page, 'open-block-editor');

  editor.agrees = false;
  await save(page);
  await page.locator('.components-notice', { hasText: 'Nothing was saved.' }).waitFor();
  await expectSaved(production, 'about', story('barn'));
  editor.agrees = true;
  await save(page);
  await expectSaved(production, 'about', story('garage', 'growing'));
  expect(questions).toEqual(Array(2).fill(expect.stringContaining(changed(TITLE))));
  await merge();
  await expectOnBoth('about', story('barn', 'growing'));

  await notice(page).getByRole('button', { name: 'Reload' }).click();
  await rewrite(page, 'barn', 'garage');
  await save(page);
  await expectSaved(production, 'about', story('garage', 'growing'));
  expect([questions.length, await notice(page).count()]).toEqual([2, 0]);
  await merge();
  await expectOnBoth('about', story('garage', 'growing'));
});

it("merges work that comes back from the browser's backup after a reload", async () => {
  const { production, ship, merge, expectOnBoth } = await editedPair({ about: {} });
  const screen = `post.php?post=${(await postOn(production, 'about')).ID}&action=edit`;
  const { page, questions } = await editorAt(production, screen);
  await rewrite(page, 'hiring', 'growing');
  await page.waitForFunction(() => JSON.stringify(sessionStorage).includes('growing'));
  await ship('about');
  await page.reload();
  await page.getByRole('button', { name: 'Restore the backup' }).click();
  await notice(page).waitFor();
  await save(page);
  await expectSaved(production, 'about', story('garage', 'growing'));
  expect(questions).toHaveLength(1);
  await merge();
  await expectOnBoth('about', story('barn', 'growing'));
});

it('tells and asks in the site editor', async () => {
  const { production, ship, merge, expectOnBoth } = await editedPair({ banner: { post_type: 'wp_template_part' } });
  const screen = 'site-editor.php?postType=wp_template_part&postId=twentytwentythree//banner&canvas=edit';
  const { page, questions } = await editorAt(production, screen);
  await rewrite(page, 'hiring', 'growing');
  await ship('banner');
  expect(await notice(page).innerText()).toContain(changed('banner'));
  await photograph(page, 'open-site-editor');

  await save(page);
  // Older site editors list what they are about to save, and wait for a second click.
  const list = page.locator('.entities-saved-states__panel');
  await expect.poll(async () => questions.length + (await list.count()), SLOW).toBeGreaterThan(0);
  if (questions.length === 0) await list.getByRole('button', { name: 'Save' }).click();
  await expectSaved(production, 'banner', story('garage', 'growing'));
  expect(questions).toEqual([expect.stringContaining(changed('banner'))]);
  await merge();
  await expectOnBoth('banner', story('barn', 'growing'));
});

it('tells and asks in the classic editor, also once its backup is restored', async () => {
  const { production, ship, merge, expectOnBoth } = await editedPair({ about: { post_title: TITLE } });
  await production.muPlugin('classic', `${CLASSIC_EDITOR} add_filter('user_can_richedit', '__return_false');`);
  const editor = await editorAt(production, `post.php?post=${(await postOn(production, 'about')).ID}&action=edit`);
  const { page, questions } = editor;
  await page.locator('#content').fill(story('garage', 'growing'));
  await ship('about');
  expect(await notice(page).innerText()).toContain(changed(TITLE));
  await photograph(page, 'open-classic-editor');
  await page.waitForFunction(() => JSON.stringify(sessionStorage).includes('growing'));
  await page.reload();
  await page.getByRole('button', { name: 'Restore the backup' }).click();
  await notice(page).waitFor();

  editor.agrees = false;
  await save(page);
  await expectSaved(production, 'about', story('barn'));
  editor.agrees = true;
  await save(page);
  await page.getByText('Page updated.').first().waitFor();
  expect([questions.length, await notice(page).count()]).toEqual([2, 0]);
  await merge();
  const { post_content } = await postOn(production, 'about');
  // A form sends its line ends as CRLF.
  expect(post_content.replaceAll('\r', '')).toBe(story('barn', 'growing'));
  await expectOnBoth('about', post_content);
});
