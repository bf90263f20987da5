import { createRequesterFn, type RequestOptions } from '@gitbeaker/requester-utils';
import { MergeRequests, Projects } from '@gitbeaker/rest';
import { type ApiFetch, notAnApiError } from './api-fetch.ts';
import type { HostOptions } from './host.ts';
import type { Host, PullRequest } from './pull-request.ts';

const toPullRequest = (request: { iid: number; web_url: string; source_branch: string }): PullRequest => ({
  number: request.iid,
  url: request.web_url,
  source: request.source_branch,
});

function requesterOver(fetch: ApiFetch, apiUrl: string) {
  return createRequesterFn(
    async (_, request) => request,
    async (endpoint, options) => {
      const { searchParams, method, headers, body } = options as RequestOptions;
      const address = `${apiUrl}/${endpoint}${searchParams ? `?${searchParams}` : ''}`;
      const response = await fetch(address, { method, headers, body: body as string | undefined });
      const parsed = await response.json().catch(() => Promise.reject(notAnApiError(apiUrl, 'GitLab')));
      return { body: parsed as never, headers: Object.fromEntries(response.headers), status: response.status };
    },
  );
}

/** An installation under a folder has that folder before both its API and its projects. */
function projectPath(url: string, apiUrl: string): string {
  const root = new URL(apiUrl).pathname.replace(/api\/v4$/, '');
  const { pathname } = new URL(url);
  return decodeURIComponent(pathname.slice(pathname.startsWith(root) ? root.length : 1, -4));
}

export async function openGitLab({ url, apiUrl, token, username }: HostOptions, fetch: ApiFetch): Promise<Host> {
  const credential = username === 'oauth2' ? { oauthToken: token } : { token };
  // The preset classes take a requester of one's own, although their types leave it out.
  const settings = { ...credential, requesterFn: requesterOver(fetch, apiUrl) } as unknown as { token: string };
  const requests = new MergeRequests(settings);

  // A project that has moved can be read under its old path, but written to only by its ID.
  const { id } = await new Projects(settings).show(projectPath(url, apiUrl));
  if (typeof id !== 'number') throw notAnApiError(apiUrl, 'GitLab');

  return {
    async openPullRequests(targetBranch) {
      const open = await requests.all({ projectId: id, targetBranch, state: 'opened', perPage: 100 });
      return open.filter((request) => request.source_project_id === id).map(toPullRequest);
    },
    async createPullRequest({ source, base, title, description }) {
      return toPullRequest(await requests.create(id, source, base, title, { description }));
    },
    async describePullRequest(number, description) {
      return toPullRequest(await requests.edit(id, number, { description }));
    },
    async landing(number) {
      const { state, sha, squash_commit_sha, merge_commit_sha } = await requests.show(id, number);
      return state === 'merged' ? { proposed: sha, landedAs: merge_commit_sha ?? squash_commit_sha ?? sha } : undefined;
    },
  };
}
