import { existsSync } from 'node:fs';
import { cp, mkdir, readFile, rename, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { createScratch, type Scratch } from './scratch.ts';
import { THEME } from './site-folder.ts';
import { unzip } from './unzip.ts';

export interface PlaygroundCache {
  cli: string;
  core: string;
}

const CLI = { name: '@wp-playground/cli', version: '3.1.54' };
const BUILDS = { name: '@wp-playground/wordpress-builds', version: '0.9.19' };

/** Installs Playground and WordPress on first use. They are far too large to be dependencies of the project. */
export async function fillPlaygroundCache(onProgress: (line: string) => void = () => {}): Promise<PlaygroundCache> {
  const cache = resolve(process.env.GALLEY_CACHE || fileURLToPath(new URL('../../.cache', import.meta.url)));
  const entry = join(cache, `playground-${CLI.version}-builds-${BUILDS.version}`);
  if (!existsSync(entry)) await build(cache, entry, onProgress);
  return { cli: join(entry, 'node_modules', CLI.name, 'wp-playground.js'), core: join(entry, 'wordpress') };
}

/** The entry gets its name last, so an interrupted run leaves nothing that passes for a whole one. */
async function build(cache: string, entry: string, onProgress: (line: string) => void): Promise<void> {
  await mkdir(cache, { recursive: true });
  const scratch = await createScratch(cache);
  try {
    const draft = join(scratch.folder, 'entry');
    onProgress(`Installing WordPress Playground into ${cache} (about 700 MB, first run only)`);
    await npmInstall(scratch, draft, CLI);
    onProgress('Installing WordPress 6.5');
    await assembleCore(await npmInstall(scratch, join(scratch.folder, 'builds'), BUILDS), join(draft, 'wordpress'));
    await rename(draft, entry).catch((error) => {
      const anotherProcessFinishedFirst = existsSync(entry);
      if (!anotherProcessFinishedFirst) throw error;
    });
  } finally {
    await scratch.remove();
  }
}

async function npmInstall(scratch: Scratch, folder: string, { name, version }: typeof CLI): Promise<string> {
  await mkdir(folder);
  await writeFile(join(folder, 'package.json'), JSON.stringify({ private: true, dependencies: { [name]: version } }));
  const args = ['install', '--no-audit', '--no-fund', '--no-update-notifier'];
  // On Windows, `npm` is a batch file, which cannot be spawned without a shell.
  const npm = process.env.npm_execpath;
  if (npm?.endsWith('npm-cli.js')) await scratch.run(process.execPath, [npm, ...args], folder);
  else await scratch.run('npm', args, folder);
  return join(folder, 'node_modules', name);
}

/** The builds are cut up for browsers: a zip holds the PHP and one theme, and scripts, styles and fonts lie apart. */
async function assembleCore(builds: string, core: string): Promise<void> {
  const zip = (version: string) => readFile(join(builds, `src/wordpress/wp-${version}.zip`));
  const theme = `wp-content/themes/${THEME}/`;
  await unzip(await zip('6.5'), core, (name) => !/^(wp-content\/|wp-config\.php$)/.test(name));
  await unzip(await zip('6.3'), core, (name) => name.startsWith(theme));
  for (const folder of ['wp-admin', 'wp-includes', theme]) {
    await cp(join(builds, 'public/wp-6.5', folder), join(core, folder), { recursive: true });
  }
}
