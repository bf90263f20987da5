import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { hasGit } from '../../../../test/harness/git-server.ts';
import { isBranchName } from './ref-name.ts';

describe('isBranchName', () => {
  it.each(['main', 'release/1.2', 'größe', 'a@b', 'console'])('accepts %s', (name) => {
    expect(isBranchName(name)).toBe(true);
  });

  it.each(['', '-x', 'HEAD', '@', '../x', 'a\\b', 'a|b', 'nul', 'a/COM1.txt', 'a./b', 'x'.repeat(241)])(
    'refuses a name that Git or a disk cannot hold (%#)',
    (name) => {
      expect(isBranchName(name)).toBe(false);
    },
  );

  it.skipIf(!hasGit)('agrees with git check-ref-format', () => {
    const part = fc.constantFrom('a', 'b', 'é', '/', '/', '.', '.lock', '@', '{', '-', ' ', '~', '*', '\x7f');
    const names = fc.sample(fc.string({ unit: part, minLength: 1, maxLength: 4 }), { seed: 1, numRuns: 150 });
    for (const name of names.filter((candidate) => !/^-|^@$|\.\//.test(candidate))) {
      expect(isBranchName(name), name).toBe(spawnSync('git', ['check-ref-format', `refs/heads/${name}`]).status === 0);
    }
  });
});
