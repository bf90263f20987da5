import { MAX_MEDIA_BYTES } from '@galley/content';
import { cli, combine, GalleyError, type Guidance, guidance } from '@galley/errors';
import { permissionsOn } from '@galley/hosts';
import { fetchRemote, type Oid, type PushResult as Pushed, pushBranch } from '@galley/repository';
import { z } from 'zod';
import type { Branch } from '../branch/branch.ts';
import { MEDIA_FOLDERS } from '../branch/media/media-path.ts';
import { refuseWhileMerging } from '../branch/merge/attempt.ts';
import { type MergeResult, merge } from '../branch/merge/merge.ts';
import { warning } from '../messages/warnings.ts';
import type { OperationContext } from '../operations/context.ts';
import { remoteOf, saveSeenHeads, seenHeads } from '../state/repos.ts';
import { listSites } from '../state/sites.ts';
import { aheadBehindOf } from './ahead-behind.ts';
import { transportOptions } from './connection.ts';
import { commitToPull } from './merged-pull-requests.ts';
import { remoteHeads } from './names.ts';
import { refuseIfRewritten, refuseToPushBack, rewriteOf, warnIfRewritten } from './rewritten.ts';

const lfs = { folders: MEDIA_FOLDERS, maxBytes: MAX_MEDIA_BYTES };

function warnOfMissing({ warnings }: OperationContext, paths: string[]): void {
  const message = guidance({
    advice:
      "The remote's Git LFS has no intact copy of its file, so it cannot be applied. Whoever committed it has to push their Git LFS files.",
    hint: "The remote's Git LFS has no intact copy of its file, so it cannot be applied. Run `git lfs push --all origin` where it was committed.",
  });
  for (const path of paths) warnings.add('media_missing', message, path);
}

export const fetchResult = z.object({
  branch: z.string(),
  objects: z.int(),
  ahead: z.int(),
  behind: z.int(),
  warnings: z.array(warning),
});

export async function fetchBranches({ context, repo, repository }: Branch) {
  const remote = await remoteOf(context.installation, repo);
  const fetched = await fetchRemote(repository, remote, { ...transportOptions(context), lfs });
  warnOfMissing(context, fetched.missingMedia);
  await saveSeenHeads(context.installation, repo, fetched.branches);
  return fetched;
}

export async function fetch(branch: Branch): Promise<z.infer<typeof fetchResult>> {
  const { branches, objects } = await fetchBranches(branch);
  if (branches.size > 0 && !branches.has(branch.name)) {
    branch.context.warnings.add(
      'no_remote_branch',
      `The remote has no branch ${branch.name}. It has ${[...branches.keys()].slice(0, 10).join(', ')}.`,
    );
  }
  await warnIfRewritten(branch);
  const { ahead, behind } = await aheadBehindOf(branch);
  return { branch: branch.name, objects, ahead, behind, warnings: branch.context.warnings.list() };
}

export async function mergeFetched(branch: Branch): Promise<MergeResult> {
  await refuseIfRewritten(branch);
  return merge(branch, await commitToPull(branch), `Merge origin/${branch.name} into ${branch.name}`);
}

export async function pull(branch: Branch): Promise<MergeResult> {
  await refuseWhileMerging(branch);
  await fetch(branch);
  return mergeFetched(branch);
}

export const pushResult = z.object({
  branch: z.string(),
  head: z.string().nullable(),
  commits: z.int().describe('How many the remote did not have.'),
  objectsSent: z.int(),
  objectsReused: z.int(),
  pullRequest: z
    .object({ number: z.int(), url: z.string(), source: z.string(), base: z.string(), created: z.boolean() })
    .nullable(),
  warnings: z.array(warning),
});
export type PushResult = z.infer<typeof pushResult>;

export const nothingPushed = ({ name, head, context }: Branch): PushResult => ({
  branch: name,
  head: head ?? null,
  commits: 0,
  objectsSent: 0,
  objectsReused: 0,
  pullRequest: null,
  warnings: context.warnings.list(),
});

