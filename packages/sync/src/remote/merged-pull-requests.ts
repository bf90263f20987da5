import { GalleyError } from '@galley/errors';
import type { Oid } from '@galley/repository';
import type { Branch } from '../branch/branch.ts';
import { type Proposals, proposalsOf, saveProposals } from '../state/proposals.ts';
import { hostOf } from './connection.ts';

/** A local commit, and the remote's commit that has its changes without descending from it. */
interface Landing {
  proposed: Oid;
  landedAs: Oid;
}

/**
 * What a pull merges. After a squash or a rebase on the host, that is the remote's tree under a commit that also
 * descends from what was proposed. The merge then starts from there, and later edits on either side meet no conflict.
 */
export async function commitToPull(branch: Branch): Promise<Oid | undefined> {
  const remoteHead = await branch.remoteHead();
  const landing = remoteHead && (await unpulledPullRequest(branch, remoteHead));
  if (!landing) return remoteHead;
  const joined = branch.draft.addCommit({
    parents: [landing.proposed, remoteHead],
    base: remoteHead,
    changes: new Map(),
    message: `Merge origin/${branch.name}, which has these changes as ${landing.landedAs.slice(0, 8)}`,
    author: branch.context.caller.actor,
  });
  await branch.draft.save();
  return joined;
}

export async function unpulledPullRequest(branch: Branch, remoteHead: Oid): Promise<Landing | undefined> {
  const { repository, head, context } = branch;
  const has = (tip: Oid | undefined, commit: Oid) => repository.inHistory(tip, [commit]).size > 0;
  const { open } = await proposalsOf(context.db, branch);
  if (!open) return undefined;
  if (!has(head, open.head) || has(remoteHead, open.head)) {
    await saveProposals(context.db, branch, { open: undefined });
    return undefined;
  }
  if (has(head, remoteHead)) return undefined;

  const told = await askHost(branch, open);
  const landing =
    told && has(remoteHead, told.landedAs)
      ? { landedAs: told.landedAs, proposed: has(open.head, told.proposed) ? told.proposed : open.head }
      : byContent(branch, open.head, remoteHead);
  if (!landing) return undefined;
  const isPulled = has(head, landing.landedAs);
  await saveProposals(context.db, branch, { landed: landing.proposed, open: isPulled ? undefined : open });
  return isPulled ? undefined : landing;
}

/** A pull works without the host's API. */
async function askHost({ context, repo }: Branch, { number }: NonNullable<Proposals['open']>) {
  try {
    return await (await hostOf(context, repo)).landing(number);
  } catch (error) {
    if (!(error instanceof GalleyError) || context.caller.signal?.aborted) throw error;
    context.warnings.add(
      error.code,
      `The host could not say whether pull request ${number} is merged: ${error.message}`,
    );
    return undefined;
  }
}

/** A commit of the remote in which every file that was proposed is as it was proposed. */
function byContent({ repository }: Branch, proposed: Oid, remoteHead: Oid): Landing | undefined {
  const [base] = repository.mergeBases(proposed, remoteHead);
  const paths = [...repository.changedFiles(base, proposed).keys()];
  let commit: Oid | undefined = remoteHead;
  for (let left = repository.aheadBehind(proposed, remoteHead).behind; commit && left > 0; left--) {
    if (commit === base) break;
    const differing = repository.changedFiles(proposed, commit);
    if (paths.length > 0 && !paths.some((path) => differing.has(path))) return { proposed, landedAs: commit };
    commit = repository.readCommit(commit).parents[0];
  }
  return undefined;
}
