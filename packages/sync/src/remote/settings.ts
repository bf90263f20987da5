import { locate, type Provider } from '@galley/hosts';
import { formerHeads } from '@galley/repository';
import { checkedAddress } from '../access/checked-address.ts';
import { TRACKING } from '../branch/branch.ts';
import type { OperationContext } from '../operations/context.ts';
import { checkCadence } from '../state/cadence.ts';
import { forgetProposals } from '../state/proposals.ts';
import { getRepo, listRepos, type Repo, saveRemote, saveSeenHeads } from '../state/repos.ts';

const CHECK_EVERY = '5m';

export interface RemoteOptions {
  repo: string;
  url: string;
  token?: string | undefined;
  username?: string | undefined;
  provider?: Provider | undefined;
  apiUrl?: string | null | undefined;
  checkEvery?: string | null | undefined;
  allowHttp?: boolean | undefined;
}

const originOf = (url: string | null | undefined) => url && new URL(url).origin;

/** What is not given stays as it was while the remote stays on the same server. A token is never taken to another. */
export async function setRemote(
  context: OperationContext,
  { repo, allowHttp = false, ...given }: RemoteOptions,
): Promise<Repo> {
  const { installation } = context;
  const before = (await listRepos(installation)).find(({ name }) => name === repo)?.remote;
  const kept = before && originOf(before.url) === originOf(locate(given.url).url) ? before : undefined;
  const provider = given.provider ?? (kept?.provider === 'git' ? undefined : kept?.provider);
  const keptApi = given.apiUrl === undefined && provider === kept?.provider ? kept?.apiUrl : undefined;
  const location = locate(given.url, { provider, apiUrl: given.apiUrl ?? keptApi });
  for (const address of [location.url, location.apiUrl]) if (address) checkedAddress(address, allowHttp);
  await checkCadence('checkEvery', given.checkEvery);
  if (given.token) installation.secrets.resolve(given.token);

  const trusted = [null, originOf(kept?.url), originOf(kept?.apiUrl)];
  const keepsToken = kept !== undefined && trusted.includes(originOf(location.apiUrl));
  const checkEvery = given.checkEvery !== undefined ? given.checkEvery : before ? before.checkEvery : CHECK_EVERY;
  await installation.ensureRepo(repo);
  if (before?.url !== location.url) await forgetRemoteBranches(context, repo);
  const settings = { ...location, username: given.username ?? kept?.username, checkEvery };
  await saveRemote(installation, repo, settings, given.token ?? (keepsToken ? undefined : null));
  return getRepo(installation, repo);
}

export async function removeRemote(context: OperationContext, repo: string): Promise<Repo> {
  await getRepo(context.installation, repo);
  await forgetRemoteBranches(context, repo);
  await saveRemote(context.installation, repo, undefined, null);
  return getRepo(context.installation, repo);
}

async function forgetRemoteBranches(context: OperationContext, repo: string): Promise<void> {
  const { repository } = await context.open(repo);
  for (const [ref, head] of await repository.listRefs(TRACKING)) await repository.updateRef(ref, undefined, head);
  for (const { ref, head } of await formerHeads(repository)) await repository.updateRef(ref, undefined, head);
  await saveSeenHeads(context.installation, repo, undefined);
  await forgetProposals(context.db, repo);
}
