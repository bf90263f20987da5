import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { THEME } from './site-folder.ts';

export interface DebianPackages {
  php: string;
  mariadbd: string;
  mariadb: string;
  mariadbInstall: string;
  core: string;
  theme: string;
}

const DEBIAN_CORE = '/usr/share/wordpress';

const packageByExtension = {
  mysqli: 'php-mysql',
  gd: 'php-gd',
  dom: 'php-xml',
  mbstring: 'php-mbstring',
  zip: 'php-zip',
  curl: 'php-curl',
};

export async function findDebianPackages(): Promise<DebianPackages> {
  const missing = new Set<string>();
  const find = (aptPackage: string, candidates: string[]) => {
    const found = candidates.find((path) => existsSync(path));
    if (!found) missing.add(aptPackage);
    return found ?? '';
  };
  // mariadbd is in /usr/sbin, which only root has on the PATH.
  const programFolders = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin'];
  const program = (name: string) => programFolders.map((folder) => resolve(folder, name));

  const core = resolve(process.env.WORDPRESS_DIR || DEBIAN_CORE);
  if (process.env.WORDPRESS_DIR && !existsSync(join(core, 'wp-settings.php'))) {
    throw new Error(`WORDPRESS_DIR is ${core}, which holds no wp-settings.php. Point it at an unpacked WordPress.`);
  }
  find('wordpress', [join(core, 'wp-settings.php')]);
  const themes = [core, DEBIAN_CORE].map((folder) => join(folder, 'wp-content/themes', THEME));
  const found = {
    core,
    theme: find(`wordpress-theme-${THEME}`, themes),
    php: find('php-cli', program('php')),
    mariadbd: find('mariadb-server', program('mariadbd')),
    mariadb: find('mariadb-server', program('mariadb')),
    mariadbInstall: find('mariadb-server', program('mariadb-install-db')),
  };

  const extensions = found.php ? (await promisify(execFile)(found.php, ['-m'])).stdout.split('\n') : [];
  for (const [extension, aptPackage] of Object.entries(packageByExtension)) {
    if (!extensions.includes(extension)) missing.add(aptPackage);
  }
  if (missing.size > 0) {
    throw new Error(
      `These tests need WordPress, PHP and MariaDB. Install what is missing:\n  apt-get install ${[...missing].join(' ')}`,
    );
  }
  return found;
}
