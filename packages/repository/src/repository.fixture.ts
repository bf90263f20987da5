import { createCipheriv } from 'node:crypto';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { runGit } from '../../../test/harness/git-server.ts';
import { type Oid, Repository } from './index.ts';

export const author = { name: 'Ada Editor', email: 'ada@example.com' };
export const MAIN = 'refs/heads/main';

export function temporaryFolder(): string {
  const dir = mkdtempSync(join(tmpdir(), 'galley-repository-'));
  onTestFinished(() => rmSync(dir, { recursive: true, force: true }));
  return dir;
}

export async function openRepository(dir = join(temporaryFolder(), 'default.git')): Promise<Repository> {
  const repo = await Repository.open(dir);
  onTestFinished(() => repo.close());
  return repo;
}

export async function commitFiles(
  repo: Repository,
  files: Record<string, string | Uint8Array | undefined>,
  branch = 'main',
): Promise<Oid> {
  const base = await repo.readRef(`refs/heads/${branch}`);
  const draft = repo.draft();
  const entries = Object.entries(files);
  const changes = new Map(entries.map(([path, bytes]) => [path, bytes === undefined ? bytes : draft.addBlob(bytes)]));
  const oid = draft.addCommit({ parents: base ? [base] : [], base, changes, message: 'Edit', author });
  await draft.save();
  await repo.updateRef(`refs/heads/${branch}`, oid, base);
  return oid;
}

/** Adds `count` commits that each change one file. */
export async function commitMany(repo: Repository, count: number, label = 'version'): Promise<Oid[]> {
  const start = await repo.readRef(MAIN);
  const draft = repo.draft();
  const oids: Oid[] = [];
  for (let i = 0; i < count; i++) {
    const base = oids.at(-1) ?? start;
    const changes = new Map([['counter', draft.addBlob(`${label} ${i}`)]]);
    oids.push(draft.addCommit({ parents: base ? [base] : [], base, changes, message: `Commit ${i}`, author }));
  }
  await draft.save();
  await repo.updateRef(MAIN, oids.at(-1) ?? start, start);
  return oids;
}

export const git = (repo: { dir: string }, ...args: string[]) => runGit(repo.dir, args);

/** Throws if native Git finds any fault. Otherwise returns the empty string. */
export const fsck = (repo: { dir: string }) => git(repo, 'fsck', '--strict', '--full', '--no-dangling');

export const filesIn = (repo: Repository, folder: string) => readdirSync(join(repo.dir, folder));

/** Bytes that do not compress, the same on every run. */
export function noise(length: number, seed = 0): Buffer {
  return createCipheriv('aes-128-ctr', Buffer.alloc(16, seed), Buffer.alloc(16)).update(Buffer.alloc(length));
}

/** Versions of one page differ in one line, so Git stores them as deltas. */
export function page(version: number | string): string {
  return `${noise(2000).toString('hex').replace(/.{80}/g, '$&\n')}version ${version}\n`;
}

export function pages(count: number): Record<string, string> {
  return Object.fromEntries(Array.from({ length: count }, (_, i) => [`pages/${i}.json`, `{"page": ${i}}\n`]));
}
