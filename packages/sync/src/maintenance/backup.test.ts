import { randomBytes } from 'node:crypto';
import { copyFileSync, existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { buffer } from 'node:stream/consumers';
import { gunzipSync, gzipSync } from 'node:zlib';
import { pack } from 'tar-stream';
import { describe, expect, it } from 'vitest';
import { TestGalley } from '../../../../test/harness/galley.ts';
import { eventually, serve } from '../../../../test/harness/test-service.ts';
import { repo } from '../branch/branches.fixture.ts';
import { createBackup } from './backup.ts';
import { restoreBackup } from './restore.ts';
import { everything, livedIn, temporaryFolder } from './upkeep.fixture.ts';

async function backUp(galley: TestGalley, options = {}): Promise<string> {
  return (await createBackup(galley.galley.installation, path.join(temporaryFolder(), 'backup.tar.gz'), options)).file;
}
const restore = (galley: TestGalley, file: string) => restoreBackup(galley.galley.installation, file);

function archiveOf(...headers: object[]): Promise<Buffer> {
  const archive = pack();
  for (const header of headers) archive.entry(header as never, '');
  archive.finalize();
  return buffer(archive).then((bytes) => gzipSync(bytes));
}

describe('a backup', () => {
  it('brings back all state and history, and work goes on from there', async () => {
    const [{ galley, token }, restored] = [await livedIn(), await TestGalley.forThisTest()];
    for (let count = 0; count < 60; count++) await galley.refusal('createBranch', { ...repo, name: 'other' });
    const file = await backUp(galley, { withKey: true });
    expect(statSync(file).mode & 0o777).toBe(0o600);
    expect(await restore(restored, file)).toMatchObject({ repos: 1, needsKey: false });
    expect(await everything(restored)).toEqual(await everything(galley));

    await restored.call('resolveConflicts', { ...repo, ids: ['all'], take: 'theirs' });
    await restored.call('merge', { ...repo, continue: true });
    expect((await restored.files()).get('wordpress/pages/a.json')).toContain('Thëirs');
    const { api } = await serve(restored);
    const { body } = await api('POST', 'repos/default/fetch', { token, headers: { prefer: 'wait=60' } });
    expect(body).toMatchObject({ state: 'succeeded', actor: 'deploy' });
  });

  it('leaves the key out unless it is asked for, and says so on restoring', async () => {
    const [{ galley }, restored] = [await livedIn(), await TestGalley.forThisTest()];
    const [file, key] = [await backUp(galley), path.join(galley.dataFolder, 'secret.key')];
    const whole = gunzipSync(readFileSync(file)).toString('latin1');
    for (const secret of [readFileSync(key, 'utf8').trim(), 'the-token-of-the-remote'])
      expect(whole).not.toContain(secret);
    expect((await restore(restored, file)).needsKey).toBe(true);
    expect((await restored.refusal('fetch', repo)).code).toBe('wrong_secret_key');

    copyFileSync(key, path.join(restored.dataFolder, 'secret.key'));
    expect(await restored.call('fetch', repo)).toMatchObject({ objects: 0 });
  });

  it('waits for the running operation, and does not bring back a queued one', async () => {
    const [{ galley, remote }, restored] = [await livedIn(), await TestGalley.forThisTest()];
    remote.held = true;
    const running = galley.refusal('fetch', repo);
    await eventually(() => expect(remote.requests).toBe(1));
    const { api } = await serve(galley, { worker: false });
    const { id } = (await api('POST', 'repos/default/branches', { body: { name: 'later' } })).body;
    const file = backUp(galley);
    await api('POST', `operations/${id - 1}/cancel`);
    await running;

    await restore(restored, await file);
    expect((await restored.call('listOperations', { limit: 2 })).operations).toMatchObject([
      { id, state: 'failed', error: { code: 'interrupted' } },
      { state: 'cancelled' },
    ]);
    expect((await galley.call('getOperation', { id })).state).toBe('queued');
  });

  it('is not made of a folder that nobody has used, and overwrites no file', async () => {
    const galley = await TestGalley.forThisTest();
    await expect(backUp(galley)).rejects.toMatchObject({ code: 'nothing_to_back_up' });
    await galley.editFiles({ 'README.md': 'Ours' });
    const file = await backUp(galley);
    await expect(createBackup(galley.galley.installation, file)).rejects.toMatchObject({ code: 'file_exists' });
    expect(readdirSync(path.dirname(file))).toEqual(['backup.tar.gz']);
  });
});

describe('a restore', () => {
  it('overwrites no installation, and keeps out of a running one', async () => {
    const [{ galley }, committed, served] = [await livedIn(), await TestGalley.forThisTest(), await serve()];
    const file = await backUp(galley);
    await committed.editFiles({ 'README.md': 'Ours' });
    await expect(restore(committed, file)).rejects.toMatchObject({ code: 'data_not_empty' });
    await expect(restore(served.local, file)).rejects.toMatchObject({ code: 'data_in_use' });
    expect((await committed.files()).get('README.md')).toBe('Ours');
  });

  it('refuses a damaged or foreign file, and leaves the folder fit for a good one', async () => {
    const [{ galley }, restored] = [await livedIn(), await TestGalley.forThisTest()];
    await galley.editFiles({ 'film.mp4': randomBytes(300_000) });
    const file = await backUp(galley);
    const good = readFileSync(file);
    const flipped = Buffer.from(good).fill(~(good[150_000] as number), 150_000, 150_001);
    for (const bytes of [
      Buffer.alloc(0),
      Buffer.from('Not a backup'),
      gzipSync('Not a backup'),
      good.subarray(0, 150_000),
      good.subarray(0, -4),
      flipped,
      await archiveOf({ name: 'notes.txt' }),
      await archiveOf({ name: 'repos/default.git/HEAD' }),
      await archiveOf({ name: 'repos/a.git/../../../escaped' }),
      await archiveOf({ name: 'repos', type: 'symlink', linkname: '..' }),
    ]) {
      writeFileSync(`${file}.bad`, bytes);
      await expect(restore(restored, `${file}.bad`)).rejects.toMatchObject({ code: 'bad_backup' });
    }
    for (const left of ['escaped', 'backup.tmp']) expect(existsSync(path.join(restored.dataFolder, left))).toBe(false);
    await restore(restored, file);
    expect(await restored.files()).toEqual(await galley.files());
  });
});
