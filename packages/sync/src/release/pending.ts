import { GalleyError, guidance } from '@galley/errors';
import { Branch } from '../branch/branch.ts';
import type { OperationContext } from '../operations/context.ts';
import { getRelease, type HeldRelease, heldReleases, PENDING, type Release, saveRelease } from '../state/releases.ts';
import { listSites } from '../state/sites.ts';
import { keepCommit, mergeHeld } from './held-content.ts';
import { notifyOf } from './notices.ts';
import { type Route, routeBetween } from './route.ts';
import { ship } from './ship.ts';
import { abortMergeOf, standingOf } from './stops.ts';

/** The release, with its content if it holds any. It must be in one of the states. */
export async function pendingRelease(
  context: OperationContext,
  id: number,
  states = PENDING,
): Promise<Release | HeldRelease> {
  const release = await getRelease(context.db, id);
  if (states.includes(release.state))
    return (await heldReleases(context.db, release.repo)).find((one) => one.id === id) ?? release;
  const isAhead = release.state === 'scheduled';
  throw new GalleyError({
    code: 'release_not_pending',
    message: `Release ${id} is ${release.state.replace('_', ' ')}${isAhead ? ', and needs no approval' : ''}.`,
    hint: guidance({
      advice: 'Reload the list of releases.',
      hint: isAhead
        ? `\`galley releases ship ${id}\` ships it now.`
        : '`galley releases` lists them, with their states.',
    }),
  });
}

export async function shipHeld(context: OperationContext, release: HeldRelease): Promise<Release> {
  const route = await routeOfHeld(context, release).catch(async (caught) => {
    const error = GalleyError.from(caught);
    await notifyOf(context, await end(context, release, 'failed', error));
    throw error;
  });
  return (await ship(context, route, release, () => mergeHeld(context, route, release))) as Release;
}

/** Its content was chosen against one branch, and means something else on another. */
async function routeOfHeld(context: OperationContext, release: HeldRelease): Promise<Route> {
  const route = await routeBetween(context, release);
  const { repo, branch } = route.target;
  if (repo === release.repo && branch === release.held.branch && route.sharesBranch === release.held.isShared)
    return route;
  throw new GalleyError({
    code: 'branch_switched',
    message: `${release.from} or ${release.to} has switched its branch since release ${release.id} was chosen.`,
    hint: 'Nothing was written. Choose the items again.',
  });
}

/** The source still has what a cancelled release held, so a later deploy can ship it. */
export async function cancelRelease(context: OperationContext, id: number, reason?: string): Promise<Release> {
  const release = await pendingRelease(context, id);
  const sites = await listSites(context.installation);
  const [source, target] = [release.from, release.to].map((name) => sites.find((site) => site.name === name));
  if (source && target) await abortMergeOf(context, { source, target }, release);
  const message = reason ?? `${context.caller.actor.name} cancelled it.`;
  return end(context, release, 'cancelled', new GalleyError({ code: 'cancelled', message, hint: '' }));
}

async function end(context: OperationContext, release: Release, state: Release['state'], error: GalleyError) {
  const { details: _, ...report } = error.toJSON();
  const ended = await saveRelease(context.db, { ...release, state, error: report, at: new Date().toISOString() });
  await keepCommit({ repository: (await context.open(release.repo)).repository }, release.id, undefined);
  return ended;
}

/** Whether its hour has come, or what it waited for may have been settled. */
export async function isDue(
  context: OperationContext,
  { state, at, repo, held, error }: HeldRelease,
): Promise<boolean> {
  if (state !== 'waiting') return state === 'scheduled' && Date.parse(at) <= Date.now();
  const branch = await Branch.open(context, { repo, branch: held.branch });
  const standing = await standingOf(branch);
  // To abort its merge is no request to have that merge again.
  const wasAborted = error?.code === 'conflicts' && standing === held.stoppedAt?.replace(/ \w+$/, ' free');
  return standing !== held.stoppedAt && !standing.endsWith('conflicted') && !wasAborted;
}
