import { randomUUID } from 'node:crypto';
import { inject } from 'vitest';

declare module 'vitest' {
  interface ProvidedContext {
    /** The cluster of the project `postgres`. */
    postgresUrl?: string;
  }
}

export async function runSql(text: string, connectionString = inject('postgresUrl')) {
  const { default: pg } = await import('pg');
  const client = new pg.Client({ connectionString });
  await client.connect();
  return (await client.query(text).finally(() => client.end())).rows;
}

/** The address of a new, empty database. Undefined where the tests run on SQLite. */
export async function createDatabase(): Promise<string | undefined> {
  const cluster = process.env.VITEST ? inject('postgresUrl') : undefined;
  if (!cluster) return undefined;
  const name = `test_${randomUUID().replaceAll('-', '')}`;
  await runSql(`create database ${name} owner galley`);
  return cluster.replace('postgres@/postgres', `galley@/${name}`);
}

export const nameOf = (url: string): string => /test_\w+/.exec(url)?.[0] as string;

export async function dropDatabase(url: string | undefined): Promise<void> {
  if (url) await runSql(`drop database ${nameOf(url)} with (force)`);
}
