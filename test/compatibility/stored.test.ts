import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildApp } from '@galley/server';
import { type EndpointName, Galley, type InputOf, pluginArchive } from '@galley/sync';
import { describe, expect, it, onTestFinished } from 'vitest';
import { remoteOf } from '../../packages/sync/src/state/repos.ts';
import { sharedHost } from '../harness/deployment.ts';
import type { TestSite } from '../harness/site.ts';
import { loadSite, RELEASES, REMOTE, releases, SITE, unzipInto } from './sample.ts';

const actor = { name: 'Test', email: 'test@example.test' };
const [repo, onSite] = [{ repo: 'default' }, { site: 'sample' }];
const keysOf = (changes: { key: string }[]) => changes.map(({ key }) => key);
const host = sharedHost();

describe.each(releases())('what %s wrote', (release) => {
  const { token, ...dump } = JSON.parse(readFileSync(join(RELEASES, release, 'site.json'), 'utf8'));

  async function open() {
    const dataFolder = mkdtempSync(join(tmpdir(), 'galley-release-'));
    onTestFinished(() => rmSync(dataFolder, { recursive: true, force: true }));
    unzipInto(dataFolder, readFileSync(join(RELEASES, release, 'data-folder.zip')));
    const galley = await Galley.open({ dataFolder });
    onTestFinished(() => galley.close());
    const call = <Name extends EndpointName>(name: Name, input: InputOf<Name>) => galley.call(name, input, { actor });
    const connect = async (site: TestSite) => {
      await site.installPlugin(pluginArchive());
      await call('changeSite', { ...onSite, url: site.url, password: site.password });
    };
    return { galley, call, connect };
  }

  it('opens as a data folder, with its secrets, token, log, settings and waiting merge', async () => {
    const { galley, call } = await open();
    expect(await remoteOf(galley.installation, 'default')).toMatchObject(REMOTE);
    expect(await call('getAutomation', onSite)).toMatchObject({ commitEvery: '1h' });
    expect(await call('getSettings', {})).toMatchObject({ retentionDays: 0 });
    expect((await call('listOperations', { type: 'apply' })).operations).toMatchObject([{ state: 'succeeded' }]);
    const app = await buildApp({ galley, actor, version: release });
    const sites = await app.inject({ url: '/api/v1/sites', headers: { authorization: `Bearer ${token}` } });
    await app.close();
    expect(sites.json()).toMatchObject({ sites: [{ name: 'sample' }] });

    const ours = { ...repo, branch: 'ours' };
    await call('resolveConflicts', { ...ours, ids: ['all'], take: 'theirs' });
    expect(keysOf((await call('merge', { ...ours, continue: true })).changes)).toEqual(['disputed']);
  });

  it("goes on from the site's index: just the two edits show, and the last apply can be undone", async () => {
    const [{ call, connect }, site] = await Promise.all([open(), host().site('sample', SITE)]);
    await loadSite(site, dump);
    await connect(site);
    const { uncommitted, unapplied } = await call('status', onSite);
    expect([keysOf(uncommitted), keysOf(unapplied)]).toEqual([['uncommitted'], ['unapplied']]);
    await call('rollback', onSite);
    expect(await site.php(`return find_post('applied')->post_title;`)).toBe('Applied');
    expect(keysOf((await call('commit', onSite)).changes)).toEqual(['uncommitted']);
  });

  it('fills a new site from the repository, which then exports the same bytes', async () => {
    const [{ call, connect }, site] = await Promise.all([open(), host().site('new', { firstId: 5000 })]);
    await connect(site);
    await call('apply', { ...onSite, force: true, prune: true });
    const photo = readFileSync(join(site.contentDir, 'uploads/2024/01/photo.png'));
    expect(photo.toString('base64')).toBe(dump.uploads['/2024/01/photo.png']);
    // Without an index, a status has to export and compare every item.
    await site.php(`$wpdb->query("DELETE FROM {$wpdb->prefix}galley_index");`);
    expect(await call('status', onSite)).toMatchObject({ uncommitted: [], unapplied: [] });
  });
});
