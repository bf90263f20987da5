import { expect, it } from 'vitest';
import { copySite } from '../harness/cloning.ts';
import { deployedPair, sharedHost } from '../harness/deployment.ts';
import { BLOCKS, codesOf, contentOf, edit, idOf, pagePath, picturesIn, reword, summaryOf } from '../harness/editing.ts';
import { CLEAN } from '../harness/galley.ts';
import { snapshot } from '../harness/snapshot.ts';

const host = sharedHost();
const FILL = `${BLOCKS} $page('About', $text('We have forty people.', 'We bake.', 'We are hiring.')); $page('Services', $text('We host.')); $page('Offer');`;

async function start(fill = '') {
  const pair = await deployedPair({ host: host(), fill: FILL + fill, staging: {}, production: {} });
  const { staging, production, galley, commit } = pair;
  return {
    ...pair,
    async clone(options = {}) {
      await copySite(production, staging, options);
      await galley.call('changeSite', { site: 'staging', password: staging.password });
    },
    async routine() {
      for (const site of [staging, production]) await commit(site);
      for (const site of ['production', 'staging']) await galley.call('apply', { site });
    },
  };
}

it('does not bring back what editors took back after the copy, and deploys the work done on it', async () => {
  const { staging, production, galley, clone, commit, routine } = await start();
  await reword(production, 'about', 'We are hiring.', 'Closed on Friday.');
  const offer = await edit(production, `$page('Results'); return wp_trash_post(find_post('offer')->ID)->ID;`);
  await clone();
  await reword(production, 'about', 'Closed on Friday.', 'We are hiring.');
  await production.php(
    `wp_delete_post(find_post('results')->ID, true); wp_untrash_post($input); wp_publish_post($input);`,
    offer,
  );
  await reword(staging, 'about', 'forty', 'fifty');

  const committed = await commit();
  expect([summaryOf(committed), codesOf(committed)]).toEqual([['modified about'], ['inherited']]);
  await routine();
  expect(await contentOf(production, 'about')).toMatch(/fifty.*hiring/s);
  expect([await idOf(production, 'results'), await idOf(production, 'offer')]).toEqual([null, offer]);
  expect(await snapshot(staging)).toEqual(await snapshot(production));
  expect(await galley.differences(staging)).toEqual(CLEAN);
});

async function launch() {
  const pair = await start();
  const { staging, production, galley } = pair;
  await reword(staging, 'about', 'forty', 'fifty');
  await edit(staging, `$page('Campaign', $text('Spring.')); wp_trash_post(find_post('offer')->ID);`);
  await copySite(staging, production);
  await galley.call('changeSite', { site: 'production', password: production.password });
  expect(await pair.commit(production)).toMatchObject({ commit: null, warnings: [{ code: 'inherited' }] });
  return pair;
}
const LAUNCHED = ['modified about', 'added campaign', 'removed offer'];

it('keeps uncommitted work that was copied over production and then back', async () => {
  const { production, galley, clone, commit, routine } = await launch();
  await clone();
  expect(summaryOf(await commit())).toEqual(LAUNCHED);
  await routine();
  expect(await contentOf(production, 'campaign')).toContain('Spring.');
  expect(await galley.differences(production)).toEqual(CLEAN);
});

it('commits what a copy inherited when --only names its paths', async () => {
  const { production, galley } = await launch();
  const site = 'production';
  expect(await galley.call('commit', { site, only: ['wordpress_pages'] })).toMatchObject({ commit: null });
  const only = ['about', 'campaign', 'offer'].map(pagePath);
  expect(summaryOf(await galley.call('commit', { site, only }))).toEqual(LAUNCHED);
  expect(await galley.differences(production)).toEqual(CLEAN);
});

it('merges an edit of a page that only the copy caught, once its origin has committed it', async () => {
  const { staging, production, galley, clone, commit, routine } = await start();
  const id = await edit(production, `return $page('Press', $text('For journalists.'));`);
  await clone();
  await edit(staging, `$change('press', ['post_name' => 'newsroom']);`);
  expect(await commit()).toMatchObject({ commit: null, warnings: [{ code: 'inherited', paths: [pagePath('press')] }] });
  await commit(production);
  await routine();
  expect([await idOf(production, 'newsroom'), await idOf(production, 'press')]).toEqual([id, null]);
  expect(await galley.differences(staging)).toEqual(CLEAN);
});

