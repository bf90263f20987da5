import { endpointNamed } from '@galley/sync';
import { describe, expect, it } from 'vitest';
import { admit } from '../../../packages/sync/src/api/admission.ts';
import { page } from '../../../packages/sync/src/branch/branches.fixture.ts';
import { saveRelease } from '../../../packages/sync/src/state/releases.ts';
import { saveSite } from '../../../packages/sync/src/state/sites.ts';
import { emptyRemote, serve } from '../../../test/harness/test-service.ts';

const WAIT = { prefer: 'wait=30' };
const BLOB = '0'.repeat(40);

/**
 * Two clients. All that is the rival's has "rival" in its name, but for the repository `default`, whose branch `side`
 * a third site follows. No WordPress is needed, since every site's address answers 404.
 */
async function agency() {
  const service = await serve();
  const { api, local } = service;
  const remote = await emptyRemote();
  remote.status = 404;
  const sites = [
    ['bakery', 'bakery', 'main'],
    ['bakery-live', 'bakery', 'main'],
    ['rival-live', 'rival', 'main'],
    ['rival-shared', 'default', 'main'],
    ['florist', 'default', 'side'],
  ] as const;
  for (const [name, repo, branch] of sites) {
    const settings = { url: new URL(remote.url).origin, user: 'admin', domains: [], allowHttp: false };
    await saveSite(
      local.galley.installation,
      { name, repo, branch, mode: 'both', attachments: 'all', ...settings },
      'a password',
    );
    await local.call('setAutomation', { site: name, commitEvery: '24h' });
  }
  await local.editFiles({ 'galley.json': '{"format": 1}', ...page('roses') }, 'side');
  const secretCommit = await local.editFiles({ 'galley.json': '{"format": 1}', ...page('rival-plans') });
  await local.call('addRules', { repo: 'bakery', rules: { options: ['bakery_hours'] } });
  await local.refusal('import', { repo: 'bakery', fromSite: 'rival-live' });
  const operation = (
    await api('POST', 'repos/rival/rules', { body: { rules: { options: ['rival_key'] } }, headers: WAIT })
  ).body.id;
  const upload = (await api('POST', 'uploads?name=rival.csv', { body: 'title\nA' })).body.id;
  for (const [repo, from, to] of [
    ['rival', 'rival-staging', 'rival-live'],
    ['bakery', 'bakery', 'bakery-live'],
  ] as const) {
    await saveRelease(local.galley.installation.db, {
      ...{ repo, from, to, message: 'Sale', state: 'requested', author: 'Test', at: '', createdAt: '', items: [] },
      ...{ approvedBy: null, only: null, restorePoint: null, proof: null, error: null, requestId: null },
      options: { proof: true, undoOnFailure: false, force: false },
    });
  }
  const rivalToken = await local.call('createToken', { name: 'rival', role: 'admin', repos: ['rival'] });
  const as = async (limits: { repos?: string[]; sites?: string[] }) => {
    const { token } = await local.call('createToken', { name: JSON.stringify(limits), role: 'admin', ...limits });
    const client = (method: string, route: string, body?: unknown) =>
      api(method, route, { token, body, headers: WAIT });
    return Object.assign(client, { token });
  };
  return { ...service, as, remote, operation, upload, rivalToken, secretCommit };
}

