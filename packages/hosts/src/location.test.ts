import { expect, it } from 'vitest';
import { locate } from './location.ts';

it.each([
  'https://github.com/acme/content',
  'https://www.github.com/acme/content.git/',
  'github.com/acme/content',
  'git@github.com:acme/content.git',
  'ssh://git@ssh.github.com:443/acme/content.git',
  ' https://github.com/acme/content/blob/main/galley.json?plain=1#L2 ',
])('finds the GitHub repository in %s', (text) => {
  expect(locate(text)).toEqual({
    provider: 'github',
    url: 'https://github.com/acme/content.git',
    apiUrl: 'https://api.github.com',
  });
});

it.each([
  'https://gitlab.com/acme/web/sites/content',
  'git@gitlab.com:acme/web/sites/content.git',
  'https://gitlab.com/acme/web/sites/content/-/merge_requests/3/diffs',
])('keeps the subgroups of %s', (text) => {
  expect(locate(text)).toEqual({
    provider: 'gitlab',
    url: 'https://gitlab.com/acme/web/sites/content.git',
    apiUrl: 'https://gitlab.com/api/v4',
  });
});

it.each([
  ['https://github.example.com/a/b', {}, 'github', 'https://github.example.com/api/v3'],
  ['https://acme.ghe.com/a/b', {}, 'github', 'https://api.acme.ghe.com'],
  ['https://gitlab.example.com:8443/a/b', {}, 'gitlab', 'https://gitlab.example.com:8443/api/v4'],
  ['https://code.example.com/a/b/-/tree/main', {}, 'gitlab', 'https://code.example.com/api/v4'],
  ['ssh://git@code.example.com:2222/a/b.git', { provider: 'gitlab' }, 'gitlab', 'https://code.example.com/api/v4'],
  [
    'https://example.com/lab/a/b',
    { apiUrl: 'https://example.com/lab/api/v4/' },
    'gitlab',
    'https://example.com/lab/api/v4',
  ],
  ['https://notgithub.example.com/a/b', {}, 'git', null],
] as const)('knows the provider and the API of %s', (text, given, provider, apiUrl) => {
  expect(locate(text, given)).toMatchObject({ provider, apiUrl });
});

it("leaves a plain Git remote's path as it is", () => {
  expect(locate('https://example.com/git/a/b/c').url).toBe('https://example.com/git/a/b/c');
});

it.each([
  '',
  'content',
  '/srv/content.git',
  'file:///srv/content.git',
  'https://github.com/acme',
  'https://gitlab.com/',
])('refuses "%s"', (text) =>
  expect(() => locate(text)).toThrow(expect.objectContaining({ code: 'invalid_url', kind: 'usage' })),
);
