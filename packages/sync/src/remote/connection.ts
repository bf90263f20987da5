import { GalleyError } from '@galley/errors';
import { type Host, openHost, permissionsOn } from '@galley/hosts';
import type { TransportOptions } from '@galley/repository';
import { remoteOf } from '../state/repos.ts';
import type { Work } from '../work.ts';

export const transportOptions = (work: Work): TransportOptions => ({
  signal: work.caller.signal,
  onProgress: ({ phase, done, total }) =>
    work.caller.onProgress?.({ phase: phase.replace(/^./, (first) => first.toUpperCase()), done, total }),
});

export async function hostOf(work: Work, repo: string): Promise<Host> {
  const { apiUrl, ...remote } = await remoteOf(work.installation, repo);
  if (apiUrl) return openHost({ ...remote, apiUrl, signal: work.caller.signal });
  const message = `${remote.url} is set as a plain Git remote, which has no pull requests.`;
  throw new GalleyError({ code: 'no_pull_requests', message, hint: permissionsOn(remote.provider).pullRequests });
}
