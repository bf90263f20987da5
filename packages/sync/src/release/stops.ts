import { cli, GalleyError, guidance, locate } from '@galley/errors';
import { Branch } from '../branch/branch.ts';
import { continueMerge } from '../deploy/continue-merge.ts';
import type { OperationContext } from '../operations/context.ts';
import { conflictsOf, deletePendingMerge, pendingMerge } from '../state/merges.ts';
import { listReleases, type Release } from '../state/releases.ts';
import type { Route } from './route.ts';

type Sites = Pick<Route, 'source' | 'target'>;
type Stopped = Pick<Release, 'error' | 'from' | 'to'>;

/** The branch on which the merge that a release started is waiting, if it is. */
async function branchWithMergeOf(context: OperationContext, route: Sites, { error }: Stopped) {
  const ids = ((error?.details?.conflicts ?? []) as { id: number }[]).map(({ id }) => id);
  for (const site of ids.length > 0 ? [route.source, route.target] : []) {
    const branch = await Branch.open(context, site);
    const conflicts = await conflictsOf(context.db, await pendingMerge(context.db, branch));
    if (conflicts.some(({ conflict }) => ids.includes(conflict.id))) return branch;
  }
  return undefined;
}

/** Finishes the merge at which a release stopped. It stops again if a conflict is still open. */
export async function finishMergeOf(context: OperationContext, route: Route, release: Stopped): Promise<void> {
  const branch = await branchWithMergeOf(context, route, release);
  if (branch) await continueMerge(branch);
}

export async function abortMergeOf(context: OperationContext, route: Sites, release: Stopped): Promise<void> {
  const branch = await branchWithMergeOf(context, route, release);
  if (branch) await deletePendingMerge(context.db, branch);
}

/** Lets a deploy past another's conflict that nobody has begun to resolve. That one meets it again when it is run again. */
export async function clearMergeOf(context: OperationContext, route: Route, release: Stopped): Promise<void> {
  const branch = await branchWithMergeOf(context, route, release);
  if (!branch) return;
  const conflicts = await conflictsOf(context.db, await pendingMerge(context.db, branch));
  if (conflicts.some(({ conflict }) => conflict.resolution)) await continueMerge(branch);
  else await deletePendingMerge(context.db, branch);
}

/** The deploys between two sites that stopped for a decision, and hold no content of their own. */
export async function stoppedDeploys(context: OperationContext, { source, target }: Route, held: Release[]) {
  const waiting = await listReleases(context, { repo: target.repo, states: ['waiting'] });
  return waiting.filter(
    ({ id, from, to }) => from === source.name && to === target.name && !held.some((one) => one.id === id),
  );
}

/** The head of a branch and the state of its merge, as one text. */
export async function standingOf({ context, head, repo, name }: Branch): Promise<string> {
  const pending = await pendingMerge(context.db, { repo, name });
  const isResolved = (await conflictsOf(context.db, pending)).every(({ conflict }) => conflict.resolution !== null);
  return `${head} ${pending ? (isResolved ? 'resolved' : 'conflicted') : 'free'}`;
}

/** Says of a conflict how the deploy goes on, in place of how a merge does. */
export function asDeployStop(error: GalleyError, { to }: Stopped, heldId: number | undefined): GalleyError {
  if (error.code !== 'conflicts') return error;
  const place = error.guidance.steps[0] ?? {};
  const hint = guidance({
    advice: `Choose which version stands. ${heldId ? 'The release then ships.' : 'Then ship it again.'}`,
    hint: cli`Run ${{ ...place, action: 'resolve_conflicts' }}, and \`galley resolve\` for each. ${
      heldId
        ? `A running service then ships the release, as does \`galley releases ship ${heldId}\`.`
        : 'Then run the same deploy again.'
    }`,
  });
  const message = error.message.replace(/\S+ is unchanged\.$/, `Nothing was written to ${to}.`);
  return new GalleyError({ ...error.toJSON(), message, hint: locate(hint, place) });
}