/** For each route that needs them, the fields that get a request past validation. */
const REQUIRED: Record<string, object> = {
  addSite: { name: 'new', url: 'http://127.0.0.1:1', user: 'a', password: 'b' },
  createToken: { name: 'wide', role: 'viewer' },
  createSignInLink: { origin: 'http://127.0.0.1' },
  setRemote: { url: 'http://127.0.0.1:1/a.git' },
  resolveConflict: { take: 'ours' },
  resolveConflicts: { ids: ['all'], take: 'ours' },
  decideConflict: { seen: null, take: 'ours' },
  revert: { commit: 'main' },
  restore: { path: 'wordpress', from: 'main' },
  createBranch: { name: 'new' },
  reviewItem: { path: 'wordpress/pages/rival-plans.json' },
  listLinks: { paths: [] },
  addRules: { rules: { quiet: ['a'] } },
  removeRules: { rules: { quiet: ['a'] } },
  addProfile: { profile: {} },
  acceptProposals: { accept: ['all'] },
  setLfs: { enabled: true },
  makeSampleCsv: { columns: { Title: 'title' } },
  unlockUpload: { secret: 'a' },
  extendUpload: { offset: 0 },
  createUpload: { name: 'a.csv' },
  deploy: { from: 'rival-live', to: 'rival-shared' },
  listDifferences: { from: 'rival-live', to: 'rival-shared' },
  reviewDifference: { from: 'rival-live', to: 'rival-shared', path: 'a' },
  proof: { from: 'rival-live', to: 'rival-shared' },
};
const IN_QUERY = ['extendUpload', 'createUpload'];

/** Routes that name nothing of a client, and answer a limited token with what is its own. */
const ANSWERED = [
  ...['listSites', 'listRepos', 'listTokens', 'listSchedules', 'listOperations', 'getOperationsCsv', 'getMetrics'],
  ...['getSettings', 'getBridge', 'createUpload', 'getSampleCsv', 'makeSampleCsv', 'listReleases'],
];

