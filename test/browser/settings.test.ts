import { expect, onTestFinished, test } from 'vitest';
import { startGitServer } from '../harness/git-server.ts';
import { bakery, reword } from './bakery.ts';
import { serve } from './service.ts';
import { Visitor } from './visitor.ts';

test('a token that an admin makes signs a viewer in, who is told why actions are disabled, until it is revoked', async () => {
  const { staging, galley } = await bakery();
  await reword(staging, 'about', ['thirty years', 'three decades']);
  const service = await serve(galley);
  const admin = await Visitor.signedIn(service, '/settings/tokens');
  await admin.fill('Who is it for?', 'reader');
  await admin.page.getByLabel('Role').selectOption('viewer');
  await admin.page.getByLabel('It sees').selectOption('sites');
  await admin.page.getByLabel('staging').check();
  await admin.press('Create');
  const token = await admin.page.locator('.notice code').innerText();
  await admin.inspect('settings-tokens');

  const viewer = await Visitor.signedIn({ ...service, token }, '/sites/staging');
  expect(await viewer.whyNot('Commit 1 item')).toBe('This takes the editor role, and you are signed in as viewer.');
  await viewer.press('Overview');
  await viewer.region('staging').waitFor();
  expect(await viewer.region('production').count()).toBe(0);

  await admin.press('Revoke');
  await admin.confirm('Revoke');
  await admin.sees('There is no token yet.');
  await viewer.page.getByRole('heading', { name: 'Sign in' }).waitFor();
});

test('schedules, the service and a site are set up in the settings, and a bad value is explained', async () => {
  const { galley } = await bakery();
  const visitor = await Visitor.signedIn(await serve(galley), '/settings');
  const { page } = visitor;
  await visitor.inspect('settings-sites');

  await visitor.press('Schedules');
  const staging = visitor.region('staging');
  await staging.getByLabel('Commit and push every').fill('sometimes');
  await visitor.press('Save', staging);
  expect(await page.getByRole('alert').innerText()).toContain('commitEvery');
  await staging.getByLabel('Commit and push every').fill('0 3 1 1 *');
  await visitor.press('Save', staging);
  await visitor.sees('Next commit');
  await visitor.inspect('settings-schedules');
  expect((await galley.call('getAutomation', { site: 'staging' })).commitEvery).toBe('0 3 1 1 *');

  await visitor.press('Service');
  await visitor.fill('Days to keep the activity log', '30');
  await visitor.press('Run the checks');
  await visitor.sees('production', visitor.region('Health'));
  await visitor.inspect('settings-service');
  await visitor.press('Save');
  await visitor.sees('The settings are saved.');
  expect((await galley.call('getSettings', {})).retentionDays).toBe(30);

  await page.goto('/sites/production/settings');
  await page.getByLabel('Direction').selectOption('pull_only');
  await visitor.inspect('settings-site');
  await visitor.press('Save');
  await visitor.sees('The connection is saved.');
  expect((await galley.call('getSite', { site: 'production' })).mode).toBe('pull_only');
  await visitor.press('Disconnect');
  await visitor.confirm('Disconnect', 'production');
  await page.waitForURL('**/settings/sites');
  expect((await galley.call('listSites', {})).sites.map(({ name }) => name)).toEqual(['staging']);
});

test("the remote is cleared and the branch is reset only after the repository's name is typed", async () => {
  const { galley } = await bakery();
  const git = await startGitServer();
  onTestFinished(() => git.stop());
  const remote = git.createRemote('content');
  const visitor = await Visitor.signedIn(await serve(galley), '/settings/resets');
  expect(await visitor.whyNot('Clear the remote')).toBe('No remote is connected.');

  await visitor.press('Remote');
  await visitor.fill('Repository address', remote.url);
  await visitor.fill('Access token', remote.token);
  await visitor.page.getByText('Host and schedule').click();
  await visitor.press('Save and test');
  await visitor.sees('It is empty');
  await visitor.press('Use Git LFS');
  await visitor.confirm('Use Git LFS');
  await visitor.sees('0 files (0 MB) in Git, and 10 files');
  await visitor.inspect('settings-remote');
  await visitor.press('Stop using Git LFS');
  await visitor.confirm('Stop using Git LFS');
  await visitor.sees('0 files (0 MB) in Git LFS');
  await galley.call('push', { repo: 'default' });
  await galley.editFiles({ 'notes.txt': 'Only here' });

  await visitor.press('Resets');
  await visitor.press('Reset the branch');
  await visitor.confirm('Reset the branch', 'default');
  await visitor.sees('The former state is kept as refs/galley/backups/');
  expect((await galley.files()).has('notes.txt')).toBe(false);
  await visitor.press('Clear the remote');
  await visitor.confirm('Clear the remote', 'default');
  await visitor.sees(/^Removed \d+ items/);
  await visitor.inspect('settings-resets');
  expect(remote.git('ls-tree', '-r', '--name-only', 'main')).not.toContain('wordpress/');
});

test('a site that fails and an address that names nothing each say what is wrong', async () => {
  const { galley, production } = await bakery();
  await production.php("deactivate_plugins('galley-bridge/galley-bridge.php');");
  const visitor = await Visitor.signedIn(await serve(galley), '/overview');
  await visitor.sees(/bridge/i, visitor.region('production').getByRole('alert'));
  await visitor.sees('Up to date', visitor.region('staging'));
  await visitor.inspect('overview-failing');

  await visitor.page.goto('/sites/nowhere');
  await visitor.sees('There is no site named nowhere.');
  await visitor.page.goto('/sites/staging/rollback');
  await visitor.sees('Nothing to roll back');
  await visitor.page.goto('/settings/nothing');
  await visitor.sees('There is no such page');
  expect(await visitor.page.title()).toBe('There is no such page · Galley');
});
