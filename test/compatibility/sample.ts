import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { unzipSync, zipSync } from 'fflate';
import type { SiteOptions, TestSite } from '../harness/site.ts';

/** Each has what one release wrote and offered. */
export const RELEASES = join(import.meta.dirname, 'releases');
export const releases = (): string[] => (existsSync(RELEASES) ? readdirSync(RELEASES) : []);

export const SITE: SiteOptions = { firstId: 1000 };
export const REMOTE = { url: 'https://git.example.test/content.git', token: 'the-token-of-a-sample' };

/** What a site's owner would get back from a backup: the content, the bridge's table, and the uploads. */
export interface SiteDump {
  indexTable: string;
  tables: Record<string, Record<string, string | null>[]>;
  uploads: Record<string, string>;
}

const TABLES = ['posts', 'postmeta', 'terms', 'termmeta', 'term_taxonomy', 'term_relationships', 'galley_index'];

export function dumpSite(site: TestSite): Promise<SiteDump> {
  return site.php(
    `
    $base = wp_get_upload_dir()['basedir'];
    foreach ($input as $name) $tables[$name] = $wpdb->get_results("SELECT * FROM $wpdb->prefix$name", ARRAY_A);
    foreach (glob("$base/*/*/*") as $file) $uploads[substr($file, strlen($base))] = base64_encode(file_get_contents($file));
    $indexTable = $wpdb->get_var("SHOW CREATE TABLE {$wpdb->prefix}galley_index", 1);
    return compact('indexTable', 'tables', 'uploads');`,
    TABLES,
  );
}

export async function loadSite(site: TestSite, dump: SiteDump): Promise<void> {
  await site.php(
    `
    $run = fn ($result) => $result !== false || throw new RuntimeException($wpdb->last_error);
    $run($wpdb->query("DROP TABLE IF EXISTS {$wpdb->prefix}galley_index"));
    $run($wpdb->query($input['indexTable']));
    foreach ($input['tables'] as $name => $rows) {
      $run($wpdb->query("DELETE FROM $wpdb->prefix$name"));
      foreach ($rows as $row) $run($wpdb->insert($wpdb->prefix . $name, $row));
    }
    foreach ($input['uploads'] as $path => $bytes) {
      wp_mkdir_p(dirname($file = wp_get_upload_dir()['basedir'] . $path));
      file_put_contents($file, base64_decode($bytes));
    }`,
    dump,
  );
}

/** An archive, since Git would neither track a repository inside its own nor keep every byte of one. */
export function zipFolder(folder: string): Uint8Array {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => relative(folder, join(entry.parentPath, entry.name)).replaceAll(sep, '/'))
    .filter((name) => !name.startsWith('locks/'));
  return zipSync(Object.fromEntries(files.map((name) => [name, readFileSync(join(folder, name))])));
}

export function unzipInto(folder: string, archive: Uint8Array): void {
  for (const [name, bytes] of Object.entries(unzipSync(archive))) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), bytes);
  }
}
