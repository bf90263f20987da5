import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import type { Random } from '../../../bench/merge/random.ts';
import { runGit, type TestRemote } from '../../harness/git-server.ts';
import { changeOf, type Oracle, show } from './oracle.ts';
import { ask, headOf, marksAt } from './reading.ts';

/** Works on main with native Git alone. Whatever she pushes is meant, so the oracle takes it as it is. */
export class Developer {
  readonly #dir = mkdtempSync(join(tmpdir(), 'galley-developer-'));
  /** The commit that filled the repository, which nobody would revert. */
  readonly #start: string;

  constructor(
    private readonly remote: TestRemote,
    private readonly oracle: Oracle,
    private readonly random: Random,
  ) {
    onTestFinished(() => rmSync(this.#dir, { recursive: true, force: true }));
    this.#git('clone', remote.dir, '.');
    this.#start = this.#git('rev-parse', 'HEAD');
  }

  #git(...args: string[]): string {
    return runGit(this.#dir, args);
  }

  /** She gives up where Git finds a conflict, or where there is nothing to commit. */
  #push(kind: string, change: () => string | undefined): boolean {
    this.#git('fetch');
    this.#git('reset', '--hard', 'origin/main');
    const marks = () => marksAt(this.#dir, headOf(join(this.#dir, '.git'), 'refs/heads/main'));
    const before = marks();
    const message = change();
    if (message === undefined || this.#git('status', '--porcelain') === '') return false;
    this.#git('commit', '--all', '--message', message);
    this.#git('push', 'origin', 'main');
    this.oracle.count(kind);
    this.oracle.tell(`developer: ${message.split('\n')[0]}${show(changeOf(before, marks()))}`);
    this.oracle.acceptDoubles(marks());
    return true;
  }

  #merges(...args: string[]): boolean {
    try {
      this.#git(...args);
      return true;
    } catch (error) {
      if (this.#git('ls-files', '--unmerged') === '') throw error;
      return false;
    }
  }

  #pickPage(): string | undefined {
    return this.random.pick(ask(this.#dir, 'ls-files', 'wordpress/pages'));
  }

  move(number: number): void {
    this.#push('git mv', () => {
      const [from, to] = [this.#pickPage(), `wordpress/pages/moved-${number}.json`];
      return from && `${this.#git('mv', from, to)}Move ${from} to ${to}`;
    });
  }

  edit(number: number): void {
    this.#push('hand edit', () => {
      const path = this.#pickPage();
      if (!path) return undefined;
      const file = join(this.#dir, path);
      writeFileSync(file, readFileSync(file, 'utf8').replace('</p>', ` mark${number}</p>`));
      return `Edit ${path}`;
    });
  }

  revert(): void {
    this.#push('git revert', () => {
      const commit = this.random.pick(
        ask(this.#dir, 'rev-list', '--topo-order', '--no-merges', '-3', `${this.#start}..`),
      );
      if (!commit || !this.#merges('revert', '--no-commit', commit)) return undefined;
      return `Revert "${this.#git('log', '-1', '--format=%s', commit)}"\n\nThis reverts commit ${commit}.`;
    });
  }

  squash(branch: string): boolean {
    if (!headOf(this.remote.dir, `refs/heads/${branch}`)) return false;
    return this.#push('squash merge', () =>
      this.#merges('merge', '--squash', `origin/${branch}`) ? `Squash ${branch}` : undefined,
    );
  }
}
