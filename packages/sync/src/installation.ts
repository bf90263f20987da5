import { mkdirSync } from 'node:fs';
import path from 'node:path';
import { Repository } from '@galley/repository';
import { type Database, openDatabase } from './state/database.ts';
import { lock } from './state/lock.ts';
import { Presence } from './state/presence.ts';
import { Secrets } from './state/secrets.ts';
import type { Settings } from './state/settings.ts';

export const DEFAULT_REPO = 'default';
export const DEFAULT_BRANCH = 'main';

export interface InstallationOptions {
  dataFolder: string;
  /** Encrypts credentials. Without it, a key is made and kept in the data folder. */
  secretKey?: string | undefined;
  /** Where a secret that is given as `env:NAME` is looked up. */
  environment?: Record<string, string | undefined> | undefined;
  /** These take the place of the stored ones. */
  fixedSettings?: Partial<Settings> | undefined;
}

/** One data folder: the state database, the key and the repositories. */
export class Installation {
  readonly presence: Presence;

  private constructor(
    readonly folder: string,
    readonly db: Database,
    readonly secrets: Secrets,
    readonly fixedSettings: Partial<Settings>,
  ) {
    this.presence = new Presence(path.join(folder, 'locks'));
  }

  static async open({
    dataFolder,
    secretKey,
    environment,
    fixedSettings = {},
  }: InstallationOptions): Promise<Installation> {
    const folder = path.resolve(dataFolder);
    mkdirSync(path.join(folder, 'locks'), { recursive: true, mode: 0o700 });
    const release = await lock(path.join(folder, 'locks', 'start'));
    try {
      const db = await openDatabase(path.join(folder, 'galley.db'));
      const secrets = new Secrets(path.join(folder, 'secret.key'), secretKey, environment);
      const installation = new Installation(folder, db, secrets, fixedSettings);
      await installation.ensureRepo(DEFAULT_REPO);
      return installation;
    } finally {
      release();
    }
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
    return this.db.destroy();
  }
}
