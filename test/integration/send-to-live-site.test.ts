import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { copySite } from '../harness/cloning.ts';
import { sharedHost } from '../harness/deployment.ts';
import { CLEAN } from '../harness/galley.ts';
import { change, postOn, signIn, story } from '../harness/open-editors.ts';
import { pageListOf, sendingPair } from '../harness/sending.ts';
import type { TestSite } from '../harness/site.ts';

const host = sharedHost();
const CHANGED = 'Changed Send to live';
const WP_CLI = (process.env.PATH ?? '')
  .split(path.delimiter)
  .map((folder) => path.join(folder, 'wp'))
  .find(existsSync);

const requestsOn = (site: TestSite) =>
  site.php<[number, string][]>(`return array_map(fn ($row) => [(int) $row->post_id, $row->state],
    $wpdb->get_results("SELECT post_id, state FROM {$wpdb->prefix}galley_requests ORDER BY id"));`);

it('shows what is live after each save, apply and rollback, with no service', async () => {
  const { staging, production, galley, edit, add, commit, deploy } = await sendingPair(['about', 'team'], {
    host: host(),
  });
  const list = await pageListOf(staging, 'editor');
  expect(await list.cells()).toMatchObject({ about: 'Live', team: 'Live' });
  expect(await (await pageListOf(production, 'admin')).html()).not.toContain('Send to live');

  await edit('about', 'barn');
  await add('jobs', 'Join us.');
  const changed = { about: CHANGED, team: 'Live', jobs: 'Changed It is not on the live site yet. Send to live' };
  expect(await list.cells()).toMatchObject(changed);
  await galley.call('refreshLiveStates', { site: 'staging' });
  await edit('about', 'garage');
  expect((await list.cells()).about).toBe('Live');
  await edit('about', 'barn');
  await commit();
  await galley.call('refreshLiveStates', { site: 'staging' });
  expect(await list.cells()).toMatchObject(changed);
  await deploy();
  expect(await list.cells()).toMatchObject({ about: 'Live', jobs: 'Live' });
  await galley.call('rollback', { site: 'production' });
  expect(await list.cells()).toMatchObject(changed);

  await change(production, 'team', { post_content: story('shed') });
  await galley.editFiles({ 'galley.json': JSON.stringify({ format: 1, ignore: [{ item: 'pages/jobs' }] }) });
  await deploy();
  expect(await list.cells()).toMatchObject({
    about: 'Live',
    team: 'Live It has been edited on the live site since.',
    jobs: 'Stays here Galley has been told to leave this one alone.',
  });

  const { ID } = await postOn(staging, 'about');
  const nonce = /name="_inline_edit" value="(\w+)"/.exec(await list.html())?.[1] as string;
  const quickEdit = { action: 'inline-save', _inline_edit: nonce, post_type: 'page', screen: 'edit-page' };
  const row = await list.load('admin-ajax.php', {
    ...quickEdit,
    post_ID: `${ID}`,
    post_title: 'Us',
    post_view: 'list',
  });
  expect(row).toContain('galley-state-changed');
});

it("guards requests, keeps them out of the content, and costs a visitor's request nothing", async () => {
  const { staging, galley, edit, commit } = await sendingPair(['about'], { host: host() });
  const own = await staging.php<number>(
    `$author = wp_insert_user(['user_login' => 'author', 'user_pass' => $input, 'role' => 'author']);
    return make_post(['post_type' => 'post', 'post_name' => 'news', 'post_title' => 'News', 'post_author' => $author]);`,
    staging.adminPassword,
  );
  await edit('about', 'barn');
  await commit();
  const { ID } = await postOn(staging, 'about');
  const editor = await pageListOf(staging, 'editor');
  await expect(editor.send(['about'], 'stale')).rejects.toThrow('expired');

  const author = await signIn({ ...staging, user: 'author' });
  const nonce = /name="_wpnonce" value="(\w+)"/.exec(await author('edit.php'))?.[1];
  const both = `edit.php?action=galley_send&_wpnonce=${nonce}&post[]=${own}&post[]=${ID}`;
  await expect(author(both)).rejects.toThrow(`You are not allowed to edit post ${ID}`);
  const panel = `../?rest_route=/galley-editor/v1/posts/${ID}`;
  const restNonce = await author('admin-ajax.php?action=rest-nonce');
  await expect(author(`${panel}&_wpnonce=${restNonce}`)).rejects.toThrow('"status":403');
  await expect(editor.load(panel, {})).rejects.toThrow('"status":401');
  const asEditor = `${panel}&_wpnonce=${await editor.load('admin-ajax.php?action=rest-nonce')}`;
  await expect(editor.load(asEditor, { seen: 'another text' })).rejects.toThrow('changed elsewhere');
  await expect(editor.load('admin-post.php', { action: 'galley_roles' })).rejects.toThrow('not allowed');
  expect(await requestsOn(staging)).toEqual([]);

  await Promise.all([editor.send(['about']), editor.send(['about'])]);
  expect(await requestsOn(staging)).toEqual([[ID, 'sent']]);
  expect((await editor.cells()).about).toBe('Waiting Sent by The Editor. It goes live once somebody approves it.');
  expect(await galley.differences(staging)).toEqual(CLEAN);

  await staging.muPlugin(
    'queries',
    `define('SAVEQUERIES', true);
    add_action('shutdown', function () { echo "\nQUERIES " . json_encode(array_column($GLOBALS['wpdb']->queries, 2)); });`,
  );
  for (const address of ['/', '/about/', '/wp-json/wp/v2/pages']) {
    const callers: string[] = JSON.parse(
      (await (await fetch(staging.url + address)).text()).split('\nQUERIES ')[1] ?? '',
    );
    expect(callers.length, address).toBeGreaterThan(3);
    expect(callers.filter((caller) => caller.includes('Galley'))).toEqual([]);
  }
});

