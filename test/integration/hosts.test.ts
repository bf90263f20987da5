import { describe, expect, it } from 'vitest';
import { page, repo } from '../../packages/sync/src/branch/branches.fixture.ts';
import { TestGalley } from '../harness/galley.ts';
import { gitHub } from '../harness/github-stand-in.ts';
import { gitLab } from '../harness/gitlab-stand-in.ts';
import { startHost } from '../harness/host-stand-in.ts';
import { listen } from '../harness/test-service.ts';

describe.each([gitHub, gitLab])('$provider', (dialect) => {
  async function connected() {
    const [host, galley] = [await startHost(dialect), await TestGalley.forThisTest()];
    const connect = (changes = {}) =>
      galley.call('setRemote', {
        ...repo,
        url: host.remote.url,
        token: host.remote.token,
        provider: dialect.provider,
        ...changes,
      });
    await connect();
    return { host, galley, connect, remote: host.remote };
  }
  const marker = { 'galley.json': '{"format": 1}' };

  it('tells an empty repository from a missing branch and from one that is ready', async () => {
    const { galley, remote } = await connected();
    const test = () => galley.call('testRemote', repo);
    expect(await test()).toMatchObject({
      state: 'empty',
      provider: dialect.provider,
      pullRequests: true,
      warnings: [],
    });
    remote.commit(marker, { branch: 'trunk' });
    expect(await test()).toMatchObject({ state: 'missing_branch', branches: ['trunk'] });
    remote.commit(marker);
    expect(await test()).toMatchObject({ state: 'ready' });
  });

  it('tells apart an unreachable host, a bad token, a missing repository and a token that may not write', async () => {
    const { galley, connect, host, remote } = await connected();
    const refusal = (changes: object) => connect(changes).then(() => galley.refusal('testRemote', repo));
    const hangsUp = await listen((request) => request.socket.destroy());

    expect((await refusal({ token: 'not-the-token' })).code).toBe('remote_unauthorized');
    expect((await refusal({ url: `${host.origin}/acme/other.git` })).code).toBe('remote_not_found');
    expect((await refusal({ url: `${hangsUp}/acme/content.git` })).code).toBe('remote_unreachable');
    expect(await refusal({ token: remote.readOnlyToken })).toMatchObject({
      code: 'remote_forbidden',
      message: expect.stringContaining('no permission to write'),
      hint: expect.stringContaining(dialect === gitHub ? 'Contents: Read and write' : 'write_repository'),
    });
  });

  it('only warns when Git works and the API does not', async () => {
    const { galley, host } = await connected();
    host.override = () => ({ status: 403, body: { message: 'No' } });
    const { pullRequests, warnings } = await galley.call('testRemote', repo);
    expect(pullRequests).toBe(false);
    expect(warnings[0]?.message).toContain(dialect === gitHub ? 'Pull requests: Read and write' : 'api scope');
  });

  it("works from the address of a repository's page", async () => {
    const { galley, connect, host, remote } = await connected();
    const view = dialect === gitHub ? 'tree/main/wordpress' : '-/tree/main?ref_type=heads';
    expect((await connect({ url: `${host.origin}/${dialect.path}/${view}` })).remote?.url).toBe(remote.url);
    expect(await galley.call('testRemote', repo)).toMatchObject({ state: 'empty', pullRequests: true });
  });

  it('starts an empty repository without publishing content, and only once', async () => {
    const { galley, remote } = await connected();
    await galley.editFiles({ ...marker, ...page('about') });
    const { commit } = await galley.call('initRemote', repo);
    expect(remote.git('rev-list', 'main')).toBe(commit);
    expect(remote.git('ls-tree', '-r', '--name-only', 'main')).toBe('galley.json');
    expect((await galley.call('initRemote', repo)).commit).toBeNull();
    expect((await galley.refusal('initRemote', { ...repo, branch: 'other' })).code).toBe('remote_not_empty');

    await galley.call('push', repo);
    expect(remote.git('ls-tree', '-r', '--name-only', 'main')).toBe('galley.json\nwordpress/pages/about.json');
    remote.git('fsck', '--strict');
  });

  it('removes the managed files in one commit, after confirmation, and keeps all else', async () => {
    const { galley, remote } = await connected();
    const others = { 'README.md': 'Ours', 'wordpress/notes.txt': 'Ours too' };
    const before = remote.commit({ ...marker, ...others, ...page('about'), ...page('about/team') });
    await galley.call('pull', repo);

    expect(await galley.refusal('resetRemote', { ...repo, confirm: 'yes' })).toMatchObject({ kind: 'decision' });
    expect(remote.git('rev-parse', 'main')).toBe(before);
    const { commit, changes } = await galley.call('resetRemote', { ...repo, confirm: 'default' });
    expect(changes.map(({ change }) => change)).toEqual(['removed', 'removed']);
    expect(remote.git('rev-list', 'main')).toBe(`${commit}\n${before}`);
    expect(remote.git('ls-tree', '-r', '--name-only', 'main')).toBe('README.md\ngalley.json\nwordpress/notes.txt');
    expect((await galley.files()).has('wordpress/pages/about.json')).toBe(true);
    expect((await galley.call('resetRemote', { ...repo, confirm: 'default' })).commit).toBeNull();
  });

  it('says to pull after a lost race, and then pushes a merge in its shape, counting the objects', async () => {
    const { galley, remote } = await connected();
    await galley.editFiles({ ...marker, ...page('about'), ...page('contact') });
    expect(await galley.call('push', repo)).toMatchObject({ commits: 1, objectsSent: 7, objectsReused: 0 });
    await galley.editFiles(page('about', { title: 'About us' }));
    const theirs = remote.commit(page('news'));

    expect(await galley.refusal('push', repo)).toMatchObject({
      code: 'push_behind',
      hint: expect.stringContaining('galley pull'),
    });
    expect(remote.git('rev-parse', 'main')).toBe(theirs);
    await galley.call('pull', repo);
    const { objectsSent, objectsReused } = await galley.call('push', repo);
    expect(objectsSent).toBe(remote.exchanges.at(-1)?.objects);
    expect(objectsReused).toBeGreaterThan(0);
    expect(remote.git('rev-parse', 'main^2')).toBe(theirs);
  });

  it('says that a branch is protected, and offers a pull request', async () => {
    const { galley, remote, host } = await connected();
    remote.commit(marker);
    host.protect('main');
    await galley.call('pull', repo);
    await galley.editFiles(page('about'));
    const { message, hint } = await galley.refusal('push', repo);
    expect(message).toContain(dialect.protection);
    expect(hint).toMatch(/main is protected.*galley push --pull-request/);
  });
});
