import { existsSync, readdirSync, renameSync, rmSync, statSync } from 'node:fs';
import path from 'node:path';
import { GalleyError } from '@galley/errors';
import { copyState } from '../state/copy.ts';
import { DEFAULT_REPO, type Installation, KEY_FILE } from '../state/installation.ts';
import { listRepos } from '../state/repos.ts';
import { listSites } from '../state/sites.ts';
import { openSqlite, SQLITE_FILE } from '../state/sqlite.ts';
import { badArchive, unpackFolder } from './archive.ts';
import { isNew, withStaging } from './backup.ts';
import { unreadableCredentials } from './checks.ts';

export interface Restored {
  dataFolder: string;
  sites: number;
  repos: number;
  /** Whether a stored credential cannot be read with the key that is there. */
  needsKey: boolean;
}

const isPartOfBackup = (name: string): boolean =>
  name === SQLITE_FILE || name === KEY_FILE || /^repos(\/[a-z0-9][a-z0-9._-]*\.git(\/.*)?)?$/.test(name);

/** Fills a new installation, on either database. The whole file is read and checked before anything is put in place. */
export async function restoreBackup(installation: Installation, given: string): Promise<Restored> {
  const [file, { folder, db, store }] = [path.resolve(given), installation];
  if (!statSync(file, { throwIfNoEntry: false })?.isFile()) {
    const hint = 'Give a file that `galley backup create` wrote.';
    throw new GalleyError({ code: 'no_such_file', kind: 'missing', message: `There is no file ${file}.`, hint });
  }
  await withStaging(installation, async (staging) => {
    await refuseUnlessNew(installation);
    await unpackFolder(file, staging, isPartOfBackup);
    for (const name of [SQLITE_FILE, 'repos']) {
      if (!existsSync(path.join(staging, name))) throw badArchive(file, `it has no ${name}`);
    }
    const saved = await openSqlite(path.join(staging, SQLITE_FILE));
    const putInPlace = (name: string) => renameSync(path.join(staging, name), path.join(folder, name));
    try {
      await refuseUnlessNew(installation);
      await db.transaction().execute(async (tx) => {
        await copyState(saved, tx, store.engine);
        if (existsSync(path.join(staging, KEY_FILE)) && !existsSync(path.join(folder, KEY_FILE))) putInPlace(KEY_FILE);
        rmSync(path.join(folder, 'repos', `${DEFAULT_REPO}.git`), { recursive: true });
        for (const name of readdirSync(path.join(staging, 'repos'))) putInPlace(path.join('repos', name));
      });
    } finally {
      await saved.destroy();
    }
  });
  const [sites, repos] = [await listSites(installation), await listRepos(installation)];
  const needsKey = (await unreadableCredentials(installation)).some(({ error }) => error.code === 'wrong_secret_key');
  return { dataFolder: folder, sites: sites.length, repos: repos.length, needsKey };
}

async function refuseUnlessNew(installation: Installation): Promise<void> {
  const { folder, presence, workers } = installation;
  if (presence.count() + workers.count() > 0) {
    const message = `Galley is running on ${folder}. Nothing was restored.`;
    throw new GalleyError({ code: 'data_in_use', message, hint: 'Stop the service and its workers, then try again.' });
  }
  if (await isNew(installation)) return;
  throw new GalleyError({
    code: 'data_not_empty',
    message: `${folder} has an installation already, and a restore never overwrites one. Nothing was restored.`,
    hint: 'Set GALLEY_DATA to a new folder, and DATABASE_URL, if you use it, to an empty database.',
  });
}
