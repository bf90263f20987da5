import { expect, it } from 'vitest';
import { deployedPair, sitePair } from '../harness/deployment.ts';
import { CLEAN } from '../harness/galley.ts';
import { snapshot } from '../harness/snapshot.ts';

const site = { site: 'production' };
const FILL = `foreach (['About', 'Team'] as $title) make_post(['post_title' => $title, 'post_content' => 'Before']);`;
const write = (where, slug: string, text: string) =>
  where.php(`wp_update_post(['ID' => find_post($input[0])->ID, 'post_content' => $input[1]]);`, [slug, text]);
const about = (where) => where.php(`return find_post('about')->post_content;`);

it('undoes a first deploy that pruned pages, terms, media and menus and overwrote settings', async () => {
  const { production, galley, deploy } = await sitePair({
    fill: `${FILL} update_option('blogname', 'Staging'); update_option('default_category', make_term('category', 'News'));`,
    settings: { attachments: 'all' },
  });
  await production.php(`
    $photo = make_image('2024/01/own.png');
    $page = make_post(['post_title' => 'About', 'post_content' => 'Ours'], ['_thumbnail_id' => $photo]);
    make_post(['post_type' => 'post', 'post_title' => 'Own', 'post_category' => [make_term('category', 'Inner', ['parent' => make_term('category', 'Outer')])]]);
    set_theme_mod('nav_menu_locations', ['header' => make_menu('Own', [['post' => $page]])]);`);
  const before = await snapshot(production);
  await galley.call('commit', { site: 'staging' });
  const status = await galley.differences(production);
  await deploy({ force: true, prune: true });
  expect(await snapshot(production)).not.toEqual(before);

  await galley.call('rollback', site);
  expect(await snapshot(production)).toEqual(before);
  expect(await galley.differences(production)).toEqual(status);
  expect(await galley.refusal('rollback', site)).toMatchObject({ code: 'no_restore_point' });
});

it('brings back an uncommitted edit that --force overwrote, as an edit that can still be merged', async () => {
  const { staging, production, galley, deploy, commit } = await deployedPair({ fill: FILL });
  await staging.php(`wp_update_post(['ID' => find_post('about')->ID, 'post_title' => 'About us']);`);
  await write(production, 'about', 'Not committed');
  await deploy({ force: true });
  await galley.call('rollback', site);
  expect(await about(production)).toBe('Not committed');

  await commit(production);
  expect(JSON.parse((await galley.files()).get('wordpress/pages/about.json') ?? '')).toMatchObject({
    title: 'About us',
    content: ['Not committed'],
  });
});

it('goes back one apply at a time, and leaves other edits alone', async () => {
  const { staging, production, galley, deploy } = await deployedPair({ fill: FILL });
  for (const text of ['First', 'Second']) await write(staging, 'about', text).then(() => deploy());
  await write(production, 'team', 'Later');
  const seen = [];
  for (const dryRun of [true, false, false])
    seen.push(await galley.call('rollback', { ...site, dryRun }).then(() => about(production)));
  expect(seen).toEqual(['Second', 'First', 'Before']);
  expect(await galley.differences(production)).toEqual({
    uncommitted: ['wordpress/pages/team.json'],
    unapplied: ['wordpress/pages/about.json'],
  });
});

it('stops at a newer edit, committed or not, and keeps it in Git when forced', async () => {
  const { staging, production, galley, deploy, commit } = await deployedPair({ fill: FILL });
  await write(staging, 'about', 'Release');
  await deploy();
  await write(production, 'about', 'Newer');
  expect((await galley.refusal('rollback', site)).details?.blocked).toMatchObject([{ code: 'newer_edit' }]);
  await commit(production);
  expect((await galley.refusal('rollback', site)).details?.blocked).toMatchObject([{ code: 'newer_edit' }]);

  await write(production, 'about', 'Newest');
  const { restorePoint } = await galley.call('rollback', { ...site, force: true });
  expect(await about(production)).toBe('Before');
  await galley.call('restore', { repo: 'default', path: 'wordpress/pages/about.json', from: restorePoint ?? '' });
  await galley.call('apply', site);
  expect(await about(production)).toBe('Newest');
});

it('undoes an apply that needed two runs with one rollback', async () => {
  const { staging, production, galley, commit } = await deployedPair({ fill: FILL });
  const before = await snapshot(production);
  for (const slug of ['about', 'team']) await write(staging, slug, 'Release');
  await commit();
  await production.muPlugin(
    'fault',
    `<?php add_action('save_post', fn ($id, $post) => $post->post_name === 'team' && throw new Error('No'), 10, 2);`,
  );
  await galley.refusal('apply', site);
  await production.muPlugin('fault', undefined);
  await galley.call('apply', site);
  await galley.call('rollback', site);
  expect(await snapshot(production)).toEqual(before);
});

it("applies a dry run's plan only while it is the same", async () => {
  const { staging, production, galley, commit } = await deployedPair({ fill: FILL });
  await write(staging, 'about', 'Reviewed');
  await commit();
  const { planId } = await galley.call('apply', { ...site, dryRun: true });
  expect(await about(production)).toBe('Before');
  await write(staging, 'about', 'Not reviewed');
  await commit();
  expect(await galley.refusal('apply', { ...site, planId })).toMatchObject({ code: 'plan_changed', kind: 'decision' });

  await galley.call('apply', { ...site, planId: (await galley.call('apply', { ...site, dryRun: true })).planId });
  expect(await galley.differences(production)).toEqual(CLEAN);
});
