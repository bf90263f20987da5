import { createHmac } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { bytesIn, emptyRemote, eventually, OWN_TOKEN, serve } from '../../../test/harness/test-service.ts';

it('sends security headers with every answer, refusals too', async () => {
  const { api } = await serve();
  for (const route of ['/health', 'sites', '/nowhere']) {
    expect(Object.fromEntries((await api('GET', route, { token: null })).headers)).toMatchObject({
      'content-security-policy': expect.stringContaining("default-src 'none'"),
      'x-content-type-options': 'nosniff',
      'referrer-policy': 'no-referrer',
      'cache-control': 'no-store',
    });
  }
});

it('answers a bad request with a problem that does not quote the body', async () => {
  const { api } = await serve();
  const broken = await api('POST', 'sites', { body: '{"password": "hunter2-hunter2' });
  expect([broken.status, broken.headers.get('content-type')]).toEqual([400, expect.stringContaining('problem+json')]);
  expect(broken.text).not.toContain('hunter2');
  expect((await api('GET', 'sites/%E0%A4%A/status')).body).toMatchObject({ status: 400, hint: expect.any(String) });
});

it("refuses a large body, except for a conflict's value", async () => {
  const { app } = await serve();
  const send = async (method: 'POST' | 'PUT', url: string, payload: object) =>
    (await app.inject({ method, url, payload, headers: { authorization: `Bearer ${OWN_TOKEN}` } })).json().code;
  const value = 'x'.repeat(2 ** 21);
  expect(await send('POST', '/api/v1/tokens', { name: value })).toBe('body_too_large');
  expect(await send('POST', '/api/v1/session', { token: value.slice(0, 5000) })).toBe('body_too_large');
  expect(await send('PUT', '/api/v1/repos/default/conflicts/1', { take: 'value', value })).not.toBe('body_too_large');
});

it('logs who did what as JSON, with every secret scrubbed', async () => {
  const { api, app, log } = await serve();
  const [{ url }, token] = [await emptyRemote(), 'a "secret"/token'];
  await api('PUT', 'repos/default/remote', { body: { url, token, checkEvery: null } });
  await api('GET', `sites/${encodeURIComponent(token)}?password=in-the-query`);
  app.log.error({ err: new Error(`${token} and ${OWN_TOKEN}`) });

  await eventually(() =>
    expect(log.map((line) => JSON.parse(line))).toEqual(
      expect.arrayContaining([
        expect.objectContaining({ method: 'PUT', path: '/api/v1/repos/default/remote', status: 200, actor: 'Galley' }),
        expect.objectContaining({ path: '/api/v1/sites/***' }),
        expect.objectContaining({ msg: '*** and ***' }),
      ]),
    ),
  );
  expect(log.join()).not.toMatch(/secret|in-the-query/);
});

it('serves metrics of its requests, operations and schedules', async () => {
  const { api, local } = await serve();
  const remote = Object.assign(await emptyRemote(), { status: 401 });
  await local.call('setRemote', { repo: 'default', url: remote.url });
  await api('POST', 'repos/default/fetch', { headers: { prefer: 'wait=60' } });
  await eventually(async () => {
    const { text } = await api('GET', '/metrics');
    expect(text).toContain('galley_operations{type="fetch",state="failed"} 1');
    expect(text).toContain('galley_schedule_failing{kind="check",target="default"} 1');
    expect(text).toContain('_count{method="POST",route="/api/v1/repos/:repo/fetch",status="200"} 1');
  });
});

it('changes the settings that are given, and none if one is wrong', async () => {
  const { api } = await serve();
  const { body } = await api('PUT', 'settings', { body: { publicUrl: 'https://galley.example.test/' } });
  expect(body).toMatchObject({ publicUrl: 'https://galley.example.test', retentionDays: 365 });
  expect((await api('PUT', 'settings', { body })).body).toEqual(body);
  for (const wrong of [
    { retentionDays: -1 },
    { publicUrl: 'javascript:1' },
    { retentionDays: 1, statusEvery: 'often' },
  ]) {
    expect((await api('PUT', 'settings', { body: wrong })).status).toBe(400);
  }
  expect((await api('GET', 'settings')).body).toEqual(body);
});

describe('a webhook', () => {
  async function watching() {
    const [service, remote] = [await serve(), await emptyRemote()];
    const { remote: shown } = await service.local.call('setRemote', {
      repo: 'default',
      url: remote.url,
      checkEvery: null,
    });
    const secret = (await service.api('PUT', 'repos/default/webhook')).body.secret as string;
    const body = '{ "ref":  "refs/heads/main" }';
    const deliver = async (headers: Record<string, string>, path = shown?.webhookPath as string) =>
      (await service.api('POST', path, { token: null, body, headers })).status;
    const signed = (key: string) => ({
      'x-hub-signature-256': `sha256=${createHmac('sha256', key).update(body).digest('hex')}`,
    });
    return { ...service, remote, secret, deliver, signed };
  }

  it('from either host makes the service check the remote', async () => {
    const { remote, secret, deliver, signed } = await watching();
    const form = { 'content-type': 'application/x-www-form-urlencoded' };
    for (const [at, headers] of [
      signed(secret),
      { ...signed(secret), ...form },
      { 'x-gitlab-token': secret },
    ].entries()) {
      expect(await deliver(headers)).toBe(202);
      await eventually(() => expect(remote.requests).toBe(at + 1));
    }
  });

  it('does nothing without the right secret, which is neither shown again nor stored in the clear', async () => {
    const { api, local, secret, deliver, signed } = await watching();
    for (const headers of [{}, signed('wrong'), { 'x-gitlab-token': 'wrong' }])
      expect(await deliver(headers)).toBe(401);
    expect(await deliver(signed(secret), '/webhooks/unknown')).toBe(401);
    expect((await api('GET', 'repos')).text + bytesIn(local.dataFolder)).not.toContain(secret);

    await api('DELETE', 'repos/default/webhook');
    expect([await deliver(signed(secret)), await deliver(signed(''))]).toEqual([401, 401]);
    const { schedules } = await local.call('listSchedules', {});
    expect(schedules.find(({ kind }) => kind === 'check')).toMatchObject({
      running: false,
      lastAt: null,
      nextAt: null,
    });
  });
});