it('sends only from the site that it was set up on, and never from a copy of it', async () => {
  const { staging, production, galley, edit, collect } = await sendingPair(['about'], {
    host: host(),
    production: { firstId: 2_000_000 },
  });
  const refusalOf = async (site: string, sendsTo: string) =>
    (await galley.refusal('setAutomation', { site, sendsTo })).message;
  expect(await refusalOf('staging', 'staging')).toBe('staging cannot send to itself.');
  expect(await refusalOf('staging', 'nowhere')).toBe('There is no site named nowhere.');
  expect(await refusalOf('production', 'staging')).toContain('production is the live site of staging');

  await edit('about', 'barn');
  await (await pageListOf(staging, 'admin')).send(['about']);
  await copySite(staging, production);
  const copy = await pageListOf(production, 'admin');
  expect(await copy.html()).not.toContain('Send to live');
  await copy.send(['about']);
  expect(await requestsOn(production)).toHaveLength(1);

  await copySite(production, staging);
  await galley.call('changeSite', { site: 'production', password: production.password });
  expect((await collect()).requests).toEqual([]);
  expect(await requestsOn(staging)).toEqual([]);
  await edit('about', 'shed');
  const list = await pageListOf(staging, 'admin');
  expect((await list.cells()).about).toBe(CHANGED);

  await galley.call('setAutomation', { site: 'staging', sendsTo: null });
  expect(await list.cells()).toEqual({});
  await galley.call('setAutomation', { site: 'staging', sendsTo: 'production' });
  await galley.call('removeSite', { site: 'production' });
  expect(await list.cells()).toEqual({});
  expect((await galley.call('getAutomation', { site: 'staging' })).sendsTo).toBe(null);
  expect((await galley.call('listSchedules', {})).schedules.map(({ kind }) => kind)).not.toContain('collect');

  await galley.connect(production);
  await staging.muPlugin(
    'first-bridge',
    `add_filter('rest_post_dispatch', function ($reply) { unset($reply->data['result']['features']); return $reply; });`,
  );
  expect(await refusalOf('staging', 'production')).toBe(
    'The bridge on staging is too old to let editors send pages to the live site.',
  );
});

it.skipIf(!WP_CLI)('lists and sends from WP-CLI', async () => {
  const { staging, production, galley, edit, collect } = await sendingPair(['about', 'team'], { host: host() });
  const wp = (...args: string[]) =>
    new Promise<[number | null, string]>((resolve) => {
      const all = ['--allow-root', `--path=${path.dirname(staging.contentDir)}`, 'galley', ...args];
      const child = execFile(WP_CLI as string, all, (_, stdout, stderr) => resolve([child.exitCode, stdout || stderr]));
    });
  await edit('about', 'barn');
  const id = String((await postOn(staging, 'about')).ID);
  const [, listed] = await wp('status', '--state=changed', '--format=json');
  expect(JSON.parse(listed)).toEqual([
    { ID: Number(id), post_type: 'page', post_title: 'About', state: 'changed', note: '' },
  ]);
  expect(await wp('send', id)).toEqual([1, expect.stringContaining('Add --user=LOGIN')]);
  expect(await wp('send', 'about', '--user=admin')).toEqual([1, expect.stringContaining('is not the ID of a post')]);
  expect(await wp('send', id, '7', '--user=admin')).toEqual([1, expect.stringContaining('no post with the ID 7')]);
  expect(await wp('send', id, '--user=admin', '--message=Our move')).toEqual([
    0,
    expect.stringContaining('on its way'),
  ]);
  expect(await wp('status', '--state=waiting', '--format=ids')).toEqual([0, id]);
  await collect();
  expect((await postOn(production, 'about')).post_content).toBe(story('barn'));
  expect((await galley.call('listReleases', {})).releases).toMatchObject([{ message: 'Our move', state: 'deployed' }]);
  expect((await wp('status', id))[1]).toMatch(/About\s+live/);
});
