import { existsSync } from 'node:fs';
import { symlink } from 'node:fs/promises';
import { join } from 'node:path';
import { collidingPair } from './colliding-pair.ts';
import type { TestHost, TestSite } from './site.ts';

/** A folder with third-party plugins and themes by slug, each ready to run. */
export const PLUGINS = process.env.GALLEY_TEST_PLUGINS ?? '';

export const hasPlugins = (...slugs: string[]): boolean =>
  PLUGINS !== '' && slugs.every((slug) => existsSync(join(PLUGINS, slug)));

export async function activate(site: TestSite, slug: string): Promise<void> {
  await symlink(join(PLUGINS, slug), join(site.contentDir, 'plugins', slug));
  await site.php(`or_throw(activate_plugin("$input/" . array_key_first(get_plugins("/$input"))));`, slug);
}

/** Two sites with colliding IDs that run these plugins. `setUp` runs on both, as a plugin's first-run wizard would. */
export function pluginPair(
  host: TestHost,
  slugs: string[],
  { setUp, fill }: { setUp?(site: TestSite): Promise<unknown>; fill: string },
) {
  async function prepare(site: TestSite): Promise<void> {
    for (const slug of slugs) await activate(site, slug);
    await setUp?.(site);
    await site.php('flush_rewrite_rules();');
  }
  return collidingPair(host, { prepare, fill });
}
