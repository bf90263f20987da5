import { describe, expect, it } from 'vitest';
import { TestGalley } from '../../../test/harness/galley.ts';
import { emptyRemote, eventually, OWN_TOKEN, serve } from '../../../test/harness/test-service.ts';

const repo = { repo: 'default' };

/** A service whose fetches last until the test lets the remote answer. */
async function withSlowRemote() {
  const [service, remote] = [await serve(), await emptyRemote()];
  await service.local.call('setRemote', { ...repo, url: remote.url, checkEvery: null });
  remote.held = true;
  const start = async (route = 'fetch', body = {}) =>
    (await service.api('POST', `repos/default/${route}`, { body })).body.id as number;
  const reaches = (id: number, state: string) =>
    eventually(async () => expect((await service.local.call('getOperation', { id })).state).toBe(state));
  return { ...service, remote, start, reaches };
}

describe('an operation', () => {
  it('keeps the advice and the steps of its error in the log, as a problem has them', async () => {
    const { api, local } = await serve();
    const remote = await emptyRemote();
    await local.call('setRemote', { ...repo, url: remote.url, checkEvery: null });
    await local.call('removeRemote', repo);
    const expected = {
      code: 'no_remote',
      hint: 'Run `galley remote set URL --token-stdin`.',
      advice: 'Connect one in the settings.',
      steps: [{ action: 'set_remote', repo: 'default' }],
    };
    const { id } = (await api('POST', 'repos/default/fetch', { body: {} })).body;
    await eventually(async () => expect((await api('GET', `operations/${id}`)).body.error).toMatchObject(expected));
    expect((await api('POST', 'repos/default/remote/test', { body: {} })).body).toMatchObject(expected);
  });

  it('is accepted at once, and waits its turn', async () => {
    const { api, start, reaches } = await withSlowRemote();
    await reaches(await start(), 'running');
    const { status, headers, body } = await api('POST', 'repos/default/pull');
    expect([status, body.state, headers.get('location')]).toEqual([202, 'queued', `/api/v1/operations/${body.id}`]);
  });

  it('is cancelled while queued without waiting for the one before, and while running', async () => {
    const { api, remote, start, reaches } = await withSlowRemote();
    const [first, second, third] = [await start(), await start(), await start()];
    await eventually(() => expect(remote.requests).toBe(1));
    await api('POST', `operations/${second}/cancel`);
    await reaches(second, 'cancelled');
    await reaches(third, 'queued');

    remote.held = false;
    await api('POST', `operations/${first}/cancel`);
    await reaches(first, 'cancelled');
    await reaches(third, 'succeeded');
    expect(remote.requests).toBe(2);
  });

  it('is followed as server-sent events, to its end', async () => {
    const { url, api, start } = await withSlowRemote();
    const id = await start();
    const stream = await fetch(`${url}/api/v1/operations/${id}/events`, {
      headers: { authorization: `Bearer ${OWN_TOKEN}` },
    });
    await api('POST', `operations/${id}/cancel`);
    expect(stream.headers.get('content-type')).toBe('text/event-stream');
    expect(await stream.text()).toMatch(/^event: progress\n.*event: end\ndata: [^\n]*"state":"cancelled"[^\n]*\n\n$/s);
  });

  it('outlasts a shutdown, running or queued, and is finished in order by the next start', async () => {
    const { local, remote, start, reaches, stop } = await withSlowRemote();
    await local.editFiles({ 'galley.json': '{"format": 1}' });
    const ids = [
      await start(),
      await start('branches', { name: 'one' }),
      await start('branches', { name: 'two', from: 'one' }),
    ];
    await eventually(() => expect(remote.requests).toBe(1));
    await stop();
    for (const id of ids) await reaches(id, 'queued');

    remote.held = false;
    await Promise.all([serve(local), serve(local)]);
    for (const id of ids) await reaches(id, 'succeeded');
    expect(remote.requests).toBe(2);
  });

  it.each([
    ['that cannot safely run twice', { type: 'rollback' }],
    ['that was forced', { type: 'apply', input: '{"site":"live","force":true}' }],
    ['that has been tried three times', { attempts: 3 }],
    ['from long ago', { attended_at: 0 }],
    ['that the CLI ran', { durable: 0 }],
  ])('is not taken up again if it is one %s', async (_, row) => {
    const { local, start, reaches, stop } = await withSlowRemote();
    const id = await start();
    await reaches(id, 'running');
    await stop();
    await local.galley.installation.db.updateTable('operations').set(row).execute();
    await serve(local);
    expect(await local.call('getOperation', { id })).toMatchObject({ state: 'failed', error: { code: 'interrupted' } });
  });
});

