import { randomBytes } from 'node:crypto';
import { readFile, rm, writeFile } from 'node:fs/promises';
import { get, type IncomingMessage } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import type { SiteFolder } from './site-folder.ts';

export interface PhpJob {
  code: string;
  input?: unknown;
  /** Loads WordPress as its installer does, before there are tables or an administrator. */
  installing?: boolean;
}

/**
 * The job and its result travel as files, and the request carries only the job's random name. So the endpoint runs
 * nothing that a caller sends, no body limit applies, and a plugin that prints cannot spoil the result.
 */
export async function runPhpJob<T>(url: string, folder: SiteFolder, job: PhpJob): Promise<T> {
  const name = randomBytes(16).toString('hex');
  const jobFile = join(folder.harness, 'jobs', `${name}.json`);
  const resultFile = join(folder.harness, 'jobs', `${name}.result.json`);
  await writeFile(jobFile, JSON.stringify(job));
  try {
    // Unlike fetch, node:http waits as long as a large job takes.
    const response = await new Promise<IncomingMessage>((resolve, reject) => {
      get(`${url}/run-job.php?job=${name}`, { agent: false }, resolve).on('error', (cause) => {
        reject(new Error(`PHP at ${url} crashed or has been stopped.`, { cause }));
      });
    });
    const printed = await text(response);
    const result: { value: T; error?: string } = await readFile(resultFile, 'utf8').then(JSON.parse, () => ({
      error: `The job left no result (HTTP ${response.statusCode}).`,
    }));
    if (result.error !== undefined) throw new Error(`PHP: ${result.error}\n${printed.slice(-2_000)}`.trim());
    return result.value;
  } finally {
    await Promise.all([rm(jobFile, { force: true }), rm(resultFile, { force: true })]);
  }
}
