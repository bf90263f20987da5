import { expect, onTestFinished, test } from 'vitest';
import { bakery, contentOf, reword } from './bakery.ts';
import { serve } from './service.ts';
import { Visitor } from './visitor.ts';

const GIT_WORDS = /\b(git|commit\w*|branch\w*|merg\w+|push\w*|pull\w*|repositor\w+|unapplied)\b/i;
const QUOTE = `add_shortcode('acme_quote', fn ($with) => '<blockquote>' . esc_html(get_post((int) $with['source'])->post_title ?? '') . '</blockquote>');`;

test("a deploy is chosen, shipped through a conflict, proved, mended, scheduled and undone, in no word of Git's", async () => {
  const { staging, production, galley } = await bakery();
  for (const site of [staging, production]) {
    await site.muPlugin('quote', QUOTE);
    onTestFinished(() => site.muPlugin('quote', undefined));
  }
  await production.php(`update_option('timezone_string', 'Asia/Tokyo');`);
  await galley.call('commit', { site: 'production' });
  await galley.call('apply', { site: 'staging' });
  await reword(staging, 'about', ['How we bake', 'Slow by design']);
  await reword(production, 'about', ['first forty loaves', 'first sixty loaves']);
  await staging.php(`wp_insert_post(['post_type' => 'page', 'post_status' => 'publish', 'post_title' => 'Praise',
    'post_content' => '[acme_quote source="' . find_post('visit')->ID . '"]']);`);

  const visitor = await Visitor.signedIn(await serve(galley), '/');
  const { page } = visitor;
  const [item, dialog] = [page.getByRole('article'), page.getByRole('dialog')];
  async function inspect(screen: string): Promise<void> {
    await visitor.inspect(screen, { onPhone: true });
    expect.soft(await page.locator('body').innerText(), screen).not.toMatch(GIT_WORDS);
  }

  await visitor.sees('staging has 2 changes for production.');
  await item.locator('ins').first().waitFor();
  // Production's own edit stays, and so is no difference.
  expect((await item.locator('ins, del').allInnerTexts()).join(' ')).toMatch(/^(?!.*(forty|sixty)).*Slow/s);
  await page.getByLabel('Include Praise').uncheck();
  await inspect('deploy');
  expect((await galley.call('listOperations', { type: 'deploy' })).operations).toEqual([]);

  await reword(staging, 'about', ['Every loaf takes two days', 'No loaf is hurried']);
  await reword(production, 'about', ['two days', 'three days']);
  await visitor.press('Ship 1 change…');
  await visitor.fill('Name', 'A new heading');
  await visitor.sees('Both sites changed these.', dialog);
  await inspect('deploy-ship');
  await visitor.press('Choose between the versions');
  await visitor.sees('0 of 1 resolved');
  await visitor.region('staging').getByRole('button').first().click();
  await visitor.sees('1 of 1 resolved');
  await inspect('deploy-conflict');
  await visitor.press('Finish and ship');
  await visitor.sees('No problem was found on production.');
  const link = await visitor.control('View on production: About', visitor.region('What shipped')).getAttribute('href');
  expect(await (await fetch(String(link))).text()).toMatch(/sixty loaves.*Slow by design.*No loaf is hurried/s);
  expect(await contentOf(production, 'praise')).toBeNull();
  await inspect('release');

  await visitor.press('See what differs now');
  await visitor.press('Ship 1 change…');
  await page.getByLabel('Undo it if a page turns out broken').check();
  await visitor.sees('Edits made on production are kept.', dialog);
  await visitor.press('Ship it now');
  await visitor.sees('production is back as it was before this release.');
  await visitor.inspect('release-broken', { onPhone: true });
  await visitor.press('Add this rule', visitor.region('The proof'));
  await visitor.confirm('Add the rule');

  await visitor.press('See what differs now');
  await visitor.press('Ship 1 change…');
  await visitor.fill('Name', 'Kind words');
  await page.getByLabel('At a set time').check();
  await visitor.fill('Date and time on production', '2099-06-01T09:00');
  await visitor.sees('Edits made on production are kept.', dialog);
  await visitor.press('Schedule it');
  await visitor.sees('What it holds');
  expect((await galley.call('listReleases', {})).releases[0]).toMatchObject({
    state: 'scheduled',
    at: '2099-06-01T00:00:00.000Z',
  });
  await visitor.press('Releases');
  await page.getByText('Restore points of production').click();
  await visitor.sees('Before “A new heading”');
  await inspect('releases');
  await visitor.press('Ship it now');
  await visitor.confirm('Ship it now');
  await visitor.sees('No problem was found on production.');
  expect(await (await fetch(`${production.url}/?pagename=praise`)).text()).toContain('<blockquote>Visit');

  await visitor.press('Releases');
  await visitor.press('Roll back', visitor.region('A new heading'));
  await visitor.press('Roll back 2 changes');
  await visitor.confirm('Roll back 2 changes', 'production');
  await visitor.sees('1 updated');
  expect(await contentOf(production, 'praise')).toBeNull();
  expect(await contentOf(production, 'about')).toMatch(/sixty loaves.*How we bake/s);
});
