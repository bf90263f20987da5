// Writes releases/VERSION anew. Run it for a version that is not out yet, and never again once it is.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import manifest from '../../package.json' with { type: 'json' };
import { allCommands, openApiDocument } from '../../scripts/references/interfaces.ts';
import { startDebianHost } from '../harness/debian-host.ts';
import { TestGalley } from '../harness/galley.ts';
import type { TestSite } from '../harness/site.ts';
import { outlineOf } from './cli-breaks.ts';
import { dumpSite, RELEASES, REMOTE, SITE, zipFolder } from './sample.ts';

const [repo, onSite] = [{ repo: 'default' }, { site: 'sample' }];
const DOMAINS = ['pages', 'posts', 'categories', 'tags', 'menus', 'attachments'].map((name) => `wordpress_${name}`);

const CONTENT = `
  $photo = make_image('2024/01/photo.png', 16, 16);
  $about = make_post(['post_title' => 'About', 'post_content' => "<!-- wp:image {\\"id\\":$photo} /-->"], ['_thumbnail_id' => $photo]);
  make_post(['post_title' => 'Team', 'post_parent' => $about, 'post_content' => 'Crème brûlée {{@'], ['sizes' => [3 => 1.0, 'b' => null]]);
  foreach (['Applied', 'Unapplied', 'Uncommitted', 'Disputed'] as $title) make_post(['post_title' => $title]);
  make_post(['post_type' => 'post', 'post_title' => 'News', 'post_date' => '2024-03-01 09:30:00', 'tags_input' => ['blue']]);
  wp_update_nav_menu_item(wp_create_nav_menu('Main'), 0, [
    'menu-item-type' => 'post_type', 'menu-item-object' => 'page', 'menu-item-object-id' => $about, 'menu-item-status' => 'publish',
  ]);`;

const retitle = (galley: TestGalley, key: string, title: string, branch?: string) =>
  galley.editFiles(
    { [`wordpress/pages/${key}.json`]: (text) => text.replace(/"title": ".*"/, `"title": "${title}"`) },
    branch,
  );

/** Leaves something of each kind of state, as stored.test.ts expects it. Returns the API token. */
async function use(galley: TestGalley, site: TestSite): Promise<string> {
  await site.php(CONTENT);
  await galley.connect(site, { domains: DOMAINS });
  await galley.call('commit', { ...onSite, message: 'First' });
  await galley.call('setLfs', { ...repo, enabled: true });
  await retitle(galley, 'applied', 'Applied from the branch');
  await galley.call('apply', onSite);
  await retitle(galley, 'unapplied', 'Edited on the branch');
  await site.php(`wp_update_post(['ID' => find_post('uncommitted')->ID, 'post_title' => 'Edited on the site']);`);

  for (const name of ['ours', 'theirs']) {
    await galley.call('createBranch', { ...repo, name });
    await retitle(galley, 'disputed', `Disputed by ${name}`, name);
  }
  await galley.refusal('merge', { ...repo, branch: 'ours', from: 'theirs' });
  await galley.call('setRemote', { ...repo, ...REMOTE, checkEvery: null });
  await galley.call('setAutomation', { ...onSite, commitEvery: '1h' });
  await galley.call('setSettings', { retentionDays: 0 });
  return (await galley.call('createToken', { name: 'deploy', role: 'editor' })).token;
}

const folder = join(RELEASES, manifest.version);
const write = (name: string, value: unknown) =>
  writeFileSync(join(folder, name), `${JSON.stringify(value, null, 2)}\n`);
const [host, galley] = await Promise.all([startDebianHost(), TestGalley.open()]);
try {
  const site = await host.site(onSite.site, SITE);
  const token = await use(galley, site);
  await galley.galley.close();
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'data-folder.zip'), zipFolder(galley.dataFolder));
  write('site.json', { token, ...(await dumpSite(site)) });
  write('openapi.json', await openApiDocument());
  write('cli.json', outlineOf(allCommands()));
} finally {
  await host.stop();
  rmSync(galley.dataFolder, { recursive: true, force: true });
}
