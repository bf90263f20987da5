import { expect, it, onTestFinished } from 'vitest';
import { TestGalley } from '../../../../test/harness/galley.ts';
import { bytesIn, listen } from '../../../../test/harness/test-service.ts';
import { Galley } from '../api/galley.ts';

const repo = 'default';
const url = 'https://code.example.test/acme/content.git';

async function withRemote() {
  const galley = await TestGalley.forThisTest();
  await galley.call('setRemote', { repo, url, token: 'the-stored-token', provider: 'gitlab', checkEvery: '1h' });
  return { galley, set: async (changes: object) => (await galley.call('setRemote', { repo, url, ...changes })).remote };
}

it('keeps what is not given while the remote stays on its server', async () => {
  const { set } = await withRemote();
  expect(await set({ url: 'git@code.example.test:acme/other.git' })).toMatchObject({
    url: 'https://code.example.test/acme/other.git',
    provider: 'gitlab',
    checkEvery: '1h',
    hasToken: true,
  });
});

it.each([{ url: 'https://other.example.test/acme/content.git' }, { apiUrl: 'https://other.example.test/api/v4' }])(
  'does not take a stored token to another server: %o',
  async (changes) => expect((await (await withRemote()).set(changes))?.hasToken).toBe(false),
);

it.each([
  [{ url: 'https://user:secret@github.com/acme/content' }, 'credentials_in_url'],
  [{ url: 'http://code.example.test/acme/content' }, 'plain_http'],
  [{ apiUrl: 'http://code.example.test/api/v4' }, 'plain_http'],
  [{ apiUrl: 'nowhere' }, 'invalid_url'],
  [{ token: 'env:HOME' }, 'invalid_reference'],
  [{ token: 'env:GALLEY_SECRET_KEY' }, 'invalid_reference'],
  [{ token: 'env:GALLEY_NOT_SET' }, 'unset_reference'],
])('refuses %o, and changes nothing', async (changes, code) => {
  const { galley } = await withRemote();
  const before = await galley.call('getRemote', { repo });
  expect((await galley.refusal('setRemote', { repo, url, ...changes })).code).toBe(code);
  expect(await galley.call('getRemote', { repo })).toEqual(before);
});

it('reads a referenced token from the environment at each use, and never stores it', async () => {
  const local = await TestGalley.forThisTest();
  const sent: string[] = [];
  const origin = await listen(({ headers }, response) => {
    sent.push(atob(headers.authorization?.slice('Basic '.length) ?? ''));
    response.writeHead(401).end();
  });
  const environment = { GALLEY_GIT_TOKEN: 'the-first-token' };
  const galley = await Galley.open({ ...local.options, environment });
  onTestFinished(() => galley.close());
  const caller = { actor: { name: 'Test', email: 'test@example.test' } };

  await galley.call('setRemote', { repo, url: `${origin}/content.git`, token: 'env:GALLEY_GIT_TOKEN' }, caller);
  environment.GALLEY_GIT_TOKEN = 'the-rotated-token';
  await expect(galley.call('fetch', { repo }, caller)).rejects.toMatchObject({ code: 'remote_unauthorized' });
  expect(sent).toEqual(['x-access-token:the-rotated-token']);
  expect(bytesIn(local.dataFolder)).not.toMatch(/the-(first|rotated)-token/);
  expect((await local.refusal('fetch', { repo })).message).toContain('GALLEY_GIT_TOKEN');
});

it('says how to name the provider when a plain remote is asked for a pull request', async () => {
  const galley = await TestGalley.forThisTest();
  await galley.call('setRemote', { repo, url });
  expect((await galley.refusal('push', { repo, pullRequest: true })).hint).toContain('--provider');
});
