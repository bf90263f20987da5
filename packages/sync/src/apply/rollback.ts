import { pathOf } from '@galley/content';
import { GalleyError, guidance } from '@galley/errors';
import { jsonOf } from '../branch/version.ts';
import { Comparison } from '../site/compare.ts';
import { recordInStep } from '../site/index-upkeep.ts';
import { type ItemState, wasSavedStale } from '../site/item-state.ts';
import { readAnyItems } from '../site/unmanaged.ts';
import { latestRestorePoint, type RestoreEntry, type RestorePoint } from '../state/restore-points.ts';
import { getSite } from '../state/sites.ts';
import type { Work } from '../work.ts';
import { isAsLeft } from './bystanders.ts';
import { type Obstacle, obstacleAt } from './obstacles.ts';
import { type ApplyResult, refuseFailed, refusePushOnly, resultOf } from './outcome.ts';
import { finishPlan, type Plan, Preparation } from './plan.ts';
import { vet } from './rehearsal.ts';
import { applyBehind, dropRestorePoint, keepLiveVersions } from './restore-point.ts';
import { prepareStep, type Step } from './step.ts';
import { Writer } from './writer.ts';

export interface RollbackOptions {
  site: string;
  dryRun?: boolean | undefined;
  force?: boolean | undefined;
}

/** Returns a site, and its index, to how they were before its last apply. The branch stays as it is. */
export async function rollback(work: Work, options: RollbackOptions): Promise<ApplyResult> {
  const site = await getSite(work.installation, options.site);
  refusePushOnly(site);
  const point = await latestRestorePoint(work.db, site);
  if (!point) {
    const hint = guidance({
      advice:
        'Restore points stay with the installation that applied. Elsewhere, revert the commit in the history and apply.',
      hint: 'Restore points stay with the installation that applied. Elsewhere, `galley revert` the commit and apply.',
      steps: [{ action: 'show_history', repo: site.repo, branch: site.branch }],
    });
    throw new GalleyError({ code: 'no_restore_point', message: `${site.name} has no apply to roll back.`, hint });
  }
  const comparison = await Comparison.of(work, site);
  const plan = await planRollback(comparison, point, options.force ?? false);
  const undoes = applyBehind(comparison.branch, point);
  const planned = await vet(comparison, plan, { dryRun: options.dryRun, undoes });
  if (options.dryRun) return planned;

  const items = plan.steps.map(({ item }) => item);
  const restorePoint = options.force
    ? await keepLiveVersions(comparison, items, `${site.name} before a rollback`)
    : null;
  await recordInStep(comparison);
  const writer = new Writer(comparison, plan);
  await writer.run();
  const result = resultOf(comparison, plan, { failures: writer.failures, kept: writer.kept, restorePoint, undoes });
  refuseFailed(result);
  await dropRestorePoint(comparison.branch, point.id, point.commit);
  return result;
}

async function planRollback(comparison: Comparison, point: RestorePoint, force: boolean): Promise<Plan> {
  const { items, lineage, work, connection } = comparison;
  const steps = new Preparation();
  const newer: Obstacle[] = [];
  const bystanders = await readAnyItems(
    comparison,
    point.entries.flatMap(({ reference, bystander }) => (bystander ? reference : [])),
  );
  const known = new Map([...items, ...bystanders.map((item) => [item.reference, item] as const)]);
  for (const item of comparison.unattended) known.set(item.reference, item);
  for (const entry of point.entries) {
    const item = known.get(entry.reference) ?? known.get(lineage.follow(entry.reference) ?? '');
    if (!item) {
      work.warnings.add('not_managed', 'Its domain is not enabled now, so it stays as it is.', pathOf(entry.reference));
      continue;
    }
    const isUnedited = isAsLeft(comparison, item, entry);
    if (entry.bystander ? !isUnedited : item.live === entry.before || wasNeverWritten(item, entry)) continue;
    const { applied, exported } = item.base ?? item.row?.state ?? {};
    if (!isUnedited && (applied !== entry.after || item.live !== exported))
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
  const base = state?.exported && jsonOf(state.exported);
  return { ...step, baseText: base && draft.has(base) ? draft.readBlob(base).toString() : undefined };
}
