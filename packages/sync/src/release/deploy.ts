import { guidance } from '@galley/errors';
import { z } from 'zod';
import { commit } from '../deploy/commit/commit.ts';
import { holdsOf } from '../deploy/holds.ts';
import { warning } from '../messages/warnings.ts';
import type { OperationContext } from '../operations/context.ts';
import { bridgeTo } from '../site/connection/connection.ts';
import { timeZoneOn } from '../site/connection/time-zone.ts';
import { proof } from '../state/proof.ts';
import { heldReleases, type Release, release, releaseForRequest, saveRelease } from '../state/releases.ts';
import { passwordOf, type Site } from '../state/sites.ts';
import { BranchPair } from './across-branches.ts';
import { hold, holdFinder } from './hold.ts';
import { nameFor } from './items.ts';
import { cancelRelease, pendingRelease, shipHeld } from './pending.ts';
import { deployPlan, previewDeploy } from './preview.ts';
import { type Route, routeBetween } from './route.ts';
import { type Shipment, ship } from './ship.ts';
import { clearMergeOf, stoppedDeploys } from './stops.ts';
import { type SentRequest, takeRequest } from './take-request.ts';
import { clockIn, dueTime, nameOfZone } from './time.ts';

export interface DeployOptions {
  from: string;
  to: string;
  message?: string | undefined;
  only?: string[] | undefined;
  dryRun?: boolean | undefined;
  at?: string | undefined;
  proof?: boolean | undefined;
  undoOnFailure?: boolean | undefined;
  force?: boolean | undefined;
  /** One with a known ID gives the release that it made before. */
  request?: SentRequest | undefined;
}

export const deployResult = deployPlan
  .extend({
    from: z.string(),
    to: z.string(),
    dryRun: z.boolean(),
    clock: z
      .object({ zone: z.string(), time: z.string().describe('When the release is due there, or else the time now.') })
      .optional()
      .describe("The target's time zone, in a dry run and for a scheduled release."),
    release: release.nullable().describe('Null in a dry run, and if there was nothing to ship.'),
    proof: proof.optional(),
    suggestSending: z
      .boolean()
      .optional()
      .describe('True after the first release of a repository, unless one of the two sites has a sendsTo.'),
    warnings: z.array(warning),
  })
  .meta({ id: 'DeployResult' });
export type DeployResult = z.infer<typeof deployResult>;

/** Records both sites' edits, merges them, applies the result to the target and proves it. Now, or at an hour. */
export async function deploy(context: OperationContext, options: DeployOptions): Promise<DeployResult> {
  const { request, dryRun = false } = options;
  const known = request && (await releaseForRequest(context.db, request.id));
  if (known) return resultOf(context, options, known);
  const route = await routeBetween(context, options);
  const { at, clock } = options.at || dryRun ? await readClock(context, route.target, options.at) : { at: undefined };
  const shipment = shipmentFor(context, route, options, at);

  if (dryRun) {
    const holdsFor = await holdFinder(context, route, at);
    const { force } = shipment.options;
    const { plan } = await previewDeploy(context, route, { only: options.only, force, holdsFor, withMedia: false });
    return { ...resultOf(context, options, null), ...plan, dryRun, clock };
  }
  if (request) return resultOf(context, options, await takeRequest(context, route, shipment, request));
  if (!at) return resultOf(context, options, await deployNow(context, route, shipment));

  const scheduled = await hold(context, route, shipment, context.caller.actor);
  if (scheduled && context.installation.workers.count() === 0) {
    const text = guidance({
      advice: 'No worker is running to ship it.',
      hint: 'No service is running. Start `galley serve` before that hour, or the release ships when you do.',
    });
    context.warnings.add('no_service', text);
  }
  return { ...resultOf(context, options, scheduled ?? null), clock };
}

/** Lets a release that somebody asked for go ahead. With `now`, a scheduled one does not wait for its hour. */
export async function goAhead(context: OperationContext, id: number, { now }: { now: boolean }): Promise<DeployResult> {
  const found = await pendingRelease(context, id, now ? undefined : ['requested', 'waiting']);
  const approvedBy = found.state === 'requested' ? context.caller.actor.name : found.approvedBy;
  if ('held' in found) {
    // Once it is on record as due, a restart ships it.
    const approved = { ...found, approvedBy, ...(found.state === 'requested' && { state: 'scheduled' as const }) };
    await saveRelease(context.db, approved);
    return resultOf(context, found, await shipHeld(context, approved));
  }
  return resultOf(context, found, await deployNow(context, await routeBetween(context, found), found));
}

export async function readClock(context: OperationContext, site: Site, given: string | undefined) {
  const bridge = bridgeTo(context, { ...site, password: await passwordOf(context.installation, site.name) });
  const zone = (await timeZoneOn(bridge)) ?? 0;
  const due = given ? dueTime(given, zone) : undefined;
  return {
    at: due?.toISOString(),
    clock: { zone: nameOfZone(zone), time: clockIn(zone, due?.getTime() ?? Date.now()) },
  };
}

function shipmentFor(context: OperationContext, { target }: Route, options: DeployOptions, at?: string): Shipment {
  const { from, to, request, proof = true, undoOnFailure = false, force = false } = options;
  const createdAt = new Date().toISOString();
  return {
    ...{ repo: target.repo, from, to, message: options.message?.trim() ?? '', createdAt, at: at ?? createdAt },
    state: request?.needsApproval ? 'requested' : 'scheduled',
    author: (request?.author ?? context.caller.actor).name,
    only: options.only ?? null,
    options: { proof, undoOnFailure, force },
    requestId: request?.id ?? null,
    ...{ approvedBy: null, items: [], restorePoint: null, proof: null, error: null },
  };
}

/** A deploy that stopped for a decision is finished by the same deploy, and stays one release. */
async function deployNow(context: OperationContext, route: Route, given: Shipment): Promise<Release | null> {
  const { source, target } = route;
  const only = given.only ?? undefined;
  const held = await heldReleases(context.db, target.repo);
  const stopped = await stoppedDeploys(context, route, held);
  const same = stopped.find((one) => (given.id ? one.id === given.id : String(one.only) === String(given.only)));
  const others = stopped.filter((one) => one !== same);
  const shipment = same ? { ...given, id: same.id, error: same.error, createdAt: same.createdAt } : given;

  const shipped = await ship(context, route, shipment, async () => {
    for (const other of others) await clearMergeOf(context, route, other);
    await commit(context, { site: source.name, only, message: given.message });
    if (route.sharesBranch) return;
    const pair = await BranchPair.open(context, route);
    const holds = holdsOf(held.filter(({ to }) => to === target.name));
    if (!only && holds.size === 0) await pair.mergeAll();
    else
      await pair.mergeSome(pair.choose(only, holds), given.message || nameFor([], source.name), context.caller.actor);
  });
  for (const { id } of only ? [] : others)
    await cancelRelease(context, id, 'A later deploy of everything took its place.');
  return shipped;
}

function resultOf(context: OperationContext, { from, to }: { from: string; to: string }, shipped: Release | null) {
  const onRecord = shipped && release.parse(shipped);
  return {
    ...{ from, to, dryRun: false, changes: onRecord?.items ?? [], conflicts: [], blocked: [], failed: [] },
    release: onRecord,
    ...(onRecord?.proof && { proof: onRecord.proof }),
    warnings: context.warnings.list(),
  } satisfies DeployResult;
}
