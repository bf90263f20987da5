import { mkdir, readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { startDatabaseServer } from './database-server.ts';
import { findDebianPackages } from './debian-packages.ts';
import { installSite } from './install-site.ts';
import { createScratch, type Scratch } from './scratch.ts';
import type { TestHost } from './site.ts';
import { configureSite, type SiteFolder, siteFolder, THEME } from './site-folder.ts';

const phpSettings = {
  memory_limit: '256M',
  max_execution_time: 30,
  post_max_size: '8M',
  upload_max_filesize: '8M',
  display_errors: 0,
  log_errors: 1,
  // Some plugins bring an HTTP client of their own, which WordPress's filter would not stop.
  disable_functions: 'curl_exec,curl_multi_exec,fsockopen,pfsockopen,stream_socket_client',
  allow_url_fopen: 0,
  'opcache.enable': 1,
  'opcache.enable_cli': 1,
  // Together these make a changed plugin count at once: times are compared on every request, in whole seconds, and a
  // file is not cached while a second write could still get the same time.
  'opcache.revalidate_freq': 0,
  'opcache.file_update_protection': 2,
};

/** WordPress on the system's PHP and a private MariaDB, with the limits of a shared host. */
export async function startDebianHost(): Promise<TestHost> {
  const packages = await findDebianPackages();
  const scratch = await createScratch();
  const core = join(scratch.folder, 'core');
  const [database] = await Promise.all([
    startDatabaseServer(scratch, packages),
    copyCore(scratch, packages.core, core),
  ]).catch(async (error) => {
    await scratch.remove();
    throw error;
  });
  let sites = 0;

  return {
    async site(name, options = {}) {
      const id = `site_${++sites}`;
      const folder = siteFolder(join(scratch.folder, id));
      const themes = join(folder.wordpress, 'wp-content/themes');
      await mkdir(themes, { recursive: true });
      await Promise.all([
        database.createDatabase(id),
        scratch.run('cp', ['-al', `${core}/.`, folder.wordpress]),
        scratch.run('cp', ['-RL', packages.theme, join(themes, THEME)]),
      ]);
      await configureSite(folder, options, {
        DB_NAME: id,
        DB_USER: 'root',
        DB_PASSWORD: '',
        DB_HOST: `localhost:${database.socket}`,
      });
      return installSite(name, await serve(scratch, packages.php, folder), folder, options);
    },
    stop: scratch.remove,
  };
}

/** Sites hard-link this copy. Debian's own folder may be on another disk, and its relative symlinks would break. */
async function copyCore(scratch: Scratch, source: string, target: string): Promise<void> {
  const names = (await readdir(source)).filter((name) => !/^(\.|wp-content$|wp-config\.php$)/.test(name));
  await mkdir(target);
  await scratch.run('cp', ['-RL', '--preserve=timestamps', ...names.map((name) => join(source, name)), target]);
}

async function serve(scratch: Scratch, php: string, folder: SiteFolder): Promise<string> {
  const settings = { ...phpSettings, error_log: join(folder.wordpress, 'wp-content/debug.log') };
  const [url] = await scratch.start({
    command: php,
    args: [
      ...Object.entries(settings).flatMap(([name, value]) => ['-d', `${name}=${value}`]),
      ...['-S', '127.0.0.1:0', '-t', folder.wordpress, join(folder.harness, 'router.php')],
    ],
    env: { PHP_CLI_SERVER_WORKERS: '4' },
    ready: /http:\/\/127\.0\.0\.1:\d+(?=\) started)/,
  });
  return url;
}
