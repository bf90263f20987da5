import type { TestSite } from './site.ts';

/** What a visitor or a search engine gets at an address. Redirects are not followed. */
export async function look(site: TestSite, route: string) {
  const response = await fetch(site.url + route, { redirect: 'manual', headers: { connection: 'close' } });
  const html = await response.text();
  const meta = (name: string) =>
    html.match(new RegExp(`<meta (?:name|property)=["']${name}["'] content=["']([^"']*)`))?.[1];
  const location = response.headers.get('location')?.replace(site.url, 'HOME');
  return {
    html,
    meta,
    /** The words on the page. */
    text: html.replace(/<(head|script|style|svg)\b[\s\S]*?<\/\1>|<[^>]*>/g, ' ').replace(/\s+/g, ' '),
    title: html.match(/<title>(.*?)<\/title>/)?.[1],
    image: meta('og:image')?.replace(`${site.url}/wp-content/uploads/`, ''),
    isHidden: /noindex/.test(meta('robots') ?? ''),
    /** As in `404`, or `301 HOME/about/`. */
    answer: [response.status, location].join(' ').trim(),
  };
}

/** Opens a site to search engines, and keeps WordPress from saving a menu of its own at the first visit. */
export async function openToVisitors(site: TestSite): Promise<void> {
  await site.muPlugin('no-menu', `<?php add_filter('wp_navigation_should_create_fallback', '__return_false');`);
  await site.php(`update_option('blog_public', '1');`);
}
