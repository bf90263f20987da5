import { expect, test } from 'vitest';
import { bakery, contentOf, reword } from './bakery.ts';
import { serve } from './service.ts';
import { Visitor } from './visitor.ts';

/** The About and Visit pages were reworded on both sites, and staging has committed. */
async function clashingBakery() {
  const pair = await bakery();
  const { staging, production, galley } = pair;
  await reword(
    staging,
    'about',
    ['thirty years', 'three decades'],
    ['Every loaf takes two days', 'No loaf is hurried'],
  );
  await reword(production, 'about', ['first forty loaves', 'first sixty loaves'], ['two days', 'three days']);
  await reword(staging, 'visit', ['smell toast', 'hear the wheel']);
  await reword(production, 'visit', ['smell toast', 'see the weir']);
  await galley.call('commit', { site: 'staging', message: 'Reword two pages' });
  return { ...pair, service: await serve(galley) };
}

test('conflicts are resolved by suggestion, by hand and by side, and a reload loses nothing', async () => {
  const { production, galley, service } = await clashingBakery();
  const visitor = await Visitor.signedIn(service, '/sites/production');
  const { page } = visitor;
  const preview = page.frameLocator('iframe').locator('.galley-here');

  await visitor.sees('Both sides');
  const marked = (side: string) => visitor.region(side).locator('ins').allInnerTexts();
  await expect.poll(() => marked('Edited on production'), { timeout: 30_000 }).toContain('sixty');
  await expect.poll(() => marked('Changed on main'), { timeout: 30_000 }).toContain('three decades');
  expect(await marked('Edited on production')).not.toContain('thirty years');
  await visitor.inspect('changes-both');
  await visitor.press('Commit 2 items');
  await visitor.sees('0 of 3 resolved');
  await visitor.sees('Live on the site, by editor', visitor.region('production'));
  expect(await visitor.region('production').locator('ins').allInnerTexts()).toEqual(['sixty']);
  expect(await visitor.region('staging').locator('ins').allInnerTexts()).toEqual(['three decades']);
  expect(await page.getByRole('main').innerText()).not.toMatch(/\b(ours|theirs)\b/i);
  expect(await visitor.whyNot('Finish the merge')).toBe('Resolve 3 more conflicts first.');
  await page.keyboard.press('s');
  await visitor.sees(/three decades.*sixty loaves/, preview);
  await visitor.inspect('conflicts');

  await page.keyboard.press('n');
  await visitor.sees('How we bake', page.getByRole('article'));
  await page.keyboard.press('e');
  await visitor.fill('Your version', 'No loaf is hurried: each takes <em>three</em> days.');
  await visitor.sees('each takes three days', preview);
  await page.reload();
  expect(await page.getByLabel('Your version').inputValue()).toContain('each takes <em>three</em> days');
  await visitor.sees('1 of 3 resolved');
  await visitor.inspect('conflicts-editing');
  await visitor.press('Edit the block’s markup');
  const markup = await page.getByLabel('Your version').inputValue();
  await visitor.fill('Your version', markup.replace('<!-- /wp:paragraph -->', ''));
  await visitor.press('Use my version');
  await visitor.sees('a block is not closed');
  await visitor.fill('Your version', markup);
  await page.keyboard.press('Control+Enter');
  await visitor.sees('2 of 3 resolved');

  await visitor.press('Next open');
  await page.getByRole('heading', { name: 'Visit' }).waitFor();
  await visitor.press('Keep both');
  await visitor.sees('see the weir', preview);
  await visitor.sees('hear the wheel', preview);
  await page.keyboard.press('2');
  await preview.getByText('see the weir').waitFor({ state: 'detached' });
  await visitor.press('Finish the merge');
  await visitor.sees('The merge is finished');

  await galley.call('apply', { site: 'production' });
  const about = await contentOf(production, 'about');
  expect(about).toMatch(/three decades.*sixty loaves/);
  expect(about).toContain('<p>No loaf is hurried: each takes <em>three</em> days.</p>');
  expect(await contentOf(production, 'visit')).toContain('until you hear the wheel.');
});

test('two people who resolve one conflict at once do not overwrite each other', async () => {
  const { galley, service } = await clashingBakery();
  await galley.refusal('commit', { site: 'production' });
  const [writer, chooser] = [
    await Visitor.signedIn(service, '/conflicts'),
    await Visitor.signedIn(service, '/conflicts'),
  ];
  const stored = async () => (await galley.call('listConflicts', { repo: 'default' })).conflicts[0]?.resolution;

  await writer.press('Write my own');
  await writer.fill('Your version', 'My own words.');
  await chooser.press('Take staging');
  await writer.sees('1 of 3 resolved');
  await writer.press('Use my version');
  await writer.sees('Somebody else has just decided');
  expect(await stored()).toEqual({ take: 'theirs' });

  await writer.press('Use my version');
  await chooser.sees('My own words.', chooser.page.frameLocator('iframe').locator('body'));
  expect(await stored()).toEqual({ take: 'value', value: expect.stringContaining('<p>My own words.</p>') });

  await chooser.press('Abort');
  await chooser.confirm('Abort');
  await writer.sees('No conflicts on main');
  await writer.inspect('conflicts-empty');
});

test('a page that was edited on one site and deleted on the other can be kept', async () => {
  const { staging, production, galley, commit } = await bakery();
  await staging.php("wp_trash_post(find_post('sample-page')->ID); update_option('blogname', 'The Mill');");
  await production.php(`
    wp_update_post(['ID' => find_post('sample-page')->ID, 'post_title' => 'Still wanted']);
    update_option('blogname', 'The Bakehouse');`);
  await commit();
  await galley.refusal('commit', { site: 'production' });
  const visitor = await Visitor.signedIn(await serve(galley), '/conflicts');

  await visitor.sees('The Bakehouse', visitor.region('production'));
  await visitor.sees('Site title', visitor.region('Conflicts'));
  expect(await visitor.whyNot('Keep both')).toBe('There is room for only one of the two here.');
  await visitor.press('Take staging');
  await visitor.sees('The Mill', visitor.region('Result'));
  await visitor.press('Next open');
  await visitor.sees('Removed', visitor.region('staging'));
  await visitor.press('Take production');
  await visitor.sees('2 of 2 resolved');
  await visitor.inspect('conflicts-deleted');
  await visitor.press('Finish the merge');
  await visitor.sees('The merge is finished');

  const files = await galley.files();
  expect(files.get('wordpress/pages/sample-page.json')).toContain('Still wanted');
  expect([...files].find(([path]) => path.includes('blogname'))?.[1]).toContain('The Mill');
});
