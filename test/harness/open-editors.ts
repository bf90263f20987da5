import { expect } from 'vitest';
import { deployedPair } from './deployment.ts';
import type { TestSite } from './site.ts';

export const paragraphs = (...texts: string[]) =>
  texts.map((text) => `<!-- wp:paragraph -->\n<p>${text}</p>\n<!-- /wp:paragraph -->`).join('\n\n');

/** What each post starts with. Deploys change the first paragraph, and editors the last. */
export const story = (place = 'garage', news = 'hiring') =>
  paragraphs(`We started in a ${place}.`, 'We are forty.', `We are ${news}.`);

const FIND = `$post = get_posts(['name' => $input[0], 'post_type' => array_values(get_post_types()), 'post_status' => ['publish', 'draft']])[0];`;

export const postOn = (site: TestSite, slug: string) =>
  site.php<{ ID: number; post_title: string; post_content: string }>(`${FIND} return $post;`, [slug]);

export const change = (site: TestSite, slug: string, fields: Record<string, unknown>) =>
  site.php(`${FIND} wp_update_post(wp_slash(['ID' => $post->ID] + $input[1]));`, [slug, fields]);

/** Two sites with these posts by slug, each a page unless its fields say otherwise. */
export async function editedPair(posts: Record<string, Record<string, unknown>>) {
  const filled = Object.entries(posts).map(([slug, fields]) => ({
    post_name: slug,
    post_title: slug,
    post_content: story(),
    ...fields,
  }));
  const json = Buffer.from(JSON.stringify(filled)).toString('base64');
  const pair = await deployedPair({
    fill: `foreach (json_decode(base64_decode('${json}'), true) as $fields) {
      $id = make_post($fields);
      preg_match('/template|styles/', get_post_type($id)) && wp_set_object_terms($id, get_stylesheet(), 'wp_theme');
    }`,
  });
  const { staging, production, galley, commit, deploy } = pair;
  return {
    ...pair,
    async ship(slug: string, fields: Record<string, unknown> = { post_content: story('barn') }) {
      await change(staging, slug, fields);
      await deploy();
    },
    async merge() {
      await commit(production);
      for (const site of ['production', 'staging']) await galley.call('apply', { site });
    },
    async expectOnBoth(slug: string, content: string) {
      for (const site of [production, staging]) expect((await postOn(site, slug)).post_content, slug).toBe(content);
    },
  };
}

/** A client of core's REST API, with an application password and no script. */
export async function rest(site: TestSite, route: string, body?: unknown, tab?: string) {
  const response = await fetch(`${site.url}/?rest_route=/wp/v2/${route}&context=edit`, {
    method: body ? 'POST' : 'GET',
    body: body ? JSON.stringify(body) : undefined,
    headers: {
      'content-type': 'application/json',
      authorization: `Basic ${btoa(`${site.user}:${site.password}`)}`,
      ...(tab && { 'x-galley-tab': tab }),
    },
  });
  const answer = await response.json();
  expect(response.ok, JSON.stringify(answer)).toBe(true);
  return answer;
}

/** Signs in, and returns a function that loads a screen of wp-admin, or sends a form to it. */
export async function signIn(site: TestSite) {
  const form = new URLSearchParams({ log: site.user, pwd: site.adminPassword });
  const { headers } = await fetch(`${site.url}/wp-login.php`, { method: 'POST', body: form, redirect: 'manual' });
  const cookie = headers
    .getSetCookie()
    .map((line) => line.split(';')[0])
    .join('; ');
  return async (screen: string, fields?: Record<string, string>) => {
    const sending = fields && { method: 'POST', body: new URLSearchParams(fields) };
    const response = await fetch(`${site.url}/wp-admin/${screen}`, {
      headers: { cookie },
      redirect: 'manual',
      ...sending,
    });
    const text = await response.text();
    expect(response.status, text.slice(-500)).toBeLessThan(400);
    return text;
  };
}

export const CLASSIC_EDITOR = `add_filter('use_block_editor_for_post', '__return_false');`;
