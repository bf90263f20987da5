import { cp } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { installSite } from './install-site.ts';
import { fillPlaygroundCache } from './playground-cache.ts';
import { createScratch, type Scratch } from './scratch.ts';
import type { TestHost } from './site.ts';
import { configureSite, type SiteFolder, siteFolder } from './site-folder.ts';

export interface PlaygroundOptions {
  onProgress?(line: string): void;
}

const loopbackOnly = fileURLToPath(new URL('loopback-only.cjs', import.meta.url));

/** WordPress on Node alone: PHP compiled to WebAssembly, and SQLite. Each site is a process of its own. */
export async function startPlaygroundHost({ onProgress }: PlaygroundOptions = {}): Promise<TestHost> {
  const { cli, core } = await fillPlaygroundCache(onProgress);
  const scratch = await createScratch();
  let sites = 0;

  return {
    async site(name, options = {}) {
      if (options.charset && options.charset !== 'utf8mb4') {
        throw new Error(`SQLite has no ${options.charset} tables. Use the Debian host for this site.`);
      }
      onProgress?.(`Starting the site ${name}`);
      const folder = siteFolder(join(scratch.folder, `site_${++sites}`));
      await cp(core, folder.wordpress, { recursive: true });
      await configureSite(folder, options, { DB_NAME: 'wordpress' });
      return installSite(name, await serve(scratch, cli, folder), folder, { ...options, charset: undefined });
    },
    stop: scratch.remove,
  };
}

async function serve(scratch: Scratch, cli: string, folder: SiteFolder): Promise<string> {
  const [, url = ''] = await scratch.start({
    command: process.execPath,
    args: [
      ...['--require', loopbackOnly, cli, 'server'],
      ...['--port=0', '--workers=2', '--no-intl', '--wordpress-install-mode=do-not-attempt-installing'],
      ...['--mount-dir-before-install', folder.wordpress, '/wordpress'],
      ...['--mount-dir-before-install', folder.harness, '/harness'],
    ],
    // Playground makes its port public when it finds the name of a GitHub codespace.
    env: { CODESPACE_NAME: '' },
    ready: /WordPress is running on .*?(http:\/\/127\.0\.0\.1:\d+)\D/,
  });
  // It answers its first request with a redirect, whatever was asked.
  await fetch(url, { method: 'HEAD', redirect: 'manual' });
  return url;
}
