import { type GalleyError, type Guidance, guidance } from '@galley/errors';
import { type ApiOptions, apiFetch } from './api-fetch.ts';
import type { Location, Provider } from './location.ts';
import type { Host, Proposal, PullRequest } from './pull-request.ts';

export interface HostOptions extends Location, Pick<ApiOptions, 'token' | 'signal' | 'wait'> {
  apiUrl: string;
  username?: string | undefined;
}

export interface Permissions {
  push: string;
  pullRequests: string | Guidance;
}

export function permissionsOn(provider: Provider): Permissions {
  return {
    github: {
      push: 'Grant the token "Contents: Read and write" on the repository, or the repo scope if it is a classic one.',
      pullRequests:
        'Grant the token "Pull requests: Read and write" on the repository, or the repo scope if it is a classic one.',
    },
    gitlab: {
      push: 'Grant the token the write_repository scope, and at least the Developer role.',
      pullRequests: 'Grant the token the api scope, and at least the Developer role.',
    },
    git: {
      push: 'Grant the token write access: Contents on GitHub, write_repository on GitLab.',
      pullRequests: guidance({
        advice: "If the remote is GitHub or GitLab, choose that as its host in the remote's settings.",
        hint: 'If the remote is GitHub or GitLab, set it again with --provider github or --provider gitlab.',
        steps: [{ action: 'set_remote' }],
      }),
    },
  }[provider];
}

/** Each client is large, so it is loaded only when it is needed. */
export async function openHost(options: HostOptions): Promise<Host> {
  const fetch = apiFetch({ ...options, permission: permissionsOn(options.provider).pullRequests });
  return options.provider === 'github'
    ? (await import('./github.ts')).openGitHub(options, fetch)
    : (await import('./gitlab.ts')).openGitLab(options, fetch);
}

/** Opens a pull request, or renews the description of the open one. Its title stays, as a reviewer may have set it. */
export async function proposeChange(
  host: Host,
  proposal: Proposal,
  open: PullRequest | undefined,
): Promise<PullRequest & { created: boolean }> {
  if (open) return { ...(await host.describePullRequest(open.number, proposal.description)), created: false };
  try {
    return { ...(await host.createPullRequest(proposal)), created: true };
  } catch (error) {
    // Each host words a duplicate differently, and a failing gateway may hide a success, so the list is asked.
    if (!['host_refused', 'host_failed'].includes((error as GalleyError).code)) throw error;
    const other = (await host.openPullRequests(proposal.base)).find(({ source }) => source === proposal.source);
    if (!other) throw error;
    return proposeChange(host, proposal, other);
  }
}
