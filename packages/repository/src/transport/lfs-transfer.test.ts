import { readFileSync, renameSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { afterAll, afterEach, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { type GitServer, hasGit, startGitServer } from '../../../../test/harness/git-server.ts';
import { blobId, fetchRemote, pushBranch, type Repository } from '../index.ts';
import { commitFiles, filesIn, noise, openRepository } from '../repository.fixture.ts';

const lfs = { folders: ['media'], maxBytes: 1_000_000 };
const main = { branch: 'main', lfs };
const [first, second] = [noise(600_000, 1), noise(5000, 2)];
const TRACKED = 'refs/remotes/origin/main';

async function commitInLfs(repo: Repository, files: Record<string, Buffer>) {
  const draft = repo.draft();
  const pointers: Record<string, Buffer> = {};
  for (const [path, bytes] of Object.entries(files))
    pointers[path] = draft.readBlob(draft.media.blobOf(await draft.media.add([bytes], { lfs: true })));
  draft.discard();
  return commitFiles(repo, pointers);
}

const holds = (repo: Repository, ...files: Buffer[]) => files.map((file) => repo.draft().media.has(blobId(file)));

describe.skipIf(!hasGit)('files in Git LFS', () => {
  let server: GitServer;
  beforeAll(async () => {
    server = await startGitServer();
  });
  afterEach(() => server.intercept(undefined));
  afterAll(() => server.stop());

  async function committed(files: Record<string, Buffer> = { 'media/a.jpg': first, 'media/b.jpg': second }) {
    const [repo, other, remote] = [await openRepository(), await openRepository(), server.createRemote()];
    await commitInLfs(repo, files);
    return { repo, other, remote };
  }

  it('travel once each way, those of earlier commits too', async () => {
    const { repo, other, remote } = await committed({ 'media/a.jpg': first, 'media/copy.jpg': first });
    await commitInLfs(repo, { 'media/a.jpg': second, 'media/copy.jpg': second });
    await pushBranch(repo, remote, main);
    await fetchRemote(other, remote, { lfs });
    await commitFiles(repo, { 'media/note': 'text' });
    await pushBranch(repo, remote, main);
    await fetchRemote(other, remote, { lfs });
    expect(remote.lfs.transfers).toEqual(['PUT', 'POST', 'PUT', 'POST', 'GET', 'GET']);
    expect((await buffer(other.draft().media.read(blobId(first)))).equals(first)).toBe(true);
  });

  it('are asked for in batches', async () => {
    const files = Array.from({ length: 101 }, (_, n) => [`media/${n}.txt`, Buffer.from(`File ${n}`)] as const);
    const { repo, remote } = await committed(Object.fromEntries(files));
    let batches = 0;
    server.intercept(({ url }) => void (url?.endsWith('/batch') && batches++));
    await pushBranch(repo, remote, main);
    expect([batches, remote.lfs.transfers.length]).toEqual([2, 202]);
  });

  it('stay on the remote if they lie elsewhere or are over the limit', async () => {
    const { repo, other, remote } = await committed({ 'design/a.psd': second, 'media/film.mp4': noise(1_000_001) });
    await pushBranch(repo, remote, { ...main, lfs: { ...lfs, folders: ['media', 'design'] } });
    await fetchRemote(other, remote, { lfs });
    expect(remote.lfs.transfers).not.toContain('GET');
  });

  it('get through an offer that has expired and a connection that drops', async () => {
    const { repo, other, remote } = await committed();
    const seen = new Set<string>();
    server.intercept(({ method, url, socket }) => {
      if (!url?.includes('lfs-files') || seen.has(method + url)) return false;
      seen.add(method + url);
      if (seen.size % 2) remote.lfs.ticket += 'x';
      else socket.destroy();
      return socket.destroyed;
    });
    await pushBranch(repo, remote, main);
    await fetchRemote(other, remote, { lfs });
    expect(holds(other, first, second)).toEqual([true, true]);
  });

  it('move no ref while one cannot be reached, and the next fetch goes on from there', async () => {
    const { repo, other, remote } = await committed();
    await pushBranch(repo, remote, main);
    server.intercept(
      ({ url = '', socket }) => remote.lfs.fileOf(second).endsWith(url.slice(-64)) && !!socket.destroy(),
    );
    await expect(fetchRemote(other, remote, { lfs })).rejects.toMatchObject({ code: 'remote_unreachable' });
    expect([await other.readRef(TRACKED), holds(other, first, second)]).toEqual([undefined, [true, false]]);
    server.intercept(undefined);
    await fetchRemote(other, remote, { lfs });
    expect(remote.lfs.transfers.filter((method) => method === 'GET')).toHaveLength(2);
  });

  it.each([
    ['other bytes', 200, noise(second.length, 9)],
    ['too many bytes', 200, noise(1_000_000, 2)],
    ['a 404', 404, ''],
  ])('count as missing when the remote sends %s for one', async (_, status, body) => {
    const { repo, other, remote } = await committed();
    await pushBranch(repo, remote, main);
    const isSecond = (url = '') => remote.lfs.fileOf(second).endsWith(url.slice(-64));
    server.intercept(({ url }, response) => isSecond(url) && !!response.writeHead(status).end(body));
    expect((await fetchRemote(other, remote, { lfs })).missingMedia).toEqual(['media/b.jpg']);
    expect([holds(other, first, second), filesIn(other, 'galley-tmp')]).toEqual([[true, false], []]);
  });

  it('are reported while the remote lacks them, and fetched once it has them', async () => {
    const { repo, other, remote } = await committed();
    await pushBranch(repo, remote, main);
    const file = remote.lfs.fileOf(first);
    renameSync(file, `${file}.away`);
    expect((await fetchRemote(other, remote, { lfs })).missingMedia).toEqual(['media/a.jpg']);
    const onward = { ...main, commit: await other.readRef(TRACKED) };
    expect((await pushBranch(other, server.createRemote(), onward)).missingMedia).toEqual(['media/a.jpg']);
    renameSync(`${file}.away`, file);
    expect((await fetchRemote(other, remote, { lfs })).missingMedia).toEqual([]);
    expect(holds(other, first, second)).toEqual([true, true]);
  });

  it('keep a branch from a remote without LFS until they are back in Git', async () => {
    const { repo, other, remote } = await committed({ 'media/a.jpg': first });
    remote.lfs.enabled = false;
    await expect(pushBranch(repo, remote, main)).rejects.toMatchObject({ code: 'lfs_unavailable' });
    expect(remote.git('for-each-ref')).toBe('');
    await commitFiles(repo, { 'media/a.jpg': first });
    await pushBranch(repo, remote, main);
    expect((await fetchRemote(other, remote, { lfs })).missingMedia).toEqual([]);
    expect(holds(other, first)).toEqual([true]);
  });

  it.each([
    [507, '{"message": "Full"}', 'lfs_quota'],
    [403, '{"message": "This repository is over its data quota."}', 'lfs_quota'],
    [200, '<html>', 'remote_failed'],
    [200, '{"objects": []}', 'remote_failed'],
  ])('stop a push before its commits when the server answers %i %s', async (status, body, code) => {
    const { repo, remote } = await committed();
    server.intercept(({ url }, response) => url?.endsWith('/batch') && !!response.writeHead(status).end(body));
    await expect(pushBranch(repo, remote, main)).rejects.toMatchObject({ code });
    expect(remote.git('for-each-ref')).toBe('');
  });

  it('follow a redirect to another host, which sees neither token nor ticket', async () => {
    const { repo, other, remote } = await committed({ 'media/a.jpg': first });
    await pushBranch(repo, remote, main);
    const storage = await startGitServer();
    onTestFinished(() => storage.stop());
    const shown: unknown[] = [];
    storage.intercept(({ headers }, response) => {
      shown.push(headers.authorization);
      return !!response.end(readFileSync(remote.lfs.fileOf(first)));
    });
    const location = `${storage.origin}/signed`;
    server.intercept(
      ({ url }, response) => url?.includes('lfs-files') && !!response.writeHead(302, { location }).end(),
    );
    await fetchRemote(other, remote, { lfs });
    expect([shown, holds(other, first)]).toEqual([[undefined], [true]]);
  });
});