it.each([
  ['its own index', { except: ['galley_index'] }],
  ['its options and its index', { only: ['posts', 'postmeta', 'comments', 'commentmeta'] }],
])("never swaps production's pages when the copy keeps %s", async (_, options) => {
  const { staging, production, clone, routine } = await start();
  await edit(staging, `$page('Campaign', 'Spring');`);
  await edit(production, `$page('Jobs', 'Join us');`);
  await routine();
  const ids = async () => [await idOf(production, 'campaign'), await idOf(production, 'jobs')];
  const before = await ids();
  expect(await idOf(staging, 'campaign')).not.toBe(before[0]);
  await edit(production, `$page('Early');`);
  await clone(options);
  await production.php(`wp_delete_post(find_post('early')->ID, true);`);
  await edit(staging, `$page('News');`);
  await routine();
  expect(await ids()).toEqual(before);
  expect([await idOf(production, 'news'), await idOf(production, 'early')]).toEqual([expect.any(Number), null]);
});

it('renames no photo when the copy has no uploads, and restores the files from Git', async () => {
  const { staging, production, galley, clone, commit, routine } = await start(
    `$page('Home', $picture(make_image('2024/02/harbour.jpg', 2700, 200)) . $picture(make_image('2024/02/logo.png', 40, 40)));`,
  );
  await clone({ uploads: false });
  await reword(staging, 'home', '<figure>', '<figure class="wide">');
  expect(summaryOf(await commit())).toEqual(['modified home']);
  await routine();
  expect(await picturesIn(staging, 'home')).toEqual([expect.any(Buffer), expect.any(Buffer)]);
  expect(await snapshot(staging)).toEqual(await snapshot(production));
  expect(await galley.differences(staging)).toEqual(CLEAN);
});

it('takes neither a missed address nor an overzealous replacement for an edit', async () => {
  const { staging, production, galley, clone, commit, routine } = await start();
  const [from, to] = [production, staging].map(({ url }) => new URL(url).host);
  await edit(
    production,
    `$page('Contact', $text("Write to info@$input.", 'Or call.'), [], ['layout' => json_encode(['link' => home_url('/about/')])]);`,
    from,
  );
  await routine();
  await clone({ replace: [[`@${from}`, `@${to}`]] });
  expect(await galley.differences(staging)).toEqual(CLEAN);

  await reword(staging, 'contact', 'Or call.', 'Or visit.');
  expect(codesOf(await commit())).toContain('over_replaced');
  expect((await galley.files()).get(pagePath('contact'))).toContain('{{@home|json}}');
  await routine();
  expect(await contentOf(production, 'contact')).toMatch(new RegExp(`info@${from}.*Or visit`, 's'));
});

it('takes back an overzealous replacement in words that production had not committed', async () => {
  const { staging, production, clone, commit, routine } = await start();
  const [from, to] = [production, staging].map(({ url }) => `jobs@${new URL(url).host}`);
  await reword(production, 'about', 'We are hiring.', `Write to ${from} today.`);
  await clone();
  await reword(staging, 'about', from, to);
  await reword(staging, 'about', 'forty', 'fifty');
  expect(codesOf(await commit())).toContain('over_replaced');
  await routine();
  expect(await contentOf(production, 'about')).toMatch(new RegExp(`fifty.*${from}`, 's'));
});

it('holds back an item whose serialized meta a replacement in SQL has broken', async () => {
  const { staging, clone, commit } = await start(`add_post_meta(find_post('about')->ID, 'links', ['/old']);`);
  await clone();
  await staging.php(`$wpdb->query("UPDATE $wpdb->postmeta SET meta_value = REPLACE(meta_value, '/old', '/longer')");`);
  expect(await commit()).toMatchObject({ commit: null, warnings: [{ code: 'damaged_by_replacement' }] });
});

it('keeps the uncommitted work of a site that has only moved to another address', async () => {
  const { staging, production, galley, commit } = await start();
  await reword(production, 'services', 'host', 'run');
  await copySite(production, staging);
  await galley.call('changeSite', { site: 'production', url: staging.url, password: staging.password });
  expect(await commit(production)).toMatchObject({ changes: [{ key: 'services' }], warnings: [] });
});

it('says when the bridge was off during the copy, and that a copy brings another password', async () => {
  const { staging, production, galley, commit } = await start();
  await production.php(`deactivate_plugins('galley-bridge/galley-bridge.php');`);
  await copySite(production, staging);
  await reword(staging, 'services', 'host', 'run');
  await staging.php(`activate_plugin('galley-bridge/galley-bridge.php');`);
  expect((await galley.refusal('status', { site: 'staging' })).hint).toContain('database was copied');

  await galley.call('changeSite', { site: 'staging', password: staging.password });
  expect(await commit()).toMatchObject({ changes: [{ key: 'services' }], warnings: [{ code: 'copy_noticed_late' }] });
});
