import { pathOf } from '@galley/content';
import { GalleyError, guidance } from '@galley/errors';
import { isSameButForSpelling } from '../../branch/respelling.ts';
import type { OperationContext } from '../../operations/context.ts';
import { Comparison } from '../../site/compare/comparison.ts';
import { updateIndex } from '../../site/compare/index-upkeep.ts';
import { type ItemState, wasSavedStale } from '../../site/compare/item-state.ts';
import { readAnyItems } from '../../site/compare/unmanaged.ts';
import { refusePushOnly } from '../../site/connection/direction.ts';
import { markRolledBack } from '../../state/releases.ts';
import type { RestoreEntry, RestorePoint } from '../../state/restore-points.ts';
import { getSite } from '../../state/sites.ts';
import { jsonBlobOf, type Version } from '../../state/version.ts';
import { joinEntries, pointsToUndo } from './chosen-points.ts';
import { checkPlan } from './dry-run.ts';
import { type Obstacle, obstacleAt } from './obstacles.ts';
import { type ApplyResult, refuseFailed, resultOf } from './outcome.ts';
import { finishPlan, type Plan, StepCollector } from './plan.ts';
import { describeRestorePoint, dropRestorePoint, keepLiveVersions } from './restore-point.ts';
import { isUnchangedSinceApply } from './side-effects.ts';
import { prepareStep, type Step } from './step.ts';
import { Writer } from './writer.ts';

export interface RollbackOptions {
  site: string;
  /** A release or a restore point. */
  to?: string | undefined;
  dryRun?: boolean | undefined;
  force?: boolean | undefined;
}

/** Returns a site, and its index, to how they were before its last apply, or several. The branch stays as it is. */
export async function rollback(context: OperationContext, options: RollbackOptions): Promise<ApplyResult> {
  const site = await getSite(context.installation, options.site);
  refusePushOnly(site);
  const points = await pointsToUndo(context, site, options.to);
  const point = points.at(-1);
  if (!point) {
    const hint = guidance({
      advice:
        'Restore points stay with the installation that applied. Elsewhere, revert the commit in the history and apply.',
      hint: 'Restore points stay with the installation that applied. Elsewhere, `galley revert` the commit and apply.',
      steps: [{ action: 'show_history', repo: site.repo, branch: site.branch }],
    });
    const message = `${site.name} has no apply to roll back${options.to ? ` after the release ${options.to}` : ''}.`;
    throw new GalleyError({ code: 'no_restore_point', message, hint });
  }
  const comparison = await Comparison.of(context, site);
  const plan = await planRollback(comparison, points, options.force ?? false);
  const undoes = describeRestorePoint(comparison.branch, point);
  const planned = await checkPlan(comparison, plan, { dryRun: options.dryRun, undoes });
  if (options.dryRun) return planned;

  const items = plan.steps.map(({ item }) => item);
  const restorePoint = options.force
    ? await keepLiveVersions(comparison, items, `${site.name} before a rollback`)
    : null;
  await updateIndex(comparison);
  const writer = new Writer(comparison, plan);
  await writer.run();
  const result = resultOf(comparison, plan, { failures: writer.failures, kept: writer.kept, restorePoint, undoes });
  refuseFailed(result);
  await markRolledBack(
    context.db,
    site.name,
    points.map(({ commit }) => commit),
  );
  for (const { id, commit } of points) await dropRestorePoint(comparison.branch, id, commit);
  return result;
}

async function planRollback(comparison: Comparison, points: RestorePoint[], force: boolean): Promise<Plan> {
  const { items, branch, history, context, connection } = comparison;
  const { entries, editedBetween } = joinEntries(points);
  const steps = new StepCollector();
  const newer: Obstacle[] = [];
  const bystanders = await readAnyItems(
    comparison,
    entries.flatMap(({ reference, bystander }) => (bystander ? reference : [])),
  );
  const known = new Map([...items, ...bystanders.map((item) => [item.reference, item] as const)]);
  for (const item of comparison.autoCreated) known.set(item.reference, item);
  for (const entry of entries) {
    const item = known.get(entry.reference) ?? known.get(history.follow(entry.reference) ?? '');
    if (!item) {
      context.warnings.add(
        'not_managed',
        'Its domain is not enabled now, so it stays as it is.',
        pathOf(entry.reference),
      );
      continue;
    }
    const isUnedited = isUnchangedSinceApply(comparison, item, entry);
    const isSame = (one?: Version, other?: Version) => isSameButForSpelling(branch, item.reference, one, other);
    if (entry.bystander ? !isUnedited : isSame(item.live, entry.before) || wasNeverWritten(item, entry)) continue;
    const { applied, exported } = item.base ?? item.row?.state ?? {};
    const isEditedSince = !isUnedited && (!isSame(applied, entry.after) || !isSame(item.live, exported));
    if (isEditedSince || editedBetween.has(entry.reference))
      newer.push(obstacleAt(item.reference, 'newer_edit', 'has changed on the site since the apply'));
    steps.add(() => stepBack(comparison, item, entry));
  }
  return finishPlan(comparison, steps.finish(connection.site.name), newer, force);
}

/** The apply failed or stopped before it, or an earlier try at this rollback has dealt with it. */
function wasNeverWritten(item: ItemState, { state, after }: RestoreEntry): boolean {
  const base = wasSavedStale(item) ? undefined : item.base;
  return base !== undefined && state !== undefined && base.applied === state.applied && state.applied !== after;
}

function stepBack(comparison: Comparison, item: ItemState, { before, state }: RestoreEntry): Step {
  if (state && before === state.exported) {
    return prepareStep(comparison, item, before, {
      ...state,
      rules: comparison.rules,
      pending: undefined,
      stale: undefined,
    });
  }
  // What comes back was not committed, and has to show as an edit again.
  const step = prepareStep(comparison, item, before, { commit: '', ...state, pending: undefined, stale: true });
  const { draft } = comparison.branch;
  const base = state?.exported && jsonBlobOf(state.exported);
  return { ...step, baseText: base && draft.has(base) ? draft.readBlob(base).toString() : undefined };
}
