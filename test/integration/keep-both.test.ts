import { expect, it } from 'vitest';
import { deployedPair, sharedHost } from '../harness/deployment.ts';
import { codesOf, edit, idOf, pagePath, picturesIn } from '../harness/editing.ts';
import { CLEAN, type TestGalley } from '../harness/galley.ts';

const host = sharedHost();
const repo = { repo: 'default' };
const contact = (who: string) =>
  `$id = $page('Contact', $text('Write to the ${who}.')); make_menu('${who}', [['post' => $id]]);
  $page('Notes', 'Of the ${who}.', ['post_status' => 'draft']); return $id;`;
const PAGES = `$pages = get_posts(['post_type' => 'page', 'post_status' => 'any', 'numberposts' => -1]);
  $pages = array_values(array_filter($pages, fn ($page) => in_array($page->post_title, ['Contact', 'Notes'])));
  return array_map(fn ($page) => trim("$page->post_name " . strip_tags(str_replace("\\n", '', $page->post_content))), $pages);`;
const TARGETS = `return array_map(fn ($menu) => get_post(wp_get_nav_menu_items($menu)[0]->object_id)->post_name, ['shop', 'agency']);`;

async function keepBoth(galley: TestGalley, paths: string[]) {
  const { conflicts } = await galley.call('listConflicts', repo);
  expect(conflicts.map(({ path, kind }) => `${kind} ${path}`).sort()).toEqual(paths.map((path) => `unrelated ${path}`));
  await galley.call('resolveConflicts', { ...repo, ids: ['all'], take: 'both' });
  return galley.call('merge', { ...repo, continue: true });
}

async function expectBothEverywhere({ staging, production, galley }, ids: unknown[]) {
  for (const site of [production, staging]) {
    await galley.call('apply', { site: site.name });
    expect((await site.php(PAGES)).sort()).toEqual([
      'Of the agency.',
      'Of the shop.',
      'contact Write to the shop.',
      'contact-2 Write to the agency.',
    ]);
    expect(await site.php(TARGETS)).toEqual(['contact', 'contact-2']);
    expect(await galley.differences(site)).toEqual(CLEAN);
  }
  expect([await idOf(staging, 'contact-2'), await idOf(production, 'contact')]).toEqual(ids);
}

it('keeps two pages with one slug, and two drafts with one title, in a commit', async () => {
  const pair = await deployedPair({ host: host() });
  const ids = [await edit(pair.staging, contact('agency')), await edit(pair.production, contact('shop'))];
  await pair.commit();
  await pair.galley.refusal('commit', { site: 'production' });
  expect(codesOf(await keepBoth(pair.galley, ['contact', 'notes'].map(pagePath)))).toEqual(['slug_changed']);
  await expectBothEverywhere(pair, ids);
});

it('keeps both in a merge, and two pictures with one name too', async () => {
  const pair = await deployedPair({ host: host() });
  const { staging, production, galley, commit } = pair;
  await galley.call('createBranch', { ...repo, name: 'live' });
  await galley.call('changeSite', { site: 'production', branch: 'live' });
  const photo = (who: string) => `$page('${who}', $picture(make_image('logo.png', 30, 30, [], '${who}')));`;
  const ids = [
    await edit(staging, photo('Agency') + contact('agency')),
    await edit(production, photo('Shop') + contact('shop')),
  ];
  for (const site of [staging, production]) await commit(site);
  const logos = [await picturesIn(staging, 'agency'), await picturesIn(production, 'shop')];
  await galley.refusal('merge', { ...repo, from: 'live' });
  await keepBoth(galley, ['wordpress/attachments/logo-png/attachment.json', ...['contact', 'notes'].map(pagePath)]);

  await galley.call('changeSite', { site: 'production', branch: 'main' });
  await expectBothEverywhere(pair, ids);
  for (const site of [staging, production])
    expect([await picturesIn(site, 'agency'), await picturesIn(site, 'shop')]).toEqual(logos);
});
