import { describe, expect, it, onTestFinished } from 'vitest';
import { Galley } from '../../packages/sync/src/api/galley.ts';
import { page, repo } from '../../packages/sync/src/branch/branches.fixture.ts';
import { about, sharedBranch } from '../harness/shared-branch.ts';

/** A pushed commit with a private number, which the remote has since dropped. Galley has not looked yet. */
async function purged() {
  const shared = await sharedBranch();
  const dropped = await shared.commit({ ...about('Ring 555-0100.'), ...page('salaries') }, 'Add 555-0100');
  await shared.galley.call('push', repo);
  shared.forceTo(shared.start);
  return { ...shared, dropped };
}

describe('a remote that was rewritten', () => {
  it.each(['pull', 'push'] as const)('stops a %s, which names the commit and both ways out', async (name) => {
    const { galley, dropped, history } = await purged();
    const error = await galley.refusal(name, repo);
    expect(error).toMatchObject({ code: 'remote_rewritten', kind: 'decision', details: { dropped: [dropped] } });
    expect(error.message).toContain(dropped.slice(0, 8));
    expect(error.hint).toMatch(/`galley remote follow`.*`galley remote keep-local`/);
    expect(JSON.stringify(error) + history()).not.toContain('555-0100');
  });

  it('is warned of by each fetch, and is remembered after a restart', async () => {
    const { galley, remote, dropped } = await purged();
    for (const slug of ['news', 'events']) {
      remote.commit(page(slug));
      expect((await galley.call('fetch', repo)).warnings).toMatchObject([{ code: 'remote_rewritten' }]);
    }
    const restarted = await Galley.open(galley.options);
    onTestFinished(() => restarted.close());
    const caller = { actor: { name: 'Test', email: 'test@example.test' } };
    for (const input of [repo, { ...repo, from: 'origin/main' }])
      await expect(restarted.call('merge', input, caller)).rejects.toMatchObject({ code: 'remote_rewritten' });
    expect((await restarted.call('getRewrite', repo, caller)).rewrite).toMatchObject({
      count: 1,
      canFollow: true,
      commits: [{ id: dropped, subject: 'Add 555-0100', author: 'Editor' }],
    });
  });

  it('stops nothing if the local branch never had what was dropped', async () => {
    const { galley, remote, start, forceTo, commit } = await sharedBranch();
    remote.commit(page('mistake'));
    await galley.call('fetch', repo);
    forceTo(start);
    await commit(page('news'), 'Add news');
    expect(await galley.call('push', repo)).toMatchObject({ commits: 1, warnings: [] });
  });

  it('stops nothing once the remote has the commits again', async () => {
    const { galley, dropped, forceTo, commit } = await purged();
    await galley.call('fetch', repo);
    forceTo(dropped);
    await commit(page('news'), 'Add news');
    expect((await galley.call('push', repo)).commits).toBe(1);
  });

  it('stops the push of another branch that holds the dropped commits, and not its pull', async () => {
    const { galley, remote, commit, history } = await purged();
    const redesign = { ...repo, branch: 'redesign' };
    await galley.call('createBranch', { ...repo, name: 'redesign' });
    await commit(page('landing'), 'Add a landing page', 'redesign');
    expect((await galley.refusal('push', redesign)).hint).toContain('`galley remote follow --branch redesign`');
    expect((await galley.call('pull', redesign)).outcome).toBe('unchanged');
    await galley.call('followRemote', redesign);
    await galley.call('push', redesign);
    expect(remote.git('diff', '--name-only', 'main', 'redesign')).toBe('wordpress/pages/landing.json');
    expect(history()).not.toContain('555-0100');
    expect((await galley.refusal('pull', repo)).code).toBe('remote_rewritten');
  });

  it('is forgotten with the remote', async () => {
    const { galley } = await purged();
    await galley.call('fetch', repo);
    await galley.call('removeRemote', repo);
    expect(await galley.call('getRewrite', repo)).toEqual({ rewrite: null });
  });
});

