import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { expect, onTestFinished } from 'vitest';
import type { TestGalley } from './galley.ts';
import { clientOf, eventually, OWN_TOKEN } from './test-service.ts';

const EXECUTABLE = path.resolve(import.meta.dirname, '../../dist/galley.js');

/** The built CLI as a process that stays, for at most one test. Resolves once it has printed that it is ready. */
export async function startProcess(local: TestGalley, args: string[], env: Record<string, string> = {}) {
  const child = spawn(process.execPath, [EXECUTABLE, ...args, '--json'], {
    env: { ...process.env, ...local.environment, GALLEY_TOKEN: OWN_TOKEN, ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'] as const) {
    child[stream].on('data', (chunk) => {
      output[stream] += chunk;
    });
  }
  const exit = once(child, 'close').then(([code]) => code as number | null);
  const end = (signal: NodeJS.Signals) => {
    child.kill(signal);
    return exit;
  };
  onTestFinished(async () => void (await end('SIGKILL')));
  await eventually(() => expect(output.stdout, output.stderr).toMatch(/\n}\n$/));
  const printed = JSON.parse(output.stdout);
  if (printed.error) throw new Error(printed.error.message);
  return { printed, output, end };
}

export async function startServe(local: TestGalley, args: string[] = [], env: Record<string, string> = {}) {
  const started = await startProcess(local, ['serve', '--port', '0', ...args], env);
  return { ...started, url: started.printed.url as string, api: clientOf(started.printed.url) };
}
