import { existsSync, rmSync, statfsSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { cli, GalleyError, type Guidance, guidance } from '@galley/errors';
import { sql } from 'kysely';
import { counted, listOf } from '../messages/wording.ts';
import { type Installation, KEY_FILE } from '../state/installation.ts';
import { tryLock } from '../state/lock.ts';
import { NOBODY, unfinishedOperations } from '../state/operations.ts';
import { listSchedules } from '../state/schedules.ts';

const LOW_SPACE_BYTES = 2 ** 30;

/** A check returns what it saw. With a hint that is a warning, and a failure is thrown. */
export type CheckResult = { message: string; hint?: string | Guidance };

const failure = (code: string, message: string, hint: string | Guidance) => new GalleyError({ code, message, hint });

export function checkFolder(installation: Installation): CheckResult {
  const { folder } = installation;
  const probe = installation.lockFile(`probe-${crypto.randomUUID()}`);
  try {
    writeFileSync(probe, 'probe', { flush: true });
    writeFileSync(probe, '');
    tryLock(probe)?.();
  } finally {
    rmSync(probe, { force: true });
  }
  const { bavail, bsize } = statfsSync(folder);
  const message = `${folder} can be written and locked, and has ${((bavail * bsize) / 2 ** 30).toFixed(1)} GiB free.`;
  return bavail * bsize < LOW_SPACE_BYTES
    ? { message, hint: 'Make room. A commit or a fetch may not fit.' }
    : { message };
}

export async function checkDatabase({ db, store }: Installation): Promise<CheckResult> {
  if (store.engine === 'postgres') {
    const { rows } = await sql<{ server_version: string }>`show server_version`.execute(db);
    return {
      message: `PostgreSQL ${rows[0]?.server_version.split(' ')[0]} answers, and belongs with this data folder.`,
    };
  }
  const verdict = await sql<{ quick_check: string }>`pragma quick_check(1)`.execute(db).then(
    ({ rows }) => rows[0]?.quick_check,
    (error: Error) => error.message,
  );
  if (verdict === 'ok') return { message: 'SQLite finds its file sound.' };
  throw failure(
    'database_damaged',
    `SQLite finds its file damaged: ${verdict}`,
    'Restore a backup into a new data folder.',
  );
}

export async function unreadableCredentials({
  db,
  secrets,
}: Installation): Promise<{ name: string; error: GalleyError }[]> {
  const repos = await db.selectFrom('repos').selectAll().execute();
  const stored = [
    ...(await db.selectFrom('sites').selectAll().execute()).map((row) => [`the password of ${row.name}`, row.password]),
    ...repos.map((row) => [`the token of ${row.name}`, row.remote_token]),
    ...repos.map((row) => [`the webhook secret of ${row.name}`, row.webhook_secret]),
    ...(await db.selectFrom('automations').selectAll().execute()).map((row) => [
      `the notification address of ${row.site}`,
      row.notify_url,
    ]),
  ] as [string, string | null][];
  return stored.flatMap(([name, sealed]) => {
    try {
      if (sealed) secrets.open(sealed);
      return [];
    } catch (error) {
      return [{ name, error: GalleyError.from(error) }];
    }
  });
}

export async function checkCredentials(installation: Installation): Promise<CheckResult> {
  const unreadable = await unreadableCredentials(installation);
  const first = unreadable[0]?.error;
  if (first)
    throw failure(
      first.code,
      `Galley cannot read ${listOf(
        unreadable.map(({ name }) => name),
        5,
      )}. ${first.message}`,
      first.guidance,
    );
  const key = path.join(installation.folder, KEY_FILE);
  const isExposed = process.platform !== 'win32' && existsSync(key) && (statSync(key).mode & 0o077) !== 0;
  if (isExposed) return { message: `${key} is open to other users.`, hint: 'Give it the mode 600.' };
  return { message: 'All that are stored can be read.' };
}

export async function checkWorkers({ db, workers }: Installation): Promise<CheckResult> {
  const count = workers.count();
  if (count > 0) return { message: `${counted(count, 'worker')} running.` };
  const queued = (await unfinishedOperations(db)).filter(({ owner }) => owner === NOBODY).length;
  const automations = (await listSchedules(db)).filter(({ kind }) => kind === 'commit' || kind === 'apply').length;
  if (queued + automations === 0) return { message: 'None is running, and nothing waits for one.' };
  return {
    message: `None is running, so ${counted(queued, 'queued operation')} and ${counted(automations, 'automation')} wait.`,
    hint: guidance({
      advice: 'Ask whoever runs Galley to start a worker.',
      hint: 'Start `galley serve` or `galley worker`.',
    }),
  };
}

export async function checkSchedules({ db }: Installation): Promise<CheckResult> {
  const failing = (await listSchedules(db)).filter(({ error }) => error !== null);
  if (failing.length === 0) return { message: 'None failed at its last run.' };
  const names = failing.map(({ kind, target }) => (target ? `${kind} of ${target}` : kind));
  return {
    message: `These failed at their last run: ${listOf(names, 5)}.`,
    hint: guidance({
      advice: 'Settings, Schedules shows why for those of a site.',
      hint: '`galley schedules` shows why.',
    }),
  };
}

/** Reads every commit, and every file of each ref's newest commit. */
export async function checkRepository(installation: Installation, name: string): Promise<CheckResult> {
  const repository = await installation.openRepository(name);
  try {
    const heads = [...new Set((await repository.listRefs('refs/')).values())];
    const [commits, blobs] = [[...repository.history(heads)].length, new Set<string>()];
    for (const head of heads) for (const blob of repository.listFiles(head).values()) blobs.add(blob);
    for (const blob of blobs) {
      repository.readBlob(blob);
      await setImmediate();
    }
    const stopped = await installation.db.selectFrom('merges').select('branch').where('repo', '=', name).execute();
    if (stopped.length === 0)
      return { message: `${counted(commits, 'commit')} and ${counted(blobs.size, 'file')} can be read.` };
    const branches = stopped.map(({ branch }) => branch);
    return {
      message: `A merge on ${listOf(branches)} waits for its conflicts to be resolved.`,
      hint: guidance({
        advice: 'Resolve them, or abort the merge.',
        hint: cli`Run ${{ action: 'resolve_conflicts', repo: name, branch: branches[0] }}.`,
      }),
    };
  } finally {
    repository.close();
  }
}
