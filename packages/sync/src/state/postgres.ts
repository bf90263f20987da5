import { GalleyError } from '@galley/errors';
import { Kysely, PostgresDialect, type PostgresPoolClient } from 'kysely';
import type { Pool } from 'pg';
import { type Database, migrate, type Tables } from './database.ts';

/** A schema of its own keeps Galley's tables apart from another application's. */
export const SCHEMA = 'galley';
const POOL_SIZE = 5;
const CONNECT_TIMEOUT_MS = 30_000;

export interface Postgres {
  db: Database;
  pool: Pool;
}

export async function openPostgres(url: string): Promise<Postgres> {
  const pool = await poolFor(url);
  const dialect = new PostgresDialect({ pool: { connect: () => connect(pool), end: () => pool.end() } });
  const db = new Kysely<Tables>({ dialect }).withSchema(SCHEMA);
  try {
    await migrate(db, 'postgres', 'The database of DATABASE_URL', SCHEMA);
    return { db, pool };
  } catch (error) {
    await pool.end();
    if (error instanceof GalleyError) throw error;
    const message = `Galley cannot set up its tables in PostgreSQL: ${(error as Error).message}.`;
    const hint = 'The user of DATABASE_URL must own the database, or have CREATE on it.';
    throw new GalleyError({ code: 'database_refused', message, hint });
  }
}

async function poolFor(connectionString: string): Promise<Pool> {
  if (!/^postgres(ql)?:\/\//.test(connectionString)) {
    throw new GalleyError({
      code: 'invalid_setting',
      kind: 'usage',
      message: 'DATABASE_URL is not the address of a PostgreSQL database.',
      hint: "Write it as postgres://user:password@host/database. If it is another application's, unset it for Galley.",
    });
  }
  const { default: pg } = await import('pg');
  const types = new pg.TypeOverrides();
  types.setTypeParser(pg.types.builtins.INT8, Number);
  const pool = new pg.Pool({
    connectionString,
    types,
    application_name: 'galley',
    max: POOL_SIZE,
    keepAlive: true,
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
  });
  // A connection that breaks fails its query and is replaced. Unheard, these events would end the process.
  return pool.on('error', () => {}).on('connect', (client) => client.on('error', () => {}));
}

async function connect(pool: Pool): Promise<PostgresPoolClient> {
  const client = await (async () => pool.connect())().catch((error: NodeJS.ErrnoException) => {
    throw new GalleyError({
      code: 'database_unreachable',
      message: `Galley cannot connect to PostgreSQL: ${error.message || error.code}.`,
      hint: 'Check that the server is running, and check DATABASE_URL, whose password must be percent-encoded.',
    });
  });
  // PostgreSQL has no text with a NUL in it, and a name in a URL or a site's error message may have one.
  const storable = (value: unknown) => (typeof value === 'string' ? value.replaceAll('\0', '\uFFFD') : value);
  const query = (text: string, values: readonly unknown[]) => client.query(text, values.map(storable));
  return { query, release: () => client.release() } as unknown as PostgresPoolClient;
}
