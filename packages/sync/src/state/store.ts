import { randomUUID } from 'node:crypto';
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { GalleyError } from '@galley/errors';
import { isUnused } from './copy.ts';
import type { Database } from './database.ts';
import { openPostgres, type Postgres } from './postgres.ts';
import { openSqlite, SQLITE_FILE } from './sqlite.ts';

/** Says that a data folder's state is in PostgreSQL, in the database that has the same ID. */
const MARKER = 'database-id';

export type StateStore = { engine: 'sqlite'; db: Database } | ({ engine: 'postgres' } & Postgres);

const mismatch = (message: string, hint: string) => new GalleyError({ code: 'database_mismatch', message, hint });
const otherFolder = (folder: string) =>
  mismatch(
    `The database of DATABASE_URL belongs with another data folder than ${folder}.`,
    'Give every process the same volume as GALLEY_DATA. For a new installation, name an empty database.',
  );
const idIn = (file: string) => (existsSync(file) ? readFileSync(file, 'utf8').trim() : undefined);

const usesPostgres = (folder: string): boolean => existsSync(path.join(folder, MARKER));

/** A database with the wrong folder would look like an installation that has lost its sites or its history. */
export async function openStore(folder: string, url: string | undefined): Promise<StateStore> {
  if (!url) {
    if (!usesPostgres(folder)) return { engine: 'sqlite', db: await openSqlite(path.join(folder, SQLITE_FILE)) };
    throw mismatch(
      `The state of ${folder} is in PostgreSQL, and DATABASE_URL is not set.`,
      'Set it as the service has it.',
    );
  }
  const postgres = await openPostgres(url);
  try {
    if (!(await isPaired(folder, postgres.db))) {
      await refuseUsedSqlite(folder);
      await pairWithDatabase(folder, postgres.db, async () => {});
    }
    return { engine: 'postgres', ...postgres };
  } catch (error) {
    await postgres.db.destroy();
    throw error;
  }
}

/** False if both are free, and an error if either belongs with another. */
export async function isPaired(folder: string, db: Database): Promise<boolean> {
  const marker = path.join(folder, MARKER);
  const id = (await db.selectFrom('data_folder').select('id').executeTakeFirst())?.id;
  // A process died between the two last steps of `pair`.
  if (id && id === idIn(`${marker}.new`)) renameSync(`${marker}.new`, marker);
  if (id === idIn(marker)) return id !== undefined;
  if (id) throw otherFolder(folder);
  const hint = 'Correct DATABASE_URL. If the database is lost, restore a backup into a new data folder.';
  throw mismatch(`The state of ${folder} is in another database than that of DATABASE_URL, which is empty.`, hint);
}

/** Fills an empty database and ties it to the folder, all or nothing. */
export async function pairWithDatabase(
  folder: string,
  db: Database,
  fill: (tx: Database) => Promise<void>,
): Promise<void> {
  const [marker, id] = [path.join(folder, MARKER), randomUUID()];
  writeFileSync(`${marker}.new`, `${id}\n`, { flush: true });
  await db.transaction().execute(async (tx) => {
    const claim = tx
      .insertInto('data_folder')
      .values({ only_row: 1, id })
      .onConflict((conflict) => conflict.doNothing());
    if (!(await claim.returning('id').executeTakeFirst())) throw otherFolder(folder);
    await fill(tx);
  });
  renameSync(`${marker}.new`, marker);
}

async function refuseUsedSqlite(folder: string): Promise<void> {
  const file = path.join(folder, SQLITE_FILE);
  if (!existsSync(file)) return;
  const db = await openSqlite(file);
  if (await isUnused(db).finally(() => db.destroy())) return;
  const hint = 'Run `galley database move` to take it to PostgreSQL, or unset DATABASE_URL.';
  throw mismatch(`DATABASE_URL is set, but the state of ${folder} is in SQLite.`, hint);
}
