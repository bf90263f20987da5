import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { Random } from '../../bench/merge/random.ts';
import { CLEAN, TestGalley } from '../harness/galley.ts';
import { runGit, startGitServer } from '../harness/git-server.ts';
import type { TestHost } from '../harness/site.ts';
import { snapshot } from '../harness/snapshot.ts';
import { Newsroom } from './newsroom.ts';
import { startProxy } from './proxy.ts';

export const repo = { repo: 'default' };

/** Staging, production and a remote, each behind a proxy, and a second installation that also deploys to production. */
export async function setStage(host: TestHost, seed: number) {
  const random = new Random(seed);
  const [staging, production] = await Promise.all([
    host.site('staging', { firstId: 1_000_000 }),
    host.site('production', { firstId: 2_000_000 }),
  ]);
  const git = await startGitServer();
  onTestFinished(() => git.stop());
  const remote = git.createRemote();
  const proxies = {
    staging: await startProxy(staging.url),
    production: await startProxy(production.url),
    remote: await startProxy(remote.url),
  };
  const [galley, rival] = [await TestGalley.forThisTest(), await TestGalley.forThisTest()];

  await Newsroom.fill(staging);
  const settings = { domains: ['core'], attachments: 'all' as const };
  await galley.connect(staging, { ...settings, url: proxies.staging.url });
  await galley.connect(production, { ...settings, url: proxies.production.url });
  await rival.connect(production, settings);
  await galley.call('setRemote', { ...repo, url: proxies.remote.url, token: remote.token });
  await rival.call('setRemote', { ...repo, url: remote.url, token: remote.token });
  await galley.call('commit', { site: 'staging' });
  await galley.call('apply', { site: 'production', force: true, prune: true });
  await galley.call('push', repo);

  const newsroom = new Newsroom(random);
  const local = (...args: string[]) => runGit(join(galley.dataFolder, 'repos/default.git'), args);

  async function expectConverged(): Promise<void> {
    for (const site of [staging, production]) {
      expect(await newsroom.foundOn(site), site.name).toEqual(newsroom.expected);
      expect(await galley.differences(site), site.name).toEqual(CLEAN);
    }
    expect(await snapshot(production)).toEqual(await snapshot(staging));
    expect(remote.git('rev-parse', 'main')).toBe(local('rev-parse', 'main'));
    remote.git('fsck', '--strict');
  }

  const sites = { staging, production };
  return { random, sites, remote, proxies, galley, rival, newsroom, local, expectConverged };
}

export type Stage = Awaited<ReturnType<typeof setStage>>;
