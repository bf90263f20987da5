import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { zipSync } from 'fflate';

/** The plugin's source ships with the package, at the same place as in a checkout. */
function pluginFolder(from = import.meta.dirname): string {
  const folder = path.join(from, 'apps', 'bridge', 'plugin');
  if (existsSync(folder)) return folder;
  if (path.dirname(from) === from) throw new Error('This installation of Galley lacks apps/bridge/plugin.');
  return pluginFolder(path.dirname(from));
}

/** A zip that WordPress installs as the plugin galley-bridge. */
export function pluginArchive(): Uint8Array {
  const folder = pluginFolder();
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => statSync(path.join(folder, name)).isFile())
    .sort()
    .map((name) => [`galley-bridge/${name.replaceAll(path.sep, '/')}`, readFileSync(path.join(folder, name))]);
  return zipSync(Object.fromEntries(files), { os: 3, attrs: 0o100644 << 16 });
}
