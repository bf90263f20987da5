import { expect, it } from 'vitest';
import { listen } from '../../../test/harness/test-service.ts';
import { apiFetch } from './api-fetch.ts';

type Answer = [status: number, headers?: Record<string, string>, message?: string];

/** Gives the answers in turn, and then a 200. */
async function ask(method: string, ...answers: Answer[]) {
  const apiUrl = await listen((_, response) => {
    const [status, headers, message] = answers.shift() ?? [200];
    response.writeHead(status, headers).end(JSON.stringify({ message }));
  });
  const waits: number[] = [];
  const fetch = apiFetch({ apiUrl, permission: 'Grant it.', wait: async (seconds) => void waits.push(seconds) });
  const outcome = await fetch(`${apiUrl}/x`, { method }).then(
    ({ status }) => status,
    ({ code }) => code,
  );
  return { outcome, waits };
}

it('waits as long as Retry-After says', async () => {
  expect(await ask('POST', [429, { 'retry-after': '7' }], [403, { 'retry-after': '20' }])).toEqual({
    outcome: 200,
    waits: [7, 20],
  });
});

it('backs off from a limit that names no time, and then gives up', async () => {
  expect(await ask('GET', [429], [429], [429], [429])).toEqual({ outcome: 'remote_rate_limited', waits: [1, 2, 4] });
});

it("waits a minute after GitHub's secondary limit", async () => {
  expect(await ask('POST', [403, {}, 'You have exceeded a secondary rate limit.'])).toEqual({
    outcome: 200,
    waits: [60],
  });
});

it.each(['x-ratelimit', 'ratelimit'])('does not wait for a distant %s-reset', async (prefix) => {
  const headers = { [`${prefix}-remaining`]: '0', [`${prefix}-reset`]: String(Math.floor(Date.now() / 1000) + 1800) };
  expect(await ask('GET', [403, headers])).toEqual({ outcome: 'remote_rate_limited', waits: [] });
});

it('repeats a read after a failing gateway, but not a creation or a refusal', async () => {
  expect(await ask('GET', [502], [504])).toEqual({ outcome: 200, waits: [0.5, 1] });
  expect(await ask('POST', [502])).toEqual({ outcome: 'host_failed', waits: [] });
  expect(await ask('GET', [403])).toEqual({ outcome: 'host_forbidden', waits: [] });
});
