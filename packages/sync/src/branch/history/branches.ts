import { GalleyError, guidance } from '@galley/errors';
import { z } from 'zod';
import { deletePendingMerge } from '../../state/merges.ts';
import { reachesBranch } from '../../state/reach.ts';
import { listSites } from '../../state/sites.ts';
import { Branch, HEADS, TRACKING } from '../branch.ts';
import { mergeResult, reportingChanges } from '../merge/merge.ts';
import { backupRef, moveWithBackup } from './backups.ts';

export const branchList = z.object({
  branches: z.array(
    z.object({
      name: z.string(),
      head: z.string().nullable().describe('Null for a branch that only the remote has.'),
      remoteHead: z.string().nullable(),
      ahead: z.int(),
      behind: z.int(),
      sites: z.array(z.string()),
    }),
  ),
});

export async function listBranches({ repository, repo, context }: Branch): Promise<z.infer<typeof branchList>> {
  const byName = async (prefix: string) =>
    new Map([...(await repository.listRefs(prefix))].map(([ref, head]) => [ref.slice(prefix.length), head]));
  const [local, remote] = [await byName(HEADS), await byName(TRACKING)];
  const sites = (await listSites(context.installation)).filter((site) => site.repo === repo);
  const names = new Set([...local.keys(), ...remote.keys(), ...sites.map(({ branch }) => branch)]);
  return {
    branches: [...names]
      .filter((name) => reachesBranch(context.installation.reach, repo, name))
      .sort()
      .map((name) => ({
        name,
        head: local.get(name) ?? null,
        remoteHead: remote.get(name) ?? null,
        ...repository.aheadBehind(local.get(name), remote.get(name)),
        sites: sites.filter(({ branch }) => branch === name).map((site) => site.name),
      })),
  };
}

export async function createBranch(current: Branch, name: string, from: string): Promise<z.infer<typeof branchList>> {
  const branch = await Branch.open(current.context, { repo: current.repo, branch: name });
  if (branch.head) {
    const hint = guidance({
      advice: "Choose another name, or put a site on that branch in the site's settings.",
      hint: `Choose another name, or put a site on it with \`galley site set SITE --branch ${branch.name}\`.`,
    });
    throw new GalleyError({ code: 'branch_exists', message: `The branch ${branch.name} exists already.`, hint });
  }
  await branch.moveTo(await current.resolve(from));
  return listBranches(branch);
}

export const resetResult = mergeResult.omit({ outcome: true }).extend({ backup: backupRef });

/** Moves a branch to its remote's head, to a commit, or with "empty" or no remote, to nothing. No site is touched. */
export async function reset(
  branch: Branch,
  options: { to?: string | undefined; confirm: string },
): Promise<z.infer<typeof resetResult>> {
  const { repo, name } = branch;
  if (options.confirm !== repo) {
    throw new GalleyError({
      code: 'not_confirmed',
      kind: 'decision',
      message: `A reset takes the local commits of ${name} off the branch. Nothing was changed.`,
      hint: guidance({
        advice: `Type the repository's name, ${repo}, to confirm it.`,
        hint: `Confirm it with the repository's name: --confirm ${repo}.`,
      }),
    });
  }
  const { to = 'remote' } = options;
  const target = to === 'empty' ? undefined : await (to === 'remote' ? branch.remoteHead() : branch.resolve(to));
  let backup: string | null = null;
  const { outcome: _, ...result } = await reportingChanges(branch, async () => {
    await deletePendingMerge(branch.context.db, branch);
    backup = await moveWithBackup(branch, target);
    return 'committed';
  });
  return { ...result, backup };
}
