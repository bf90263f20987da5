import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { hasGit, runGit } from '../../../test/harness/git-server.ts';
import { blobId, type Changes, type Oid, type Repository } from './index.ts';
import { author, commitFiles, filesIn, fsck, git, MAIN, noise, openRepository, pages } from './repository.fixture.ts';

const onto = (base: Oid | undefined, changes: Changes) => ({
  parents: base ? [base] : [],
  base,
  changes,
  message: 'Edit',
  author,
});

async function commitChanges(repo: Repository, base: Oid | undefined, changes: Changes): Promise<Oid> {
  const draft = repo.draft();
  draft.addBlob('x');
  const oid = draft.addCommit(onto(base, changes));
  await draft.save();
  return oid;
}

describe('a draft', () => {
  it('is invisible until it is saved, and then is one pack', async () => {
    const repo = await openRepository();
    const draft = repo.draft();
    const photo = draft.addBlob(noise(300_000));
    const first = draft.addCommit(onto(undefined, new Map([['photo.jpg', photo]])));
    const second = draft.addCommit(onto(first, new Map([['copy.jpg', photo]])));
    expect(draft.readBlob(photo).equals(noise(300_000))).toBe(true);
    expect(repo.has(photo)).toBe(false);
    await draft.save();
    draft.discard();
    expect([...repo.listFiles(second).keys()]).toEqual(['copy.jpg', 'photo.jpg']);
    expect(draft.readBlob(photo).equals(noise(300_000))).toBe(true);
    expect(filesIn(repo, 'objects/pack')).toHaveLength(2);
  });

  it('leaves no file when it is discarded, or holds nothing new', async () => {
    const repo = await openRepository();
    await commitFiles(repo, { a: 'known' });
    const draft = repo.draft();
    draft.addBlob('dropped');
    draft.discard();
    draft.discard();
    draft.addBlob('known');
    await draft.save();
    expect(repo.has(blobId('dropped'))).toBe(false);
    expect(filesIn(repo, 'objects/pack')).toHaveLength(2);
    expect(filesIn(repo, 'galley-tmp')).toEqual([]);
  });

  it('turns a file into a folder and back, and ignores the removal of what is not a file', async () => {
    const repo = await openRepository();
    const paths = async (files: Record<string, string | undefined>) => [
      ...repo.listFiles(await commitFiles(repo, files)).keys(),
    ];
    await paths({ a: 'file' });
    expect(await paths({ 'a/b': 'inner', a: undefined })).toEqual(['a/b']);
    expect(await paths({ a: undefined, 'a/b/c': undefined, none: undefined })).toEqual(['a/b']);
    expect(await paths({ a: 'file', 'a/b': undefined })).toEqual(['a']);
    expect(await paths({ a: undefined })).toEqual([]);
  });

  it.each([
    ...['', '/a', 'a/', 'a//b', '.', 'a/../b', 'a\0b', 'a/'.repeat(3000).concat('b')],
    ...['.git', 'a/.GiT/config', '.git. ', 'GIT~1/x', '.g\u200cit', 'a\\.git', '.git:stream', '.gitmodules/a'],
    ...['file/inner', 'folder'],
  ])('refuses a path that Git could not check out (%#)', async (path) => {
    const repo = await openRepository();
    const base = await commitFiles(repo, { file: 'x', 'folder/inner': 'x' });
    expect(() => repo.draft().addCommit(onto(base, new Map([[path, blobId('x')]])))).toThrow(
      expect.objectContaining({ code: 'invalid_path' }),
    );
  });

  it('refuses a blob or a parent that nobody has', async () => {
    const draft = (await openRepository()).draft();
    const missing = expect.objectContaining({ code: 'object_missing' });
    expect(() => draft.addCommit(onto(undefined, new Map([['a', blobId('absent')]])))).toThrow(missing);
    expect(() => draft.addCommit({ ...onto(undefined, new Map()), parents: [blobId('absent')] })).toThrow(missing);
  });
});

