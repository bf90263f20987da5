import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { deployedPair, sharedHost } from '../harness/deployment.ts';
import { BLOCKS, codesOf, contentOf, edit, idOf, pagePath, reword, summaryOf } from '../harness/editing.ts';
import { CLEAN } from '../harness/galley.ts';
import { snapshot } from '../harness/snapshot.ts';

const host = sharedHost();
const repo = { repo: 'default' };
const site = { site: 'production' };
const FILL = `${BLOCKS} $about = $page('About', $text('We began in a garage.', 'We bake.', 'We are hiring.'));
  $page('Team', '', ['post_parent' => $about]); make_menu('Main', [['post' => $about]]); $page('Services', $text('We host.'));`;

async function start() {
  const pair = await deployedPair({ host: host(), fill: FILL, settings: { domains: ['core'] } });
  const dir = mkdtempSync(path.join(os.tmpdir(), 'galley-clone-'));
  onTestFinished(() => rmSync(dir, { recursive: true, force: true }));
  const git = (...args: string[]) =>
    execFileSync('git', ['-C', dir, '-c', 'user.name=Developer', '-c', 'user.email=developer@example.test', ...args], {
      stdio: 'pipe',
    });
  git('clone', '-b', 'main', path.join(pair.galley.dataFolder, 'repos/default.git'), '.');
  const publish = (branch = 'main') => {
    git('commit', '-am', 'By hand');
    git('push', 'origin', `HEAD:refs/heads/${branch}`);
  };
  return { ...pair, dir, git, publish };
}

const ABOUT = `$id = $input; return [get_post_status($id), get_post($id)->post_name, (int) get_comments_number($id),
  find_post(get_page_uri($id) . '/team')?->post_parent === $id, array_map('intval', array_column(array_map('get_object_vars', wp_get_nav_menu_items('main')), 'object_id'))];`;

it('keeps the object, its comments, its children and its menu entry through git mv', async () => {
  const { staging, production, galley, git, publish, deploy, host } = await start();
  const id = await idOf(production, 'about');
  await production.php(`wp_insert_comment(['comment_post_ID' => $input, 'comment_content' => 'Well done.']);`, id);
  git('mv', pagePath('about'), pagePath('company'));
  publish();
  expect((await galley.call('apply', site)).changes).toEqual([]);
  await reword(staging, 'about', 'garage', 'barn');
  expect(summaryOf(await deploy())).toEqual(['modified company']);
  expect(await production.php(ABOUT, id)).toEqual(['publish', 'about', 1, true, [id]]);
  expect(await galley.differences(production)).toEqual(CLEAN);

  const third = await host.site('third', { firstId: 3_000_000 });
  await galley.connect(third, { domains: ['core'] });
  await galley.call('apply', { site: 'third', force: true, prune: true });
  expect(await snapshot(third)).toEqual(await snapshot(staging));
});

it("takes a moved parent's new key for no edit of its child or its menu", async () => {
  const { staging, production, galley, git, publish, deploy } = await start();
  git('mv', pagePath('about'), pagePath('company'));
  git('mv', 'wordpress/pages/about', 'wordpress/pages/company');
  git('mv', 'wordpress/menus/main.json', 'wordpress/menus/top.json');
  publish();
  for (const _ of ['before the index follows', 'after']) {
    expect(await galley.differences(production)).toEqual(CLEAN);
    expect((await galley.call('apply', site)).changes).toEqual([]);
  }
  await edit(staging, `wp_update_post(['ID' => find_post('about/team')->ID, 'post_content' => 'Nine of us.']);`);
  expect(summaryOf(await deploy())).toEqual(['modified company/team']);
  expect(await contentOf(production, 'about/team')).toBe('Nine of us.');
});

