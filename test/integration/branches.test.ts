import { expect, it, onTestFinished } from 'vitest';
import { deployedPair, sharedHost } from '../harness/deployment.ts';
import { BLOCKS, contentOf, edit, idOf, pagePath, reword, summaryOf } from '../harness/editing.ts';
import { CLEAN, TestGalley } from '../harness/galley.ts';
import { startGitServer } from '../harness/git-server.ts';
import { snapshot } from '../harness/snapshot.ts';

const host = sharedHost();
const repo = { repo: 'default' };
const FILL = `${BLOCKS} $page('About', $text('We began in a garage.', 'We bake.', 'We are hiring.')); $page('Services', $text('We host.'));`;

async function onFeature(work: string) {
  const pair = await deployedPair({ host: host(), fill: FILL });
  await pair.galley.call('createBranch', { ...repo, name: 'redesign' });
  const follow = (branch: string) => pair.galley.call('changeSite', { site: 'staging', branch });
  await follow('redesign');
  await reword(pair.staging, 'about', 'garage', 'barn');
  await edit(pair.staging, work);
  await pair.commit();
  return { ...pair, follow };
}

async function withRemote(galley: TestGalley) {
  const git = await startGitServer();
  onTestFinished(() => git.stop());
  const remote = git.createRemote();
  const connect = (one: TestGalley) => one.call('setRemote', { ...repo, url: remote.url, token: remote.token });
  await connect(galley);
  await galley.call('push', repo);
  return { remote, connect };
}

it("switches branches without --force, leaves none of the other's pages, and gets the same posts back", async () => {
  const { staging, production, galley, deploy, follow } = await onFeature(
    `foreach (range(1, 22) as $n) $page("Next $n");`,
  );
  const id = await idOf(staging, 'next-1');
  await follow('main');
  await reword(staging, 'services', 'host', 'run');
  expect(summaryOf(await deploy())).toEqual(['modified services']);
  await galley.call('apply', { site: 'staging' });
  expect(await snapshot(staging)).toEqual(await snapshot(production));

  await follow('redesign');
  await galley.call('apply', { site: 'staging' });
  expect([await idOf(staging, 'next-1'), await contentOf(staging, 'about')]).toEqual([
    id,
    expect.stringContaining('barn'),
  ]);
});

it('keeps its bases when the feature is squashed into main, also for an installation that never had the branch', async () => {
  const { staging, production, galley, commit } = await onFeature(`$page('Plan'); $page('Unmerged');`);
  const feature = await galley.files('redesign');
  await galley.editFiles(Object.fromEntries(['about', 'plan'].map(pagePath).map((path) => [path, feature.get(path)])));
  await galley.call('apply', { site: 'production' });
  await reword(production, 'about', 'hiring', 'growing');
  await production.php(`wp_trash_post(find_post('plan')->ID);`);
  await commit(production);
  const { connect } = await withRemote(galley);

  const job = await TestGalley.forThisTest();
  await connect(job);
  await job.connect(staging);
  expect(summaryOf((await job.call('pullApplyAll', { site: 'staging' })).apply)).toEqual([
    'modified about',
    'removed plan',
  ]);
  expect(await job.call('commit', { site: 'staging' })).toMatchObject({
    commit: null,
    warnings: [{ code: 'other_branch', paths: [pagePath('unmerged')] }],
  });
});

it("makes a site's own work uncommitted again after a reset, and takes others' withdrawn work off it", async () => {
  const { staging, production, galley, commit, deploy } = await deployedPair({ host: host(), fill: FILL });
  await reword(staging, 'about', 'garage', 'barn');
  await edit(staging, `$page('Press'); wp_trash_post(find_post('services')->ID);`);
  await deploy();
  await galley.call('reset', { ...repo, to: 'HEAD~1', confirm: 'default' });
  const paths = ['about', 'press', 'services'].map(pagePath);
  expect(await galley.differences(staging)).toEqual({ uncommitted: paths, unapplied: [] });
  expect(await galley.differences(production)).toEqual({ uncommitted: [], unapplied: paths });
  expect((await galley.call('apply', { site: 'staging' })).changes).toEqual([]);

  await galley.editFiles({ [pagePath('about')]: (text) => text.replace('hiring', 'growing') });
  expect(summaryOf(await commit())).toEqual(['modified about', 'added press', 'removed services']);
  expect((await galley.files()).get(pagePath('about'))).toMatch(/barn.*growing/s);
});

it("keeps its bases when a rebase joins its edit with somebody else's", async () => {
  const { staging, galley, commit } = await deployedPair({ host: host(), fill: FILL });
  await reword(staging, 'about', 'garage', 'barn');
  await commit();
  await galley.call('reset', { ...repo, to: 'HEAD~1', confirm: 'default' });
  await galley.editFiles({ [pagePath('about')]: (text) => text.replace('hiring', 'growing') });
  await galley.editFiles({ [pagePath('about')]: (text) => text.replace('garage', 'barn') });
  expect(summaryOf(await galley.call('apply', { site: 'staging' }))).toEqual(['modified about']);
  expect(await contentOf(staging, 'about')).toMatch(/barn.*growing/s);
});

it('undoes neither a removal nor a return to an earlier version that a commit from elsewhere has recorded', async () => {
  const { staging, production, galley, deploy } = await deployedPair({ host: host(), fill: FILL });
  await reword(staging, 'about', 'garage', 'barn');
  await deploy();
  const server = await TestGalley.forThisTest();
  await (await withRemote(galley)).connect(server);
  await server.connect(production);
  await server.call('pull', repo);
  await reword(production, 'about', 'barn', 'garage');
  await production.php(`wp_trash_post(find_post('services')->ID);`);
  await server.call('commit', { site: 'production' });
  expect((await galley.differences(production)).unapplied).toEqual([pagePath('about')]);
  expect((await galley.refusal('apply', { site: 'production' })).details?.blocked).toMatchObject([
    { code: 'both_changed' },
  ]);
});

it('does not bring back a page that another site deleted before the commits were folded', async () => {
  const { staging, production, galley, commit, deploy } = await deployedPair({ host: host(), fill: FILL });
  await withRemote(galley);
  await edit(staging, `$page('Press');`);
  await deploy();
  await production.php(`wp_trash_post(find_post('press')->ID);`);
  await reword(production, 'about', 'hiring', 'growing');
  await commit(production);
  await galley.call('squash', repo);
  expect(await galley.differences(staging)).toEqual({ uncommitted: [], unapplied: ['about', 'press'].map(pagePath) });
  expect(await galley.differences(production)).toEqual(CLEAN);
});

it('neither undoes nor commits again what a site has from commits that are fetched and not merged', async () => {
  const { staging, production, galley, deploy, commit } = await deployedPair({ host: host(), fill: FILL });
  await reword(staging, 'about', 'garage', 'barn');
  await deploy();
  await withRemote(galley);
  await galley.call('reset', { ...repo, to: 'HEAD~1', confirm: 'default' });
  expect(await galley.call('apply', { site: 'production' })).toMatchObject({
    changes: [],
    warnings: [{ code: 'branch_behind' }],
  });
  expect((await commit(production)).commit).toBeNull();
  await galley.call('pull', repo);
  expect(await galley.differences(production)).toEqual(CLEAN);
});
