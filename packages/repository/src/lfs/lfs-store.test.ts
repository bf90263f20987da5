import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { expect, it, onTestFinished } from 'vitest';
import { GIT_ENV, startGitServer } from '../../../../test/harness/git-server.ts';
import { hasGitLfs } from '../../../../test/harness/lfs-clone.ts';
import { blobId } from '../index.ts';
import { commitFiles, noise, openRepository } from '../repository.fixture.ts';

it.skipIf(!hasGitLfs)("shares the repository's folder with git-lfs, both ways", async () => {
  const server = await startGitServer();
  onTestFinished(() => server.stop());
  const [repo, other, remote] = [await openRepository(), await openRepository(), server.createRemote()];
  const photo = noise(300_000);
  const draft = repo.draft();
  const pointer = draft.readBlob(draft.media.blobOf(await draft.media.add([photo], { lfs: true })));
  draft.discard();
  for (const one of [repo, other]) await commitFiles(one, { 'photo.jpg': pointer });

  const url = remote.url.replace('://', `://developer:${remote.token}@`);
  const lfs = (cwd: string, verb: string) =>
    promisify(execFile)('git', ['lfs', verb, '--all', url], { cwd, env: GIT_ENV });
  await lfs(repo.dir, 'push');
  expect(readFileSync(remote.lfs.fileOf(photo)).equals(photo)).toBe(true);
  await lfs(other.dir, 'fetch');
  const { media } = other.draft();
  expect(media.idOf(blobId(pointer))).toBe(blobId(photo));
  expect((await buffer(media.read(blobId(photo)))).equals(photo)).toBe(true);
});