it('follows a file that was moved and retitled in one commit, and can roll back past the move', async () => {
  const { staging, production, galley, deploy } = await start();
  const id = await idOf(production, 'about');
  await reword(staging, 'about', 'garage', 'barn');
  await deploy();
  const text = (await galley.files()).get(pagePath('about')) ?? '';
  const renamed = text.replace('"About"', '"Company"').replace('"about"', '"company"').replace('bake', 'brew');
  await galley.editFiles({ [pagePath('about')]: undefined, [pagePath('company')]: renamed });
  expect(summaryOf(await galley.call('apply', site))).toEqual(['modified company']);
  expect(await production.php(ABOUT, id)).toEqual(['publish', 'company', 0, true, [id]]);
  for (const _ of [1, 2]) await galley.call('rollback', site);
  expect([await idOf(production, 'about'), await contentOf(production, 'about')]).toEqual([
    id,
    expect.stringContaining('garage'),
  ]);
});

it("does not take a site's removal of one page and addition of its like for a move", async () => {
  const { staging, production, deploy } = await start();
  await edit(staging, `wp_trash_post(find_post('services')->ID); $page('Hosting', $text('We host.'));`);
  const id = await idOf(production, 'services');
  expect(summaryOf(await deploy())).toEqual(['added hosting', 'removed services']);
  expect(await idOf(production, 'hosting')).not.toBe(id);
});

it('merges a move on one branch with an edit and a new reference on the other', async () => {
  const { production, galley, git, publish, commit } = await start();
  git('mv', pagePath('services'), pagePath('offer'));
  publish('tidy');
  await reword(production, 'services', 'host', 'run');
  await production.php(`make_menu('Foot', [['post' => find_post('services')->ID]]);`);
  await commit(production);
  await galley.call('merge', { ...repo, from: 'tidy' });
  const files = await galley.files();
  expect([
    files.has(pagePath('services')),
    files.get(pagePath('offer')),
    files.get('wordpress/menus/foot.json'),
  ]).toEqual([false, expect.stringContaining('We run.'), expect.stringContaining('"pages/offer"')]);
  await galley.call('apply', site);
  expect(await galley.differences(production)).toEqual(CLEAN);
});

it('stops before any write at an unclosed block, a dangling reference and a copied slug that came through Git', async () => {
  const { production, galley } = await start();
  const services = (await galley.files()).get(pagePath('services'));
  await galley.editFiles({
    [pagePath('about')]: (text) => text.replace('"<!-- /wp:paragraph -->",', ''),
    'wordpress/menus/main.json': (text) => text.replace('pages/about', 'pages/abuot'),
    [pagePath('copy')]: services,
  });
  await galley.editFiles({ [pagePath('about')]: (text) => text.replace('bake', 'brew') });
  const before = await snapshot(production);
  const { details } = await galley.refusal('apply', site);
  expect(details?.blocked).toMatchObject([
    { code: 'dangling_reference', path: 'wordpress/menus/main.json', reason: expect.stringContaining('pages/abuot') },
    { code: 'broken_blocks', path: pagePath('about') },
    { code: 'same_slug', path: pagePath('copy') },
  ]);
  expect(await snapshot(production)).toEqual(before);
  expect(codesOf(await galley.call('apply', { ...site, force: true }))).toContain('broken_blocks');
});

it('carries an unclosed block that an editor saved as it is', async () => {
  const { staging, production, deploy } = await start();
  await reword(staging, 'services', '<!-- /wp:paragraph -->', '');
  await deploy();
  expect(await contentOf(production, 'services')).toBe(await contentOf(staging, 'services'));
});

it("never takes a symbolic link in an item's place for its removal", async () => {
  const { production, galley, git, dir, publish, commit } = await start();
  rmSync(path.join(dir, pagePath('services')));
  symlinkSync('about.json', path.join(dir, pagePath('services')));
  publish('linked');
  await reword(production, 'about', 'garage', 'barn');
  await commit(production);
  const refusal = { code: 'not_a_file', message: expect.stringContaining(pagePath('services')) };
  expect(await galley.refusal('merge', { ...repo, from: 'linked' })).toMatchObject(refusal);

  git('pull', '--no-rebase', '--no-edit', 'origin', 'main');
  git('push', 'origin', 'HEAD:main');
  expect(await galley.refusal('apply', { ...site, force: true })).toMatchObject(refusal);
  expect(await galley.call('status', site)).toMatchObject({ ...CLEAN, warnings: [{ code: 'not_a_file' }] });
});
