import { visit } from './editing.ts';
import type { TestSite } from './site.ts';

/** A page as a visitor gets it, with its inline styles and the style sheets that plugins generate under uploads/. */
export async function styledVisit(site: TestSite, path: string): Promise<{ html: string; css: string }> {
  const html = await visit(site, path);
  const styles = [...html.matchAll(/<style[^>]*>(.*?)<\/style>/gs)].map(([, text]) => text);
  for (const [, url = ''] of html.matchAll(/href=['"]([^'"]*\/uploads\/[^'"]*\.css)/g))
    if (url.startsWith(`${site.url}/`)) styles.push(await visit(site, url.slice(site.url.length)));
  return { html, css: styles.join('\n') };
}
