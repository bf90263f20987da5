import { expect, onTestFinished, test } from 'vitest';
import { startGitServer } from '../harness/git-server.ts';
import { bakery, reword } from './bakery.ts';
import { serve } from './service.ts';
import { Visitor } from './visitor.ts';

test('a push to a protected branch leads to the pull request, from the notification and from the log', async () => {
  const [{ galley }, git] = [await bakery(), await startGitServer()];
  onTestFinished(() => git.stop());
  const remote = git.createRemote('bakery');
  await galley.call('setRemote', { repo: 'default', url: remote.url, token: remote.token });
  remote.hook('pre-receive', 'echo "protected branch" >&2; exit 1');
  const visitor = await Visitor.signedIn(await serve(galley), '/overview');
  const { page } = visitor;
  await visitor.control(/^Push/, visitor.region('staging')).first().click();
  await visitor.sees('main is protected. Open a pull request instead.');
  await visitor.inspect('step-in-notification');
  await visitor.press('Propose a pull request');
  await page.waitForURL(/\/sites\/\w+\?view=unpushed$/);
  await page.getByRole('alert').waitFor({ state: 'detached' });

  const { operations } = await galley.call('listOperations', { type: 'push' });
  await page.goto(`/activity/${operations[0]?.id}`);
  await visitor.control('Open the remote’s settings').waitFor();
  expect(await page.getByRole('alert').innerText()).not.toMatch(/galley [a-z]|--[a-z]/);
  await visitor.inspect('step-in-log');
  await visitor.press('Open the remote’s settings');
  await page.getByLabel('Repository address').waitFor();
});

test('a refused password leads to the settings of that site', async () => {
  const { galley, production } = await bakery();
  await production.php(
    `$user = get_user_by('login', $input)->ID;
    WP_Application_Passwords::delete_all_application_passwords($user);
    WP_Application_Passwords::create_new_application_password($user, ['name' => 'Other']);`,
    production.user,
  );
  const visitor = await Visitor.signedIn(await serve(galley), '/sites/production/apply');
  await visitor.sees('Approve a new application password in WordPress.');
  await visitor.inspect('step-for-password');
  await visitor.press('Change the password of production');
  await visitor.page.waitForURL(/\/sites\/production\/settings$/);
});

test('an apply that was stopped leads to the commit that merges the two edits', async () => {
  const { galley, staging, production, commit } = await bakery();
  await commit(production);
  await reword(staging, 'about', ['thirty years', 'three decades']);
  await reword(production, 'about', ['thirty years', 'many years']);
  await commit();
  await expect(galley.call('apply', { site: 'production' })).rejects.toMatchObject({
    hint: "Run `galley commit production` to merge the two, or add --force to overwrite the site's version.",
  });
  const { operations } = await galley.call('listOperations', { type: 'apply' });
  const visitor = await Visitor.signedIn(await serve(galley), `/activity/${operations[0]?.id}`);
  await visitor.control('Review the plan and go ahead').waitFor();
  await visitor.inspect('steps-for-apply');
  await visitor.press('Commit production');
  await visitor.page.waitForURL(/\/sites\/production\?view=uncommitted$/);
});
