import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { CLEAN, TestGalley } from '../harness/galley.ts';
import { startGitServer } from '../harness/git-server.ts';
import { bakerySites } from './bakery.ts';
import { serve } from './service.ts';
import { Visitor } from './visitor.ts';

test('a first run leads from sign-in to a commit on the remote', async () => {
  const { staging } = await bakerySites();
  const site = { ...staging, name: 'bakery' };
  await site.php(`
    deactivate_plugins('galley-bridge/galley-bridge.php');
    foreach ($wpdb->get_col("SHOW TABLES LIKE '{$wpdb->prefix}galley%'") as $table) $wpdb->query("DELETE FROM $table");`);
  const git = await startGitServer();
  onTestFinished(() => git.stop());
  const remote = git.createRemote('content');
  const galley = await TestGalley.forThisTest();
  const service = await serve(galley);
  const visitor = await Visitor.arrive(service);
  const { page } = visitor;

  await page.goto('/');
  await visitor.fill('Token', 'not the token');
  await visitor.press('Sign in');
  await page.getByRole('alert').waitFor();
  await visitor.inspect('sign-in');
  await visitor.fill('Token', service.token);
  await page.keyboard.press('Enter');

  expect(await visitor.whyNot('Approve in WordPress')).toBe('Enter the site’s address first.');
  await visitor.fill('Site address', `${site.url}/wp-admin/`);
  await visitor.fill('Short name', 'bakery');
  const [wordpress] = await Promise.all([page.context().waitForEvent('page'), visitor.press('Approve in WordPress')]);
  await wordpress.waitForFunction(() => document.activeElement?.id === 'user_login');
  await wordpress.locator('#user_login').fill(site.user);
  await wordpress.locator('#user_pass').fill(site.adminPassword);
  await wordpress.locator('#wp-submit').click();
  await wordpress.locator('#approve').click();
  const password = await wordpress.locator('#new-application-password-value').inputValue();
  await wordpress.close();
  await visitor.fill('WordPress user', site.user);
  await visitor.fill('Application password', password);
  await visitor.press('Test and connect');
  expect(await page.getByRole('alert').innerText()).toMatch(/not installed.*Download the bridge/s);
  await visitor.inspect('setup-connect');

  const [download] = await Promise.all([page.waitForEvent('download'), visitor.press('Download the bridge')]);
  await site.installPlugin(readFileSync(await download.path()));
  await visitor.press('Test and connect');
  await page
    .getByRole('group', { name: 'Discovered on this site' })
    .getByLabel(/^Recipes \d+$/)
    .check();
  await visitor.inspect('setup-domains');
  await visitor.press('Continue');

  await visitor.fill('Repository address', remote.url);
  await visitor.fill('Access token', 'a wrong token');
  await visitor.press('Save and test');
  await page.getByRole('alert').waitFor();
  await visitor.inspect('setup-remote');
  await visitor.fill('Access token', remote.token);
  await visitor.press('Save and test');

  await visitor.sees(/^Recipes \d+$/);
  await visitor.inspect('setup-commit');
  await visitor.press(/^Commit \d+ items$/);
  await visitor.press('Push');
  await visitor.sees('Up to date');

  expect(await galley.differences(site)).toEqual(CLEAN);
  expect(remote.git('log', '--format=%s', 'main')).toBe('Add the content of bakery');
  expect(remote.git('ls-tree', '-r', '--name-only', 'main')).toContain('wordpress/custom-post-types/recipe/');
});

test('a password that WordPress sends back fills the form, and stays out of the address and the log', async () => {
  const service = await serve(await TestGalley.forThisTest());
  const visitor = await Visitor.signedIn(service, '/setup');
  const { page } = visitor;
  const { staging: site } = await bakerySites();
  await visitor.fill('Site address', site.url);
  await visitor.fill('Short name', 'returning');
  await Promise.all([page.context().waitForEvent('page'), visitor.press('Approve in WordPress')]);

  await page.goto('/setup?site_url=https://elsewhere.example&user_login=admin&password=returned-secret');
  await page.waitForURL('**/setup');
  expect(await page.getByLabel('Application password', { exact: true }).inputValue()).toBe('returned-secret');
  expect(await page.getByLabel('Site address').inputValue()).toBe(site.url);
  expect(service.log()).toContain('/api/v1/session');
  expect(service.log()).not.toContain('returned-secret');
});

test('a sign-in link goes on to a local path only, and signing out ends the session', async () => {
  const service = await serve(await TestGalley.forThisTest());
  const visitor = await Visitor.signedIn(service, '//elsewhere.example/conflicts');
  const { page } = visitor;
  await page.waitForURL(`${service.url}/setup`);
  expect(await page.evaluate(() => document.cookie)).toBe('');

  await page.getByRole('banner').getByRole('button').last().click();
  await page.getByRole('menuitem', { name: 'Sign out' }).click();
  await page.waitForURL('**/sign-in');
  await page.goto('/activity');
  await visitor.fill('Token', service.token);
  await visitor.press('Sign in');
  await visitor.sees('Nothing has happened yet');
});
