import { GalleyError } from '@galley/errors';
import Sqlite from 'better-sqlite3';
import { type Generated, Kysely, Migrator, SqliteDialect } from 'kysely';
import { migrations } from '../../../../migrations/index.ts';

/** Columns that hold JSON are strings here; the module that owns a table parses them. */
interface Tables {
  repos: { name: string; remote: string | null; remote_token: string | null; remote_heads: string | null };
  sites: { name: string; repo: string; settings: string; password: string };
  operations: {
    id: Generated<number>;
    type: string;
    repo: string;
    site: string | null;
    actor: string;
    input: string;
    state: string;
    owner: string;
    cancel_requested_at: string | null;
    progress: string | null;
    result: string | null;
    error: string | null;
    created_at: string;
    started_at: string | null;
    finished_at: string | null;
  };
  merges: { id: Generated<number>; repo: string; branch: string; request: string };
  conflicts: {
    id: Generated<number>;
    merge_id: number;
    signature: string;
    conflict: string;
    versions: string;
    resolution: string | null;
  };
  restore_points: {
    id: Generated<number>;
    site: string;
    repo: string;
    commit_id: string;
    entries: string;
    created_at: string;
    finished_at: string | null;
  };
}

export type Database = Kysely<Tables>;

export async function openDatabase(file: string): Promise<Database> {
  const sqlite = new Sqlite(file, { timeout: 15_000 });
  sqlite.pragma('journal_mode = WAL');
  sqlite.pragma('foreign_keys = ON');
  const db = new Kysely<Tables>({ dialect: new SqliteDialect({ database: sqlite }) });

  // Kysely runs SQLite's migrations outside a transaction; this one makes them atomic and keeps other processes out.
  sqlite.exec('BEGIN IMMEDIATE');
  const { error } = await new Migrator({ db, provider: { getMigrations: async () => migrations } }).migrateToLatest();
  sqlite.exec(error ? 'ROLLBACK' : 'COMMIT');
  if (!error) return db;
  await db.destroy();
  if (!/corrupted migrations/.test(String(error))) throw error;
  throw new GalleyError({
    code: 'newer_data',
    message: `${file} was written by a newer Galley.`,
    hint: 'Update Galley.',
  });
}

export const parsed = <T>(json: string | null): T | undefined => (json === null ? undefined : JSON.parse(json));
