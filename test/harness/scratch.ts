import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, realpath } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export interface Daemon {
  command: string;
  args: string[];
  env?: Record<string, string>;
  /** What the program prints once it takes requests. */
  ready: RegExp;
}

/** A temporary folder and the programs that work in it. Neither outlives this process. */
export interface Scratch {
  folder: string;
  start(daemon: Daemon): Promise<RegExpMatchArray>;
  run(command: string, args: string[], cwd?: string): Promise<void>;
  remove(): Promise<void>;
}

const START_TIMEOUT_MS = 300_000;
const KEPT_OUTPUT = 8_000;

export async function createScratch(parent = tmpdir()): Promise<Scratch> {
  const folder = await realpath(await mkdtemp(join(parent, 'galley-host-')));
  const reaper = spawn(process.execPath, [fileURLToPath(new URL('reaper.mjs', import.meta.url)), folder], {
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  const exits: Promise<unknown>[] = [once(reaper, 'exit')];

  function launch(command: string, args: string[], env?: Record<string, string>, cwd = folder) {
    if (reaper.stdin.writableEnded) throw new Error('This test host has been stopped.');
    // A process group of its own lets the reaper reach the workers that the program forks.
    const child = spawn(command, args, {
      cwd,
      detached: true,
      env: { ...process.env, TMPDIR: folder, ...env },
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    let output = '';
    const keep = (chunk: unknown) => {
      output = `${output}${chunk}`.slice(-KEPT_OUTPUT);
    };
    child.on('error', keep);
    child.stdout.on('data', keep);
    child.stderr.on('data', keep);
    if (child.pid) reaper.stdin.write(`started ${child.pid}\n`);
    const exit = new Promise<number | null>((resolve) => {
      child.on('close', (code) => {
        if (child.pid && !reaper.stdin.writableEnded) reaper.stdin.write(`ended ${child.pid}\n`);
        resolve(code);
      });
    });
    exits.push(exit);
    const failure = (what: string) => new Error(`${basename(command)} ${what}:\n${output}`);
    return { child, exit, failure, output: () => output };
  }

  return {
    folder,
    async start({ command, args, env, ready }) {
      const { child, exit, failure, output } = launch(command, args, env);
      return new Promise((resolve, reject) => {
        const timer = setTimeout(() => reject(failure('did not start in time')), START_TIMEOUT_MS).unref();
        const check = () => {
          const match = output().match(ready);
          if (!match) return;
          clearTimeout(timer);
          child.stdout.off('data', check);
          child.stderr.off('data', check);
          resolve(match);
        };
        child.stdout.on('data', check);
        child.stderr.on('data', check);
        exit.then(() => reject(failure('ended before it was ready')));
      });
    },
    async run(command, args, cwd) {
      const { exit, failure } = launch(command, args, {}, cwd);
      if ((await exit) !== 0) throw failure('failed');
    },
    async remove() {
      reaper.stdin.end();
      await Promise.all(exits);
    },
  };
}
