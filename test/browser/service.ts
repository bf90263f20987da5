import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import path from 'node:path';
import { onTestFinished } from 'vitest';
import type { TestGalley } from '../harness/galley.ts';

const EXECUTABLE = path.resolve(import.meta.dirname, '../../dist/galley.js');

export interface Service {
  url: string;
  /** An administrator's. */
  token: string;
  log(): string;
}

/** Runs the built service on an installation's data until the present test ends. */
export async function serve({ dataFolder }: TestGalley): Promise<Service> {
  const token = randomBytes(24).toString('base64url');
  const env = {
    ...process.env,
    GALLEY_DATA: dataFolder,
    GALLEY_TOKEN: token,
    GALLEY_LOG_LEVEL: 'info',
    DATABASE_URL: '',
  };
  const child = spawn(process.execPath, [EXECUTABLE, 'serve', '--port', '0', '--json'], { env });
  const exited = once(child, 'exit');
  onTestFinished(async () => {
    child.kill();
    await exited;
  });
  let log = '';
  child.stderr.on('data', (chunk) => {
    log += chunk;
  });
  const [announcement] = await Promise.race([once(child.stdout, 'data'), exited]);
  if (!Buffer.isBuffer(announcement)) throw new Error(`The service did not start: ${log}`);
  return { url: JSON.parse(String(announcement)).url, token, log: () => log };
}
