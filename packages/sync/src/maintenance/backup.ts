import { copyFileSync, existsSync, linkSync, mkdirSync, readdirSync, renameSync, rmSync, statSync } from 'node:fs';
import path from 'node:path';
import { GalleyError } from '@galley/errors';
import { interrupted } from '../operations/runner.ts';
import { copyState, isUnused } from '../state/copy.ts';
import { DEFAULT_REPO, type Installation, KEY_FILE } from '../state/installation.ts';
import { lock, lockAll } from '../state/lock.ts';
import { finishOperation, unfinishedOperations } from '../state/operations.ts';
import { listRepos } from '../state/repos.ts';
import { openSqlite, SQLITE_FILE } from '../state/sqlite.ts';
import { packFolder } from './archive.ts';

/** A repository's half-written files, and its cache. */
const TRANSIENT = ['galley-tmp', 'galley-commits'];

export interface Backup {
  file: string;
  bytes: number;
  repos: number;
  hasKey: boolean;
}

/** Whether it has nothing but what a start puts there. */
export async function isNew(installation: Installation): Promise<boolean> {
  const repository = await installation.openRepository(DEFAULT_REPO);
  const refs = await repository.listRefs('refs/').finally(() => repository.close());
  const hasOneRepo = readdirSync(path.join(installation.folder, 'repos')).length === 1;
  return refs.size === 0 && hasOneRepo && (await isUnused(installation.db));
}

/** Gives `work` an empty folder on the data folder's disk. What a killed backup or restore left there goes first. */
export async function withStaging<Result>(
  installation: Installation,
  task: (staging: string) => Promise<Result>,
): Promise<Result> {
  const staging = path.join(installation.folder, 'backup.tmp');
  const clear = () => rmSync(staging, { recursive: true, force: true });
  const release = await lock(installation.lockFile('backup'));
  try {
    clear();
    mkdirSync(staging, { mode: 0o700 });
    return await task(staging).finally(clear);
  } finally {
    release();
  }
}

/** Writes a data folder as it would be on SQLite, whichever database is in use, while the service goes on running. */
export async function createBackup(
  installation: Installation,
  given: string,
  { withKey = false } = {},
): Promise<Backup> {
  const file = path.resolve(given);
  return withStaging(installation, async (staging) => {
    refuseTarget(file);
    if (await isNew(installation)) {
      const message = `${installation.folder} has nothing to back up.`;
      throw new GalleyError({ code: 'nothing_to_back_up', message, hint: 'Set GALLEY_DATA as the service has it.' });
    }
    const repos = await snapshot(installation, staging);
    const key = path.join(installation.folder, KEY_FILE);
    const hasKey = withKey && existsSync(key);
    if (hasKey) copyFileSync(key, path.join(staging, KEY_FILE));
    const partial = `${file}.partial`;
    try {
      rmSync(partial, { force: true });
      await packFolder(staging, partial);
      renameSync(partial, file);
    } finally {
      rmSync(partial, { force: true });
    }
    return { file, bytes: statSync(file).size, repos, hasKey };
  });
}

function refuseTarget(file: string): void {
  const refuse = (code: string, message: string) =>
    new GalleyError({
      code,
      message,
      hint: 'Name a new file, as in galley-2025-03-01.tar.gz, in a folder that exists.',
    });
  if (existsSync(file)) throw refuse('file_exists', `${file} exists already.`);
  if (!existsSync(path.dirname(file))) throw refuse('no_such_folder', `There is no folder ${path.dirname(file)}.`);
}

/** Holds the turn of every repository, but only for as long as it takes to copy the rows and to link the files. */
async function snapshot(installation: Installation, staging: string): Promise<number> {
  const names = (await listRepos(installation)).map(({ name }) => name);
  const release = await lockAll(names.map((name) => installation.lockFile(`repo-${name}`)));
  try {
    await saveState(installation, path.join(staging, SQLITE_FILE));
    for (const folder of names.map((name) => path.join('repos', `${name}.git`))) {
      linkTree(path.join(installation.folder, folder), path.join(staging, folder), TRANSIENT);
    }
    return names.length;
  } finally {
    release();
  }
}

async function saveState({ db, store }: Installation, file: string): Promise<void> {
  const copy = await openSqlite(file);
  try {
    const reading =
      store.engine === 'postgres' ? db.transaction().setIsolationLevel('repeatable read') : db.transaction();
    await copy.transaction().execute(async (to) => {
      await reading.execute((from) => copyState(from, to, 'sqlite'));
      // A restore must not start what was queued long before, nor sign a browser back in.
      const error = interrupted('This operation had not run when the backup was made.');
      for (const { id, owner } of await unfinishedOperations(to)) await finishOperation(to, id, { error }, owner);
      for (const table of ['sessions', 'sign_in_codes'] as const) await to.deleteFrom(table).execute();
    });
  } finally {
    await copy.destroy();
  }
}

/** Git replaces its files and never rewrites them, so a hard link keeps one as it is now. */
function linkTree(from: string, to: string, leftOut: string[] = []): void {
  mkdirSync(to, { recursive: true });
  for (const name of readdirSync(from).filter((name) => !leftOut.includes(name) && !name.endsWith('.lock'))) {
    const [source, target] = [path.join(from, name), path.join(to, name)];
    if (statSync(source).isDirectory()) linkTree(source, target);
    else {
      try {
        linkSync(source, target);
      } catch {
        copyFileSync(source, target);
      }
    }
  }
}
