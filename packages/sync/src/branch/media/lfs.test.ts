import { expect, it } from 'vitest';
import type { TestGalley } from '../../../../../test/harness/galley.ts';
import { OperationContext } from '../../operations/context.ts';
import { Branch } from '../branch.ts';
import { diverged, page, repo, repository } from '../branches.fixture.ts';

const RULES = 'wordpress/attachments/.gitattributes';
const fileOf = (name: string) => `wordpress/attachments/2024/01/${name}-txt/${name}.txt`;

function attachment(name: string, content = `The file ${name}`) {
  const item = { file: `2024/01/${name}.txt`, title: name, slug: name, status: 'inherit', date: '2024-01-01 10:00:00' };
  return {
    [`wordpress/attachments/2024/01/${name}-txt/attachment.json`]: JSON.stringify({ ...item, content: [] }),
    [fileOf(name)]: content,
  };
}

const setLfs = (galley: TestGalley, enabled: boolean, branch = 'main') =>
  galley.call('setLfs', { ...repo, branch, enabled });

async function pointersOf(galley: TestGalley): Promise<string[]> {
  return [...(await galley.files())].filter(([, text]) => text.startsWith('version https:')).map(([path]) => path);
}

it('moves media to LFS and back, each in one commit that changes no item', async () => {
  const { galley } = await repository({ ...attachment('a'), ...page('about') });
  const before = await galley.files();
  expect(await setLfs(galley, true)).toMatchObject({ lfs: true, media: { inLfs: { files: 1, bytes: 10 } } });
  expect(await pointersOf(galley)).toEqual([fileOf('a')]);
  expect((await setLfs(galley, true)).commit).toBeNull();
  expect(await setLfs(galley, false)).toMatchObject({ lfs: false, media: { inGit: { files: 1 } }, warnings: [] });
  expect(await galley.files()).toEqual(before);
});

it('is undone by a revert, also for files that came later', async () => {
  const { galley } = await repository(attachment('a'));
  const { commit } = await setLfs(galley, true);
  await galley.editFiles(attachment('b'));
  await setLfs(galley, true);
  expect(await pointersOf(galley)).toEqual([fileOf('a'), fileOf('b')]);
  expect((await galley.call('revert', { ...repo, commit: commit as string })).changes).toEqual([]);
  expect(await pointersOf(galley)).toEqual([]);
});

it.each(['main', 'other'])('merges without a conflict when only %s has turned it on', async (branch) => {
  const ours = { ...attachment('ours'), ...attachment('a', 'Replaced') };
  const { galley, merge } = await diverged({ ...attachment('a'), ...attachment('b') }, ours, attachment('theirs'));
  await setLfs(galley, true, branch);
  expect((await merge()).changes.map(({ key }) => key)).toEqual(['2024/01/theirs-txt']);
  expect(await pointersOf(galley)).toEqual(['a', 'b', 'ours', 'theirs'].map(fileOf));
  await setLfs(galley, false);
  expect((await galley.files()).get(fileOf('a'))).toBe('Replaced');
});

it("keeps other people's rules, and says when they still hold media in LFS", async () => {
  const { galley } = await repository({ ...attachment('a'), ...attachment('b'), [RULES]: '\ufeffa.txt -filter\r\n' });
  await setLfs(galley, true);
  expect(await pointersOf(galley)).toEqual([fileOf('b')]);
  await galley.editFiles({ '.gitattributes': '*.txt filter=lfs' });
  expect((await setLfs(galley, false)).warnings).toMatchObject([{ code: 'lfs_rules' }]);
  expect((await galley.files()).get(RULES)).toBe('a.txt -filter\n');
});

it('is suggested by the commit that takes the media in Git past 100 MB', async () => {
  const { galley } = await repository({});
  const warningsOfAdding = async (name: string, megabytes: number) => {
    const context = new OperationContext(galley.galley.installation, {
      actor: { name: 'Test', email: 'test@example.test' },
    });
    const branch = await Branch.open(context, { ...repo, branch: 'main' });
    const id = await branch.addMedia(fileOf(name), Array(megabytes).fill(Buffer.alloc(2 ** 20, name)));
    await branch.commit(new Map([[fileOf(name), branch.draft.media.blobOf(id)]]), 'Add a file');
    await context.close();
    return context.warnings.list().map(({ message }) => message);
  };
  expect(await warningsOfAdding('a', 60)).toEqual([]);
  expect(await warningsOfAdding('b', 41)).toEqual([expect.stringMatching(/101 MB.*galley lfs enable/)]);
});
