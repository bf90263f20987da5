import { readFile, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { runPhpJob } from './php-job.ts';
import type { TestSite } from './site.ts';
import { siteFolder } from './site-folder.ts';

const FOUND_NETWORK = `
  require_once ABSPATH . 'wp-admin/includes/upgrade.php';
  foreach ($wpdb->tables('ms_global') as $table => $prefixed) $wpdb->$table = $prefixed;
  install_network();
  or_throw(populate_network(1, $input, 'admin@example.test', 'Network'));`;

// The filter keeps the port in the new site's domain. Users belong to the network, so their IDs stay.
const ADD_SITE = `
  [$domain, $path, $firstId] = $input;
  update_site_option(WP_Application_Passwords::OPTION_KEY_IN_USE, true);
  add_filter('wp_normalize_site_data', fn ($data) => ['domain' => $domain] + $data, 99);
  switch_to_blog(or_throw(wp_insert_site(['domain' => $domain, 'path' => $path, 'user_id' => 1])));
  foreach (array_diff_key(TestSite\\ID_OFFSETS, ['users' => 0]) as $table => $offset) {
      $wpdb->query("ALTER TABLE {$wpdb->$table} AUTO_INCREMENT = " . ($firstId + $offset));
  }`;

/** Makes `main` the first site of a multisite network, and adds a site in the folder `name`. */
export async function addNetworkSite(main: TestSite, name: string, firstId: number): Promise<TestSite> {
  const { host } = new URL(main.url);
  const folder = siteFolder(dirname(dirname(main.contentDir)));
  await main.php(FOUND_NETWORK, host);
  const config = join(folder.wordpress, 'wp-config.php');
  const constants = `<?php
    define('MULTISITE', true); define('SUBDOMAIN_INSTALL', false);
    define('DOMAIN_CURRENT_SITE', '${host}'); define('PATH_CURRENT_SITE', '/');`;
  await writeFile(config, (await readFile(config, 'utf8')).replace('<?php', constants));
  await main.php(ADD_SITE, [host, `/${name}/`, firstId]);
  const url = `${main.url}/${name}`;
  return {
    ...main,
    name,
    url,
    php: (code, input) => runPhpJob(url, folder, { code, input }),
    async installPlugin(zip) {
      await main.installPlugin(zip);
      await main.php(`or_throw(activate_plugins(get_option('active_plugins'), '', true));`);
    },
  };
}
