import { describe, expect, it } from 'vitest';
import { page, paragraphs, repo, without } from '../../packages/sync/src/branch/branches.fixture.ts';
import { TestGalley } from '../harness/galley.ts';
import { gitHubDescription } from '../harness/github-description.ts';
import { gitHub } from '../harness/github-stand-in.ts';
import { gitLab } from '../harness/gitlab-stand-in.ts';
import { type Dialect, type StoredRequest, startHost } from '../harness/host-stand-in.ts';
import { listen } from '../harness/test-service.ts';

const ABOUT = 'wordpress/pages/about.json';
const about = (first: string, last = 'Call us.') => {
  const [text] = Object.values(page('about', { title: 'About', content: paragraphs(first, 'We bake.', last) }));
  return { [ABOUT]: JSON.stringify(JSON.parse(text as string), null, 2) };
};

/** A protected main, and one local commit that it lacks. */
async function proposing(dialect: Dialect) {
  const [host, galley] = [await startHost(dialect), await TestGalley.forThisTest()];
  const { remote } = host;
  remote.commit({ 'galley.json': '{"format": 1}', ...about('We are hiring.'), ...page('old') });
  host.protect('main');
  await galley.call('setRemote', { ...repo, url: remote.url, token: remote.token, provider: dialect.provider });
  await galley.call('pull', repo);
  await galley.editFiles(about('We are full.'));
  const propose = (more = {}) => galley.call('push', { ...repo, pullRequest: true, ...more });
  const refusal = () => galley.refusal('push', { ...repo, pullRequest: true });
  return { host, galley, remote, propose, refusal, requests: host.state.requests };
}

const theirs = (number: number, more: Partial<StoredRequest>): StoredRequest => ({
  number,
  source: `other-${number}`,
  base: 'main',
  title: 'Theirs',
  description: 'Theirs',
  state: 'open',
  ...more,
});

