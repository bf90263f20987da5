import { describe, expect, it } from 'vitest';
import { Galley } from '../../api/galley.ts';
import { diverged, page, paragraphs, repo, without } from '../branches.fixture.ts';

const about = (...texts: string[]) => page('about', { content: paragraphs(...texts) });
const clashing = () =>
  diverged(about('A garage.', 'Hiring.'), about('A cellar.', 'Growing.'), about('A shed.', 'Hiring.'));

describe('a merge of branches', () => {
  it('joins edits inside items and other files in a commit with two parents', async () => {
    const { galley, read, merge } = await diverged(
      { ...about('One.', 'Two.'), 'README.md': 'a\nb\nc\nd\ne\n', 'old.txt': 'x' },
      { ...about('First.', 'Two.'), 'README.md': 'A\nb\nc\nd\ne\n' },
      { ...about('One.', 'Second.'), 'README.md': 'a\nb\nc\nd\nE\n', 'old.txt': undefined, ...page('new') },
    );
    expect((await merge()).changes.map(({ key }) => key)).toEqual(['about', 'new']);
    expect((await read('about')).content).toEqual(paragraphs('First.', 'Second.'));
    const files = await galley.files();
    expect([files.get('README.md'), files.has('old.txt')]).toEqual(['A\nb\nc\nd\nE\n', false]);
    expect((await galley.call('log', repo)).commits[0]?.parents).toHaveLength(2);
    expect((await merge()).outcome).toBe('unchanged');
  });

  it('works from the merge of several bases after two branches have merged each other', async () => {
    const { galley, read, merge } = await diverged(about('One.', 'Two.'), about('Uno.', 'Two.'), about('One.', 'Dos.'));
    await galley.call('merge', { ...repo, from: 'main~0', branch: 'spare' });
    await merge();
    await galley.call('merge', { ...repo, from: 'spare', branch: 'other' });
    await galley.editFiles(about('Uno.', 'Zwei.'));
    await galley.editFiles(about('Eins.', 'Dos.'), 'other');
    await merge();
    expect((await read('about')).content).toEqual(paragraphs('Eins.', 'Zwei.'));
  });

  it('refuses a branch in a newer format, and a file that it cannot read but must merge', async () => {
    const newer = await diverged({}, page('a'), { 'galley.json': '{"format": 2}' });
    await expect(newer.merge()).rejects.toMatchObject({ code: 'newer_format' });
    const broken = await diverged(about('One.'), about('Two.'), { 'wordpress/pages/about.json': '{' });
    await expect(broken.merge()).rejects.toThrow('wordpress/pages/about.json is not valid JSON');
  });
});

