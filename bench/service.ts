import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { pluginArchive } from '@galley/sync';
import type { TestRemote } from '../test/harness/git-server.ts';
import type { TestSite } from '../test/harness/site.ts';

export const EXECUTABLE = join(import.meta.dirname, '../dist/galley.js');
const TOKEN = 'the-token-of-a-benchmark';

export type BenchService = Awaited<ReturnType<typeof startBenchService>>;

/** The built service in a process of its own, on a new data folder. */
export async function startBenchService() {
  const dataFolder = mkdtempSync(join(tmpdir(), 'galley-bench-'));
  const env = { PATH: process.env.PATH, GALLEY_DATA: dataFolder, GALLEY_TOKEN: TOKEN, GALLEY_STATUS_EVERY: 'off' };
  const child = spawn(process.execPath, [EXECUTABLE, 'serve', '--port', '0', '--json'], {
    env: { ...env, GALLEY_LOG_LEVEL: 'error' },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(child, 'exit');
  const [started] = await Promise.race([once(child.stdout, 'data'), exited]);
  const { url } = JSON.parse(String(started));

  async function request(method: string, route: string, body?: object) {
    const headers = { authorization: `Bearer ${TOKEN}`, 'content-type': 'application/json', prefer: 'wait=60' };
    const response = await fetch(`${url}/api/v1${route}`, { method, headers, body: body && JSON.stringify(body) });
    if (!response.ok) throw new Error(`${route}: ${await response.text()}`);
    return response.json();
  }

  return {
    env,
    request,
    repoFolder: (repo = 'default') => join(dataFolder, 'repos', `${repo}.git`),

    /** Runs an operation to its end, and returns its result. */
    async operate(route: string, body: object = {}) {
      let operation = await request('POST', route, body);
      while (['queued', 'running'].includes(operation.state)) {
        await new Promise((resolve) => setTimeout(resolve, 200));
        operation = await request('GET', `/operations/${operation.id}`);
      }
      if (operation.state !== 'succeeded') throw new Error(`${route}: ${JSON.stringify(operation.error)}`);
      return operation.result;
    },

    async connect(site: TestSite, settings: object = {}) {
      await site.installPlugin(pluginArchive());
      const { name, url, user, password } = site;
      await request('POST', '/sites', { name, url, user, password, ...settings });
    },

    setRemote: ({ url, token }: TestRemote, repo = 'default') =>
      request('PUT', `/repos/${repo}/remote`, { url, token, checkEvery: null }),

    /** The most that the process has had in memory at once. Linux only. */
    peakMiB: () => Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))?.[1]) >> 10,

    async stop() {
      child.kill();
      await exited;
      rmSync(dataFolder, { recursive: true, force: true });
    },
  };
}

export async function secondsOf(step: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await step();
  return (performance.now() - start) / 1000;
}

export const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1] ?? Number.NaN;

/** Prints a benchmark's figures if its module is the program, with the program's one argument as its size. */
export async function printIfMain(url: string, measure: (size?: number) => Promise<object>): Promise<void> {
  if (process.argv[1] !== fileURLToPath(url)) return;
  const figures = await measure(process.argv[2] ? Number(process.argv[2]) : undefined);
  const rounded = (_: string, value: unknown) => (typeof value === 'number' ? Number(value.toFixed(3)) : value);
  console.table(JSON.parse(JSON.stringify(figures, rounded)));
}
