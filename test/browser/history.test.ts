import { expect, onTestFinished, test } from 'vitest';
import { startGitServer } from '../harness/git-server.ts';
import { bakery, reword } from './bakery.ts';
import { serve } from './service.ts';
import { Visitor } from './visitor.ts';

const VISIT = 'wordpress/pages/visit.json';
const ABOUT = 'wordpress/pages/about.json';

test('a remote that moved is fetched, compared, pulled and pushed, and the graph says where each commit is', async () => {
  const { staging, galley } = await bakery();
  const git = await startGitServer();
  onTestFinished(() => git.stop());
  const remote = git.createRemote('bakery');
  await galley.call('setRemote', { repo: 'default', url: remote.url, token: remote.token });
  await galley.call('push', { repo: 'default' });
  remote.commit(
    { [VISIT]: `${remote.git('show', `main:${VISIT}`).replace('smell toast', 'see the weir')}\n` },
    { message: 'Correct the directions' },
  );
  await reword(staging, 'about', ['thirty years', 'three decades']);
  await galley.call('commit', { site: 'staging', message: 'Reword the About page' });
  await galley.call('testRemote', { repo: 'default' });
  const visitor = await Visitor.signedIn(await serve(galley), '/overview');
  const { page } = visitor;
  const card = visitor.region('staging');

  await visitor.control('Fetch new commits', card).waitFor();
  await visitor.inspect('overview-remote');
  await visitor.press('Fetch new commits', card);
  await visitor.control('1 to pull', card).waitFor();

  await visitor.press('History');
  const commits = page.getByRole('list', { name: 'Commits' }).getByRole('listitem');
  await commits.nth(2).waitFor();
  await visitor.sees('Remote only', commits.filter({ hasText: 'Correct the directions' }));
  await visitor.sees('Local only', commits.filter({ hasText: 'Reword the About page' }));
  await visitor.sees('Shared', commits.filter({ hasText: 'Launch the bakery' }));
  await visitor.inspect('history');

  await page.goto('/sites/staging?view=unpushed');
  await visitor.sees('three decades', page.locator('ins'));
  expect(await visitor.whyNot('Push 1 commit')).toMatch(/Pull them first/);
  await visitor.inspect('changes-unpushed');
  await page.getByRole('tab', { name: 'To pull' }).click();
  await visitor.sees('see the weir', page.locator('ins'));
  await visitor.press('Pull 1 commit');
  await visitor.sees('Nothing to pull');
  await page.getByRole('tab', { name: 'To push' }).click();
  await visitor.press('Push 2 commits');
  await visitor.sees('Nothing to push');
  expect(remote.git('show', `main:${ABOUT}`)).toContain('three decades');
});

test("a commit is reverted, and an item is restored from the item's own history", async () => {
  const { staging, galley } = await bakery();
  await reword(staging, 'about', ['thirty years', 'three decades']);
  await galley.call('commit', { site: 'staging', message: 'Reword the About page' });
  await reword(staging, 'visit', ['smell toast', 'see the weir']);
  await galley.call('commit', { site: 'staging', message: 'Correct the directions' });
  const visitor = await Visitor.signedIn(await serve(galley), '/history');
  const commits = visitor.page.getByRole('list', { name: 'Commits' }).getByRole('listitem');

  await visitor.press(/^Reword the About page/);
  await visitor.sees('three decades');
  await visitor.press('Revert');
  await visitor.confirm('Revert');
  await visitor.sees('Revert "Reword the About page"');
  expect((await galley.files()).get(ABOUT)).toContain('thirty years');
  expect((await galley.files()).get(VISIT)).toContain('see the weir');

  await visitor.press(/^Correct the directions/);
  await visitor.sees('see the weir');
  await visitor.press('Its history');
  await expect.poll(() => commits.count(), { timeout: 30_000 }).toBe(2);
  await visitor.press(/^Launch the bakery/);
  await visitor.sees('Created “Visit”');
  await visitor.inspect('history-item');
  await visitor.press('Restore this version');
  await visitor.confirm('Restore this version');
  await visitor.sees(`Restore ${VISIT}`);
  expect((await galley.files()).get(VISIT)).toContain('smell toast');
});
