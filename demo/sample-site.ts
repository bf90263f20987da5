import { cp, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { TestSite } from '../test/harness/site.ts';

/** Turns a new site into that of Millrace Bakery. WordPress's default content stays. */
export async function fillSampleSite(site: TestSite): Promise<void> {
  // Playground's PHP sees only the site's own folders.
  const copy = join(site.contentDir, 'sample-site');
  try {
    for (const name of ['sample-site.php', 'sample']) {
      await cp(fileURLToPath(new URL(name, import.meta.url)), join(copy, name), { recursive: true });
    }
    await site.php("require WP_CONTENT_DIR . '/sample-site/sample-site.php'; SampleSite\\fill();");
  } finally {
    await rm(copy, { recursive: true, force: true });
  }
}