describe.each([{ repos: ['bakery'] }, { sites: ['bakery'] }])('an admin limited to %j', (limits) => {
  it("gets nothing of another client from any route, and cannot tell that client's names from wrong ones", async () => {
    const { api, as, local, operation, upload, rivalToken } = await agency();
    const client = await as(limits);
    const before = await local.call('listOperations', {});
    const { paths } = (await api('GET', 'openapi.json')).body;
    const ids: Record<string, unknown> = { operations: operation, uploads: upload, tokens: rivalToken.id };
    let walked = 0;

    for (const [path, methods] of Object.entries<Record<string, { operationId: string; security?: [] }>>(paths)) {
      for (const [lower, { operationId, security }] of Object.entries(methods)) {
        if (security) continue;
        const [method, fields] = [lower.toUpperCase(), REQUIRED[operationId] ?? {}];
        const send = (name: string) => {
          const given = { site: `${name}-live`, repo: name, blob: BLOB, id: ids[path.split('/')[3] ?? ''] ?? 1 };
          const url = path.replace(/\{(\w+)\}/g, (_, field: 'id') => String(given[field] ?? 'main'));
          const inQuery = method === 'GET' || method === 'DELETE' || IN_QUERY.includes(operationId);
          return inQuery ? client(method, `${url}?${new URLSearchParams({ ...fields })}`) : client(method, url, fields);
        };
        const [reply, route] = [await send('rival'), `${method} ${path}`];
        walked++;
        if (ANSWERED.includes(operationId)) {
          expect(reply.status, route).toBe(200);
          expect(reply.text, route).not.toMatch(/rival|florist/);
          if (limits.sites) expect(reply.text, route).not.toContain('bakery-live');
          continue;
        }
        expect([403, 404], `${route}: ${reply.text}`).toContain(reply.status);
        if (/\{(site|repo)\}/.test(path))
          expect(reply.text.replaceAll('rival', 'wrong'), route).toBe((await send('wrong')).text);
        else if (!/\bfrom\b/.test(Object.keys(fields).join())) expect(reply.text, route).not.toContain('rival');
      }
    }
    expect(walked).toBeGreaterThan(80);
    expect(await local.call('listOperations', {})).toEqual(before);
    expect((await api('POST', `uploads/${upload}/inspect`, { body: {} })).status).toBe(200);
  });

  it('works on its own, and reaches no other through a field of the request', async () => {
    const { as, remote } = await agency();
    const client = await as(limits);
    const own = await client('POST', 'repos/bakery/rules', { rules: { options: ['bakery_menu'] } });
    expect(own.body.state).toBe('succeeded');
    expect((await client('GET', `operations/${own.body.id}/events`)).text).toContain('event: end');
    expect((await client('GET', 'operations?limit=1')).body.operations).toMatchObject([{ id: own.body.id }]);
    expect((await client('PATCH', 'sites/bakery', { repo: 'bakery', mode: 'pull_only' })).status).toBe(200);
    expect((await client('POST', 'tokens', { name: 'intern', role: 'viewer', sites: ['bakery'] })).status).toBe(200);

    // The release goes to a site that only the wider token has.
    expect((await client('GET', 'releases')).body.releases).toMatchObject(limits.sites ? [] : [{ id: 2 }]);
    expect((await client('POST', 'releases/2/cancel')).status).toBe(limits.sites ? 404 : 200);

    const site = { url: remote.url, user: 'a', password: 'b' };
    const attempts: [number | number[], string, string, object?][] = [
      [404, 'POST', 'sites', { ...site, name: 'new', repo: 'rival' }],
      [404, 'POST', 'sites', { ...site, name: 'new', repo: 'fresh' }],
      [[403, 422], 'POST', 'sites', { ...site, name: 'rival-live', repo: 'bakery' }],
      [[403, 422], 'POST', 'sites', { ...site, name: 'Rival.Live', repo: 'bakery' }],
      [404, 'POST', 'deploys', { from: 'rival-live', to: 'bakery' }],
      [404, 'POST', 'proofs', { from: 'bakery', to: 'rival-live' }],
      [404, 'PATCH', 'sites/bakery', { repo: 'rival' }],
      [404, 'PUT', 'sites/bakery/automation', { sendsTo: 'rival-live' }],
      [403, 'PATCH', 'sites/bakery', { password: 'env:GALLEY_RIVAL' }],
      [403, 'PUT', 'sites/bakery/automation', { notifyUrl: 'env:GALLEY_RIVAL' }],
      [404, 'POST', 'repos/bakery/imports', { fromSite: 'rival-live' }],
      [404, 'POST', 'repos/bakery/imports', { convert: true, withSite: 'rival-live' }],
      [404, 'GET', 'repos/bakery/item?path=a&to=live&site=rival-live'],
      [404, 'GET', `repos/bakery/pictures/${BLOB}/bytes?site=rival-live`],
      [404, 'POST', 'tokens', { name: 'a', role: 'viewer', repos: ['bakery', 'rival'] }],
      [404, 'POST', 'tokens', { name: 'a', role: 'viewer', sites: ['rival-live'] }],
    ];
    for (const [status, ...request] of attempts)
      expect([status].flat(), JSON.stringify(request)).toContain((await client(...request)).status);
  });
});

