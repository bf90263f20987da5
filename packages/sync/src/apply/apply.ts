import { pathOf, THEME_REFERENCE } from '@galley/content';
import { cli, GalleyError, guidance } from '@galley/errors';
import { Branch } from '../branch/branch.ts';
import { jsonOf } from '../branch/version.ts';
import { refuseIfRewritten } from '../remote/rewritten.ts';
import { Comparison } from '../site/compare.ts';
import { recordInStep, type Update, updateFor } from '../site/index-upkeep.ts';
import { isUnapplied } from '../site/item-state.ts';
import { keepLiveBlobs } from '../site/live-blobs.ts';
import { deletePendingMerge, pendingMerge } from '../state/merges.ts';
import { finishRestorePoint } from '../state/restore-points.ts';
import { getSite } from '../state/sites.ts';
import type { Work } from '../work.ts';
import { afterRemovals, bystandersOf } from './bystanders.ts';
import { type ApplyResult, refuseFailed, refusePushOnly, resultOf } from './outcome.ts';
import { type Plan, type PlanOptions, planApply } from './plan.ts';
import { vet } from './rehearsal.ts';
import { dropRestorePoint, saveRestorePoint } from './restore-point.ts';
import { Writer } from './writer.ts';

export interface ApplyOptions extends PlanOptions {
  site: string;
  dryRun?: boolean | undefined;
  /** From a dry run. */
  planId?: string | undefined;
}

export async function apply(work: Work, options: ApplyOptions): Promise<ApplyResult> {
  const site = await getSite(work.installation, options.site);
  refusePushOnly(site);
  await refuseIfRewritten(await Branch.open(work, site));
  const comparison = await Comparison.of(work, site);
  const plan = await planApply(comparison, options);
  refuseOtherPlan(plan, options);
  const themeUpdates = await acknowledgeTheme(comparison);
  const planned = await vet(comparison, plan, { dryRun: options.dryRun });
  if (options.dryRun) return planned;

  await recordInStep(comparison, themeUpdates);
  for (const name of site.values ? await comparison.connection.bridge.pin(site.values) : [])
    work.warnings.add('value_set', `The option ${name} is back at this site's own value, "${site.values?.[name]}".`);
  if (plan.steps.length === 0) return resultOf(comparison, plan);
  const bystanders = await bystandersOf(comparison, plan);
  const point = await saveRestorePoint(comparison, plan.steps, bystanders);
  const writer = new Writer(comparison, plan);
  await writer.run();

  const { failures, kept } = writer;
  const entries = await afterRemovals(comparison, plan, bystanders, point.entries);
  if (entries.every(({ reference }) => failures.has(reference) || kept.has(reference)))
    await dropRestorePoint(comparison.branch, point.id, point.commit);
  else await finishRestorePoint(work.db, point.id, entries, failures.size === 0);
  if (options.force && !options.only) await dropOverruledCommit(comparison);
  const result = resultOf(comparison, plan, { failures, kept, restorePoint: point.commit });
  refuseFailed(result);
  return result;
}

function refuseOtherPlan({ id }: Plan, { site, planId }: ApplyOptions): void {
  if (planId === undefined || planId === id) return;
  throw new GalleyError({
    code: 'plan_changed',
    kind: 'decision',
    message: `${site}: the plan has changed since the dry run that gave ${planId}. Nothing was written.`,
    hint: guidance({
      advice: 'Somebody edited the site or the branch meanwhile. Review the new plan, and apply that.',
      hint: cli`Run ${{ action: 'review_plan', site }} with the same options, and review the new plan.`,
    }),
  });
}

/** Galley never switches a theme. The index takes the difference as one that the site could not take. */
async function acknowledgeTheme(comparison: Comparison): Promise<Update[]> {
  const { items, branch, stamp, work, connection } = comparison;
  const item = items.get(THEME_REFERENCE);
  if (!item || !isUnapplied(item)) return [];
  const message = `The branch was made on the theme ${branch.snapshot.itemIfValid(THEME_REFERENCE)?.value}, and this site runs ${connection.info.theme}.`;
  work.warnings.add('other_theme', message, pathOf(THEME_REFERENCE));
  await keepLiveBlobs(comparison, [item]);
  const text = item.live && branch.draft.readBlob(jsonOf(item.live)).toString();
  return [updateFor(item, { applied: item.branch, exported: item.live, ...stamp }, text)];
}

/** The site's side of those conflicts has just been overwritten. */
async function dropOverruledCommit({ work, branch, connection }: Comparison): Promise<void> {
  const request = (await pendingMerge(work.db, branch))?.request;
  if (request?.kind === 'commit' && request.site === connection.site.name) await deletePendingMerge(work.db, branch);
}
