import type { Page } from 'playwright-core';
import { expect } from 'vitest';
import type { TestSite } from '../harness/site.ts';
import { Visitor } from './visitor.ts';

export const SLOW = { timeout: 60_000 };

/** The site's user in wp-admin, who has seen the welcome guides, and whose browser reaches only the site. */
export async function userAt(site: TestSite, screen: string): Promise<Page> {
  await site.php(
    `$seen = ['welcomeGuide' => false, 'welcomeGuideTemplate' => false, 'welcomeGuidePage' => false];
    $preferences = ['core/edit-post' => $seen, 'core/edit-site' => $seen];
    update_user_meta(get_user_by('login', $input)->ID, $wpdb->prefix . 'persisted_preferences', $preferences);`,
    site.user,
  );
  const { page } = await Visitor.arrive({ url: site.url, token: '', log: () => '' });
  await page.route(
    ({ origin, protocol }) => protocol.startsWith('http') && origin !== site.url,
    (route) => route.abort(),
  );
  await page.request.post('/wp-login.php', { form: { log: site.user, pwd: site.adminPassword }, maxRedirects: 0 });
  await page.goto(`/wp-admin/${screen}`);
  return page;
}

/** Newer editors draw their blocks in a frame. */
async function paragraph(page: Page, text: string) {
  const find = (place: Pick<Page, 'locator'>) => place.locator('[data-type="core/paragraph"]', { hasText: text });
  const found = [find(page), find(page.frameLocator('[name=editor-canvas]'))] as const;
  await expect.poll(async () => Math.max(...(await Promise.all(found.map((one) => one.count())))), SLOW).toBe(1);
  return (await found[0].count()) ? found[0] : found[1];
}

export async function rewrite(page: Page, text: string, replacement: string) {
  await (await paragraph(page, text)).click();
  await page.keyboard.press('End');
  for (const _ of `${text}.`) await page.keyboard.press('Backspace');
  await page.keyboard.type(`${replacement}.`);
}

export async function photograph(page: Page, name: string) {
  const folder = process.env.GALLEY_SCREENSHOTS;
  if (folder) await page.screenshot({ path: `${folder}/${name}.png` });
}
