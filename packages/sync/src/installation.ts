import { mkdirSync } from 'node:fs';
import path from 'node:path';
import { Repository } from '@galley/repository';
import { type Database, openDatabase } from './state/database.ts';
import { lock } from './state/lock.ts';
import { Secrets } from './state/secrets.ts';

export const DEFAULT_REPO = 'default';
export const DEFAULT_BRANCH = 'main';

export interface InstallationOptions {
  dataFolder: string;
  /** Encrypts credentials. Without it, a key is made and kept in the data folder. */
  secretKey?: string | undefined;
}

/** One data folder: the state database, the key and the repositories. */
export class Installation {
  private constructor(
    readonly folder: string,
    readonly db: Database,
    readonly secrets: Secrets,
  ) {}

  static async open({ dataFolder, secretKey }: InstallationOptions): Promise<Installation> {
    const folder = path.resolve(dataFolder);
    mkdirSync(path.join(folder, 'locks'), { recursive: true, mode: 0o700 });
    const release = await lock(path.join(folder, 'locks', 'start'));
    try {
      const db = await openDatabase(path.join(folder, 'galley.db'));
      const installation = new Installation(folder, db, new Secrets(path.join(folder, 'secret.key'), secretKey));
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
    return this.db.destroy();
  }
}
