import { readFileSync } from 'node:fs';
import { json } from 'node:stream/consumers';
import { Worker } from '@galley/sync';
import { expect, it, onTestFinished } from 'vitest';
import { makeDue, type ScheduleKind } from '../../packages/sync/src/state/schedules.ts';
import { sharedHost } from '../harness/deployment.ts';
import { TestGalley } from '../harness/galley.ts';
import { startGitServer } from '../harness/git-server.ts';
import { eventually, listen, serve } from '../harness/test-service.ts';

const ABOUT = 'wordpress/pages/about.json';
const COUNTER = `<?php if (PHP_SAPI !== 'cli') file_put_contents(WP_CONTENT_DIR . '/requests', '.', FILE_APPEND);`;

const host = sharedHost();

/** A site that is committed and pushed, and whose schedules run when the test says. */
async function watched(name: string) {
  const [site, galley, server] = [await host().site(name), await TestGalley.forThisTest(), await startGitServer()];
  onTestFinished(() => server.stop());
  const remote = server.createRemote();
  await site.php(`make_post(['post_title' => 'About', 'post_content' => 'We are hiring.']);`);
  await site.muPlugin('counter', COUNTER);
  await galley.connect(site);
  await galley.call('setRemote', { repo: 'default', url: remote.url, token: remote.token });
  await galley.call('commitPushAll', { site: name });

  const worker = new Worker(galley.galley, { email: 'galley@example.test', onError: () => {} });
  onTestFinished(() => worker.stop());
  return {
    site,
    galley,
    remote,
    async run(...kinds: ScheduleKind[]) {
      for (const kind of kinds) {
        await makeDue(galley.galley.installation.db, { kind, target: kind === 'check' ? 'default' : name });
        await worker.runDue();
      }
    },
    requests: () => readFileSync(`${site.contentDir}/requests`, 'utf8').length,
    text: () => site.php(`return find_post('about')->post_content;`),
    edit: (text: string) =>
      site.php(`wp_update_post(['ID' => find_post('about')->ID, 'post_content' => $input]);`, text),
    editInGit: (from: string, to: string) =>
      remote.commit({ [ABOUT]: `${remote.git('show', `main:${ABOUT}`).replace(from, to)}\n` }),
  };
}

it('does nothing by itself but see the remote move, and its summary costs the site nothing', async () => {
  const { galley, remote, run, requests, text, edit, editInGit } = await watched('quiet');
  await edit('Not committed.');
  const head = editInGit('hiring', 'full');
  remote.exchanges.length = 0;
  await run('check', 'commit', 'apply', 'status');
  expect(new Set(remote.exchanges.map(({ endpoint }) => endpoint))).toEqual(new Set(['info/refs']));
  expect([await text(), remote.git('rev-parse', 'main')]).toEqual(['Not committed.', head]);

  const before = requests();
  expect(await galley.call('summary', { site: 'quiet' })).toMatchObject({
    uncommitted: 1,
    remoteMoved: true,
    behind: 0,
    stale: false,
  });
  expect(requests()).toBe(before);
});

it('commits and pushes on a schedule, and applies what the remote gets', async () => {
  const { galley, remote, text, edit, editInGit } = await watched('busy');
  const { api } = await serve(galley);
  await edit('We are full.');
  await api('PUT', 'sites/busy/automation', { body: { commitEvery: '1s' } });
  await eventually(() => expect(remote.git('show', `main:${ABOUT}`)).toContain('We are full.'));
  expect(remote.git('log', '-1', '--format=%an', 'main')).toBe('Automation');

  await api('PUT', 'sites/busy/automation', { body: { commitEvery: null, autoApply: true } });
  await api('PUT', 'repos/default/remote', { body: { url: remote.url, checkEvery: '1s' } });
  editInGit('full', 'closed');
  await eventually(async () => expect(await text()).toBe('We are closed.'));
});

it("stops an automatic apply at an editor's work, and reports it once, when the report can be delivered", async () => {
  const { galley, run, text, edit, editInGit } = await watched('edited');
  const [notices, statuses] = [[] as unknown[], [500]];
  const notifyUrl = await listen(async (request, response) => {
    const [notice, status = 200] = [await json(request), statuses.pop()];
    if (status === 200) notices.push(notice);
    response.writeHead(status).end();
  });
  await galley.call('setAutomation', { site: 'edited', autoApply: true, notifyUrl });
  await run('check', 'apply');
  await edit('We are open.');
  editInGit('hiring', 'full');
  await run('check', 'apply', 'apply', 'apply');

  expect(await text()).toBe('We are open.');
  expect(statuses).toEqual([]);
  expect(notices).toMatchObject([{ event: 'conflicted', site: 'edited', text: expect.stringContaining(ABOUT) }]);
  expect((await galley.call('listOperations', { state: 'conflicted' })).operations).toHaveLength(1);
});

it('does not apply a withdrawn commit on a schedule, until somebody decides to keep it', async () => {
  const { galley, remote, run, text, editInGit } = await watched('rewound');
  editInGit('hiring', 'free');
  await galley.call('pull', { repo: 'default' });
  remote.git('update-ref', 'refs/heads/main', 'main~1');
  await galley.call('setAutomation', { site: 'rewound', autoApply: true });
  await run('check', 'apply', 'apply');
  expect(await text()).toBe('We are hiring.');
  const { operations } = await galley.call('listOperations', { state: 'conflicted' });
  expect(operations).toMatchObject([{ type: 'pull-apply-all' }]);
  expect((await galley.refusal('commitPushAll', { site: 'rewound' })).code).toBe('remote_rewritten');

  await galley.call('keepLocal', { repo: 'default' });
  await run('apply');
  expect(await text()).toBe('We are free.');
});

it('shows the summary in the admin bar while there is a public URL, and sends only changes', async () => {
  const { site, galley, run, requests, edit, editInGit } = await watched('barred');
  const bar = () =>
    site.php(`
      require_once ABSPATH . WPINC . '/class-wp-admin-bar.php';
      do_action('admin_bar_menu', $bar = new WP_Admin_Bar());
      return $bar->get_node('galley');`);
  await run('status', 'admin-bar');
  expect(await bar()).toBeNull();

  await galley.call('setSettings', { publicUrl: 'https://galley.example.test' });
  await galley.call('status', { site: 'barred' });
  await galley.call('apply', { site: 'barred', dryRun: true });
  expect(await bar()).toBeNull();
  await run('admin-bar');
  expect(await bar()).toMatchObject({ title: 'Galley: up to date', href: 'https://galley.example.test/sites/barred' });
  const before = requests();
  await run('admin-bar');
  expect(requests()).toBe(before);

  await edit('We are open.');
  editInGit('hiring', 'full');
  await run('status', 'check', 'admin-bar');
  expect(await bar()).toMatchObject({ title: 'Galley: 1 to commit, changes to pull' });

  await galley.call('setSettings', { publicUrl: null });
  await run('admin-bar');
  expect(await bar()).toBeNull();
});