describe('a token that is limited to a site', () => {
  it("sees only that site's branch of a shared repository, also in a queued operation", async () => {
    const { as, secretCommit } = await agency();
    const client = await as({ sites: ['florist'] });
    expect((await client('GET', 'repos/default/exports?branch=side&format=json')).text).toContain('roses');
    expect((await client('GET', 'repos/default/branches?branch=side')).body.branches).toMatchObject([{ name: 'side' }]);
    expect((await client('GET', 'repos/default/commits/side/changes?branch=side')).status).toBe(200);
    for (const route of ['exports', 'commits'])
      expect((await client('GET', `repos/default/${route}`)).status).toBe(403);
    expect((await client('GET', `repos/default/commits/${secretCommit}/changes?branch=side`)).status).toBe(404);
    const merge = await client('POST', 'repos/default/merge', { branch: 'side', from: 'main' });
    expect(merge.body.error.code).toBe('unknown_commit');
    expect((await client('PATCH', 'sites/florist', { branch: 'main' })).status).toBe(403);
    expect((await client('DELETE', 'repos/default/remote')).status).toBe(403);
    expect((await client('POST', 'tokens', { name: 'a', role: 'viewer', repos: ['default'] })).status).toBe(403);
  });

  it('neither learns nor changes which site its own sends to', async () => {
    const { as, local } = await agency();
    const { db } = local.galley.installation;
    await db.updateTable('automations').set({ sends_to: 'bakery-live' }).where('site', '=', 'bakery').execute();
    const client = await as({ sites: ['bakery'] });
    const replies = [
      await client('GET', 'sites/bakery/automation'),
      await client('PUT', 'sites/bakery/automation', { sendsTo: null }),
      await client('POST', 'sites/bakery/collect', {}),
      await client('POST', 'sites/bakery/live-states', {}),
    ];
    expect(replies.map(({ status }) => status)).toEqual([200, 403, 403, 403]);
    expect(replies.map(({ text }) => text).join()).not.toContain('bakery-live');
  });

  it('keeps its limits in a browser, and loses a site that is removed', async () => {
    const { api, as, local } = await agency();
    const { token } = await as({ sites: ['florist'] });
    const signedIn = await api('POST', 'session', { token: null, body: { token } });
    const browser = { token: null, headers: { cookie: signedIn.headers.get('set-cookie')?.split(';')[0] ?? '' } };
    expect((await api('GET', 'sites', browser)).body.sites).toMatchObject([{ name: 'florist' }]);

    const site = await local.call('removeSite', { site: 'florist' });
    await saveSite(local.galley.installation, { ...site, repo: 'rival' }, 'a password');
    for (const list of ['sites', 'repos', 'operations'])
      expect((await api('GET', list, browser)).body[list]).toEqual([]);
  });
});

it('closes an endpoint to limited tokens until it says what it touches', async () => {
  const { galley } = await serve();
  const silent = { ...endpointNamed('listSites'), touches: undefined };
  const view = galley.installation.within({ repos: ['default'], branches: [] });
  await expect(admit(view, silent, {})).rejects.toMatchObject({ code: 'forbidden' });
});

it('logs who changed settings, remotes, sites and tokens, without their secrets', async () => {
  const { api, as, remote, rivalToken } = await agency();
  const client = await as({ repos: ['bakery'] });
  await client('PUT', 'repos/bakery/remote', { url: remote.url, token: 'sesame-token', checkEvery: null });
  await client('PUT', 'repos/bakery/webhook', { secret: 'sesame-webhook-secret' });
  await client('PATCH', 'sites/bakery', { values: { licence: 'sesame-value' } });
  await client('PUT', 'sites/bakery/automation', { notifyUrl: `${remote.url}/sesame` });
  await client('DELETE', 'sites/bakery-live');
  await api('PUT', 'settings', { body: { retentionDays: 30 } });
  await api('DELETE', `tokens/${rivalToken.id}`);

  const actor = '{"repos":["bakery"]}';
  expect((await api('GET', 'operations?limit=8')).body.operations.reverse()).toMatchObject([
    { type: 'create-token', actor: 'Test', input: { role: 'admin', repos: ['bakery'] } },
    { type: 'set-remote', actor, repo: 'bakery', input: { url: remote.url, token: '***' }, state: 'succeeded' },
    { type: 'set-webhook', actor },
    { type: 'change-site', actor, site: 'bakery', input: { values: { licence: '***' } } },
    { type: 'set-automation', actor, repo: 'bakery' },
    { type: 'remove-site', actor, repo: 'bakery', site: 'bakery-live' },
    { type: 'set-settings', actor: 'Galley', input: { retentionDays: 30 } },
    { type: 'revoke-token', input: { name: 'rival' } },
  ]);
  expect((await api('GET', 'operations.csv')).text).not.toMatch(/sesame|galley_[\w-]{43}/);
  expect((await client('GET', 'operations?limit=1')).body.operations).toMatchObject([{ type: 'remove-site' }]);
});
