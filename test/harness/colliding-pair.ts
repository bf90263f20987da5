import { expect } from 'vitest';
import { CLEAN, TestGalley } from './galley.ts';
import type { TestHost, TestSite } from './site.ts';

/** PHP that turns an ID into words, so that what two sites hold can be compared. */
export const NAMES = `
  $post = fn ($id) => $id ? get_post_type((int) $id) . ' ' . get_post_field('post_title', (int) $id) : null;
  $term = fn ($id) => $id ? get_term((int) $id)->taxonomy . ' ' . get_term((int) $id)->name : null;
  $user = fn ($id) => get_userdata((int) $id)->user_login;
  $id = fn ($slug, $type = 'page') => find_post($slug, $type)->ID;`;

const DECOYS = `
  foreach (range(1, 25) as $n) { make_post(['post_title' => "Decoy $n", 'post_status' => 'draft']); make_term('post_tag', "Decoy $n"); }
  foreach (range(1, 3) as $n) {
    wp_insert_comment(['comment_post_ID' => 1, 'comment_content' => "Decoy $n", 'comment_approved' => 'spam']);
    wp_insert_user(['user_login' => "decoy$n", 'user_pass' => 'x']);
  }`;

interface Options {
  /** Runs on both sites before they are connected. */
  prepare?(site: TestSite): Promise<unknown>;
  fill: string;
  domains?: string[];
}

/** Two sites that hand out the same IDs, where production has unrelated objects under staging's. */
export async function collidingPair(host: TestHost, { prepare, fill, domains = ['all'] }: Options) {
  const [staging, production] = await Promise.all([
    host.site('staging'),
    host.site('production', { tablePrefix: 'live_' }),
  ]);
  const galley = await TestGalley.forThisTest();
  await production.php(DECOYS);
  for (const site of [staging, production]) await prepare?.(site);
  await staging.php(NAMES + fill);
  for (const site of [staging, production]) await galley.connect(site, { domains });

  const commit = (site = staging) => galley.call('commit', { site: site.name, message: `Work on ${site.name}` });
  const deploy = async (flags = {}) => {
    await commit();
    return galley.call('apply', { site: 'production', ...flags });
  };
  /** Expects both sites to answer alike, and to have nothing left to apply. */
  const expectAlike = async (read: string) => {
    const arrived = await production.php(NAMES + read);
    expect(arrived).toEqual(await staging.php(NAMES + read));
    expect(await galley.differences(staging)).toEqual(CLEAN);
    const { uncommitted, unapplied } = await galley.differences(production);
    expect({ uncommitted: uncommitted.filter((path) => !path.includes('decoy')), unapplied }).toEqual(CLEAN);
    return arrived;
  };
  const setRules = (rules: object) =>
    galley.editFiles({ 'galley.json': JSON.stringify({ format: 1, ...rules }, null, 2) });
  const everythingInGit = async () => [...(await galley.files()).values()].join('\n');
  return { staging, production, galley, commit, deploy, expectAlike, setRules, everythingInGit };
}

/** Without the notice of what stays behind, which most plugins get at every run. */
export const codes = ({ warnings }: { warnings: { code: string }[] }): string[] =>
  warnings.map(({ code }) => code).filter((code) => code !== 'stays_behind');
