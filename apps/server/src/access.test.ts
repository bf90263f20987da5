import { endpoints } from '@galley/sync';
import { describe, expect, it } from 'vitest';
import { bytesIn, OWN_TOKEN, serve } from '../../../test/harness/test-service.ts';

const ROLES = ['viewer', 'editor', 'admin'] as const;

type Service = Awaited<ReturnType<typeof serve>>;

const tokenFor = async ({ api }: Service, role: string, name = role) =>
  (await api('POST', 'tokens', { body: { name, role } })).body as { id: number; token: string };

async function signIn({ api }: Service, token: string) {
  const reply = await api('POST', 'session', { token: null, body: { token } });
  const cookie = reply.headers.get('set-cookie')?.split(';')[0] ?? '';
  return { ...reply, cookie, browser: { token: null, headers: { cookie, 'x-csrf-token': reply.body.csrf } } };
}

/** Written out apart from the declarations, so that a role cannot be lowered unnoticed. */
const PUBLIC = ['GET /api/v1/openapi.json', 'GET /health', 'POST /api/v1/session', 'POST /webhooks/{repo}'];
const ADMIN_ONLY = [
  ...['addSite', 'changeSite', 'removeSite', 'switchDomains', 'setAutomation', 'setSettings', 'reset'],
  ...['setRemote', 'removeRemote', 'initRemote', 'resetRemote', 'setWebhook', 'removeWebhook'],
  ...['followRemote', 'keepLocal'],
  ...['listTokens', 'createToken', 'revokeToken', 'createSignInLink', 'doctor'],
];
const READS_BY_POST = [
  '/api/v1/differences',
  '/api/v1/repos/{repo}/exports',
  '/api/v1/imports/sample.csv',
  '/api/v1/sites/{site}/links',
];

it('lets each role call exactly the routes that it may, and a stranger none', async () => {
  const service = await serve();
  const { api } = service;
  const tokens = await Promise.all(ROLES.map(async (role) => (await tokenFor(service, role)).token));
  const { paths } = (await api('GET', 'openapi.json')).body;
  const [open, walked] = [[] as string[], [] as string[]];

  for (const [path, methods] of Object.entries<Record<string, Record<string, never>>>(paths)) {
    for (const [lower, { security, operationId, 'x-role': declared }] of Object.entries(methods)) {
      const [method, url] = [lower.toUpperCase(), path.replace(/\{\w+\}/g, '999')];
      const route = `${method} ${path}`;
      if ((security as unknown[] | undefined)?.length === 0) {
        open.push(route);
        continue;
      }
      for (const token of [null, 'wrong']) expect((await api(method, url, { token })).status, route).toBe(401);
      if (path === '/api/v1/session') continue;

      const isRead = method === 'GET' || READS_BY_POST.includes(path);
      const least = ADMIN_ONLY.includes(operationId as never) ? 'admin' : isRead ? 'viewer' : 'editor';
      expect(ROLES.slice(ROLES.indexOf(least)), route).toContain(declared);
      for (const [rank, token] of tokens.entries()) {
        const { status } = await api(method, url, { token });
        if (rank < ROLES.indexOf(declared as never)) expect(status, route).toBe(403);
        else expect([401, 403, 500], route).not.toContain(status);
      }
      walked.push(operationId as never);
    }
  }
  expect(open.sort()).toEqual(PUBLIC);
  expect(walked).toEqual(expect.arrayContaining([...Object.keys(endpoints), 'followOperation', 'getMetrics']));
});

describe('a token', () => {
  it('is shown once, stored only as a hash, and useless once revoked', async () => {
    const service = await serve();
    const { api, local, log } = service;
    const { id, token } = await tokenFor(service, 'viewer', 'Front desk');
    expect((await api('GET', 'sites', { token })).status).toBe(200);
    const listed = await api('GET', 'tokens');
    expect(listed.body.tokens).toMatchObject([{ id, name: 'Front desk', lastUsedAt: expect.any(String) }]);
    expect(listed.text + bytesIn(local.dataFolder) + log.join()).not.toContain(token);

    await local.call('revokeToken', { id });
    expect((await api('GET', 'sites', { token })).status).toBe(401);
  });

  it('names the actor of an operation and the author of its commit', async () => {
    const service = await serve();
    const { token } = await tokenFor(service, 'editor', 'Renée');
    await service.local.editFiles({ 'galley.json': '{"format": 1}' });
    const commit = await service.local.editFiles({ 'README.md': 'Hello' });
    const { body } = await service.api('POST', 'repos/default/revert', {
      token,
      body: { commit },
      headers: { prefer: 'wait=60' },
    });
    expect(body).toMatchObject({ state: 'succeeded', actor: 'Renée' });
    expect((await service.local.call('log', { repo: 'default' })).commits[0]?.author.name).toBe('Renée');
  });

  it('needs a name of its own that is fit for a commit', async () => {
    const { api } = await serve();
    const statusOf = async (name: string) => (await api('POST', 'tokens', { body: { name, role: 'viewer' } })).status;
    for (const name of ['', ' ', 'a\nb', 'a <b@example.test>', 'Automation']) expect(await statusOf(name)).toBe(400);
    expect([await statusOf('ci'), await statusOf('ci')]).toEqual([200, 422]);
  });
});

