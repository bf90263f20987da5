import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { hasGit } from '../../../../test/harness/git-server.ts';
import { commitFiles, filesIn, fsck, MAIN, openRepository, temporaryFolder } from '../repository.fixture.ts';
import { ownerHasDied, PROCESS_MARK } from './owner.ts';

async function run(task: string, dir: string): Promise<number | string> {
  const args = ['--import', 'tsx', join(import.meta.dirname, 'process.fixture.ts'), task, dir];
  const [code, signal] = await once(spawn(process.execPath, args, { stdio: 'inherit' }), 'exit');
  return code ?? signal;
}

describe('several processes', () => {
  it('create one repository and commit to one branch without losing a commit', async () => {
    const dir = join(temporaryFolder(), 'default.git');
    expect(await Promise.all(['a', 'b', 'c'].map((name) => run(name, dir)))).toEqual([0, 0, 0]);
    const repo = await openRepository(dir);
    expect(repo.listFiles(await repo.readRef(MAIN)).size).toBe(30);
  });

  it("take over a killed process's lock and clear its files, but leave a live draft alone", async () => {
    const repo = await openRepository();
    const live = repo.draft();
    const blob = live.addBlob('still being written');
    await run('die', repo.dir);
    expect(filesIn(repo, 'galley-tmp')).toHaveLength(2);
    expect(ownerHasDied(readFileSync(join(repo.dir, `${MAIN}.lock`), 'utf8'))).toBe(true);
    expect(ownerHasDied(PROCESS_MARK)).toBe(false);
    if (hasGit) expect(fsck(repo)).toBe('');

    await commitFiles(repo, { a: 'a' });
    await live.save();
    expect(repo.has(blob)).toBe(true);
    expect(filesIn(repo, 'galley-tmp')).toEqual([]);
    expect(filesIn(repo, 'refs/heads')).toEqual(['main']);
  });
});
