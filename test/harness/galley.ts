import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { type EndpointName, Galley, type GalleyError, type InputOf, type OutputOf, pluginArchive } from '@galley/sync';
import { onTestFinished } from 'vitest';
import { createDatabase, dropDatabase } from './postgres.ts';
import type { TestSite } from './site.ts';

const EXECUTABLE = path.resolve(import.meta.dirname, '../../dist/galley.js');
const caller = { actor: { name: 'Test', email: 'test@example.test' } };

/** An installation with a data folder of its own, called in this process or through the built CLI. */
export class TestGalley {
  private constructor(
    readonly dataFolder: string,
    readonly databaseUrl: string | undefined,
    readonly galley: Galley,
  ) {}

  /** For opening the same installation again. */
  get options() {
    return { dataFolder: this.dataFolder, databaseUrl: this.databaseUrl };
  }

  /** The same, for another process. */
  get environment() {
    return { GALLEY_DATA: this.dataFolder, DATABASE_URL: this.databaseUrl ?? '' };
  }

  static async open(): Promise<TestGalley> {
    const dataFolder = mkdtempSync(path.join(os.tmpdir(), 'galley-data-'));
    const databaseUrl = await createDatabase();
    return new TestGalley(dataFolder, databaseUrl, await Galley.open({ dataFolder, databaseUrl }));
  }

  /** One that is closed when the present test ends. */
  static async forThisTest(): Promise<TestGalley> {
    const opened = await TestGalley.open();
    onTestFinished(() => opened.close());
    return opened;
  }

  call<Name extends EndpointName>(name: Name, input: InputOf<Name>): Promise<OutputOf<Name>> {
    return this.galley.call(name, input, caller);
  }

  /** The error of a call that must fail. */
  async refusal<Name extends EndpointName>(name: Name, input: InputOf<Name>): Promise<GalleyError> {
    const outcome = await this.call(name, input).then(
      () => undefined,
      (error) => error,
    );
    if (!outcome) throw new Error(`${name} succeeded`);
    return outcome;
  }

  cli(args: string[], input = '', env = {}): Promise<{ code: number; stdout: string; stderr: string }> {
    return new Promise((resolve) => {
      const options = {
        env: { ...process.env, FORCE_COLOR: '0', ...this.environment, ...env },
        maxBuffer: 2 ** 28,
      };
      const child = execFile(process.execPath, [EXECUTABLE, ...args], options, (_, stdout, stderr) =>
        resolve({ code: child.exitCode ?? -1, stdout, stderr }),
      );
      child.stdin?.on('error', () => {}).end(input);
    });
  }

  /** Installs the bridge and connects the site with all of its domains. */
  async connect(site: TestSite, settings: Partial<InputOf<'addSite'>> = {}): Promise<void> {
    await site.installPlugin(pluginArchive());
    const { name, url, user, password } = site;
    await this.call('addSite', { name, url, user, password, domains: ['all'], ...settings });
  }

  /** The paths that differ between a site and its branch. */
  async differences(site: TestSite): Promise<{ uncommitted: string[]; unapplied: string[] }> {
    const { uncommitted, unapplied } = await this.call('status', { site: site.name });
    return { uncommitted: uncommitted.map(({ path }) => path), unapplied: unapplied.map(({ path }) => path) };
  }

  /** The files of a branch of the default repository. */
  async files(branch = 'main'): Promise<Map<string, string>> {
    const repository = await this.galley.installation.openRepository('default');
    const files = [...repository.listFiles(await repository.readRef(`refs/heads/${branch}`))];
    const texts = new Map(files.map(([name, blob]) => [name, repository.readBlob(blob).toString()]));
    repository.close();
    return texts;
  }

  /** Commits changes to files on a branch, as a developer's pulled commit would. Undefined removes a file. */
  async editFiles(
    edits: Record<string, string | Uint8Array | undefined | ((text: string) => string)>,
    branch = 'main',
  ): Promise<string> {
    const present = await this.files(branch);
    const repository = await this.galley.installation.openRepository('default');
    const [head, draft] = [await repository.readRef(`refs/heads/${branch}`), repository.draft()];
    const changes = new Map(
      Object.entries(edits).map(([name, edit]) => {
        const content = typeof edit === 'function' ? edit(present.get(name) ?? '') : edit;
        return [name, content === undefined ? undefined : draft.addBlob(content)];
      }),
    );
    const commit = draft.addCommit({
      parents: head ? [head] : [],
      base: head,
      changes,
      message: 'Edit by hand',
      author: caller.actor,
    });
    await draft.save();
    await repository.updateRef(`refs/heads/${branch}`, commit, head);
    repository.close();
    return commit;
  }

  async close(): Promise<void> {
    await this.galley.close();
    await dropDatabase(this.databaseUrl);
    rmSync(this.dataFolder, { recursive: true, force: true });
  }
}

export const CLEAN = { uncommitted: [], unapplied: [] };
