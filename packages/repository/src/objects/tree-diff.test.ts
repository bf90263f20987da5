import { expect, it } from 'vitest';
import { runGit } from '../../../../test/harness/git-server.ts';
import { lfsFilesIn } from '../lfs/pointer-walk.ts';
import { openRepository } from '../repository.fixture.ts';
import { objectId } from './object.ts';

it('refuses folders that are nested deeper than the stack, which a fetch can still pass over', async () => {
  const repo = await openRepository();
  const script = `commit refs/heads/main\ncommitter A <a@example.com> 0 +0000\ndata 0\nM 100644 inline ${'a/'.repeat(12_000)}a\ndata 0\n`;
  runGit(repo.dir, ['fast-import', '--quiet'], script);
  const head = (await repo.readRef('refs/heads/main')) as string;
  expect(() => repo.listFiles(head)).toThrow('nested more than 1000 deep');
  expect(lfsFilesIn(repo, ['a'], [head])).toEqual([]);
});

it('refuses a few trees that stand for a trillion files', async () => {
  const repo = await openRepository();
  runGit(repo.dir, ['hash-object', '-w', '--stdin'], '');
  let entry = `100644 blob ${objectId('blob', Buffer.alloc(0))}`;
  for (let level = 0; level < 4; level++) {
    const lines = Array.from({ length: 1000 }, (_, name) => `${entry}\t${name}\n`);
    entry = `040000 tree ${runGit(repo.dir, ['mktree'], lines.join(''))}`;
  }
  const head = runGit(repo.dir, ['commit-tree', '-m', 'Many', entry.slice(-40)]);
  expect(() => repo.listFiles(head)).toThrow('more than 2,000,000 files and folders');
});
