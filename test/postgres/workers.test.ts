import path from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { sharedHost } from '../harness/deployment.ts';
import { TestGalley } from '../harness/galley.ts';
import { startProcess, startServe } from '../harness/galley-process.ts';
import { runGit, startGitServer } from '../harness/git-server.ts';
import { runSql } from '../harness/postgres.ts';

const SITES = 50;
const patiently = <T>(check: () => T | Promise<T>) => vi.waitFor(check, { timeout: 500_000, interval: 250 });

const host = sharedHost();

it("has three workers serve 50 sites' repositories, one be killed, and each operation take effect once", {
  timeout: 900_000,
}, async () => {
  const [galley, server, wordpress] = [
    await TestGalley.forThisTest(),
    await startGitServer(),
    await host().site('source'),
  ];
  onTestFinished(() => server.stop());
  await wordpress.php(`make_post(['post_title' => 'About']);`);
  await galley.connect(wordpress, { domains: ['wordpress_pages'] });
  await galley.call('commit', { site: 'source', message: 'First' });
  await galley.call('setSettings', { statusEvery: null });

  const names = Array.from({ length: SITES }, (_, at) => `site-${at}`);
  const remotes = names.map((name) => server.createRemote(name));
  const { url, user, password } = wordpress;
  const apis = await Promise.all([1, 2].map(() => startServe(galley, ['--no-worker'])));
  const ids: number[] = [];
  for (const [at, name] of names.entries()) {
    const { api } = apis[at % 2] as (typeof apis)[number];
    const remote = remotes[at] as (typeof remotes)[number];
    await galley.call('addSite', { name, repo: name, url, user, password, domains: ['wordpress_pages'] });
    await galley.call('setRemote', { repo: name, url: remote.url, token: remote.token, checkEvery: null });
    // Creating a branch fails if it runs twice, and each step needs the one before.
    for (const [route, body] of [
      [`sites/${name}/commit`, { message: name }],
      [`repos/${name}/push`, {}],
      [`repos/${name}/branches`, { name: 'release' }],
    ] as const) {
      ids.push((await api('POST', route, { body })).body.id);
    }
  }

  // The victim starts alone, so the push that the remote takes and never answers is its own.
  let isHeld = false;
  server.intercept((request, response) => {
    if (isHeld || request.method !== 'POST' || !request.url?.endsWith('git-receive-pack')) return false;
    server.intercept(undefined);
    Object.assign(response, { write: () => true, end: () => (isHeld = true) });
    return false;
  });
  const worker = (concurrency: string) => startProcess(galley, ['worker', '--concurrency', concurrency]);
  const victim = await worker('1');
  await patiently(() => expect(isHeld).toBe(true));
  const survivors = await Promise.all([worker('2'), worker('2')]);
  const { api } = apis[0] as (typeof apis)[number];
  await patiently(async () => expect((await api('GET', '/metrics')).text).toContain('galley_workers 3'));
  await victim.end('SIGKILL');

  const sql = (text: string) => runSql(text, galley.databaseUrl);
  await patiently(async () =>
    expect(await sql('select id from galley.operations where finished_at is null')).toEqual([]),
  );
  const rows = await sql(`select * from galley.operations where id in (${ids}) order by id`);
  expect(rows.map(({ state, error }) => error ?? state)).toEqual(ids.map(() => 'succeeded'));
  expect(rows.filter(({ attempts }) => attempts !== 1)).toMatchObject([{ type: 'push', attempts: 2 }]);
  for (const { output } of [victim, ...survivors]) expect(output.stderr).toContain('operation succeeded');
  const delivered = await sql(`select distinct singleton_key from galley_queue.job where name = 'operations'`);
  expect(delivered).toHaveLength(ids.length);

  for (const [at, remote] of remotes.entries()) {
    const local = path.join(galley.dataFolder, 'repos', `${names[at]}.git`);
    expect(remote.git('log', '--format=%s %H', 'main')).toBe(`${names[at]} ${runGit(local, ['rev-parse', 'release'])}`);
    expect(remote.exchanges.filter(({ endpoint }) => endpoint === 'git-receive-pack')).toHaveLength(1);
    runGit(local, ['fsck', '--strict']);
  }
  for (const { end } of survivors) expect(await end('SIGTERM')).toBe(0);
});
