import { mkdirSync } from 'node:fs';
import path from 'node:path';
import { Repository } from '@galley/repository';
import type { Database } from './database.ts';
import { lock } from './lock.ts';
import { Presence } from './presence.ts';
import type { Reach } from './reach.ts';
import { Secrets } from './secrets.ts';
import type { Settings } from './settings.ts';
import { openStore, type StateStore } from './store.ts';

export const DEFAULT_REPO = 'default';
export const DEFAULT_BRANCH = 'main';
export const KEY_FILE = 'secret.key';

export interface InstallationOptions {
  dataFolder: string;
  /** Keeps the state in PostgreSQL. Without it, the state is in the data folder. */
  databaseUrl?: string | undefined;
  /** Encrypts credentials. Without it, a key is made and kept in the data folder. */
  secretKey?: string | undefined;
  /** Where a secret that is given as `env:NAME` is looked up. */
  environment?: Record<string, string | undefined> | undefined;
  /** These take the place of the stored ones. */
  fixedSettings?: Partial<Settings> | undefined;
}

/** Keeps other processes from opening the data folder, which it creates if need be. */
export async function withStartupLock<Result>(folder: string, task: () => Promise<Result>): Promise<Result> {
  mkdirSync(path.join(folder, 'locks'), { recursive: true, mode: 0o700 });
  const release = await lock(path.join(folder, 'locks', 'start'));
  try {
    return await task();
  } finally {
    release();
  }
}

/** One data folder: the state database, the key and the repositories. */
export class Installation {
  readonly db: Database;
  readonly presence: Presence;
  /** Held only by the processes that run the queue and the schedules. */
  readonly workers: Presence;
  /** Set in a view for a limited token. */
  readonly reach: Reach | undefined;
  /** What a view is a view of. */
  readonly whole: Installation = this;

  private constructor(
    readonly folder: string,
    readonly store: StateStore,
    readonly secrets: Secrets,
    readonly fixedSettings: Partial<Settings>,
  ) {
    this.db = store.db;
    this.presence = new Presence(this.lockFile('process'));
    this.workers = new Presence(this.lockFile('worker'));
  }

  static async open({
    dataFolder,
    databaseUrl,
    secretKey,
    environment,
    fixedSettings = {},
  }: InstallationOptions): Promise<Installation> {
    const folder = path.resolve(dataFolder);
    return withStartupLock(folder, async () => {
      const secrets = new Secrets(path.join(folder, KEY_FILE), secretKey, environment);
      const installation = new Installation(folder, await openStore(folder, databaseUrl), secrets, fixedSettings);
      await installation.ensureRepo(DEFAULT_REPO).catch(async (error) => {
        await installation.close();
        throw error;
      });
      return installation;
    });
  }

  /** A view in which the sites and repositories out of reach are not listed, and not found by name. */
  within(reach: Reach | undefined): Installation {
    return reach ? Object.create(this.whole, { reach: { value: reach } }) : this;
  }

  async ensureRepo(name: string): Promise<void> {
    (await this.openRepository(name)).close();
    await this.db
      .insertInto('repos')
      .values({ name })
      .onConflict((conflict) => conflict.doNothing())
      .execute();
  }

  openRepository(name: string): Promise<Repository> {
    return Repository.open(path.join(this.folder, 'repos', `${name}.git`));
  }

  lockFile(name: string): string {
    return path.join(this.folder, 'locks', name);
  }

  close(): Promise<void> {
    this.presence.leave();
    this.workers.leave();
    return this.db.destroy();
  }
}
