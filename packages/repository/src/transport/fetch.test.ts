import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { type GitServer, hasGit, startGitServer } from '../../../../test/harness/git-server.ts';
import { fetchRemote, listRemote, pushBranch, type Repository } from '../index.ts';
import {
  commitFiles,
  commitMany,
  filesIn,
  fsck,
  MAIN,
  noise,
  openRepository,
  page,
  pages,
} from '../repository.fixture.ts';

const tracked = async (repo: Repository) => Object.fromEntries(await repo.listRefs('refs/remotes/'));

describe.skipIf(!hasGit)('fetchRemote', () => {
  let server: GitServer;
  beforeAll(async () => {
    server = await startGitServer();
  });
  afterEach(() => server.intercept(undefined));
  afterAll(() => server.stop());

  async function fetched() {
    const repo = await openRepository();
    const remote = server.createRemote();
    const first = remote.commit({ ...pages(50), page: page(0) });
    await fetchRemote(repo, remote);
    remote.exchanges.length = 0;
    return { repo, remote, first };
  }

  it('accepts an empty remote', async () => {
    const remote = server.createRemote();
    expect(await fetchRemote(await openRepository(), remote)).toEqual({
      branches: new Map(),
      objects: 0,
      missingMedia: [],
    });
    for (const forPush of [false, true]) {
      expect(await listRemote(remote, { forPush })).toEqual({ branches: new Map(), defaultBranch: undefined });
    }
  });

  it('brings every branch, with deltas and large files intact', async () => {
    const repo = await openRepository();
    const remote = server.createRemote();
    const large = { 'a.jpg': noise(2_500_000), 'b.jpg': noise(2_500_001), 'zeros.bin': Buffer.alloc(5_000_000) };
    const versions = [0, 1, 2, 3].map((version) => remote.commit({ page: page(version) }));
    const media = remote.commit(large, { branch: 'media/new' });
    remote.git('tag', '-a', '-m', 'A tag', 'v1', 'main');
    remote.git('gc', '--aggressive');

    const { branches, objects } = await fetchRemote(repo, remote);
    expect(Object.fromEntries(branches)).toEqual({ main: versions[3], 'media/new': media });
    expect(objects).toBe(17);
    expect(await tracked(repo)).toEqual({
      'refs/remotes/origin/main': versions[3],
      'refs/remotes/origin/media/new': media,
    });
    const read = (commit: string, path: string) => repo.readBlob(repo.fileAt(commit, path) as string);
    expect(versions.map((commit) => read(commit, 'page').toString())).toEqual([0, 1, 2, 3].map(page));
    for (const [path, bytes] of Object.entries(large)) expect(read(media, path).equals(bytes)).toBe(true);
    expect(fsck(repo)).toBe('');
    expect((await listRemote(remote)).defaultBranch).toBe('main');
  });

  it('downloads nothing when nothing has changed', async () => {
    const { repo, remote } = await fetched();
    expect((await fetchRemote(repo, remote)).objects).toBe(0);
    expect(remote.exchanges.map(({ endpoint }) => endpoint)).toEqual(['info/refs']);
  });

  it('gets a changed line as a delta against the file that it has', async () => {
    const { repo, remote } = await fetched();
    const head = remote.commit({ page: page(1) });
    await fetchRemote(repo, remote);
    expect(remote.exchanges.at(-1)?.objects).toBe(3);
    expect(remote.exchanges.at(-1)?.bytesOut).toBeLessThan(1000);
    expect(repo.readBlob(repo.fileAt(head, 'page') as string).toString()).toBe(page(1));
    expect(fsck(repo)).toBe('');
  });

  it.each([1, 700])('downloads only what is new despite %i unpushed commits and no tracking ref', async (count) => {
    const { repo, remote, first } = await fetched();
    await repo.updateRef(MAIN, first, undefined);
    await repo.updateRef('refs/remotes/origin/main', undefined, first);
    await commitMany(repo, count);
    remote.commit({ 'pages/1.json': 'changed' });
    expect((await fetchRemote(repo, remote)).objects).toBe(4);
    expect(remote.exchanges.at(-1)?.objects).toBe(4);
  });

  it('follows a rewritten branch without downloading the shared history', async () => {
    const repo = await openRepository();
    const remote = server.createRemote();
    await commitMany(repo, 300);
    await pushBranch(repo, remote, { branch: 'main' });
    remote.git('update-ref', MAIN, 'main~200');
    const head = remote.commit({ counter: 'rewritten' });
    remote.git('gc', '--prune=now');
    expect((await fetchRemote(repo, remote)).objects).toBe(3);
    expect(await tracked(repo)).toEqual({ 'refs/remotes/origin/main': head });
  });

  it('prunes a branch that has gone, even when a folder of branches took its name', async () => {
    const { repo, remote, first } = await fetched();
    remote.git('branch', 'draft', 'main');
    await fetchRemote(repo, remote);
    remote.git('branch', '-m', 'draft', 'draft/one');
    await fetchRemote(repo, remote);
    expect(await tracked(repo)).toEqual({ 'refs/remotes/origin/main': first, 'refs/remotes/origin/draft/one': first });
  });

  it("works when the remote's HEAD names a branch that does not exist", async () => {
    const remote = server.createRemote();
    remote.git('symbolic-ref', 'HEAD', 'refs/heads/master');
    const branches = new Map([['main', remote.commit({ a: 'a' })]]);
    expect(await listRemote(remote)).toEqual({ branches, defaultBranch: undefined });
    expect(await fetchRemote(await openRepository(), remote)).toEqual({ branches, objects: 3, missingMedia: [] });
  });

  it('lets two fetches run at once', async () => {
    const { repo, remote } = await fetched();
    const head = remote.commit({ a: 'a' });
    await Promise.all([fetchRemote(repo, remote), fetchRemote(await openRepository(repo.dir), remote)]);
    expect(await tracked(repo)).toEqual({ 'refs/remotes/origin/main': head });
    expect(fsck(repo)).toBe('');
  });

  it.each(['receiving', 'indexing'])('changes nothing when cancelled while %s', async (phase) => {
    const { repo, remote, first } = await fetched();
    remote.commit({ 'photo.jpg': noise(500_000) });
    const controller = new AbortController();
    const fetch = fetchRemote(repo, remote, {
      signal: controller.signal,
      onProgress: (progress) => progress.phase === phase && controller.abort(),
    });
    await expect(fetch).rejects.toMatchObject({ code: 'cancelled' });
    expect(await tracked(repo)).toEqual({ 'refs/remotes/origin/main': first });
    expect(filesIn(repo, 'galley-tmp')).toEqual([]);
  });

  it('keeps its refs when the connection drops in the pack, and recovers on the next fetch', async () => {
    const { repo, remote, first } = await fetched();
    const head = remote.commit({ 'photo.jpg': noise(4_000_000) });
    server.intercept((request, response) => {
      const write = response.write.bind(response);
      let sent = 0;
      response.write = (chunk: Buffer) => {
        sent += chunk.length;
        if (sent > 200_000) request.socket.destroy();
        return write(chunk);
      };
      return false;
    });
    await expect(fetchRemote(repo, remote)).rejects.toMatchObject({ code: 'remote_unreachable' });
    expect(await tracked(repo)).toEqual({ 'refs/remotes/origin/main': first });
    expect(fsck(repo)).toBe('');
    server.intercept(undefined);
    expect((await fetchRemote(repo, remote)).branches.get('main')).toBe(head);
  });

  it.each([301, 302, 307])('fetches and pushes through a %i on every request to the old address', async (status) => {
    const { repo, remote, first } = await fetched();
    server.intercept((request, response) => {
      if (!request.url?.startsWith('/old.git')) return false;
      response.writeHead(status, { location: request.url.replace('/old.git', remote.url) }).end();
      return true;
    });
    const moved = { url: `${server.origin}/old.git/`, token: remote.token };
    await repo.updateRef(MAIN, first, undefined);
    const head = await commitFiles(repo, { a: 'a' });
    await pushBranch(repo, moved, { branch: 'main' });
    expect((await fetchRemote(await openRepository(), moved)).branches.get('main')).toBe(head);
  });
});