describe('conflicts', () => {
  it('outlast a restart, hold the branch, and can be resolved anew until the merge goes on', async () => {
    const { galley, read, conflicts } = await clashing();
    const [{ id }] = await conflicts();
    await galley.call('resolveConflict', { ...repo, id: String(id), take: 'ours' });
    expect(await galley.refusal('revert', { ...repo, commit: 'HEAD' })).toMatchObject({ code: 'merge_in_progress' });

    const restarted = await Galley.open(galley.options);
    const caller = { actor: { name: 'Other', email: 'other@example.test' } };
    expect((await restarted.call('listConflicts', repo, caller)).conflicts).toMatchObject([
      { id, resolution: { take: 'ours' } },
    ]);
    await restarted.call('resolveConflict', { ...repo, id: String(id), take: 'theirs' }, caller);
    await restarted.call('merge', { ...repo, continue: true }, caller);
    await restarted.close();
    expect((await read('about')).content).toEqual(paragraphs('A shed.', 'Growing.'));
    expect(await galley.call('listConflicts', repo)).toEqual({ merge: null, unresolved: 0, conflicts: [] });
  });

  it('must all be resolved, and with valid values', async () => {
    const { galley, conflicts } = await clashing();
    const [{ id }] = await conflicts();
    const invalid = await galley.refusal('resolveConflict', {
      ...repo,
      id: String(id),
      take: 'value',
      value: '<!-- wp:group -->',
    });
    expect(invalid).toMatchObject({ code: 'invalid_resolution' });
    expect(await galley.refusal('resolveConflict', { ...repo, id: '999', take: 'ours' })).toMatchObject({
      code: 'unknown_conflict',
    });
    expect(await galley.refusal('merge', { ...repo, continue: true })).toMatchObject({ code: 'conflicts' });
  });

  it('leave everything as it was when the merge is given up', async () => {
    const { galley, conflicts } = await clashing();
    const before = await galley.call('log', repo);
    await conflicts();
    await galley.call('resolveConflicts', { ...repo, ids: ['wordpress/pages/about.json'], take: 'theirs' });
    await galley.call('merge', { ...repo, abort: true });
    expect(await galley.call('log', repo)).toEqual(before);
    expect(await conflicts()).toMatchObject([{ resolution: null }]);
  });

  it('arise between an edit and a deletion', async () => {
    const { read, conflicts, finish } = await diverged(about('One.'), without('about'), about('Two.'));
    expect(await conflicts()).toMatchObject([{ kind: 'edit_delete' }]);
    await finish('theirs');
    expect((await read('about')).content).toEqual(paragraphs('Two.'));
  });

  it('arise once between two unrelated new items with one key', async () => {
    const { read, conflicts, finish } = await diverged(
      {},
      page('jobs', { title: 'Jobs', content: paragraphs('Bakers wanted.'), meta: { left: '1' } }),
      page('jobs', { title: 'Steve Jobs', content: paragraphs('A life.'), meta: { right: '2' } }),
    );
    expect(await conflicts()).toMatchObject([{ canKeepBoth: true }]);
    await finish('theirs');
    expect(await read('jobs')).toMatchObject({
      title: 'Steve Jobs',
      content: paragraphs('A life.'),
      meta: { right: '2' },
    });
  });

  it('arise between two different media files, while the fields merge', async () => {
    const folder = 'wordpress/attachments/a-png';
    const media = (bytes: string, fields = {}) => ({
      [`${folder}/attachment.json`]: Object.values(page('a', { file: 'a.png', ...fields }))[0],
      [`${folder}/a.png`]: bytes,
    });
    const { galley, conflicts, finish } = await diverged(
      media('base'),
      media('ours', { title: 'New' }),
      media('theirs'),
    );
    expect(await conflicts()).toMatchObject([{ kind: 'binary', canEdit: false }]);
    await finish('theirs');
    const files = await galley.files();
    expect([files.get(`${folder}/a.png`), JSON.parse(files.get(`${folder}/attachment.json`) ?? '').title]).toEqual([
      'theirs',
      'New',
    ]);
  });

  it.each([
    ['ours', false],
    ['theirs', true],
  ] as const)(
    'arise when one side deletes what the other begins to use; taking %s keeps it: %s',
    async (side, kept) => {
      const { read, conflicts, finish } = await diverged(page('offer'), without('offer'), about('{{@id:pages/offer}}'));
      expect(await conflicts()).toMatchObject([{ kind: 'deleted_in_use', path: 'wordpress/pages/offer.json' }]);
      await finish(side);
      expect((await read('offer')) !== null).toBe(kept);
    },
  );

  it.each([
    ['ours', undefined, ['careers', 'careers-2']],
    ['theirs', undefined, ['jobs', 'careers']],
    ['value', 'work-here', ['careers', 'work-here']],
  ] as const)('arise when two items end up with one slug; taking %s settles it', async (take, value, slugs) => {
    const { read, conflicts, finish } = await diverged(
      page('jobs'),
      page('jobs', { slug: 'careers' }),
      page('careers'),
    );
    expect(await conflicts()).toMatchObject([{ kind: 'same_slug' }]);
    await finish(take, value);
    expect([(await read('jobs')).slug, (await read('careers')).slug]).toEqual(slugs);
  });

  it('arise when a move and a rename together meet a page that nobody touched', async () => {
    const base = { ...page('a'), ...page('a/team', { parent: 'pages/a' }), ...page('crew') };
    const { conflicts } = await diverged(base, page('crew', { slug: 'team' }), page('crew', { parent: 'pages/a' }));
    expect(await conflicts()).toMatchObject([{ kind: 'same_slug' }]);
  });

  it('do not arise between drafts, or between equal slugs under different parents', async () => {
    const draft = { slug: 'idea', status: 'draft' };
    const { merge } = await diverged(
      page('a'),
      { ...page('x', draft), ...page('team') },
      { ...page('y', draft), ...page('a/team', { parent: 'pages/a' }) },
    );
    expect((await merge()).outcome).toBe('merged');
  });

  it("arise when two pages become each other's parents", async () => {
    const { read, conflicts, finish } = await diverged(
      { ...page('a'), ...page('b') },
      page('a', { parent: 'pages/b' }),
      page('b', { parent: 'pages/a' }),
    );
    expect(await conflicts()).toMatchObject([{ kind: 'parent_loop' }]);
    await finish('theirs');
    expect([(await read('a')).parent, (await read('b')).parent]).toEqual([undefined, 'pages/a']);
  });
});
