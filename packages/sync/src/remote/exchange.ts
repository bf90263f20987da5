import { fetchRemote, pushBranch, type TransportOptions } from '@galley/repository';
import { z } from 'zod';
import type { Branch } from '../branch/branch.ts';
import { refuseWhileMerging } from '../merge/attempt.ts';
import { type MergeResult, merge } from '../merge/merge.ts';
import { remoteOf, saveSeenHeads, seenHeads } from '../state/repos.ts';
import type { Work } from '../work.ts';

export const transportOptions = (work: Work): TransportOptions => ({
  signal: work.caller.signal,
  onProgress: ({ phase, done, total }) =>
    work.caller.onProgress?.({ phase: phase.replace(/^./, (first) => first.toUpperCase()), done, total }),
});

export const fetchResult = z.object({ branch: z.string(), objects: z.int(), ahead: z.int(), behind: z.int() });

export async function fetch(branch: Branch): Promise<z.infer<typeof fetchResult>> {
  const { work, repo, repository } = branch;
  const { branches, objects } = await fetchRemote(
    repository,
    await remoteOf(work.installation, repo),
    transportOptions(work),
  );
  await saveSeenHeads(work.installation, repo, branches);
  if (branches.size > 0 && !branches.has(branch.name)) {
    work.warnings.add(
      'no_remote_branch',
      `The remote has no branch ${branch.name}. It has ${[...branches.keys()].slice(0, 10).join(', ')}.`,
    );
  }
  return { branch: branch.name, objects, ...repository.aheadBehind(branch.head, branches.get(branch.name)) };
}

export async function pull(branch: Branch): Promise<MergeResult> {
  await refuseWhileMerging(branch);
  await fetch(branch);
  return merge(branch, await branch.remoteHead(), `Merge origin/${branch.name} into ${branch.name}`);
}

export const pushResult = z.object({
  branch: z.string(),
  head: z.string().nullable(),
  commits: z.int().describe('How many the remote did not have.'),
  objectsSent: z.int(),
  objectsReused: z.int(),
});

export async function push(branch: Branch): Promise<z.infer<typeof pushResult>> {
  const { work, repo, repository, name } = branch;
  const remote = await remoteOf(work.installation, repo);
  const { ahead } = repository.aheadBehind(branch.head, await branch.remoteHead());
  const nothing = { branch: name, head: branch.head ?? null, commits: 0, objectsSent: 0, objectsReused: 0 };
  if (!branch.head) return nothing;
  try {
    const { head, previous, objectsSent, objectsReused } = await pushBranch(repository, remote, {
      ...transportOptions(work),
      branch: name,
    });
    await saveSeenHeads(work.installation, repo, new Map(await seenHeads(work.installation, repo)).set(name, head));
    return { branch: name, head, commits: repository.aheadBehind(head, previous).ahead, objectsSent, objectsReused };
  } catch (error) {
    // The remote is ahead, but has all of this branch already.
    if (ahead === 0 && (error as { code?: string }).code === 'push_behind') return nothing;
    throw error;
  }
}
