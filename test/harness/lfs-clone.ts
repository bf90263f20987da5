import { execFile, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { onTestFinished } from 'vitest';
import { GIT_ENV, type TestRemote } from './git-server.ts';

export const hasGitLfs = spawnSync('git', ['lfs', 'version']).status === 0;

/** A developer's clone, made over HTTP by native Git with the real git-lfs. */
export async function lfsClone(remote: TestRemote) {
  const home = mkdtempSync(join(tmpdir(), 'galley-clone-'));
  onTestFinished(() => rmSync(home, { recursive: true, force: true }));
  const env = { ...GIT_ENV, HOME: home, GIT_CONFIG_GLOBAL: join(home, 'config'), GIT_TERMINAL_PROMPT: '0' };
  const run = async (cwd: string, args: string[]) =>
    (await promisify(execFile)('git', args, { cwd, env })).stdout.trim();
  await run(home, ['lfs', 'install', '--skip-repo']);
  await run(home, ['clone', remote.url.replace('://', `://developer:${remote.token}@`), 'clone']);
  const dir = join(home, 'clone');
  const git = (...args: string[]) => run(dir, args);
  return {
    git,
    read: (path: string) => readFileSync(join(dir, path)),
    async push(files: Record<string, string | Uint8Array>) {
      for (const [path, content] of Object.entries(files)) {
        mkdirSync(dirname(join(dir, path)), { recursive: true });
        writeFileSync(join(dir, path), content);
      }
      await git('add', '--all');
      await git('commit', '--message', 'Edit in a clone');
      await git('push', 'origin', 'HEAD:main');
    },
  };
}
