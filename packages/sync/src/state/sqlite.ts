import { GalleyError } from '@galley/errors';
import Sqlite from 'better-sqlite3';
import { Kysely, SqliteDialect } from 'kysely';
import { type Database, migrate, type Tables } from './database.ts';

export const SQLITE_FILE = 'galley.db';

export async function openSqlite(file: string): Promise<Database> {
  const sqlite = new Sqlite(file, { timeout: 15_000 });
  const db = new Kysely<Tables>({ dialect: new SqliteDialect({ database: sqlite }) });
  try {
    sqlite.pragma('journal_mode = WAL');
    sqlite.pragma('foreign_keys = ON');
    // Kysely runs SQLite's migrations outside a transaction; this one makes them atomic and keeps other processes out.
    sqlite.exec('BEGIN IMMEDIATE');
    await migrate(db, 'sqlite', file);
    sqlite.exec('COMMIT');
    return db;
  } catch (error) {
    sqlite.close();
    if (!/^SQLITE_(CORRUPT|NOTADB)/.test(String((error as { code?: string }).code))) throw error;
    const hint = 'Restore a backup into a new data folder, with `galley backup restore`.';
    throw new GalleyError({ code: 'database_damaged', message: `${file} is damaged, or is not a database.`, hint });
  }
}

/** Folds the write-ahead log into the file. False if another connection has it open. */
export function sealSqlite(file: string): boolean {
  const sqlite = new Sqlite(file, { timeout: 0 });
  try {
    sqlite.pragma('journal_mode = DELETE');
    return true;
  } catch (error) {
    if ((error as { code?: string }).code === 'SQLITE_BUSY') return false;
    throw error;
  } finally {
    sqlite.close();
  }
}
