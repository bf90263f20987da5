import { expect, it } from 'vitest';
import { TestGalley } from '../harness/galley.ts';
import { startServe } from '../harness/galley-process.ts';
import { emptyRemote, eventually, OWN_TOKEN } from '../harness/test-service.ts';

it.each([
  ['GALLEY_TOKEN', 'short'],
  ['GALLEY_PUBLIC_URL', 'galley.example.test'],
  ['GALLEY_STATUS_EVERY', 'often'],
  ['GALLEY_TRUST_PROXY', 'everyone'],
])('does not start with a %s of "%s"', async (name, value) => {
  const galley = await TestGalley.forThisTest();
  const { code, stderr } = await galley.cli(['serve', '--port', '0'], '', { [name]: value });
  expect([code, stderr]).toEqual([2, expect.stringContaining(name)]);
});

it('says so when its port is in use', async () => {
  const galley = await TestGalley.forThisTest();
  const { port } = new URL((await startServe(galley)).url);
  const { code, stderr } = await galley.cli(['serve', '--port', port]);
  expect([code, stderr]).toEqual([1, expect.stringMatching(`Port ${port} is in use.*\n.*--port`)]);
});

it('prints a sign-in link, serves the CLI, and keeps what the environment fixes', async () => {
  const galley = await TestGalley.forThisTest();
  const { url, printed } = await startServe(galley, [], { GALLEY_RETENTION_DAYS: '30' });
  expect(printed.signInUrl).toContain(`${url}/sign-in#code=`);
  const remotely = (args: string[], token = OWN_TOKEN) =>
    galley.cli([...args, '--server', url], '', { GALLEY_TOKEN: token });

  const { token } = JSON.parse((await remotely(['token', 'create', 'desk', '--json'])).stdout);
  expect((await remotely(['settings'], token)).stdout).toMatch(/retentionDays +30 +from the environment/);
  expect((await remotely(['fetch'], token)).stderr).toContain('needs the role editor');
  expect((await remotely(['settings', '--retention-days', '7'])).stderr).toContain('set by the environment');
});

it.each([
  ['SIGTERM', 0],
  ['SIGKILL', null],
] as const)('finishes an operation at the next start after %s', async (signal, code) => {
  const [galley, remote] = [await TestGalley.forThisTest(), await emptyRemote()];
  await galley.call('setRemote', { repo: 'default', url: remote.url, checkEvery: null });
  remote.held = true;
  const first = await startServe(galley);
  const { id } = (await first.api('POST', 'repos/default/fetch')).body;
  await eventually(() => expect(remote.requests).toBe(1));
  expect(await first.end(signal)).toBe(code);

  remote.held = false;
  const { api } = await startServe(galley);
  await eventually(async () => expect((await api('GET', `operations/${id}`)).body.state).toBe('succeeded'));
  expect(remote.requests).toBe(2);
});
