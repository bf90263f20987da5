import { chmodSync, mkdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { hasGit, runGit } from '../../../test/harness/git-server.ts';
import { blobId, Repository } from './index.ts';
import {
  author,
  commitFiles,
  commitMany,
  filesIn,
  fsck,
  git,
  MAIN,
  noise,
  openRepository,
  page,
  temporaryFolder,
} from './repository.fixture.ts';

const withCode = (code: string) => expect.objectContaining({ code });

describe('a repository', () => {
  it('finishes a creation that was interrupted, and refuses a folder of other files', async () => {
    const [interrupted, foreign] = [temporaryFolder(), temporaryFolder()];
    mkdirSync(join(interrupted, 'objects'));
    const repo = await openRepository(interrupted);
    const head = await commitFiles(repo, { a: 'a' });
    expect(await repo.readRef('HEAD')).toBe(head);
    writeFileSync(join(foreign, 'notes.txt'), '');
    await expect(Repository.open(foreign)).rejects.toMatchObject({ code: 'not_a_repository' });
  });

  it('returns a commit as it was written', async () => {
    const repo = await openRepository();
    const time = new Date('2024-03-01T12:00:00Z');
    const draft = repo.draft();
    const message = 'Größe\n\nparent of nothing';
    const oid = draft.addCommit({ parents: [], base: undefined, changes: new Map(), message, author, time });
    await draft.save();
    expect(repo.readCommit(oid)).toMatchObject({ oid, parents: [], author: { ...author, time }, time, message });
  });

  it('finds files by path, and changes between commits', async () => {
    const repo = await openRepository();
    const first = await commitFiles(repo, { 'a/b': '1', 'a/c': '2', 'same/d': '3' });
    const second = await commitFiles(repo, { 'a/b': undefined, 'a/b/e': '1' });
    expect(repo.fileAt(first, 'a/c')).toBe(blobId('2'));
    for (const path of ['a', 'a/c/d', 'a//c', 'none/c', '']) expect(repo.fileAt(first, path)).toBeUndefined();
    const entry = { oid: blobId('1'), mode: '100644' };
    expect(Object.fromEntries(repo.changedFiles(first, second))).toEqual({
      'a/b': { from: entry },
      'a/b/e': { to: entry },
    });
    expect(repo.listFiles(undefined).size).toBe(0);
  });

  it('resolves abbreviated commits, and nothing else', async () => {
    const repo = await openRepository();
    const oids = await commitMany(repo, 1500);
    const [first = ''] = oids;
    expect(repo.resolveCommit(first)).toBe(first);
    expect(repo.resolveCommit(first.slice(0, 11).toUpperCase())).toBe(first);
    for (const text of [first.slice(0, 3), 'main', blobId('version 0')])
      expect(repo.resolveCommit(text)).toBeUndefined();
    const shared = oids.map((oid) => oid.slice(0, 4)).find((start, i, starts) => starts.indexOf(start) < i);
    expect(() => repo.resolveCommit(shared ?? '')).toThrow(withCode('ambiguous_commit'));
  });

  it('notices packs that were added after it was opened, however many', async () => {
    const repo = await openRepository();
    expect(repo.has(blobId('0'))).toBe(false);
    const other = await openRepository(repo.dir);
    const contents = Array.from({ length: 40 }, (_, i) => String(i));
    for (const content of contents) await commitFiles(other, { a: content });
    expect(contents.map((content) => repo.readBlob(blobId(content)).toString())).toEqual(contents);
  });

  it('tells a missing object from one of another type', async () => {
    const repo = await openRepository();
    const head = await commitFiles(repo, { a: 'a' });
    expect(() => repo.readBlob(blobId('absent'))).toThrow(withCode('object_missing'));
    expect(() => repo.readBlob('../HEAD')).toThrow(withCode('object_missing'));
    expect(() => repo.blobSize(head)).toThrow(withCode('wrong_object_type'));
  });

  it('reports a damaged pack instead of returning wrong bytes', async () => {
    const repo = await openRepository();
    await commitFiles(repo, { a: noise(5000) });
    const path = join(repo.dir, 'objects/pack', filesIn(repo, 'objects/pack')[1] ?? '');
    writeFileSync(path, readFileSync(path).fill(0, 2000, 2010));
    expect(repo.blobSize(blobId(noise(5000)))).toBe(5000);
    expect(() => repo.readBlob(blobId(noise(5000)))).toThrow(withCode('repository_corrupt'));
  });
});

describe.skipIf(!hasGit)('a repository that native Git uses too', () => {
  it('is created once by several callers at the same time', async () => {
    const dir = join(temporaryFolder(), 'repos', 'default.git');
    await Promise.all(Array.from({ length: 8 }, () => openRepository(dir)));
    expect(git({ dir }, 'rev-parse', '--is-bare-repository')).toBe('true');
    expect(git({ dir }, 'symbolic-ref', 'HEAD')).toBe(MAIN);
    expect(fsck({ dir })).toBe('');
  });

  it.each([true, false])('goes on reading after git gc (offset deltas: %s)', async (offsets) => {
    const repo = await openRepository();
    const versions = Array.from({ length: 12 }, (_, i) => page(i) + noise(80_000 + 100 * i).toString('hex'));
    for (const content of versions) await commitFiles(repo, { page: content });
    git(repo, '-c', `repack.useDeltaBaseOffset=${offsets}`, 'gc', '--aggressive', '--prune=now');
    expect(git(repo, 'cat-file', '--batch-all-objects', '--batch-check=%(deltabase)')).toMatch(/[1-9]/);
    for (const content of [...versions, ...versions]) {
      expect(repo.blobSize(blobId(content))).toBe(content.length);
      const bytes = repo.readBlob(blobId(content));
      expect(blobId(bytes)).toBe(blobId(content));
      bytes.fill(0);
    }
    await commitFiles(repo, { page: 'after gc' });
    expect(git(repo, 'rev-list', '--count', 'main')).toBe('13');
    expect(fsck(repo)).toBe('');
  });

  it('reads loose objects, and commits in other encodings', async () => {
    const repo = await openRepository();
    const blob = runGit(repo.dir, ['hash-object', '-w', '--stdin'], page(1));
    expect([repo.blobSize(blob), repo.readBlob(blob).toString()]).toEqual([page(1).length, page(1)]);
    const args = ['-c', 'i18n.commitEncoding=ISO-8859-1', 'commit-tree', git(repo, 'mktree')];
    const commit = runGit(repo.dir, args, Buffer.from('Größe\n', 'latin1'));
    expect(repo.readCommit(commit).message).toBe('Größe');
    expect(repo.resolveCommit(commit.slice(0, 7))).toBe(commit);
  });

  it.each([0, 500])('reports a loose object torn at %i bytes, and heals it on the next commit', async (length) => {
    const repo = await openRepository();
    const oid = runGit(repo.dir, ['hash-object', '-w', '--stdin'], page(1));
    const path = join(repo.dir, 'objects', oid.slice(0, 2), oid.slice(2));
    chmodSync(path, 0o644);
    truncateSync(path, length);
    expect(() => repo.readBlob(oid)).toThrow(withCode('repository_corrupt'));
    await commitFiles(repo, { page: page(1) });
    expect(repo.readBlob(oid).toString()).toBe(page(1));
  });

  it('never lists a path that would leave the tree', async () => {
    const repo = await openRepository();
    const blob = Buffer.from(runGit(repo.dir, ['hash-object', '-w', '--stdin'], 'x'), 'hex');
    const rows = ['', '..', '../up', '.git', 'fine'].flatMap((name) => [Buffer.from(`100644 ${name}\0`), blob]);
    const tree = runGit(repo.dir, ['hash-object', '-w', '--literally', '-t', 'tree', '--stdin'], Buffer.concat(rows));
    expect([...repo.listFiles(git(repo, 'commit-tree', '-m', 'Odd names', tree)).keys()]).toEqual(['fine']);
  });
});