describe('following the remote', () => {
  it("takes the remote's head, and keeps a way back that is stopped again", async () => {
    const { galley, start, dropped } = await purged();
    const { head, backup, changes } = await galley.call('followRemote', repo);
    expect([head, changes.map(({ change }) => change)]).toEqual([start, ['modified', 'removed']]);
    expect((await galley.call('pull', repo)).warnings).toEqual([]);
    expect((await galley.call('reset', { ...repo, to: backup as string, confirm: 'default' })).head).toBe(dropped);
    expect((await galley.refusal('push', repo)).code).toBe('remote_rewritten');
  });

  it('carries over what was never pushed, with its sites and without what was dropped', async () => {
    const { galley, remote, commit, history, localAbout } = await purged();
    const theirs = remote.commit(page('news'));
    await commit(about('Ring 555-0100.', 'Write to us.'), 'Edit beside 555-0100\n\nGalley-Site: live');
    await commit(page('team'), 'Add the team\n\nGalley-Site: staging');
    await galley.call('followRemote', repo);
    expect(await localAbout()).toMatch(/We are hiring.*Write to us/s);
    expect((await galley.call('push', repo)).commits).toBe(1);
    expect(remote.git('log', '-1', '--format=%P %an%n%(trailers)', 'main')).toBe(
      `${theirs} Editor\nGalley-Site: live\nGalley-Site: staging`,
    );
    expect(remote.git('ls-tree', '--name-only', 'main:wordpress/pages')).toBe('about.json\nnews.json\nteam.json');
    expect(history()).not.toContain('555-0100');
  });

  it('carries over work from both sides of an unpushed merge, onto a history with a new root', async () => {
    const { galley, remote, commit, forceTo, history } = await sharedBranch();
    await commit(page('team'), 'Add the team');
    remote.commit(page('salaries'));
    await galley.call('pull', repo);
    await commit(page('offer'), 'Add the offer');
    forceTo(remote.commit({ 'galley.json': '{"format": 1}', ...about('Afresh.') }, { branch: 'afresh' }));
    await galley.call('followRemote', repo);
    await galley.call('push', repo);
    expect(remote.git('ls-tree', '--name-only', 'main:wordpress/pages')).toBe('about.json\noffer.json\nteam.json');
    expect(history()).not.toMatch(/salaries|hiring/);
  });

  it('stops at a conflict with the branch as it was, and is finished as any merge is', async () => {
    const { galley, remote, commit, start, localAbout } = await purged();
    const head = await commit(about('Ring the shop.'), 'Edit\n\nGalley-Site: live');
    expect((await galley.refusal('followRemote', repo)).code).toBe('conflicts');
    expect(await galley.call('merge', { ...repo, abort: true })).toMatchObject({ outcome: 'aborted', head });
    expect((await galley.refusal('push', repo)).code).toBe('remote_rewritten');

    await galley.refusal('followRemote', repo);
    await galley.call('resolveConflicts', { ...repo, ids: ['all'], take: 'ours' });
    await galley.call('merge', { ...repo, continue: true });
    await galley.call('push', repo);
    expect(await localAbout()).toContain('Ring the shop.');
    expect(remote.git('log', '-1', '--format=%P %(trailers)', 'main')).toBe(`${start} Galley-Site: live`);
  });

  it('does nothing where nothing was dropped', async () => {
    const { galley, commit } = await sharedBranch();
    const head = await commit(page('team'), 'Add the team');
    expect(await galley.call('followRemote', repo)).toMatchObject({ outcome: 'unchanged', head, backup: null });
  });
});

describe('keeping the local history', () => {
  it('merges and pushes as before, and asks again when the same commit is dropped again', async () => {
    const { galley, remote, start, dropped, forceTo } = await purged();
    remote.commit(page('news'));
    await galley.refusal('pull', repo);
    expect((await galley.call('keepLocal', repo)).outcome).toBe('merged');
    await galley.call('push', repo);
    expect(remote.git('rev-list', 'main')).toContain(dropped);
    forceTo(start);
    expect((await galley.refusal('push', repo)).code).toBe('remote_rewritten');
  });

  it('does not cover a rewrite that nobody has been told of', async () => {
    const { galley } = await purged();
    expect((await galley.refusal('keepLocal', repo)).code).toBe('remote_rewritten');
  });
});

describe('a branch that was deleted on the remote', () => {
  async function deleted({ merged }: { merged: boolean }) {
    const shared = await sharedBranch();
    const draft = { ...repo, branch: 'draft' };
    await shared.galley.call('createBranch', { ...repo, name: 'draft' });
    await shared.commit(about('Ring 555-0100.'), 'Add a number', 'draft');
    const head = await shared.commit(about('Ring the shop.'), 'Remove the number', 'draft');
    await shared.galley.call('push', draft);
    if (merged) shared.forceTo(head);
    shared.remote.git('branch', '-D', 'draft');
    return { ...shared, draft, head };
  }

  it('is made again without a question if the remote still has its commits', async () => {
    const { galley, remote, draft, head } = await deleted({ merged: true });
    await galley.call('push', draft);
    expect(remote.git('rev-parse', 'draft')).toBe(head);
  });

  it('stops only a push otherwise, and can be pushed without its history', async () => {
    const { galley, remote, draft, history } = await deleted({ merged: false });
    expect((await galley.refusal('push', draft)).hint).toContain('`galley squash --branch draft`');
    expect((await galley.call('pull', draft)).outcome).toBe('unchanged');
    expect((await galley.refusal('followRemote', draft)).code).toBe('no_remote_branch');
    await galley.call('squash', draft);
    await galley.call('push', draft);
    expect(remote.git('show', 'draft:wordpress/pages/about.json')).toContain('Ring the shop.');
    expect(history()).not.toContain('555-0100');
  });

  it('is pushed whole once that is decided', async () => {
    const { galley, remote, draft, head } = await deleted({ merged: false });
    await galley.refusal('push', draft);
    await galley.call('keepLocal', draft);
    await galley.call('push', draft);
    expect(remote.git('rev-parse', 'draft')).toBe(head);
  });
});
