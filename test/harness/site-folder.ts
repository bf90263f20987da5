import { randomBytes } from 'node:crypto';
import { cp, mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { SiteOptions } from './site.ts';

export const THEME = 'twentytwentythree';

export interface SiteFolder {
  /** The document root. */
  wordpress: string;
  /** Beside the document root, so out of a browser's reach: the harness's PHP, its jobs and its logs. */
  harness: string;
}

const phpSource = fileURLToPath(new URL('php', import.meta.url));
const saltNames = ['AUTH', 'SECURE_AUTH', 'LOGGED_IN', 'NONCE'].flatMap((name) => [`${name}_KEY`, `${name}_SALT`]);

export function siteFolder(root: string): SiteFolder {
  return { wordpress: join(root, 'wordpress'), harness: join(root, 'harness') };
}

/** Adds the configuration and the harness's own PHP to a folder that holds WordPress. */
export async function configureSite(
  { wordpress, harness }: SiteFolder,
  options: SiteOptions,
  database: Record<string, string>,
): Promise<void> {
  await cp(phpSource, harness, { recursive: true });
  await mkdir(join(harness, 'jobs'));
  for (const name of ['mu-plugins', 'plugins', 'uploads']) {
    await mkdir(join(wordpress, 'wp-content', name), { recursive: true });
  }
  await cp(join(phpSource, 'test-site.php'), join(wordpress, 'wp-content/mu-plugins/test-site.php'));
  await cp(join(phpSource, 'run-job.php'), join(wordpress, 'run-job.php'));
  await writeFile(join(wordpress, 'wp-config.php'), wpConfig(options, database));
}

function wpConfig(options: SiteOptions, database: Record<string, string>): string {
  const constants = {
    ...database,
    ...Object.fromEntries(saltNames.map((name) => [name, randomBytes(32).toString('hex')])),
    DB_CHARSET: 'utf8mb4',
    DB_COLLATE: '',
    WP_DEFAULT_THEME: THEME,
    WP_ENVIRONMENT_TYPE: 'local',
    DISABLE_WP_CRON: true,
    AUTOMATIC_UPDATER_DISABLED: true,
    TEST_SITE_FIRST_ID: options.firstId ?? 0,
  };
  return [
    '<?php',
    ...Object.entries(constants).map(([name, value]) => `defined('${name}') || define('${name}', ${literal(value)});`),
    `$table_prefix = ${literal(options.tablePrefix ?? 'wp_')};`,
    "defined('ABSPATH') || define('ABSPATH', __DIR__ . '/');",
    "require_once ABSPATH . 'wp-settings.php';",
    '',
  ].join('\n');
}

function literal(value: string | number | boolean): string {
  return typeof value === 'string' ? `'${value.replace(/['\\]/g, '\\$&')}'` : String(value);
}
