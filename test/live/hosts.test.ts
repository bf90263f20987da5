import { randomUUID } from 'node:crypto';
import { expect, it } from 'vitest';
import { page, repo } from '../../packages/sync/src/branch/branches.fixture.ts';
import { TestGalley } from '../harness/galley.ts';
import { liveRemote } from './remote.ts';

for (const provider of ['github', 'gitlab'] as const) {
  const { url, token, apiUrl } = liveRemote(provider);

  it.skipIf(!url || !token)(`pushes, pulls and opens a pull request on ${provider}`, async () => {
    const [ours, theirs] = [await TestGalley.forThisTest(), await TestGalley.forThisTest()];
    const remote = { ...repo, url, provider, apiUrl };
    const on = { ...repo, branch: `galley-test-${randomUUID().slice(0, 8)}` };

    await ours.call('setRemote', { ...remote, token: 'not-a-token' });
    expect((await ours.refusal('testRemote', on)).code).toBe('remote_unauthorized');
    for (const galley of [ours, theirs]) await galley.call('setRemote', { ...remote, token });
    expect(await ours.call('testRemote', on)).toMatchObject({ pullRequests: true, warnings: [] });

    await ours.editFiles({ 'galley.json': '{"format": 1}', ...page('about') }, on.branch);
    expect(await ours.call('push', on)).toMatchObject({ commits: 1 });
    await theirs.call('pull', on);
    expect(await theirs.files(on.branch)).toEqual(await ours.files(on.branch));

    await theirs.editFiles(page('news'), on.branch);
    await theirs.call('push', on);
    expect((await ours.call('checkRemote', repo)).moved).toContain(on.branch);
    await ours.editFiles(page('contact'), on.branch);
    expect((await ours.refusal('push', on)).code).toBe('push_behind');
    await ours.call('pull', on);

    const { pullRequest } = await ours.call('push', { ...on, pullRequest: true });
    expect(pullRequest).toMatchObject({ base: on.branch, created: true });
    await ours.editFiles(page('team'), on.branch);
    expect((await ours.call('push', { ...on, pullRequest: true })).pullRequest).toEqual({
      ...pullRequest,
      created: false,
    });
  });
}
