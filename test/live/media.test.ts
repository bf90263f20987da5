import { randomBytes, randomUUID } from 'node:crypto';
import { buffer } from 'node:stream/consumers';
import { blobId } from '@galley/repository';
import { describe, expect, it } from 'vitest';
import { repo } from '../../packages/sync/src/branch/branches.fixture.ts';
import { TestGalley } from '../harness/galley.ts';
import { liveRemote } from './remote.ts';

const FOLDER = 'wordpress/attachments/2024/01/film-mp4';
const FILM = { file: '2024/01/film.mp4', title: 'Film', slug: 'film', status: 'inherit', date: '2024-01-01 10:00:00' };

for (const provider of ['github', 'gitlab', 'git'] as const) {
  const remote = liveRemote(provider);

  describe.skipIf(!remote.url || !remote.token)(provider, () => {
    it.each([false, true])('carries a file from one installation to another (Git LFS: %s)', async (enabled) => {
      const [ours, theirs] = [await TestGalley.forThisTest(), await TestGalley.forThisTest()];
      const [on, film] = [{ ...repo, branch: `galley-test-${randomUUID().slice(0, 8)}` }, randomBytes(3_000_000)];
      for (const galley of [ours, theirs]) await galley.call('setRemote', { ...repo, ...remote });
      const item = JSON.stringify({ ...FILM, content: [] });
      await ours.editFiles(
        { 'galley.json': '{"format": 1}', [`${FOLDER}/attachment.json`]: item, [`${FOLDER}/film.mp4`]: film },
        on.branch,
      );
      await ours.call('setLfs', { ...on, enabled });
      await ours.call('push', on);

      expect((await theirs.call('pull', on)).warnings).toEqual([]);
      expect((await theirs.call('getStorage', on)).media.inLfs.files).toBe(Number(enabled));
      const repository = await theirs.galley.installation.openRepository('default');
      const arrived = await buffer(repository.draft().media.read(blobId(film)));
      repository.close();
      expect(arrived.equals(film)).toBe(true);
    });
  });
}
