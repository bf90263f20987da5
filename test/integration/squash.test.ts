import { expect, it } from 'vitest';
import { page, repo } from '../../packages/sync/src/branch/branches.fixture.ts';
import { about, sharedBranch } from '../harness/shared-branch.ts';

/** A host that scans new commits, and two unpushed ones: the first adds what it refuses, and the second removes it. */
async function refused(words = 'GH013: push protection found a secret') {
  const shared = await sharedBranch();
  const scan = `if git log -p $new --not --all | grep -q SAMPLE-KEY; then echo '${words}' >&2; exit 1; fi`;
  shared.remote.hook('pre-receive', `read old new ref\n${scan}`);
  await shared.commit({ ...about('Use SAMPLE-KEY.'), ...page('team') }, 'Add SAMPLE-KEY\n\nGalley-Site: staging');
  const head = await shared.commit(about('Use your key.'), 'Remove SAMPLE-KEY\n\nGalley-Site: live');
  return { ...shared, head };
}

it("keeps each site's latest record of its plugins", async () => {
  const { galley, remote, commit } = await sharedBranch();
  const trailers = (major: number) =>
    `Galley-Site: live\nGalley-Plugins: live [{"id":"a","name":"A","major":${major}}]`;
  await commit(page('team'), `Add the team\n\n${trailers(1)}`);
  await commit(page('jobs'), `Add jobs\n\n${trailers(2)}`);
  await commit(page('press'), 'Add press\n\nGalley-Site: live');
  await galley.call('squash', repo);
  await galley.call('push', repo);
  expect(remote.git('log', '-1', '--format=%(trailers)', 'main')).toBe(trailers(2));
});

it.each(['GH013: push protection found a secret', 'File exceeds the size limit'])(
  'is named by a push that is refused with "%s", and lets the same files through',
  async (words) => {
    const { galley, remote, start, head } = await refused(words);
    const files = await galley.files();
    expect((await galley.refusal('push', repo)).hint).toContain('`galley squash`');
    const { folded, backup } = await galley.call('squash', repo);
    expect([folded, await galley.files()]).toEqual([2, files]);
    await galley.call('push', repo);
    expect(remote.git('log', '-1', '--format=%P%n%B', 'main')).toBe(
      `${start}\nFold the unpushed commits into one\n\nGalley-Site: live\nGalley-Site: staging`,
    );
    expect((await galley.call('reset', { ...repo, to: backup as string, confirm: 'default' })).head).toBe(head);
  },
);

it('folds an unpushed merge onto what it merged, and leaves newer commits to a pull', async () => {
  const { galley, remote } = await refused();
  const merged = remote.commit(page('news'));
  await galley.call('pull', repo);
  remote.commit(page('events'));
  const { folded, head } = await galley.call('squash', { ...repo, message: 'Explain keys' });
  await galley.call('pull', repo);
  await galley.call('push', repo);
  expect([folded, remote.git('log', '-1', '--format=%P %s', head as string)]).toEqual([3, `${merged} Explain keys`]);
  expect(remote.git('ls-tree', '--name-only', 'main:wordpress/pages').split('\n')).toHaveLength(4);
});

it('stays a merge of two branches that the remote has', async () => {
  const { galley, remote, start, forceTo } = await refused();
  forceTo(start, 'redesign');
  const parents = [remote.commit(page('news')), remote.commit(page('landing'), { branch: 'redesign' })];
  await galley.call('pull', repo);
  await galley.call('merge', { ...repo, from: 'origin/redesign' });
  await galley.call('squash', repo);
  await galley.call('push', repo);
  expect(remote.git('log', '-1', '--format=%P', 'main')).toBe(parents.join(' '));
});

it('makes a first commit for a remote that is empty', async () => {
  const { galley, remote } = await refused();
  await galley.call('removeRemote', repo);
  remote.git('update-ref', '-d', 'refs/heads/main');
  await galley.call('setRemote', { ...repo, url: remote.url, token: remote.token });
  expect((await galley.call('squash', repo)).folded).toBe(3);
  await galley.call('push', repo);
  expect(remote.git('rev-list', '--count', 'main')).toBe('1');
});

it('rewords a single commit whose message is refused', async () => {
  const { galley, commit } = await refused();
  await galley.call('reset', { ...repo, confirm: 'default' });
  await commit(page('team'), 'Mention SAMPLE-KEY');
  await galley.call('squash', repo);
  expect((await galley.call('push', repo)).commits).toBe(1);
});

it('leaves nothing to push where the commits undo each other', async () => {
  const { galley, commit, start } = await sharedBranch();
  await commit(about('Use SAMPLE-KEY.'), 'Add');
  await commit(about('We are hiring.'), 'Remove');
  expect(await galley.call('squash', repo)).toMatchObject({ folded: 2, head: start });
});

it('has nothing to fold after a squash, or after a push', async () => {
  const { galley } = await refused();
  const nothing = { folded: 0, backup: null, head: (await galley.call('squash', repo)).head };
  expect(await galley.call('squash', repo)).toMatchObject(nothing);
  await galley.call('push', repo);
  expect(await galley.call('squash', { ...repo, message: 'Too late' })).toMatchObject(nothing);
});

it('refuses without a remote, and to fold in what the remote has dropped', async () => {
  const { galley, commit, start, forceTo } = await sharedBranch();
  await commit(page('salaries'), 'Add salaries');
  await galley.call('push', repo);
  forceTo(start);
  expect((await galley.refusal('squash', repo)).code).toBe('remote_rewritten');
  await galley.call('removeRemote', repo);
  expect((await galley.refusal('squash', repo)).code).toBe('no_remote');
});
