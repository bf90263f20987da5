import { GalleyError } from '@galley/errors';
import { type Host, openHost, permissionsOn } from '@galley/hosts';
import type { TransportOptions } from '@galley/repository';
import type { OperationContext } from '../operations/context.ts';
import { remoteOf } from '../state/repos.ts';

export const transportOptions = (context: OperationContext): TransportOptions => ({
  signal: context.caller.signal,
  onProgress: ({ phase, done, total }) =>
    context.caller.onProgress?.({ phase: phase.replace(/^./, (first) => first.toUpperCase()), done, total }),
});

export async function hostOf(context: OperationContext, repo: string): Promise<Host> {
  const { apiUrl, ...remote } = await remoteOf(context.installation, repo);
  if (apiUrl) return openHost({ ...remote, apiUrl, signal: context.caller.signal });
  const message = `${remote.url} is set as a plain Git remote, which has no pull requests.`;
  throw new GalleyError({ code: 'no_pull_requests', message, hint: permissionsOn(remote.provider).pullRequests });
}
