import { randomBytes } from 'node:crypto';
import { readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { runPhpJob } from './php-job.ts';
import type { SiteOptions, TestSite } from './site.ts';
import type { SiteFolder } from './site-folder.ts';
import { unzip } from './unzip.ts';

const ACTIVATE_PLUGINS = `
  $plugins = array_intersect(array_keys(get_plugins()), $input);
  if (!$plugins) {
      throw new RuntimeException('The zip holds no plugin.');
  }
  foreach ($plugins as $plugin) {
      or_throw(activate_plugin($plugin));
  }`;

/** Installs WordPress in a configured folder that `url` already serves. Both hosts end here, so their sites agree. */
export async function installSite(
  name: string,
  url: string,
  folder: SiteFolder,
  options: SiteOptions,
): Promise<TestSite> {
  const contentDir = join(folder.wordpress, 'wp-content');
  const outgoingLog = join(folder.harness, 'outgoing.log');
  const adminPassword = randomBytes(9).toString('base64url');
  const php = <T>(code: string, input?: unknown) => runPhpJob<T>(url, folder, { code, input });

  const installer = "require TEST_SITE_HARNESS . '/install.php';";
  await runPhpJob(url, folder, {
    installing: true,
    code: `${installer} install_wordpress(...$input);`,
    input: [url, adminPassword, options.charset ?? null],
  });
  const password = await php<string>(`${installer} return settle_site(...$input);`, [
    adminPassword,
    options.permalinks ?? '/%postname%/',
  ]);
  await writeFile(outgoingLog, '');

  return {
    name,
    url,
    user: 'admin',
    password,
    adminPassword,
    contentDir,
    php,
    async muPlugin(pluginName, source) {
      const file = join(contentDir, 'mu-plugins', `${pluginName.replace(/\.php$/, '')}.php`);
      if (source === undefined) await rm(file, { force: true });
      else await writeFile(file, source.includes('<?php') ? source : `<?php\n${source}`);
    },
    async installPlugin(zip) {
      await php(ACTIVATE_PLUGINS, await unzip(zip, join(contentDir, 'plugins')));
    },
    async outgoing() {
      const lines = (await readFile(outgoingLog, 'utf8')).split('\n');
      return lines.filter((line) => line !== '');
    },
  };
}
