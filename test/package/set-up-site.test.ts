import { execFile } from 'node:child_process';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { pluginArchive } from '@galley/sync';
import { expect, it } from 'vitest';
import { sharedHost } from '../harness/deployment.ts';
import { TestGalley } from '../harness/galley.ts';

const SCRIPT = join(import.meta.dirname, '../../docker/set-up-site.php');
const host = sharedHost();

it("turns Compose's empty WordPress into a site that Galley reaches under another name than browsers do", async () => {
  const [site, galley] = await Promise.all([host().site('staging'), TestGalley.forThisTest()]);
  await site.installPlugin(pluginArchive());
  await site.php(`foreach ($wpdb->get_col('SHOW TABLES') as $table) $wpdb->query("DROP TABLE $table");`);
  const env = { ...process.env, SITE_URL: site.url.replace('127.0.0.1', 'localhost') };
  const setUp = () => promisify(execFile)('php', [SCRIPT], { cwd: dirname(site.contentDir), env });

  expect((await setUp()).stderr).toContain(`Sign in at ${env.SITE_URL}/wp-admin/ as admin`);
  const again = await setUp();
  expect(again.stderr).not.toContain('Sign in');
  const add = ['site', 'add', 'staging', '--url', site.url, '--user', 'admin', '--password-stdin', '--allow-http'];
  expect(await galley.cli(add, again.stdout)).toMatchObject({ code: 0 });
  await galley.call('commit', { site: 'staging' });
  expect((await galley.files()).get('wordpress/pages/sample-page.json')).toContain('{{@admin}}');
});