describe('a browser', () => {
  it("signs in once by the first start's link, after which no start prints one", async () => {
    const service = await serve();
    const code = /\/sign-in#code=(.+)$/.exec(service.signInUrl ?? '')?.[1] as string;
    expect((await service.api('GET', 'sites', { token: code })).status).toBe(401);
    const { body, headers, browser } = await signIn(service, code);
    expect(body).toMatchObject({ role: 'admin' });
    expect(headers.get('set-cookie')).toMatch(/HttpOnly.*SameSite=Strict/);
    expect((await signIn(service, code)).status).toBe(401);

    await service.stop();
    const again = await serve(service.local);
    expect(again.signInUrl).toBeUndefined();
    expect((await again.api('GET', 'session', browser)).body).toEqual(body);
  });

  it('cannot use a link or a session that has expired', async () => {
    const service = await serve();
    const { browser } = await signIn(service, OWN_TOKEN);
    for (const table of ['sessions', 'sign_in_codes'] as const) {
      await service.galley.installation.db
        .updateTable(table)
        .set({ expires_at: Date.now() - 1 })
        .execute();
    }
    expect((await service.api('GET', 'sites', browser)).status).toBe(401);
    expect((await signIn(service, service.signInUrl?.split('=')[1] as string)).status).toBe(401);
  });

  it("changes nothing without its CSRF token, and has only its token's role", async () => {
    const service = await serve();
    const { cookie, browser } = await signIn(service, (await tokenFor(service, 'editor')).token);
    const fetch = (options: object) => service.api('POST', 'repos/default/fetch', options);
    expect((await service.api('GET', 'sites', { token: null, headers: { cookie } })).status).toBe(200);
    expect((await fetch({ token: null, headers: { cookie } })).body.code).toBe('csrf');
    expect((await fetch({ token: null, headers: { cookie, 'x-csrf-token': 'wrong' } })).body.code).toBe('csrf');
    expect((await fetch(browser)).body.actor).toBe('editor');
    expect((await service.api('GET', 'tokens', browser)).body.code).toBe('forbidden');
  });

  it("is signed out on request, by its token's revocation, and by a change of the service's token", async () => {
    const service = await serve();
    const { id, token } = await tokenFor(service, 'viewer');
    const [first, second, own] = [
      await signIn(service, token),
      await signIn(service, token),
      await signIn(service, OWN_TOKEN),
    ];
    const statuses = ({ api }: Service) =>
      Promise.all([first, second, own].map(async ({ browser }) => (await api('GET', 'sites', browser)).status));

    await service.api('DELETE', 'session', first.browser);
    expect(await statuses(service)).toEqual([401, 200, 200]);
    await service.api('DELETE', `tokens/${id}`);
    expect(await statuses(service)).toEqual([401, 401, 200]);
    expect(await statuses(await serve(service.local, { token: 'another-token-for-the-service' }))).toEqual([
      401, 401, 401,
    ]);
  });

  it('gets a Secure cookie behind a proxy that speaks HTTPS', async () => {
    const { api } = await serve(undefined, { trustProxy: ['127.0.0.1'] });
    const { headers } = await api('POST', 'session', {
      body: { token: OWN_TOKEN },
      headers: { 'x-forwarded-proto': 'https' },
    });
    expect(headers.get('set-cookie')).toContain('Secure');
  });
});

describe('guessing', () => {
  it('is stopped after ten tries, even at a right guess, while a known client goes on', async () => {
    const service = await serve();
    const { token } = await tokenFor(service, 'viewer');
    for (let guess = 0; guess < 10; guess++) expect((await signIn(service, 'wrong')).status).toBe(401);
    const stopped = await signIn(service, token);
    expect(stopped.status).toBe(429);
    expect(Number(stopped.headers.get('retry-after'))).toBeGreaterThan(0);
    expect((await service.api('GET', 'sites')).status).toBe(200);
  });

  it('is counted for bearer tokens too, and for each client of a trusted proxy only', async () => {
    for (const [trustProxy, neighbour] of [
      [['127.0.0.1'], 401],
      [undefined, 429],
    ] as const) {
      const { api } = await serve(undefined, { trustProxy: trustProxy && [...trustProxy] });
      const guess = async (token: string, from: string) =>
        (await api('GET', 'sites', { token, headers: { 'x-forwarded-for': from } })).status;
      for (let count = 0; count < 10; count++) await guess(`guess-${count}`, '192.0.2.1');
      expect([await guess('more', '192.0.2.1'), await guess('more', '192.0.2.2')]).toEqual([429, neighbour]);
    }
  });
});
