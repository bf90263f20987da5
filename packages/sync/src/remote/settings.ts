import { listRemote } from '@galley/repository';
import { z } from 'zod';
import { checkedAddress } from '../address.ts';
import { type Branch, TRACKING } from '../branch/branch.ts';
import { getRepo, type Repo, remoteOf, saveRemote, saveSeenHeads } from '../state/repos.ts';
import type { Work } from '../work.ts';
import { transportOptions } from './exchange.ts';

export interface RemoteOptions {
  repo: string;
  url: string;
  token?: string | undefined;
  username?: string | undefined;
  allowHttp?: boolean | undefined;
}

/** A stored token is kept only while the remote stays on the same server. */
export async function setRemote(
  work: Work,
  { repo, username, allowHttp = false, ...given }: RemoteOptions,
): Promise<Repo> {
  const { installation } = work;
  const url = checkedAddress(given.url, allowHttp);
  await installation.ensureRepo(repo);
  const before = (await getRepo(installation, repo)).remote;
  const sameServer = before !== null && new URL(before.url).origin === url.origin;
  const token = given.token ?? (sameServer ? (await remoteOf(installation, repo)).token : undefined);
  if (before?.url !== url.href) await forgetRemoteBranches(work, repo);
  await saveRemote(installation, repo, { url: url.href, username, hasToken: Boolean(token) }, token);
  return getRepo(installation, repo);
}

export async function removeRemote(work: Work, repo: string): Promise<Repo> {
  await getRepo(work.installation, repo);
  await forgetRemoteBranches(work, repo);
  await saveRemote(work.installation, repo, undefined);
  return getRepo(work.installation, repo);
}

async function forgetRemoteBranches(work: Work, repo: string): Promise<void> {
  const { repository } = await work.open(repo);
  for (const [ref, head] of await repository.listRefs(TRACKING)) await repository.updateRef(ref, undefined, head);
}

export const remoteReport = z.object({
  url: z.string(),
  branch: z.string(),
  state: z.enum(['ready', 'empty', 'missing_branch']),
  branches: z.array(z.string()),
});

/** Asks as a push would, so that a token that may only read is found out. */
export async function testRemote({ work, repo, name }: Branch): Promise<z.infer<typeof remoteReport>> {
  const remote = await remoteOf(work.installation, repo);
  const { branches } = await listRemote(remote, transportOptions(work));
  await saveSeenHeads(work.installation, repo, branches);
  await listRemote(remote, { ...transportOptions(work), forPush: true });
  const state = branches.size === 0 ? 'empty' : branches.has(name) ? 'ready' : 'missing_branch';
  return { url: remote.url, branch: name, state, branches: [...branches.keys()] };
}
