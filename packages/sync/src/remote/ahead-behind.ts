import type { Oid } from '@galley/repository';
import type { Branch } from '../branch/branch.ts';
import { proposalsOf } from '../state/proposals.ts';
import { getRepo, seenHeads } from '../state/repos.ts';

/** How a branch stands to its remote, from what is known here. */
export async function aheadBehindOf(branch: Branch) {
  const { context, repo, name, repository, head } = branch;
  const hasRemote = (await getRepo(context.installation, repo)).remote !== null;
  const [remoteHead, seen] = [await branch.remoteHead(), await seenHeads(context.installation, repo)];
  const { ahead, behind } = repository.aheadBehind(hasRemote ? head : undefined, remoteHead);
  return {
    hasRemote,
    ahead: ahead > 0 && head && remoteHead ? ((await unlanded(branch, head, remoteHead)) ?? ahead) : ahead,
    behind,
    remoteMoved: seen !== undefined && seen.get(name) !== remoteHead,
  };
}

/**
 * Squashed commits stay in the local history, since the sites' indexes name them, but they are nothing to push. Nor are
 * the merges that later pulls make on top of them. Undefined if nothing was squashed.
 */
async function unlanded(branch: Branch, head: Oid, remoteHead: Oid): Promise<number | undefined> {
  const { repository } = branch;
  const { landed } = await proposalsOf(branch.context.db, branch);
  if (!landed || repository.inHistory(head, [landed]).size === 0) return undefined;
  if (repository.inHistory(remoteHead, [landed]).size > 0) return undefined;
  const treeOf = (commit: Oid) => repository.readCommit(commit).tree;
  if (repository.mergeBases(head, remoteHead).some((base) => treeOf(base) === treeOf(head))) return 0;
  return Math.max(1, commitsBeyond(branch, [remoteHead, landed]).length);
}

/** The branch's own commits, other than merges, that none of `others` has. Newest first. */
export function commitsBeyond({ repository, head }: Branch, others: Oid[]) {
  const commits = [...repository.history(head ? [head] : [])].filter(({ parents }) => parents.length < 2);
  const ids = commits.map(({ oid }) => oid);
  const known = others.map((other) => repository.inHistory(other, ids));
  return commits.filter(({ oid }) => !known.some((set) => set.has(oid)));
}