export async function push(branch: Branch): Promise<PushResult> {
  const { context, repo, repository, name, head } = branch;
  await remoteOf(context.installation, repo);
  const { ahead } = await aheadBehindOf(branch);
  const hasOnlySquashed = ahead === 0 && repository.aheadBehind(head, await branch.remoteHead()).ahead > 0;
  if (!head || (hasOnlySquashed && !(await rewriteOf(branch)))) return nothingPushed(branch);
  try {
    const { previous, objectsSent, objectsReused } = await send(branch, head, name);
    const commits = repository.aheadBehind(head, previous).ahead;
    return { ...nothingPushed(branch), commits, objectsSent, objectsReused };
  } catch (error) {
    // The remote is ahead, but has all of this branch already.
    if (ahead === 0 && (error as { code?: string }).code === 'push_behind') return nothingPushed(branch);
    throw error;
  }
}

/**
 * Only a fetch can tell a rewrite from new commits. It is needed if the branch to be moved is not where it was last
 * seen, or if the push may carry commits that another branch had when it was last seen.
 */
async function lookBeforeSending(branch: Branch, commit: Oid, to: string, now: Map<string, Oid>): Promise<void> {
  const { repository } = branch;
  const moved = [...(await remoteHeads(branch))].filter(([name, head]) => now.get(name) !== head);
  const known = [...now.values()].filter((head) => repository.has(head));
  const outgoing = moved.length > 0 ? repository.beyond([commit], known) : [];
  const isInDoubt = moved.some(([name, head]) => name === to || repository.inHistory(head, outgoing).size > 0);
  if (isInDoubt || (await rewriteOf(branch, commit))) await fetchBranches(branch);
  await refuseToPushBack(branch, commit);
}

function adviceOnRefusal(branch: Branch, { guidance: first, details }: GalleyError): Guidance {
  const fold = guidance({
    advice: 'take it off the site and commit again. Then fold the unpushed commits into one without it, and push.',
    hint: cli`take it off the site and commit again. Then run ${{ action: 'squash', ...branch.stepPlace }}, which folds the unpushed commits into one without it, and push.`,
  });
  return details?.secret
    ? combine`The host found a secret in a commit. Revoke it, ${fold}`
    : combine`${first} If that is a text or a file in a commit, ${fold}`;
}

/** Moves a branch of the remote forward to a commit. */
export async function send(branch: Branch, commit: Oid, to: string): Promise<Pushed> {
  const { context, repo, repository, name } = branch;
  const remote = await remoteOf(context.installation, repo);
  const pushed = await pushBranch(repository, remote, {
    ...transportOptions(context),
    lfs,
    branch: name,
    commit,
    to,
    inspect: (branches) => lookBeforeSending(branch, commit, to, branches),
  }).catch(async (error: GalleyError) => {
    const advise = (hint: string | Guidance) => new GalleyError({ ...error.toJSON(), hint: combine`${hint}` });
    if (error.code === 'remote_forbidden') throw advise(permissionsOn(remote.provider).push);
    if (error.code === 'push_rejected' && !error.details?.protected) throw advise(adviceOnRefusal(branch, error));
    if (!error.details?.protected || to !== name) throw error;
    const setUp = remote.provider === 'git' ? combine` ${permissionsOn('git').pullRequests}` : '';
    const site = (await listSites(context.installation)).find(
      (site) => site.repo === repo && site.branch === name,
    )?.name;
    const propose = guidance({
      advice: 'Open a pull request instead.',
      hint: cli`Run ${{ action: 'open_pull_request', site }} to open a pull request instead.`,
    });
    throw advise(combine`${to} is protected. ${propose}${setUp}`);
  });
  warnOfMissing(context, pushed.missingMedia);
  await saveSeenHeads(context.installation, repo, new Map(await seenHeads(context.installation, repo)).set(to, commit));
  return pushed;
}