describe('the log', () => {
  async function logged() {
    const local = await TestGalley.forThisTest();
    await local.editFiles({ 'galley.json': '{"format": 1}' });
    const file = JSON.stringify({
      title: 'About',
      slug: 'about',
      status: 'publish',
      date: '2024-01-01 10:00:00',
      content: [],
    });
    const commit = await local.editFiles({
      'wordpress/pages/a.json': file,
      'wordpress/pages/b.json': file.replace('about', 'b'),
    });
    await local.galley.call(
      'revert',
      { ...repo, commit },
      { actor: { name: '=1+1, "Sam"', email: 'sam@example.test' } },
    );
    await local.refusal('fetch', repo);
    await local.call('createBranch', { ...repo, name: 'other' });
    return local;
  }

  it('is filtered and paged', async () => {
    const { api } = await serve(await logged());
    const ids = async (query: string) => (await api('GET', `operations?${query}`)).body.operations.map(({ id }) => id);
    expect([await ids('limit=2'), await ids('limit=2&before=2')]).toEqual([[3, 2], [1]]);
    expect([await ids('state=failed'), await ids('type=revert'), await ids('actor=Test')]).toEqual([[2], [1], [3, 2]]);
    expect([await ids('since=2020-01-01'), await ids('until=2020-01-01T10:00:00Z')]).toEqual([[3, 2, 1], []]);
    expect((await api('GET', 'operations?since=yesterday')).status).toBe(400);
  });

  it('is downloaded as CSV with a row for each item, and no cell that a spreadsheet would run', async () => {
    const { api } = await serve(await logged());
    const { text, headers } = await api('GET', 'operations.csv?type=revert');
    expect(headers.get('content-type')).toContain('text/csv');
    const [heading, ...rows] = text.trimEnd().split('\r\n');
    expect(heading).toMatch(/^id,created,.*,item,change,outcome,reason$/);
    expect(rows).toEqual([
      expect.stringMatching(/^1,.*,"'=1\+1, ""Sam""",revert,.*,succeeded,,wordpress\/pages\/a.json,removed,done,$/),
      expect.stringContaining('wordpress/pages/b.json'),
    ]);
    expect((await api('GET', 'operations.csv?state=failed')).text).toContain('has no remote');
  });

  it('is downloaded whole, beyond one page', async () => {
    const { api, local } = await serve();
    for (let count = 0; count < 205; count++) await local.refusal('fetch', repo);
    const rowsOf = async (query: string) =>
      (await api('GET', `operations.csv${query}`)).text.trimEnd().split('\r\n').length - 1;
    expect([await rowsOf(''), await rowsOf('?limit=201')]).toEqual([205, 201]);
  });

  it('loses what ended before the retention period', async () => {
    const local = await logged();
    const finished_at = new Date(Date.now() - 8 * 86_400_000).toISOString();
    await local.galley.installation.db.updateTable('operations').set({ finished_at }).where('id', '=', 1).execute();
    await local.call('setSettings', { retentionDays: 7 });
    await serve(local);
    await eventually(async () =>
      expect((await local.call('listOperations', {})).operations).toMatchObject([
        { type: 'set-settings' },
        { id: 3 },
        { id: 2 },
      ]),
    );
  });
});
