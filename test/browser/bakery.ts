import { fillSampleSite } from '../../demo/sample-site.ts';
import { sitePair } from '../harness/deployment.ts';
import type { TestSite } from '../harness/site.ts';

/** The sample site, committed from staging and applied to production. */
export async function bakery() {
  const pair = await sitePair();
  await fillSampleSite(pair.staging);
  await pair.galley.call('commit', { site: 'staging', message: 'Launch the bakery' });
  await pair.galley.call('apply', { site: 'production', force: true, prune: true });
  return pair;
}

/** Edits a page as the site's editor would. */
export function reword(site: TestSite, page: string, ...edits: [from: string, to: string][]): Promise<unknown> {
  return site.php(
    `$page = find_post($input['page']);
    $content = str_replace(array_column($input['edits'], 0), array_column($input['edits'], 1), $page->post_content);
    wp_update_post(wp_slash(['ID' => $page->ID, 'post_content' => $content]));
    update_post_meta($page->ID, '_edit_last', get_user_by('login', 'editor')->ID);`,
    { page, edits },
  );
}

export const contentOf = (site: TestSite, page: string): Promise<string | null> =>
  site.php('$page = find_post($input); return $page?->post_status === "publish" ? $page->post_content : null;', page);
