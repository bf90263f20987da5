import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import type { TestGalley } from '../../../../test/harness/galley.ts';
import { serve } from '../../../../test/harness/test-service.ts';
import { Galley } from '../api/galley.ts';
import { page, repository } from '../branch/branches.fixture.ts';
import { livedIn } from './upkeep.fixture.ts';

const troubles = async (galley: Pick<TestGalley, 'call'>, offline = true) =>
  (await galley.call('doctor', { offline })).checks.filter(({ state }) => state !== 'ok');

it('finds nothing wrong with a sound installation', async () => {
  const { galley } = await repository(page('about'));
  const { healthy, checks } = await galley.call('doctor', {});
  expect([healthy, new Set(checks.map(({ state }) => state))]).toEqual([true, new Set(['ok'])]);
  expect(checks.at(-1)).toMatchObject({ subject: 'repository default', message: '1 commit and 2 files can be read.' });
});

it('finds a damaged pack', async () => {
  const { galley } = await repository(page('about'));
  const packs = path.join(galley.dataFolder, 'repos/default.git/objects/pack');
  const file = path.join(packs, readdirSync(packs).find((name) => name.endsWith('.pack')) as string);
  chmodSync(file, 0o600);
  writeFileSync(file, readFileSync(file).fill(0, 20, 28));
  expect(await troubles(galley)).toMatchObject([{ subject: 'repository default', state: 'failed' }]);
});

it('warns of a stopped merge and an exposed key, and goes on past a remote that refuses', async () => {
  const { galley, remote } = await livedIn();
  chmodSync(path.join(galley.dataFolder, 'secret.key'), 0o644);
  remote.status = 401;
  expect(await troubles(galley)).toHaveLength(2);
  expect(remote.requests).toBe(0);
  expect(await troubles(galley, false)).toMatchObject([
    { subject: 'credentials', state: 'warning' },
    { subject: 'repository default', state: 'warning', hint: expect.stringContaining('galley conflicts') },
    { subject: 'remote of default', state: 'failed', code: 'remote_unauthorized' },
  ]);
});

it('names the credentials that a lost key has taken', async () => {
  const { galley } = await livedIn();
  rmSync(path.join(galley.dataFolder, 'secret.key'));
  const restarted = await Galley.open(galley.options);
  onTestFinished(() => restarted.close());
  const { checks } = await restarted.call('doctor', { offline: true }, { actor: { name: 'Test', email: '' } });
  expect(checks.find(({ state }) => state === 'failed')?.message).toContain('cannot read the token of default');
});

it('warns of an operation that no worker is there for', async () => {
  const { api, local } = await serve(undefined, { worker: false });
  await api('POST', 'repos/default/fetch');
  expect(await troubles(local)).toMatchObject([{ subject: 'workers', message: expect.stringContaining('1 queued') }]);
  await serve(local);
  expect(await troubles(local)).toEqual([]);
});
