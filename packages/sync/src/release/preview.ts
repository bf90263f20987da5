import { referenceAt } from '@galley/content';
import { GalleyError } from '@galley/errors';
import { z } from 'zod';
import { describeChange } from '../branch/changes.ts';
import { ConflictLedger } from '../branch/merge/conflict-ledger.ts';
import { mergeItems } from '../branch/merge/items.ts';
import { Snapshot } from '../branch/snapshot.ts';
import { checkPlan } from '../deploy/apply/dry-run.ts';
import { holdsOnApply } from '../deploy/apply/held-steps.ts';
import { type ApplyResult, applyResult } from '../deploy/apply/outcome.ts';
import { planApply } from '../deploy/apply/plan.ts';
import { warnOfSkippedDomains } from '../deploy/apply/skipped-domains.ts';
import { refuseProblems } from '../deploy/commit/commit.ts';
import { mergeEdits } from '../deploy/commit/edits.ts';
import type { Holds } from '../deploy/holds.ts';
import type { OperationContext } from '../operations/context.ts';
import { Comparison } from '../site/compare/comparison.ts';
import { statusOf } from '../site/compare/item-state.ts';
import { warnOfPlugins } from '../site/plugins/notices.ts';
import { type HeldItem, releaseItem } from '../state/releases.ts';
import { BranchPair, type Versions } from './across-branches.ts';
import { withTitles } from './items.ts';
import type { Route } from './route.ts';

export const deployPlan = z.object({
  changes: z.array(releaseItem).describe('What was written; in a dry run or a release that waits, what would be.'),
  conflicts: z
    .array(z.object({ path: z.string(), label: z.string() }))
    .describe('In a dry run: where both sites changed the same thing.'),
  blocked: applyResult.shape.blocked.describe('In a dry run: what would stop it for a decision.'),
  failed: applyResult.shape.failed.describe('In a dry run: what the target would refuse.'),
});
export type DeployPlan = z.infer<typeof deployPlan>;

export interface PreviewOptions {
  only: string[] | undefined;
  force: boolean;
  /** Given the source's versions, what other releases keep from this one. */
  holdsFor(versions: Versions): Holds;
  /** Whether the source's media files are fetched into the draft. */
  withMedia: boolean;
}

export interface Preview {
  plan: DeployPlan;
  source: Comparison;
  /** Its branch stands as it would after the merge. */
  target: Comparison;
  /** What would go onto the target's branch. */
  items: Map<string, HeldItem>;
}

/** Works out in memory what the commits, the merge and the apply of a deploy would do. */
export async function previewDeploy(
  context: OperationContext,
  route: Route,
  options: PreviewOptions,
): Promise<Preview> {
  const ledger = new ConflictLedger();
  const source = await Comparison.of(context, route.source, { keepBlobs: !options.only, plugins: true });
  const holds = options.holdsFor(new Map([...source.items].map(([reference, item]) => [reference, item.live])));
  const { items, versions } = await sourcesPart(route, source, ledger, holds, options);

  const target = await Comparison.of(context, route.target, { assume: versions, plugins: true });
  warnOfPlugins(target, warnOfSkippedDomains(target));
  if (route.target.mode !== 'pull_only') await assumeCommitted(target, ledger, options.only);
  const ownHolds = await holdsOnApply(target, [...items.keys()]);
  const steps = await planApply(target, { only: options.only, force: options.force, holds: ownHolds });
  const { changes, blocked, failed } = await checkPlan(target, steps, { dryRun: true }).catch(resultInError);

  const conflicts = ledger.found.map(({ path, conflict }) => ({ path, label: conflict.label }));
  // Where the target's side stands for now, the apply has nothing to write, and the item still differs.
  const planned = new Set(changes.map(({ path }) => path));
  const disputed = [...new Set(conflicts.map(({ path }) => path))].filter((path) => !planned.has(path));
  const all = [...changes, ...disputed.flatMap((path) => describeDisputed(path))];
  const snapshots = [target.branch.snapshot, new Snapshot(target.branch, target.branch.head)];
  return {
    plan: { changes: withTitles(target.branch, all, snapshots), conflicts, blocked, failed },
    source,
    target,
    items,
  };
}

function describeDisputed(path: string) {
  const reference = referenceAt(path);
  return reference ? [describeChange(reference, 'modified')] : [];
}

/** The source's work, and the versions that the target's branch would have with it. */
async function sourcesPart(
  route: Route,
  source: Comparison,
  ledger: ConflictLedger,
  holds: Holds,
  { only, withMedia }: PreviewOptions,
): Promise<{ items: Map<string, HeldItem>; versions: Versions }> {
  const ownHolds = route.sharesBranch ? holds : undefined;
  const { chosen, edits, triples, merged } = await mergeEdits(source, { only, ledger, holds: ownHolds, withMedia });
  refuseProblems(chosen, { site: route.source.name, changes: [] });
  if (route.sharesBranch) {
    const held = edits.map(({ reference, live, base }): [string, HeldItem] => [
      reference,
      { version: live, base: triples.get(reference)?.base, exported: base?.exported },
    ]);
    return { items: new Map(held), versions: merged.versions };
  }

  const pair = await BranchPair.open(source.context, route);
  pair.source.snapshot.assume(merged.versions);
  const going = [...pair.choose(only, holds)];
  const { snapshot } = pair.target;
  const sides = going.map(([reference, theirs]) => {
    const triple = { base: pair.base.items.get(reference), ours: snapshot.items.get(reference), theirs };
    return [reference, triple] as const;
  });
  return {
    items: new Map(going.map(([reference, version]) => [reference, { version }])),
    versions: mergeItems(new Map(sides), snapshot, ledger).versions,
  };
}

/** Leaves the comparison as it would be after a commit of the site. */
async function assumeCommitted(target: Comparison, ledger: ConflictLedger, only: string[] | undefined): Promise<void> {
  const { edits, merged } = await mergeEdits(target, { only, ledger, withMedia: false });
  target.branch.snapshot.assume(merged.versions);
  for (const item of edits) {
    const { reference, live, status } = item;
    item.branch = merged.versions.get(reference);
    const applied = status === 'both' || merged.adjusted.has(reference) ? live : item.branch;
    item.base = { ...target.indexStamp, applied, exported: live };
    item.status = statusOf(item);
  }
}

function resultInError(error: unknown): ApplyResult {
  if (error instanceof GalleyError && ['apply_blocked', 'items_failed'].includes(error.code))
    return error.details as ApplyResult;
  throw error;
}
