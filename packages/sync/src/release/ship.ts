import { pathOf } from '@galley/content';
import { GalleyError } from '@galley/errors';
import { Branch } from '../branch/branch.ts';
import { Snapshot } from '../branch/snapshot.ts';
import { apply } from '../deploy/apply/apply.ts';
import type { ApplyResult } from '../deploy/apply/outcome.ts';
import { rollback } from '../deploy/apply/rollback.ts';
import { commit } from '../deploy/commit/commit.ts';
import type { OperationContext } from '../operations/context.ts';
import { prove } from '../proof/prove.ts';
import { type HeldContent, type Release, saveRelease } from '../state/releases.ts';
import { keepCommit } from './held-content.ts';
import { nameFor, withTitles } from './items.ts';
import { notifyOf } from './notices.ts';
import type { Route } from './route.ts';
import { asDeployStop, finishMergeOf, standingOf } from './stops.ts';

/** A release that may not be on record yet. An empty message is made up from its items. */
export type Shipment = Omit<Release, 'id'> & { id?: number | undefined; held?: HeldContent | undefined };

/**
 * Takes a release to its target and records how that ended. `merge` brings the source's work onto the target's branch.
 * Null if a deploy had nothing to write. It throws at a conflict or a failure, and not at a bad proof.
 */
export async function ship(
  context: OperationContext,
  route: Route,
  given: Shipment,
  merge: () => Promise<void>,
): Promise<Release | null> {
  let release = given;
  const { head } = await Branch.open(context, route.target);
  try {
    await finishMergeOf(context, route, release);
    await merge();
    const applied = await write(context, route, release);
    if (applied.changes.length === 0 && release.id === undefined) return null;
    release = await withOutcome(context, route, release, applied, head);
    // A held one stays due until it is proved, so that a restart finishes it.
    if (!release.held) release = { ...release, state: 'deployed' };
    release = { ...release, id: (await saveRelease(context.db, release)).id };
  } catch (caught) {
    throw await recordStop(context, route, release, GalleyError.from(caught), head);
  }

  release = { ...release, state: 'deployed', error: null, proof: await proofOf(context, release) };
  if (release.proof?.problems.length) release = await undoIfAsked(context, release);
  return finish(context, route, release);
}

/** Records the target's own edits, which merges them, and applies the result. */
async function write(context: OperationContext, { target }: Route, release: Shipment): Promise<ApplyResult> {
  const { held, options } = release;
  const { items } = (await Branch.open(context, target)).snapshot;
  const removed = new Set(release.items.flatMap(({ path, change }) => (change === 'removed' ? path : [])));
  // A new item may have lost a conflict.
  const isKnown = (reference: string) => items.has(reference) || removed.has(pathOf(reference));
  const only = held ? held.writes.filter(isKnown) : (release.only ?? undefined);
  if (target.mode !== 'pull_only') {
    await commit(context, { site: target.name, only }).catch((error) => {
      // What cannot be exported stops the apply too, if it is to be written.
      if (!(error instanceof GalleyError && error.details?.failed)) throw error;
    });
  }
  return apply(context, { site: target.name, only, force: options.force, shipping: held?.writes });
}

async function withOutcome(
  context: OperationContext,
  { target }: Route,
  release: Shipment,
  { changes, restorePoint }: ApplyResult,
  formerHead: string | undefined,
): Promise<Shipment> {
  const branch = await Branch.open(context, target);
  const items = release.held
    ? release.items
    : withTitles(branch, changes, [branch.snapshot, new Snapshot(branch, formerHead)]);
  return {
    ...release,
    items,
    message: release.message || nameFor(items, release.from),
    restorePoint: restorePoint ?? release.restorePoint,
  };
}

async function proofOf(context: OperationContext, { from, to, items, options }: Shipment): Promise<Release['proof']> {
  if (!options.proof || items.length === 0) return null;
  return prove(context, { source: from, target: to, paths: items.map(({ path }) => path) }).catch((error) => {
    context.caller.signal?.throwIfAborted();
    context.warnings.add('not_proved', `It shipped, but could not be proved: ${GalleyError.from(error).message}`);
    return null;
  });
}

async function undoIfAsked(context: OperationContext, release: Shipment): Promise<Shipment> {
  if (!release.options.undoOnFailure || !release.restorePoint) return release;
  try {
    await rollback(context, { site: release.to, to: release.restorePoint });
    return { ...release, state: 'rolled_back' };
  } catch (caught) {
    const error = GalleyError.from(caught);
    context.warnings.add('not_undone', `The release could not be undone. ${error.message}`);
    return { ...release, error: release.error ?? reportOf(error) };
  }
}

/** Of the details, which can be large, only the conflicts are kept. */
function reportOf(error: GalleyError): Release['error'] {
  const { details, ...report } = error.toJSON();
  return details?.conflicts ? { ...report, details: { conflicts: details.conflicts } } : report;
}

/** Returns the error to throw. */
async function recordStop(
  context: OperationContext,
  route: Route,
  given: Shipment,
  cause: GalleyError,
  formerHead: string | undefined,
): Promise<GalleyError> {
  const error = asDeployStop(context.installation.secrets.scrubbed(cause), given, given.held && given.id);
  const wasRefused = error.kind === 'usage' || ['held_by_release', 'merge_in_progress'].includes(error.code);
  if (context.caller.signal?.aborted || (wasRefused && !given.held)) return error;

  const partial = ['apply_blocked', 'items_failed'].includes(error.code) && (error.details as ApplyResult);
  let release: Shipment = partial ? await withOutcome(context, route, given, partial, formerHead) : given;
  release = {
    ...release,
    message: release.message || nameFor([], release.from),
    state: error.kind === 'decision' ? 'waiting' : 'failed',
    error: reportOf(error),
  };
  if (release.state === 'failed') release = await undoIfAsked(context, release);
  if (release.held)
    release.held = { ...release.held, stoppedAt: await standingOf(await Branch.open(context, route.target)) };
  await finish(context, route, release, given.error?.message === error.message);
  if (release.state !== 'rolled_back') return error;
  return new GalleyError({ ...error.toJSON(), message: `${error.message}\nWhat was written has been taken back.` });
}

async function finish(context: OperationContext, route: Route, given: Shipment, isOldNews = false): Promise<Release> {
  const isWaiting = given.state === 'waiting';
  const release = await saveRelease(context.db, { ...given, at: isWaiting ? given.at : new Date().toISOString() });
  if (given.held && !isWaiting) await keepCommit(await Branch.open(context, route.target), release.id, undefined);
  if (!isOldNews) await notifyOf(context, release);
  return release;
}
