import { existsSync, renameSync } from 'node:fs';
import path from 'node:path';
import { GalleyError } from '@galley/errors';
import { copyState } from '../state/copy.ts';
import { type InstallationOptions, withStartupLock } from '../state/installation.ts';
import { openPostgres } from '../state/postgres.ts';
import { openSqlite, SQLITE_FILE, sealSqlite } from '../state/sqlite.ts';
import { isPaired, pairWithDatabase } from '../state/store.ts';

export interface Moved {
  dataFolder: string;
  /** Null if the state was in that database already. */
  rows: number | null;
  /** Where the SQLite file is now. Nothing reads it. */
  oldFile: string | null;
}

/** Copies the state from SQLite to an empty PostgreSQL database, in one transaction. The repositories stay where they are. */
export async function moveToPostgres({ dataFolder, databaseUrl }: InstallationOptions): Promise<Moved> {
  if (!databaseUrl) {
    const hint = 'Set it to an empty PostgreSQL database, as in postgres://user:password@host/database.';
    throw new GalleyError({ code: 'invalid_setting', kind: 'usage', message: 'DATABASE_URL is not set.', hint });
  }
  const folder = path.resolve(dataFolder);
  const file = path.join(folder, SQLITE_FILE);
  return withStartupLock(folder, async () => {
    const { db } = await openPostgres(databaseUrl);
    try {
      if (await isPaired(folder, db)) return { dataFolder: folder, rows: null, oldFile: null };
      refuseUnlessIdle(file);
      const sqlite = await openSqlite(file);
      let rows = 0;
      await pairWithDatabase(folder, db, async (tx) => {
        rows = await copyState(sqlite, tx, 'postgres');
      }).finally(() => sqlite.destroy());
      renameSync(file, `${file}.moved`);
      return { dataFolder: folder, rows, oldFile: `${file}.moved` };
    } finally {
      await db.destroy();
    }
  });
}

function refuseUnlessIdle(file: string): void {
  if (!existsSync(file)) {
    const hint = 'Check GALLEY_DATA. A new installation needs no move: just start it with DATABASE_URL.';
    throw new GalleyError({ code: 'nothing_to_move', message: `There is no ${file}.`, hint });
  }
  if (sealSqlite(file)) return;
  const message = `Another process is using ${file}. Nothing was moved.`;
  throw new GalleyError({ code: 'data_in_use', message, hint: 'Stop the service and its workers, then try again.' });
}