describe.each([gitHub, gitLab])('a pull request on $provider', (dialect) => {
  it('is opened with the changes in plain words, and updated by the next push', async () => {
    const { galley, remote, propose, requests } = await proposing(dialect);
    const first = await propose();
    expect(first).toMatchObject({
      commits: 1,
      pullRequest: { number: 1, source: 'galley/main', base: 'main', created: true },
    });
    expect(requests[0]?.description).toMatch(/Changed \*\*About\*\*.*\n {2}- Updated wording in Paragraph 1/);

    Object.assign(requests[0] as object, { title: 'Draft: named by a reviewer' });
    const head = await galley.editFiles({ ...page('news'), ...without('old') });
    expect(await propose()).toMatchObject({ commits: 1, pullRequest: { number: 1, created: false } });
    expect(remote.git('rev-parse', 'galley/main')).toBe(head);
    expect(requests).toMatchObject([
      {
        title: 'Draft: named by a reviewer',
        description: expect.stringMatching(/3 items.*Added \*\*news.*Removed \*\*old/s),
      },
    ]);
  });

  it("shows a title as text, and stays within the host's limit", async () => {
    const { galley, propose, requests } = await proposing(dialect);
    const many = Array.from({ length: 300 }, (_, at) => page(`page-${at}`, { title: '*'.repeat(500) }));
    await galley.editFiles(Object.assign(page('a', { title: '<img> [x](y) @all\n/merge' }), ...many));
    await propose();
    const { description } = requests[0] as StoredRequest;
    expect(description).toContain('\\<img\\> \\[x\\](y) @\u2060all /merge');
    expect(description).toContain('And 202 more items');
    expect(description.length).toBeLessThan(65_536);
  });

  it('is found on a later page of the list, and never taken for one from a fork', async () => {
    const { galley, propose, requests } = await proposing(dialect);
    for (let number = 1; number <= 100; number++) requests.push(theirs(number, { head: 'a'.repeat(40) }));
    requests.push(theirs(101, { source: 'galley/main', fromFork: true }));
    expect((await propose()).pullRequest).toMatchObject({ number: 102, created: true });
    await galley.editFiles(page('news'));
    expect((await propose()).pullRequest).toMatchObject({ number: 102, created: false });
    expect(requests[100]?.description).toBe('Theirs');
  });

  it('is updated if somebody else opens it first', async () => {
    const { host, propose, requests } = await proposing(dialect);
    host.override = ({ method }) => void (method === 'POST' && requests.push(theirs(1, { source: 'galley/main' })));
    expect((await propose()).pullRequest).toMatchObject({ number: 1, created: false });
    expect(requests).toMatchObject([{ description: expect.stringContaining('About') }]);
  });

  it('goes into the default branch from one that the remote lacks, and is not opened for nothing', async () => {
    const { galley, propose } = await proposing(dialect);
    await galley.call('createBranch', { ...repo, name: 'same', from: 'origin/main' });
    expect(await propose({ branch: 'same' })).toMatchObject({ commits: 0, pullRequest: null });
    await galley.call('createBranch', { ...repo, name: 'redesign' });
    expect((await propose({ branch: 'redesign' })).pullRequest).toMatchObject({
      source: 'galley/redesign',
      base: 'main',
    });
    expect((await galley.refusal('push', { ...repo, base: 'nowhere' })).code).toBe('no_base_branch');
  });

  it("never overwrites a reviewer's commit, or a branch that an earlier one left", async () => {
    const { galley, remote, propose, refusal, requests } = await proposing(dialect);
    await propose();
    const reviewed = remote.commit(page('review'), { branch: 'galley/main' });
    await galley.editFiles(page('news'));
    expect((await refusal()).hint).toContain('galley merge origin/galley/main');

    Object.assign(requests[0] as object, { state: 'closed' });
    expect((await propose()).pullRequest).toMatchObject({ number: 2, source: 'galley/main--2' });
    expect((await propose()).pullRequest).toMatchObject({ number: 2, created: false });
    expect(remote.git('rev-parse', 'galley/main')).toBe(reviewed);
  });

  it.each(['merge', 'squash'] as const)('leaves nothing to resolve or push after a %s', async (method) => {
    const { host, galley, remote, propose } = await proposing(dialect);
    await propose();
    host.merge(1, method);
    expect(await galley.call('pull', repo)).toMatchObject({ outcome: 'fast_forward', changes: [] });
    remote.commit(page('later'));
    await galley.call('pull', repo);
    expect(await galley.call('fetch', repo)).toMatchObject({ ahead: 0, behind: 0 });
    expect(await galley.call('push', repo)).toMatchObject({ commits: 0 });
    expect(await propose()).toMatchObject({ pullRequest: null });
  });

  it.each(['answers', 'is down'])(
    'is pulled cleanly when reworded again after a squash, and the API %s',
    async (api) => {
      const { host, galley, remote, propose, refusal, requests } = await proposing(dialect);
      await galley.editFiles(about('We are full.', 'Write to us.'));
      await propose();
      host.merge(1, 'squash', { deleteBranch: false });
      remote.commit(about('We are full.', 'Visit us.'));
      await galley.editFiles(about('We are closed.', 'Write to us.'));
      expect(await refusal()).toMatchObject({ code: 'push_behind', hint: expect.stringContaining('galley pull') });

      if (api === 'is down') host.override = () => ({ status: 500 });
      await galley.call('pull', repo);
      expect((await galley.files()).get(ABOUT)).toMatch(/We are closed.*Visit us/s);
      host.override = undefined;
      expect(await galley.call('fetch', repo)).toMatchObject({ ahead: 1, behind: 0 });
      expect((await propose()).pullRequest).toMatchObject({ number: 2, source: 'galley/main' });
      expect(requests[1]?.description).not.toContain('Visit');

      host.merge(2, 'squash');
      await galley.call('pull', repo);
      expect(await galley.call('fetch', repo)).toMatchObject({ ahead: 0, behind: 0 });
    },
  );

  it("takes a reviewer's rewording that was squashed with it", async () => {
    const { host, galley, remote, propose } = await proposing(dialect);
    await propose();
    remote.commit(about('We are complete.'), { branch: 'galley/main' });
    host.merge(1, 'squash');
    await galley.call('pull', repo);
    expect((await galley.files()).get(ABOUT)).toContain('We are complete.');
  });

  it('does not push back what was purged from its branch', async () => {
    const { galley, remote, propose, refusal } = await proposing(dialect);
    const { head } = await propose();
    await galley.editFiles(page('salaries'));
    await propose();
    remote.git('update-ref', 'refs/heads/galley/main', head as string);
    await galley.editFiles(page('news'));
    expect(await refusal()).toMatchObject({ code: 'remote_rewritten', details: { remoteBranch: 'galley/main' } });
    await galley.call('followRemote', repo);
    expect((await propose()).pullRequest).toMatchObject({ number: 1, created: false });
    expect(remote.git('log', '--format=', '--name-only', 'main..galley/main')).toBe(
      `wordpress/pages/news.json\n${ABOUT}`,
    );
  });

  it('is not stopped by a rewrite of its branch once it has been squashed', async () => {
    const { host, galley, remote, propose } = await proposing(dialect);
    await propose();
    const rebased = remote.git('commit-tree', '-p', 'main', '-m', 'Reworded', 'galley/main^{tree}');
    remote.git('update-ref', 'refs/heads/galley/main', rebased);
    await galley.call('fetch', repo);
    host.merge(1, 'squash');
    await galley.call('pull', repo);
    await galley.editFiles(page('news'));
    expect((await propose()).pullRequest).toMatchObject({ number: 2 });
  });

  it('has to be closed if its branch holds what was purged from its base', async () => {
    const { galley, remote, propose, refusal, requests } = await proposing(dialect);
    const before = remote.git('rev-parse', 'main');
    remote.commit(page('salaries'));
    await galley.call('pull', repo);
    await propose();
    remote.git('update-ref', 'refs/heads/main', before);
    expect((await refusal()).code).toBe('remote_rewritten');
    await galley.call('followRemote', repo);
    expect((await refusal()).code).toBe('stale_pull_request');
    Object.assign(requests[0] as object, { state: 'closed' });
    const source = (await propose()).pullRequest?.source;
    expect(remote.git('log', '--format=', '--name-only', `main..${source}`)).toBe(ABOUT);
  });

  it('is opened in a repository that has been renamed', async () => {
    const { host, propose } = await proposing(dialect);
    host.state.path = 'acme/renamed';
    expect((await propose()).pullRequest?.url).toContain('acme/renamed');
  });

  it('waits out a short rate limit, and reports a long one', async () => {
    const { host, propose, refusal, requests } = await proposing(dialect);
    host.override = () => ({ status: 429, headers: { 'retry-after': '900' } });
    expect(await refusal()).toMatchObject({ code: 'remote_rate_limited', details: { retryAfterSeconds: 900 } });
    expect(host.traffic).toHaveLength(1);

    const limits = [{ status: 429, headers: { 'retry-after': '0' } }];
    host.override = ({ method }) => (method === 'POST' ? limits.pop() : undefined);
    await propose();
    expect([limits.length, requests.length]).toEqual([0, 1]);
  });

  it('names the permission that it lacks, without the token', async () => {
    const { host, remote, refusal } = await proposing(dialect);
    host.override = ({ method }) =>
      method === 'POST' ? { status: 403, body: { message: `Not ${remote.token}` } } : undefined;
    const { message, hint } = await refusal();
    expect(message).toContain('HTTP 403: Not ***');
    expect(hint).toContain(dialect === gitHub ? 'Pull requests: Read and write' : 'api scope');
  });

  it('gives up on a list whose pages never end', async () => {
    const { host, refusal } = await proposing(dialect);
    host.state.requests.push(theirs(1, {}));
    host.override = (call) => {
      if (!/\/(pulls|merge_requests)$/.test(call.path)) return undefined;
      const first = dialect.answer(
        { ...call, query: new URLSearchParams({ ...Object.fromEntries(call.query), page: '1' }) },
        host.state,
      );
      return { ...first, headers: { link: `<${host.state.apiUrl}${call.path}?${call.query}>; rel="next"` } };
    };
    expect((await refusal()).message).toContain('has not ended after 200 pages');
  });

  it('does not follow a redirect to another origin', async () => {
    const { host, refusal } = await proposing(dialect);
    let visits = 0;
    const elsewhere = await listen((_, response) => response.end(String(++visits)));
    host.override = ({ path }) => ({ status: 307, headers: { location: elsewhere + path } });
    expect((await refusal()).code).toBe('host_redirects');
    expect(visits).toBe(0);
  });
});

it("asks of GitHub's stand-in, and gets from it, only what GitHub's description has", async () => {
  const faultsOf = await gitHubDescription();
  const { host, galley, propose, requests } = await proposing(gitHub);
  await propose();
  await galley.editFiles(page('news'));
  await propose();
  host.merge(1, 'squash');
  await galley.call('pull', repo);
  await galley.editFiles(page('more'));
  host.override = ({ method }) => void (method === 'POST' && requests.push(theirs(2, { source: 'galley/main' })));
  await propose();

  const seen = new Set(host.traffic.map(({ call, reply }) => `${call.method} ${reply.status}`));
  expect([...seen].sort()).toEqual(['GET 200', 'PATCH 200', 'POST 201', 'POST 422']);
  expect(host.traffic.flatMap(({ call, reply }) => faultsOf(call, reply))).toEqual([]);

  const { call } = host.traffic.find(({ reply }) => reply.status === 201) as (typeof host.traffic)[number];
  expect(faultsOf({ ...call, body: { source: 'x' } }, { status: 201, body: { number: '1' } })).toHaveLength(2);
});
