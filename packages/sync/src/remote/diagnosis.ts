import { combine, GalleyError } from '@galley/errors';
import { PROVIDERS, permissionsOn } from '@galley/hosts';
import { listRemote } from '@galley/repository';
import { z } from 'zod';
import type { Branch } from '../branch/branch.ts';
import { warning } from '../messages/warnings.ts';
import { remoteOf, saveSeenHeads } from '../state/repos.ts';
import { hostOf, transportOptions } from './connection.ts';

export const remoteReport = z.object({
  url: z.string(),
  provider: z.enum(PROVIDERS),
  branch: z.string(),
  state: z.enum(['ready', 'empty', 'missing_branch']),
  branches: z.array(z.string()),
  pullRequests: z.boolean().describe("Whether the token can read the host's pull requests."),
  warnings: z.array(warning),
});

const REFUSALS = ['remote_unauthorized', 'remote_forbidden', 'remote_not_found'];

/** Asks as a push would, so that a token that may only read is found out. */
export async function testRemote(branch: Branch): Promise<z.infer<typeof remoteReport>> {
  const { context, repo, name } = branch;
  const remote = await remoteOf(context.installation, repo);
  const { url, provider } = remote;
  const { branches } = await listRemote(remote, transportOptions(context));
  await saveSeenHeads(context.installation, repo, branches);
  await listRemote(remote, { ...transportOptions(context), forPush: true }).catch((error: GalleyError) => {
    // Hosts refuse with any of three statuses, but the same token has just read the repository.
    if (!remote.token || !REFUSALS.includes(error.code)) throw error;
    throw new GalleyError({
      code: 'remote_forbidden',
      kind: 'upstream',
      message: `The token can read ${url}, but has no permission to write to it.`,
      hint: permissionsOn(provider).push,
      details: error.details,
    });
  });
  const state = branches.size === 0 ? 'empty' : branches.has(name) ? 'ready' : 'missing_branch';
  const pullRequests = provider !== 'git' && (await readsPullRequests(branch));
  return {
    url,
    provider,
    branch: name,
    state,
    branches: [...branches.keys()],
    pullRequests,
    warnings: context.warnings.list(),
  };
}

/** Only a warning, since all else works without the API. */
async function readsPullRequests({ context, repo, name }: Branch): Promise<boolean> {
  try {
    await (await hostOf(context, repo)).openPullRequests(name);
    return true;
  } catch (error) {
    if (!(error instanceof GalleyError) || error.kind !== 'upstream') throw error;
    context.warnings.add(error.code, combine`Pull requests will not work: ${error.message} ${error.guidance}`);
    return false;
  }
}
