import { inspect } from 'node:util';
import { describe, expect, it } from 'vitest';
import { listRemote } from '../index.ts';
import { advertise, advertisement, mockRemote, TOKEN } from './mock-remote.fixture.ts';

const basic = (credentials: string) => `Basic ${Buffer.from(credentials).toString('base64')}`;

describe('a connection to a remote', () => {
  it.each([
    [401, 'remote_unauthorized'],
    [403, 'remote_forbidden'],
    [404, 'remote_not_found'],
    [500, 'remote_failed'],
    [200, 'remote_not_git'],
  ])('reports HTTP %i as %s, after one request and without the token', async (status, code) => {
    const remote = await mockRemote((request, response) => {
      response.writeHead(status, { 'content-type': 'text/plain' }).end(`${TOKEN} ${request.headers.authorization}`);
    });
    const error = await listRemote(remote).catch((thrown) => thrown);
    expect(error).toMatchObject({ code, kind: 'upstream', message: expect.stringContaining(remote.url) });
    expect(inspect(error)).not.toContain(TOKEN);
    expect(inspect(error)).not.toContain(basic(`x-access-token:${TOKEN}`));
    expect(remote.requests).toHaveLength(1);
  });

  it('takes credentials from the address, and keeps them out of errors', async () => {
    const remote = await mockRemote((_, response) => response.writeHead(401).end());
    const error = await listRemote({ url: remote.url.replace('//', '//deploy:p%40ss@') }).catch((thrown) => thrown);
    expect(remote.requests[0]?.headers.authorization).toBe(basic('deploy:p@ss'));
    expect(inspect(error)).not.toMatch(/p(%40|@)ss/);
  });

  it.each(['git@localhost:site.git', 'ssh://localhost/site.git', ''])('refuses the address "%s"', async (url) => {
    await expect(listRemote({ url })).rejects.toMatchObject({ code: 'invalid_remote_url', kind: 'usage' });
  });

  it('tells a server that is down from one that is silent, and from a cancellation', async () => {
    const down = await mockRemote(() => {});
    const silent = await mockRemote(() => {});
    await down.stop();
    await expect(listRemote(down)).rejects.toMatchObject({ code: 'remote_unreachable' });
    await expect(listRemote(silent, { idleTimeoutMs: 50 })).rejects.toMatchObject({ code: 'remote_timeout' });
    await expect(listRemote(silent, { signal: AbortSignal.timeout(50) })).rejects.toMatchObject({ code: 'cancelled' });
  });

  it('times out on an answer that stalls halfway', async () => {
    const remote = await mockRemote((_, response) => {
      response.writeHead(200, { 'content-type': 'application/x-git-upload-pack-advertisement' }).write('001e');
    });
    await expect(listRemote(remote, { idleTimeoutMs: 50 })).rejects.toMatchObject({ code: 'remote_timeout' });
  });

  it.each([429, 403, 502])('tries again after a %i that passes', async (status) => {
    const remote = await mockRemote((_, response) => {
      if (remote.requests.length > 2) advertise(response);
      else response.writeHead(status, { 'retry-after': '0' }).end();
    });
    expect([...(await listRemote(remote)).branches.keys()]).toEqual(['main']);
  });

  it.each([
    ['0', 4],
    ['3600', 1],
    ['Fri, 01 Jan 2100 00:00:00 GMT', 1],
  ])('gives up on a lasting rate limit (Retry-After: %s) after %i requests', async (retryAfter, requests) => {
    const remote = await mockRemote((_, response) => response.writeHead(429, { 'retry-after': retryAfter }).end());
    await expect(listRemote(remote)).rejects.toMatchObject({ code: 'remote_rate_limited' });
    expect(remote.requests).toHaveLength(requests);
  });

  it('follows a redirect to another origin without the token, and says so if it is needed there', async () => {
    const other = await mockRemote((_, response) => response.writeHead(401).end());
    const remote = await mockRemote((_, response) =>
      response.writeHead(301, { location: `${other.url}/info/refs` }).end(),
    );
    await expect(listRemote(remote)).rejects.toMatchObject({
      code: 'remote_unauthorized',
      hint: expect.stringContaining(`redirects to ${other.url}`),
    });
    expect(other.requests.map(({ headers }) => headers.authorization)).toEqual([undefined]);
  });

  it.each(['/users/sign_in', '/site.git/info/refs'])('does not take a redirect to %s for Git', async (location) => {
    const remote = await mockRemote((_, response) => response.writeHead(302, { location }).end());
    await expect(listRemote(remote)).rejects.toMatchObject({ code: 'remote_not_git' });
  });

  it('never takes part of a list of branches for the whole', async () => {
    const whole = advertisement();
    let length = 0;
    const remote = await mockRemote((_, response) => advertise(response, whole.slice(0, length)));
    for (; length < whole.length; length++) {
      await expect(listRemote(remote)).rejects.toMatchObject({ code: 'remote_failed' });
    }
  });

  it.each([
    ['0'.repeat(40), 'capabilities^{}'],
    ['1'.repeat(40), 'refs/heads/../../config'],
  ])('finds no branch in %s %s', async (oid, ref) => {
    const remote = await mockRemote((_, response) => advertise(response, advertisement(oid, 'side-band-64k', ref)));
    expect((await listRemote(remote)).branches.size).toBe(0);
  });

  it('refuses a SHA-256 repository', async () => {
    const body = advertisement('1'.repeat(64), 'object-format=sha256');
    const remote = await mockRemote((_, response) => advertise(response, body));
    await expect(listRemote(remote)).rejects.toMatchObject({ code: 'remote_not_git' });
  });
});
