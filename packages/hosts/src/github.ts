import { GalleyError } from '@galley/errors';
import { Octokit } from '@octokit/rest';
import { type ApiFetch, notAnApiError } from './api-fetch.ts';
import type { HostOptions } from './host.ts';
import type { Host, PullRequest } from './pull-request.ts';

const silent = () => {};

const toPullRequest = (pull: { number: number; html_url: string; head: { ref: string } }): PullRequest => ({
  number: pull.number,
  url: pull.html_url,
  source: pull.head.ref,
});

export async function openGitHub({ url, apiUrl, token }: HostOptions, fetch: ApiFetch): Promise<Host> {
  const log = { debug: silent, info: silent, warn: silent, error: silent };
  const octokit = new Octokit({ auth: token, baseUrl: apiUrl, userAgent: 'galley', log, request: { fetch, log } });
  octokit.hook.error('request', (error) => {
    throw error.cause instanceof GalleyError ? error.cause : error;
  });

  // A renamed repository answers under its old name, but lists its pull requests' heads under the new one.
  const [repo = '', owner = ''] = decodeURIComponent(new URL(url).pathname).slice(0, -4).split('/').reverse();
  const { data: found } = await octokit.repos.get({ owner, repo });
  if (!found?.owner) throw notAnApiError(apiUrl, 'GitHub');
  const at = { owner: found.owner.login, repo: found.name };

  return {
    async openPullRequests(base) {
      const pulls = await octokit.paginate(octokit.pulls.list, { ...at, base, state: 'open', per_page: 100 });
      return pulls.filter(({ head }) => head.repo?.id === found.id).map(toPullRequest);
    },
    async createPullRequest({ source: head, base, title, description: body }) {
      return toPullRequest((await octokit.pulls.create({ ...at, head, base, title, body })).data);
    },
    async describePullRequest(pull_number, body) {
      return toPullRequest((await octokit.pulls.update({ ...at, pull_number, body })).data);
    },
    async landing(pull_number) {
      // API version 2026-03-10 drops merge_commit_sha. No version is named, since a retired one is refused, while a
      // squash can also be found by its content.
      const { merged, merge_commit_sha: landedAs, head } = (await octokit.pulls.get({ ...at, pull_number })).data;
      return merged && landedAs ? { proposed: head.sha, landedAs } : undefined;
    },
  };
}
