import { domainOf, NEW_PROJECT_FILE, PROJECT_PATH } from '@galley/content';
import { cli, GalleyError, type Guidance, guidance } from '@galley/errors';
import type { Changes, Oid } from '@galley/repository';
import { z } from 'zod';
import { automationOf } from '../automation/settings.ts';
import type { Branch } from '../branch/branch.ts';
import { describeChanges, itemChange } from '../branch/changes.ts';
import { refuseWhileMerging } from '../branch/merge/attempt.ts';
import { Snapshot } from '../branch/snapshot.ts';
import { counted, listOf } from '../messages/wording.ts';
import { listSites } from '../state/sites.ts';
import { fetchBranches, mergeFetched, send } from './exchange.ts';

export const remoteCommit = z.object({
  branch: z.string(),
  commit: z.string().nullable().describe('Null if there was nothing to do.'),
  changes: z.array(itemChange),
});
type RemoteCommit = z.infer<typeof remoteCommit>;

async function commitOnRemote(branch: Branch, parent: Oid | undefined, changes: Changes, message: string) {
  const author = branch.context.caller.actor;
  const commit = branch.draft.addCommit({ parents: parent ? [parent] : [], base: parent, changes, message, author });
  await branch.draft.save();
  await send(branch, commit, branch.name);
  return commit;
}

/** Publishes no content: the commit has only the format's marker. The local branch takes it in, so a push can follow. */
export async function initRemote(branch: Branch): Promise<RemoteCommit> {
  await refuseWhileMerging(branch);
  const { branches } = await fetchBranches(branch);
  if (branches.has(branch.name)) return { branch: branch.name, commit: null, changes: [] };
  if (branches.size > 0) {
    throw new GalleyError({
      code: 'remote_not_empty',
      message: `The remote is not empty: it has ${listOf([...branches.keys()])}. Nothing was changed.`,
      hint: guidance({
        advice: `Choose one of those in the site's settings, or push to create ${branch.name} there.`,
        hint: cli`Follow one of those with --branch, or run ${{ action: 'push' }} to create ${branch.name} there.`,
      }),
    });
  }
  const marker = branch.snapshot.files.get(PROJECT_PATH) ?? branch.draft.addBlob(NEW_PROJECT_FILE);
  const commit = await commitOnRemote(branch, undefined, new Map([[PROJECT_PATH, marker]]), 'Start the repository');
  await mergeFetched(branch);
  return { branch: branch.name, commit, changes: [] };
}

/** An ordinary commit, so the history and all other files stay. The local branch and the sites are not touched. */
export async function resetRemote(branch: Branch, confirm: string): Promise<RemoteCommit> {
  const { context, repo, name } = branch;
  const stop = (code: string, reason: string, hint: string | Guidance) =>
    new GalleyError({ code, kind: 'decision', message: `${reason} Nothing was changed.`, hint });
  if (confirm !== repo) {
    const hint = guidance({
      advice: `Type the repository's name, ${repo}, to confirm it.`,
      hint: `Confirm it with the repository's name: --confirm ${repo}.`,
    });
    throw stop('not_confirmed', `This removes all managed files from the remote's ${name}.`, hint);
  }
  const sites = (await listSites(context.installation)).filter((site) => site.repo === repo && site.branch === name);
  for (const site of sites) {
    if (!(await automationOf(context.installation, site.name)).autoApply) continue;
    const hint = guidance({
      advice: 'Turn off its automatic apply first.',
      hint: cli`Run ${{ action: 'stop_auto_apply', site: site.name }} first.`,
    });
    throw stop('auto_apply_on', `${site.name} applies ${name} automatically, and so would lose its content.`, hint);
  }

  const before = new Snapshot(branch, (await fetchBranches(branch)).branches.get(name));
  before.project();
  const enabled = new Set(sites.flatMap(({ domains }) => domains));
  const managed = [...before.items].filter(([item]) => sites.length === 0 || enabled.has(domainOf(item)?.id ?? ''));
  if (managed.length === 0) return { branch: name, commit: null, changes: [] };
  const removals = before.changesFor(new Map(managed.map(([item]) => [item, undefined])));
  const message = `Remove the managed content (${counted(managed.length, 'item')})`;
  const commit = await commitOnRemote(branch, before.commit, removals, message);
  return { branch: name, commit, changes: describeChanges(new Map(managed), new Map()) };
}
