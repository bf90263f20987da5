import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import pg from 'pg';
import type { TestProject } from 'vitest/node';
import { createScratch } from './scratch.ts';

const VERSIONS = '/usr/lib/postgresql';

/** A throwaway PostgreSQL on a socket of its own, for as long as the project's tests run. */
export default async function startCluster(project: TestProject): Promise<() => Promise<void>> {
  const [version] = (existsSync(VERSIONS) ? readdirSync(VERSIONS) : [])
    .filter((name) => existsSync(join(VERSIONS, name, 'bin/initdb')))
    .sort((a, b) => Number(b) - Number(a));
  if (!version) throw new Error('These tests need PostgreSQL. Install it:\n  apt-get install postgresql');
  const scratch = await createScratch();
  const { folder } = scratch;

  // PostgreSQL refuses to run as root.
  const isRoot = process.getuid?.() === 0;
  if (isRoot) execFileSync('chown', ['postgres', folder]);
  const program = (name: string, ...args: string[]) => {
    const asUser = isRoot ? ['setpriv', '--reuid=postgres', '--regid=postgres', '--clear-groups'] : [];
    const [command = '', ...rest] = [...asUser, join(VERSIONS, version, 'bin', name), '-D', join(folder, 'data')];
    return { command, args: [...rest, ...args] };
  };
  const init = program('initdb', '--username=postgres', '--auth=trust', '--encoding=UTF8', '--locale=C', '--no-sync');
  await scratch.run(init.command, init.args);
  const settings = ['listen_addresses=', 'fsync=off', 'full_page_writes=off', 'shared_buffers=32MB'];
  // Memory that is mapped from files goes with the folder, even after a kill.
  settings.push('dynamic_shared_memory_type=mmap', 'max_connections=300');
  await scratch.start({
    ...program('postgres', '-k', folder, ...settings.flatMap((setting) => ['-c', setting])),
    ready: /ready to accept connections/,
  });

  const connectionString = `postgres://postgres@/postgres?host=${encodeURIComponent(folder)}`;
  const client = new pg.Client({ connectionString });
  await client.connect();
  // Galley gets no more than a hosted database would give it.
  await client.query('create role galley login').finally(() => client.end());
  project.provide('postgresUrl', connectionString);
  return () => scratch.remove();
}
