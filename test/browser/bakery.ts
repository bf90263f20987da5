import { cpSync, rmSync } from 'node:fs';
import path from 'node:path';
import { fillSampleSite } from '../../demo/sample-site.ts';
import { startDebianHost } from '../harness/debian-host.ts';
import { TestGalley } from '../harness/galley.ts';
import type { TestSite } from '../harness/site.ts';

const TABLES = `$wpdb->get_col($wpdb->prepare('SHOW TABLES LIKE %s', $wpdb->esc_like($wpdb->prefix) . '%'))`;
const BACK_UP = `foreach (${TABLES} as $table) $wpdb->query("CREATE TABLE saved_$table AS SELECT * FROM $table");`;
const RESTORE = `foreach (${TABLES} as $table) {
  $wpdb->query("DELETE FROM $table");
  $wpdb->query("INSERT INTO $table SELECT * FROM saved_$table");
}`;

/** The host removes itself, and the copy of the repositories in it, when this process ends. */
async function launch() {
  const host = await startDebianHost();
  const [staging, production] = await Promise.all([
    host.site('staging', { firstId: 1_000_000 }),
    host.site('production', { firstId: 2_000_000, tablePrefix: 'live_' }),
  ]);
  await fillSampleSite(staging);
  const galley = await TestGalley.open();
  await galley.connect(staging);
  await galley.connect(production);
  await galley.call('commit', { site: 'staging', message: 'Launch the bakery' });
  await galley.call('apply', { site: 'production', force: true, prune: true });
  await Promise.all([staging.php(BACK_UP), production.php(BACK_UP)]);
  const repos = path.join(staging.contentDir, '../../repos');
  cpSync(path.join(galley.dataFolder, 'repos'), repos, { recursive: true });
  await galley.close();
  return { staging, production, repos };
}

let launched: ReturnType<typeof launch> | undefined;

/** Two sites with the sample content. All tests take turns on them, and each finds their databases as at launch. */
export async function bakerySites() {
  launched ??= launch();
  const sites = await launched;
  await Promise.all([sites.staging.php(RESTORE), sites.production.php(RESTORE)]);
  return sites;
}

/** The same, connected to a new installation whose branch was committed from staging and applied to production. */
export async function bakery() {
  const { staging, production, repos } = await bakerySites();
  const galley = await TestGalley.forThisTest();
  for (const { name, url, user, password } of [staging, production]) {
    await galley.call('addSite', { name, url, user, password, domains: ['all'] });
  }
  rmSync(path.join(galley.dataFolder, 'repos'), { recursive: true, force: true });
  cpSync(repos, path.join(galley.dataFolder, 'repos'), { recursive: true });
  const commit = (site = staging) => galley.call('commit', { site: site.name, message: `Work on ${site.name}` });
  return { staging, production, galley, commit };
}

/** Edits a page as the site's editor would. */
export function reword(site: TestSite, page: string, ...edits: [from: string, to: string][]): Promise<unknown> {
  return site.php(
    `$page = find_post($input['page']);
    $content = str_replace(array_column($input['edits'], 0), array_column($input['edits'], 1), $page->post_content);
    wp_update_post(wp_slash(['ID' => $page->ID, 'post_content' => $content]));
    update_post_meta($page->ID, '_edit_last', get_user_by('login', 'editor')->ID);`,
    { page, edits },
  );
}

export const contentOf = (site: TestSite, page: string): Promise<string | null> =>
  site.php('$page = find_post($input); return $page?->post_status === "publish" ? $page->post_content : null;', page);