describe.skipIf(!hasGit)('a draft, judged by native Git', () => {
  it('writes the same index as git index-pack', async () => {
    const repo = await openRepository();
    await commitFiles(repo, pages(300));
    const [index = '', pack = ''] = filesIn(repo, 'objects/pack').map((name) => `objects/pack/${name}`);
    git(repo, 'index-pack', '--strict', '-o', 'native.idx', pack);
    expect(git(repo, 'hash-object', index)).toBe(git(repo, 'hash-object', 'native.idx'));
  });

  it('builds the trees that Git builds, for any series of edits', async () => {
    const repo = await openRepository();
    const folder = fc.constantFrom('', 'a/', 'a/a/', 'é/', '😀/a/');
    const name = fc.constantFrom('a.b', 'a-', 'a0', 'B', 'é.json', '\uffee', '😁');
    const edits = fc.array(fc.array(fc.tuple(folder, name, fc.boolean())), { minLength: 1, maxLength: 4 });
    const property = fc.asyncProperty(edits, async (steps) => {
      const expected = new Set<string>();
      let head: Oid | undefined;
      for (const step of steps) {
        const changes = new Map(step.map(([dir, file, keep]) => [dir + file, keep ? blobId('x') : undefined]));
        for (const [path, oid] of changes) oid ? expected.add(path) : expected.delete(path);
        head = await commitChanges(repo, head, changes);
      }
      git(repo, 'read-tree', '--empty');
      const listing = [...expected].map((path) => `100644 ${blobId('x')}\t${path}\n`).join('');
      runGit(repo.dir, ['update-index', '--index-info'], listing);
      expect(repo.readCommit(head as Oid).tree).toBe(git(repo, 'write-tree'));
      expect(new Set(repo.listFiles(head).keys())).toEqual(expected);
    });
    await fc.assert(property, { seed: 1, numRuns: 20 });
  });

  it('carries executables, links, submodules and names that are not UTF-8', async () => {
    const repo = await openRepository();
    const x = runGit(repo.dir, ['hash-object', '-w', '--stdin'], 'x');
    const rows = [`100755 blob ${x}\trun`, `120000 blob ${x}\tlink`, `160000 commit ${'1'.repeat(40)}\ttheme`];
    const tree = runGit(repo.dir, ['mktree'], Buffer.from([...rows, `100644 blob ${x}\tcaf\xe9`].join('\n'), 'latin1'));
    const theirs = git(repo, 'commit-tree', '-m', 'Foreign files', tree);

    const changes = new Map([...repo.changedFiles(undefined, theirs)].map(([path, { to }]) => [path, to]));
    expect(repo.readCommit(await commitChanges(repo, undefined, changes)).tree).toBe(tree);
    expect([...repo.listFiles(theirs).keys()]).toEqual(['caf\udce9', 'run']);
    expect(repo.fileAt(theirs, 'link')).toBeUndefined();

    await repo.updateRef(MAIN, theirs, undefined);
    const edited = await commitFiles(repo, { run: 'new' });
    expect([...repo.changedFiles(theirs, edited)]).toEqual([
      ['run', { from: { oid: x, mode: '100755' }, to: { oid: blobId('new'), mode: '100755' } }],
    ]);
  });

  it('makes any author and message pass git fsck --strict', async () => {
    const repo = await openRepository();
    const text = fc.string({ unit: fc.constantFrom('a', ' ', '<', '>', '\n', '\0', '\r', 'é', '\ud800') });
    const draft = repo.draft();
    let base: Oid | undefined;
    for (const [name, email, message] of fc.sample(fc.tuple(text, text, text), { seed: 1, numRuns: 200 })) {
      base = draft.addCommit({ ...onto(base, new Map()), author: { name, email }, message });
    }
    await draft.save();
    await repo.updateRef(MAIN, base, undefined);
    expect(fsck(repo)).toBe('');
    expect(git(repo, 'rev-list', '--count', 'main')).toBe('200');
  });
});
