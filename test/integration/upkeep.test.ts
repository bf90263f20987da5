import path from 'node:path';
import { expect, it } from 'vitest';
import { temporaryFolder } from '../../packages/sync/src/maintenance/upkeep.fixture.ts';
import { deployedPair } from '../harness/deployment.ts';
import { CLEAN, TestGalley } from '../harness/galley.ts';
import { runGit } from '../harness/git-server.ts';

it('restores a backup that the sites have outrun, loses nothing, and has the doctor check the sites', async () => {
  const { staging, production, galley, deploy } = await deployedPair({
    fill: `make_post(['post_title' => 'About', 'post_content' => 'Before']);`,
  });
  const file = path.join(temporaryFolder(), 'backup.tar.gz');
  expect((await galley.cli(['backup', 'create', file, '--with-key'])).stdout).toContain('It has the key');
  await staging.php(`
    make_post(['post_title' => 'News']);
    wp_update_post(['ID' => find_post('about')->ID, 'post_content' => 'After']);`);
  await deploy();

  const restored = await TestGalley.forThisTest();
  expect((await restored.cli(['backup', 'restore', file])).stdout).toContain('Restored 2 sites and 1 repository');
  runGit(path.join(restored.dataFolder, 'repos/default.git'), ['fsck', '--strict']);
  expect(await restored.refusal('apply', { site: 'production' })).toMatchObject({ kind: 'decision' });
  const live = await production.php(`return [find_post('about')->post_content, find_post('news')->post_status];`);
  expect(live).toEqual(['After', 'publish']);
  await restored.refusal('commit', { site: 'production' });
  await restored.call('resolveConflicts', { repo: 'default', ids: ['all'], take: 'ours' });
  await restored.call('merge', { repo: 'default', continue: true });
  for (const site of [staging, production]) expect(await restored.differences(site)).toEqual(CLEAN);

  expect(await restored.cli(['doctor'])).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/ok +site production: /),
  });
  await staging.php(`WP_Application_Passwords::delete_all_application_passwords(get_current_user_id());`);
  const { code, stdout } = await restored.cli(['doctor', '--json']);
  expect([code, ...JSON.parse(stdout).error.details.checks.slice(-2)]).toMatchObject([
    1,
    { subject: 'site production', state: 'ok' },
    { subject: 'site staging', state: 'failed', message: expect.stringMatching(/password/i) },
  ]);
});
