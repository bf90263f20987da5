import { existsSync, renameSync } from 'node:fs';
import path from 'node:path';
import { createBackup, Galley, type InstallationOptions, moveToPostgres, restoreBackup } from '@galley/sync';
import { describe, expect, it, onTestFinished } from 'vitest';
import { repo } from '../../packages/sync/src/branch/branches.fixture.ts';
import { everything, livedIn, temporaryFolder } from '../../packages/sync/src/maintenance/upkeep.fixture.ts';
import { TestGalley } from '../harness/galley.ts';
import { createDatabase, nameOf, runSql } from '../harness/postgres.ts';
import { emptyRemote, eventually, serve } from '../harness/test-service.ts';

async function open(options: InstallationOptions) {
  const galley = await Galley.open(options);
  let closed: Promise<void> | undefined;
  const close = () => {
    closed ??= galley.close();
    return closed;
  };
  onTestFinished(close);
  const call: TestGalley['call'] = (name, input) => galley.call(name, input, { actor: { name: 'Test', email: '' } });
  return { call, close, installation: galley.installation };
}

/** Comes by way of a backup, which so is shown to go from PostgreSQL to SQLite. */
async function onSqlite() {
  const { galley } = await livedIn();
  const [dataFolder, file] = [temporaryFolder(), path.join(temporaryFolder(), 'backup.tar.gz')];
  await createBackup(galley.galley.installation, file, { withKey: true });
  const sqlite = await open({ dataFolder });
  await restoreBackup(sqlite.installation, file);
  const seen = await everything(sqlite);
  expect(seen).toEqual(await everything(galley));
  return { sqlite, seen, options: { dataFolder, databaseUrl: await createDatabase() } };
}

describe('a move from SQLite', () => {
  it('is asked for, waits for the service to stop, and keeps everything', async () => {
    const { sqlite, seen, options } = await onSqlite();
    await expect(Galley.open(options)).rejects.toMatchObject({ hint: expect.stringContaining('galley database move') });
    await expect(moveToPostgres(options)).rejects.toMatchObject({ code: 'data_in_use' });
    await sqlite.close();
    expect(existsSync((await moveToPostgres(options)).oldFile as string)).toBe(true);
    expect((await moveToPostgres(options)).rows).toBeNull();

    const moved = await open(options);
    expect(await everything(moved)).toEqual(seen);
    await moved.call('fetch', repo);
    expect((await moved.call('createToken', { name: 'next', role: 'viewer' })).id).toBe(2);
  });

  it('leaves SQLite in use if it fails half way', async () => {
    const { sqlite, seen, options } = await onSqlite();
    await sqlite.close();
    await Galley.open(options).catch(() => {});
    await runSql(`alter table galley.tokens add constraint refuses check (false)`, options.databaseUrl);
    await expect(moveToPostgres(options)).rejects.toThrow('refuses');
    expect(await runSql('select * from galley.repos', options.databaseUrl)).toEqual([]);
    expect(await everything(await open({ dataFolder: options.dataFolder }))).toEqual(seen);
  });

  it('is finished by the next start if it dies after its transaction', async () => {
    const { sqlite, seen, options } = await onSqlite();
    await sqlite.close();
    await moveToPostgres(options);
    const inFolder = (name: string) => path.join(options.dataFolder, name);
    renameSync(inFolder('database-id'), inFolder('database-id.new'));
    renameSync(inFolder('galley.db.moved'), inFolder('galley.db'));
    expect(await everything(await open(options))).toEqual(seen);
  });
});

it('refuses a database and a data folder that do not belong together', async () => {
  const { dataFolder, databaseUrl } = await TestGalley.forThisTest();
  for (const [options, words] of [
    [{ dataFolder }, 'DATABASE_URL is not set'],
    [{ dataFolder, databaseUrl: await createDatabase() }, 'which is empty'],
    [{ dataFolder: temporaryFolder(), databaseUrl }, 'another data folder'],
    [{ dataFolder, databaseUrl: 'mysql://wordpress@localhost/wordpress' }, 'not the address of a PostgreSQL'],
  ] as const) {
    await expect(Galley.open(options)).rejects.toThrow(words);
  }
});

it('names a database that it cannot reach, without the password', async () => {
  const dataFolder = temporaryFolder();
  const databaseUrl = `postgres://galley:hunter2-hunter2@/galley?host=${encodeURIComponent(dataFolder)}`;
  const error = await Galley.open({ dataFolder, databaseUrl }).catch((caught) => caught);
  expect(error.code).toBe('database_unreachable');
  expect(JSON.stringify(error)).not.toContain('hunter2');
});

it('answers as on SQLite for a name with a NUL and for a large ID', async () => {
  const { api } = await serve();
  for (const route of ['sites/a%00b', 'operations/99999999999']) expect((await api('GET', route)).status).toBe(404);
});

it('outlasts an outage of the database, and records the operation that ended in it', async () => {
  const [{ api, local, log }, remote] = [await serve(), await emptyRemote()];
  const name = nameOf(local.databaseUrl as string);
  await local.call('setRemote', { ...repo, url: remote.url, checkEvery: null });
  remote.held = true;
  const ids = [(await api('POST', 'repos/default/fetch')).body.id, (await api('POST', 'repos/default/fetch')).body.id];
  await eventually(() => expect(remote.requests).toBe(1));

  await runSql(`alter database ${name} allow_connections false`);
  await runSql(`select pg_terminate_backend(pid, 60000) from pg_stat_activity where datname = '${name}'`);
  await eventually(async () => expect((await api('GET', '/health')).status).toBe(503));
  remote.release();
  await eventually(() => expect(log.join()).toContain(`"operation":${ids[0]}`));
  await runSql(`alter database ${name} allow_connections true`);

  await eventually(async () => expect((await api('GET', `operations/${ids[1]}`)).body.state).toBe('succeeded'));
  expect((await api('GET', `operations/${ids[0]}`)).body.error.code).toBe('database_unreachable');
});
