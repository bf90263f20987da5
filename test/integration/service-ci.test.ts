import { execFile } from 'node:child_process';
import path from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { deployedPair } from '../harness/deployment.ts';
import { startGitServer } from '../harness/git-server.ts';
import { blocksOf } from '../harness/manual.ts';

const ROOT = path.resolve(import.meta.dirname, '../..');
const [deploy = '', record = ''] = blocksOf('ci.md', 'sh');

it("runs the manual's scripts, each time with no stored state, and loses no editor's work", async () => {
  const { staging, production, galley } = await deployedPair({
    fill: `foreach (['About', 'Team'] as $title) make_post(['post_title' => $title, 'post_content' => 'Before']);`,
  });
  const server = await startGitServer();
  onTestFinished(() => server.stop());
  const remote = server.createRemote();
  await galley.call('setRemote', { repo: 'default', url: remote.url, token: remote.token });
  const write = (site, slug: string, text: string) =>
    site.php(`wp_update_post(['ID' => find_post($input[0])->ID, 'post_content' => $input[1]]);`, [slug, text]);
  const live = () => production.php(`return [find_post('about')->post_content, find_post('team')->post_content];`);
  const job = (script: string, token: string) =>
    new Promise((resolve) => {
      const env = {
        PATH: process.env.PATH,
        TMPDIR: galley.dataFolder,
        GALLEY: path.join(ROOT, 'dist/galley.js'),
        REMOTE_URL: remote.url,
        GALLEY_GIT_TOKEN: token,
        SITE_URL: production.url,
        SITE_USER: production.user,
        GALLEY_SITE_PASSWORD: production.password,
      };
      const whole = `galley() { node "$GALLEY" "$@"; }\n${script}`;
      const child = execFile('sh', ['-c', whole], { env }, () => resolve(child.exitCode));
    });

  await write(staging, 'about', 'From staging');
  await write(production, 'team', 'From an editor');
  await galley.call('commitPushAll', { site: 'staging' });
  expect(await job(deploy, remote.readOnlyToken)).toBe(0);
  expect(await live()).toEqual(['From staging', 'From an editor']);

  expect(await job(deploy.replace(/galley pull-apply-all.*/, record), remote.token)).toBe(0);
  expect(remote.git('show', 'main:wordpress/pages/team.json')).toContain('From an editor');

  await write(staging, 'about', 'Again from staging');
  await write(production, 'about', 'From an editor too');
  await galley.call('commitPushAll', { site: 'staging' });
  expect(await job(deploy, remote.readOnlyToken)).toBe(3);
  expect(await live()).toEqual(['From an editor too', 'From an editor']);
});
