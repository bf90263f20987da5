import { deployedPair, type PairOptions } from './deployment.ts';
import { change, paragraphs, postOn, signIn, story } from './open-editors.ts';
import type { TestSite } from './site.ts';

/** A deployed pair whose staging sends to production, with a page for each slug. */
export async function sendingPair(slugs: string[], options: PairOptions = {}) {
  const content = Buffer.from(story()).toString('base64');
  const fill = `foreach (${JSON.stringify(slugs)} as $slug) {
    make_post(['post_name' => $slug, 'post_title' => ucfirst($slug), 'post_content' => base64_decode('${content}')]);
  }
  wp_update_user(['ID' => get_user_by('login', 'editor')->ID, 'display_name' => 'The Editor']);`;
  const pair = await deployedPair({ fill, ...options });
  await pair.galley.call('setAutomation', { site: 'staging', sendsTo: 'production' });
  return {
    ...pair,
    edit: (slug: string, place: string) => change(pair.staging, slug, { post_content: story(place) }),
    add: (slug: string, text: string) =>
      pair.staging.php<number>('return make_post($input);', {
        post_name: slug,
        post_title: slug,
        post_content: paragraphs(text),
      }),
    collect: () => pair.galley.call('collectRequests', { site: 'staging' }),
  };
}

const textOf = (html: string) =>
  html
    .replace(/<[^<>]*>/g, ' ')
    .replace(/\s+/g, ' ')
    .trim();

/** A user in wp-admin's list of pages, without a browser. */
export async function pageListOf(site: TestSite, user: string, query = '') {
  const load = await signIn({ ...site, user });
  const screen = `edit.php?post_type=page${query}`;
  const nonce = async () => /id="_wpnonce" name="_wpnonce" value="(\w+)"/.exec(await load(screen))?.[1];
  return {
    load,
    html: () => load(screen),
    /** The text in the column "Live site", by slug. */
    async cells(): Promise<Record<string, string>> {
      const rows = (await load(screen)).split('<tr id="post-').slice(1);
      return Object.fromEntries(
        rows.flatMap((row) => {
          const cell = /column-galley_live[^>]*>(.*?)<\/td>/s.exec(row)?.[1];
          const slug = /class="post_name">([^<]*)/.exec(row)?.[1] ?? /^\d+/.exec(row)?.[0];
          return cell === undefined ? [] : [[slug, textOf(cell)]];
        }),
      );
    },
    /** The bulk action, for slugs or IDs. */
    async send(posts: (string | number)[], given?: string) {
      const ids = await Promise.all(
        posts.map(async (one) => (typeof one === 'number' ? one : (await postOn(site, one)).ID)),
      );
      const ticked = ids.map((id) => `&post[]=${id}`).join('');
      await load(`${screen}&action=galley_send&_wpnonce=${given ?? (await nonce())}${ticked}`);
    },
  };
}
