import { domainOf, pathOf, sectionOf, THEME_REFERENCE } from '@galley/content';
import { cli, GalleyError, guidance } from '@galley/errors';
import { Branch } from '../../branch/branch.ts';
import type { OperationContext } from '../../operations/context.ts';
import { refuseIfRewritten } from '../../remote/rewritten.ts';
import { Comparison } from '../../site/compare/comparison.ts';
import { type IndexUpdate, indexUpdateFor, updateIndex } from '../../site/compare/index-upkeep.ts';
import { isUnapplied } from '../../site/compare/item-state.ts';
import { keepLiveBlobs } from '../../site/compare/live-blobs.ts';
import { refusePushOnly } from '../../site/connection/direction.ts';
import { warnOfPlugins } from '../../site/plugins/notices.ts';
import { deletePendingMerge, pendingMerge } from '../../state/merges.ts';
import { finishRestorePoint } from '../../state/restore-points.ts';
import { getSite, saveDefinedDomains } from '../../state/sites.ts';
import { jsonBlobOf } from '../../state/version.ts';
import { checkPlan } from './dry-run.ts';
import { holdsOnApply } from './held-steps.ts';
import { type ApplyResult, refuseFailed, resultOf } from './outcome.ts';
import { type Plan, type PlanOptions, planApply } from './plan.ts';
import { dropRestorePoint, saveRestorePoint } from './restore-point.ts';
import { itemsAffectedByRemovals, recordSideEffects } from './side-effects.ts';
import { warnOfSkippedDomains } from './skipped-domains.ts';
import { Writer } from './writer.ts';

export interface ApplyOptions extends PlanOptions {
  site: string;
  dryRun?: boolean | undefined;
  /** From a dry run. */
  planId?: string | undefined;
  /** The items of the release that this apply ships. */
  shipping?: string[] | undefined;
}

export async function apply(context: OperationContext, given: ApplyOptions): Promise<ApplyResult> {
  const site = await getSite(context.installation, given.site);
  refusePushOnly(site);
  await refuseIfRewritten(await Branch.open(context, site));
  const comparison = await Comparison.of(context, site, { plugins: true });
  warnOfPlugins(comparison, warnOfSkippedDomains(comparison));
  const options = { ...given, holds: await holdsOnApply(comparison, given.shipping) };
  const plan = await planApply(comparison, options);
  refuseOtherPlan(plan, options);
  const themeUpdates = await acknowledgeTheme(comparison);
  const planned = await checkPlan(comparison, plan, { dryRun: options.dryRun });
  if (options.dryRun) return planned;

  await updateIndex(comparison, themeUpdates);
  for (const name of site.values ? await comparison.connection.bridge.pin(site.values) : [])
    context.warnings.add('value_set', `The option ${name} is back at this site's own value, "${site.values?.[name]}".`);
  return plan.waiting.size > 0 ? applyWithNewTypes(comparison, plan, options) : carryOut(comparison, plan, options);
}

/** WordPress knows a type only from the request after the one that wrote its definition, so those go first. */
async function applyWithNewTypes(comparison: Comparison, plan: Plan, options: ApplyOptions): Promise<ApplyResult> {
  const { context } = comparison;
  const ofTypes = [...plan.waiting.keys()].filter((reference) => sectionOf(reference)?.kind !== 'table');
  const domains = ofTypes.map((reference) => [domainOf(reference)?.id, true]);
  await saveDefinedDomains(context.installation, options.site, Object.fromEntries(domains));
  const definitions = new Set(plan.waiting.values());
  const steps = plan.steps.filter(({ item }) => definitions.has(item.reference));
  const first = await carryOut(comparison, { ...plan, steps, uses: [], waiting: new Map() }, { site: options.site });

  const afterwards = await Comparison.of(context, await getSite(context.installation, options.site));
  for (const reference of plan.waiting.keys()) {
    const message = `${options.site} has not registered its type, though it now has the definition.`;
    if (!afterwards.items.has(reference)) context.warnings.add('domain_skipped', message, pathOf(reference));
  }
  const rest = await planApply(afterwards, options);
  await checkPlan(afterwards, rest, {});
  return carryOut(afterwards, { ...rest, id: plan.id }, options, first);
}

/** `first` is the result of an earlier part of the same apply, whose restore point this part extends. */
async function carryOut(
  comparison: Comparison,
  plan: Plan,
  options: ApplyOptions,
  first?: ApplyResult,
): Promise<ApplyResult> {
  const earlier = first?.changes;
  if (plan.steps.length === 0) return resultOf(comparison, plan, { earlier, restorePoint: first?.restorePoint });
  const bystanders = await itemsAffectedByRemovals(comparison, plan);
  const point = await saveRestorePoint(comparison, plan.steps, bystanders, first !== undefined);
  const writer = new Writer(comparison, plan);
  await writer.run();

  const { failures, kept } = writer;
  const entries = await recordSideEffects(comparison, plan, bystanders, point.entries);
  if (entries.every(({ reference }) => failures.has(reference) || kept.has(reference)))
    await dropRestorePoint(comparison.branch, point.id, point.commit);
  else await finishRestorePoint(comparison.context.db, point.id, entries, failures.size === 0);
  if (options.force && !options.only) await dropOverruledCommit(comparison);
  const result = resultOf(comparison, plan, { failures, kept, restorePoint: point.commit, earlier });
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
async function acknowledgeTheme(comparison: Comparison): Promise<IndexUpdate[]> {
  const { items, branch, indexStamp, context, connection } = comparison;
  const item = items.get(THEME_REFERENCE);
  if (!item || !isUnapplied(item)) return [];
  const message = `The branch was made on the theme ${branch.snapshot.itemIfValid(THEME_REFERENCE)?.value}, and this site runs ${connection.info.theme}.`;
  context.warnings.add('other_theme', message, pathOf(THEME_REFERENCE));
  await keepLiveBlobs(comparison, [item]);
  const text = item.live && branch.draft.readBlob(jsonBlobOf(item.live)).toString();
  return [indexUpdateFor(item, { applied: item.branch, exported: item.live, ...indexStamp }, text)];
}

/** The site's side of those conflicts has just been overwritten. */
async function dropOverruledCommit({ context, branch, connection }: Comparison): Promise<void> {
  const request = (await pendingMerge(context.db, branch))?.request;
  if (request?.kind === 'commit' && request.site === connection.site.name) await deletePendingMerge(context.db, branch);
}
