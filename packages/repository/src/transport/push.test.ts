import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { type GitServer, hasGit, startGitServer, type TestRemote } from '../../../../test/harness/git-server.ts';
import { fetchRemote, type Progress, pushBranch } from '../index.ts';
import { commitFiles, commitMany, fsck, git, MAIN, noise, openRepository, page, pages } from '../repository.fixture.ts';

const main = { branch: 'main' };
const onWire = (remote: TestRemote) => remote.exchanges.splice(0).reduce((sum, { objects }) => sum + objects, 0);

describe.skipIf(!hasGit)('pushBranch', () => {
  let server: GitServer;
  beforeAll(async () => {
    server = await startGitServer();
  });
  afterEach(() => server.intercept(undefined));
  afterAll(() => server.stop());

  async function pushed() {
    const repo = await openRepository();
    const remote = server.createRemote();
    const first = await commitFiles(repo, pages(50));
    await pushBranch(repo, remote, main);
    remote.exchanges.length = 0;
    return { repo, remote, first };
  }

  it('fills an empty remote, large files included, and tracks the branch', async () => {
    const repo = await openRepository();
    const remote = server.createRemote();
    const head = await commitFiles(repo, { ...pages(50), 'photo.jpg': noise(3_000_000), empty: '' });
    const progress: Progress[] = [];
    const result = await pushBranch(repo, remote, { ...main, onProgress: (step) => progress.push(step) });
    expect(result).toEqual({ head, previous: undefined, objectsSent: 55, objectsReused: 0, missingMedia: [] });
    expect(onWire(remote)).toBe(55);
    expect(progress.at(-1)).toEqual({ phase: 'sending', done: 55, total: 55 });
    expect(remote.git('rev-parse', 'main')).toBe(head);
    expect(fsck(remote)).toBe('');
    expect(await repo.readRef('refs/remotes/origin/main')).toBe(head);
  });

  it('sends one commit, two trees and one blob for one changed file', async () => {
    const { repo, remote, first } = await pushed();
    const head = await commitFiles(repo, { 'pages/1.json': 'changed' });
    expect(await pushBranch(repo, remote, main)).toEqual({
      head,
      previous: first,
      objectsSent: 4,
      objectsReused: 49,
      missingMedia: [],
    });
    expect(onWire(remote)).toBe(4);
  });

  it('does not send a moved file again', async () => {
    const { repo, remote } = await pushed();
    await commitFiles(repo, { 'pages/1.json': undefined, 'moved.json': '{"page": 1}\n' });
    await pushBranch(repo, remote, main);
    expect(onWire(remote)).toBe(3);
  });

  it('only asks when the remote is up to date', async () => {
    const { repo, remote, first } = await pushed();
    expect(await pushBranch(repo, remote, main)).toMatchObject({ head: first, previous: first, objectsSent: 0 });
    expect(remote.exchanges.map(({ endpoint }) => endpoint)).toEqual(['info/refs']);
  });

  it('creates a branch at a commit that the remote has without sending objects', async () => {
    const { repo, remote, first } = await pushed();
    expect(await pushBranch(repo, remote, { ...main, to: 'review/copy' })).toMatchObject({ objectsSent: 0 });
    expect(remote.git('rev-parse', 'review/copy')).toBe(first);
    expect(await repo.readRef('refs/remotes/origin/review/copy')).toBe(first);
  });

  it.each([0, 300])('sends only what is new to a new branch after main moved, with %i more commits', async (more) => {
    const { repo, remote } = await pushed();
    remote.commit({ theirs: 'unknown here' });
    await commitFiles(repo, { 'pages/1.json': 'changed' });
    await commitMany(repo, more);
    await pushBranch(repo, remote, { ...main, to: 'proposal' });
    expect(onWire(remote)).toBe(4 + 3 * more);
    expect(fsck(remote)).toBe('');
  });

  it('does not trust tracking refs that came from another remote', async () => {
    const { repo } = await pushed();
    const other = server.createRemote();
    other.commit({ unrelated: 'history' }, { branch: 'trunk' });
    expect(await pushBranch(repo, other, main)).toMatchObject({ objectsSent: 53 });
    expect(fsck(other)).toBe('');
  });

  it('pushes objects that git gc has turned into deltas, and loose ones', async () => {
    const repo = await openRepository();
    for (let version = 0; version < 5; version++) await commitFiles(repo, { page: page(version) });
    git(repo, 'gc', '--aggressive');
    git(repo, 'update-ref', MAIN, git(repo, 'commit-tree', '-p', 'main', '-m', 'Loose', 'main^{tree}'));
    const remote = server.createRemote();
    expect(await pushBranch(repo, remote, main)).toMatchObject({ objectsSent: 16 });
    expect(fsck(remote)).toBe('');
  });

  it('stops for a pull when the remote has moved, whether or not that was fetched', async () => {
    const { repo, remote } = await pushed();
    const theirs = remote.commit({ theirs: 'edit' });
    await commitFiles(repo, { ours: 'edit' });
    const behind = { code: 'push_behind', kind: 'decision', hint: expect.stringContaining('galley pull') };
    await expect(pushBranch(repo, remote, main)).rejects.toMatchObject(behind);
    await fetchRemote(repo, remote);
    await expect(pushBranch(repo, remote, main)).rejects.toMatchObject(behind);
    expect(remote.git('rev-parse', 'main')).toBe(theirs);
  });

  it('loses a race without overwriting the winner', async () => {
    const { repo, remote, first } = await pushed();
    await commitFiles(repo, { ours: 'edit' });
    let theirs = '';
    server.intercept((request) => {
      if (request.method === 'POST') theirs = remote.commit({ theirs: 'edit' });
      return false;
    });
    await expect(pushBranch(repo, remote, main)).rejects.toMatchObject({ code: 'push_behind' });
    expect(remote.git('rev-parse', 'main')).toBe(theirs);
    expect(await repo.readRef('refs/remotes/origin/main')).toBe(first);
  });

  it.each([
    ['GH006: Protected branch update failed for refs/heads/main.', true],
    ['GH013: Repository rule violations found for refs/heads/main.', true],
    ['GH013: Repository rule violations found. GITHUB PUSH PROTECTION: Push cannot contain secrets', false],
    ['GitLab: You are not allowed to push code to protected branches on this project.', true],
    ['Commit messages need a ticket number.', false],
  ])('passes on the explanation of a hook: %s', async (explanation, isProtected) => {
    const { repo, remote, first } = await pushed();
    remote.hook('pre-receive', `echo '${explanation}' >&2; exit 1`);
    await commitFiles(repo, { ours: 'edit' });
    await expect(pushBranch(repo, remote, main)).rejects.toMatchObject({
      code: 'push_rejected',
      message: expect.stringContaining(explanation),
      details: { protected: isProtected, reason: 'pre-receive hook declined' },
    });
    expect(await repo.readRef('refs/remotes/origin/main')).toBe(first);
  });

  it('keeps the token out of what a hook says', async () => {
    const { repo, remote } = await pushed();
    remote.hook('pre-receive', `echo 'bad token ${remote.token}' >&2; exit 1`);
    await commitFiles(repo, { ours: 'edit' });
    const report = JSON.stringify(await pushBranch(repo, remote, main).catch((error) => error));
    expect(report).toContain('bad token ***');
    expect(report).not.toContain(remote.token);
  });

  it('sends the whole pack again after a rate limit', async () => {
    const { repo, remote } = await pushed();
    const head = await commitFiles(repo, { ours: 'edit' });
    server.intercept((request, response) => {
      if (request.method !== 'POST') return false;
      server.intercept(undefined);
      request.resume().on('end', () => response.writeHead(429, { 'retry-after': '0' }).end());
      return true;
    });
    await pushBranch(repo, remote, main);
    expect(remote.git('rev-parse', 'main')).toBe(head);
  });

  it('leaves the remote as it was when cancelled midway', async () => {
    const { repo, remote, first } = await pushed();
    await commitFiles(repo, { 'photo.jpg': noise(2_000_000) });
    const controller = new AbortController();
    const push = pushBranch(repo, remote, { ...main, signal: controller.signal, onProgress: () => controller.abort() });
    await expect(push).rejects.toMatchObject({ code: 'cancelled' });
    expect(remote.git('rev-parse', 'main')).toBe(first);
  });

  it('names a token that may not write, a branch with no commits and a bad name', async () => {
    const { repo, remote } = await pushed();
    const reader = { url: remote.url, token: remote.readOnlyToken };
    await expect(pushBranch(repo, reader, main)).rejects.toMatchObject({ code: 'remote_forbidden' });
    await expect(pushBranch(repo, remote, { branch: 'none' })).rejects.toMatchObject({ code: 'branch_not_found' });
    await expect(pushBranch(repo, remote, { ...main, to: 'a b' })).rejects.toMatchObject({ code: 'invalid_ref_name' });
  });
});
