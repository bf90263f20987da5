import { describe, expect, it } from 'vitest';
import { page, paragraphs, repo, repository, without } from '../branches.fixture.ts';

const about = (...texts: string[]) => page('about', { content: paragraphs(...texts) });

describe('log', () => {
  it("lists a branch's commits a page at a time, or one item's", async () => {
    const { galley } = await repository(about('One.'));
    const [second, third] = [await galley.editFiles(page('team')), await galley.editFiles(about('Two.'))];
    expect(await galley.call('log', { ...repo, limit: 2 })).toMatchObject({
      commits: [{ id: third }, { id: second }],
      more: true,
    });
    for (const path of ['wordpress/pages/team.json', 'pages/team']) {
      expect((await galley.call('log', { ...repo, path })).commits.map(({ id }) => id)).toEqual([second]);
    }
  });
});

describe('revert', () => {
  it('undoes an older commit, and keeps a later edit to the same page', async () => {
    const { galley, read } = await repository(about('One.', 'Two.'));
    const mistake = await galley.editFiles({ ...about('Wrong.', 'Two.'), ...page('oops') });
    await galley.editFiles(about('Wrong.', 'Better.'));
    await galley.call('revert', { ...repo, commit: mistake.slice(0, 8) });
    expect([(await read('about')).content, await read('oops')]).toEqual([paragraphs('One.', 'Better.'), null]);
    expect((await galley.call('revert', { ...repo, commit: mistake })).outcome).toBe('unchanged');
  });

  it('stops where a later commit changed the same words, and goes on with one parent', async () => {
    const { galley, read } = await repository(about('One.'));
    const mistake = await galley.editFiles(about('Two.'));
    await galley.editFiles(about('Three.'));
    expect(await galley.refusal('revert', { ...repo, commit: mistake })).toMatchObject({ code: 'conflicts' });
    await galley.call('resolveConflicts', { ...repo, ids: ['all'], take: 'theirs' });
    await galley.call('merge', { ...repo, continue: true });
    expect((await read('about')).content).toEqual(paragraphs('One.'));
    expect((await galley.call('log', repo)).commits[0]?.parents).toHaveLength(1);
  });

  it('keeps galley.json when it undoes the first commit', async () => {
    const { galley } = await repository(about('One.'));
    await galley.editFiles(page('team'));
    await galley.call('revert', { ...repo, commit: 'HEAD~1' });
    expect([...(await galley.files()).keys()]).toEqual(['galley.json', 'wordpress/pages/team.json']);
  });
});

describe('restore', () => {
  it('brings back one item with the deleted items that it needs, and nothing else', async () => {
    const { galley } = await repository({ ...page('a'), ...page('a/team', { parent: 'pages/a' }), ...page('other') });
    await galley.editFiles({ ...without('a'), ...without('a/team'), ...without('other') });
    const path = 'wordpress/pages/a/team.json';
    expect(await galley.refusal('restore', { ...repo, path, from: 'HEAD' })).toMatchObject({ code: 'unknown_item' });
    expect((await galley.call('restore', { ...repo, path, from: 'HEAD~' })).changes.map(({ key }) => key)).toEqual([
      'a',
      'a/team',
    ]);
  });

  it('stops at a slug that another item has taken since', async () => {
    const { galley } = await repository({ ...page('jobs'), ...page('careers') });
    await galley.editFiles({ ...without('jobs'), ...page('careers', { slug: 'jobs' }) });
    expect(await galley.refusal('restore', { ...repo, path: 'pages/jobs', from: 'HEAD~1' })).toMatchObject({
      code: 'slug_taken',
    });
  });
});

describe('branches', () => {
  it('start at a commit, once', async () => {
    const { galley } = await repository(about('One.'));
    const [first] = (await galley.call('log', repo)).commits;
    const head = await galley.editFiles(page('team'));
    const { branches } = await galley.call('createBranch', { ...repo, name: 'old/design', from: 'main~1' });
    expect(branches).toMatchObject([
      { name: 'main', head },
      { name: 'old/design', head: first?.id },
    ]);
    expect(await galley.refusal('createBranch', { ...repo, name: 'main' })).toMatchObject({ code: 'branch_exists' });
    expect(await galley.refusal('createBranch', { ...repo, name: '../x' })).toMatchObject({ code: 'invalid_input' });
  });

  it('are reset only with confirmation, and the backup leads back', async () => {
    const { galley } = await repository(about('One.'));
    const before = await galley.files();
    expect(await galley.refusal('reset', { ...repo, confirm: 'yes' })).toMatchObject({ code: 'not_confirmed' });
    const { backup } = await galley.call('reset', { ...repo, confirm: 'default' });
    expect((await galley.files()).size).toBe(0);
    await galley.call('reset', { ...repo, to: backup ?? '', confirm: 'default' });
    expect(await galley.files()).toEqual(before);
  });
});
