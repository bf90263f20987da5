import { pathOf } from '@galley/content';
import { GalleyError, guidance } from '@galley/errors';
import { z } from 'zod';
import { describeChange, itemChange } from '../../branch/changes.ts';
import { warning } from '../../messages/warnings.ts';
import { counted } from '../../messages/wording.ts';
import type { Comparison } from '../../site/compare/comparison.ts';
import { obstacleGuidance } from './obstacle-guidance.ts';
import { obstacle } from './obstacles.ts';
import type { Plan } from './plan.ts';
import { describeStep } from './step.ts';

export const applyResult = z
  .object({
    site: z.string(),
    branch: z.string(),
    planId: z.string(),
    dryRun: z.boolean(),
    changes: z.array(itemChange).describe('What was written; in a dry run or a stopped one, what would be.'),
    blocked: z.array(obstacle),
    failed: z.array(z.object({ path: z.string(), message: z.string() })),
    restorePoint: z.string().nullable().describe('The commit that holds the versions that were replaced.'),
    undoes: z
      .object({ time: z.string(), commit: z.string().nullable(), subject: z.string().nullable() })
      .optional()
      .describe("In a rollback: when the apply was, and the branch's last commit then."),
    warnings: z.array(warning),
  })
  .meta({ id: 'ApplyResult' });
export type ApplyResult = z.infer<typeof applyResult>;

export interface Outcome {
  dryRun?: boolean | undefined;
  /** Reasons by reference. */
  failures?: Map<string, string>;
  /** The removals that wait, since something failed. */
  kept?: Set<string>;
  restorePoint?: string | null;
  undoes?: ApplyResult['undoes'];
  /** What the same apply wrote before this plan. */
  earlier?: ApplyResult['changes'] | undefined;
}

export function resultOf(
  { connection: { site }, context }: Comparison,
  plan: Plan,
  { dryRun = false, failures = new Map(), kept = new Set(), restorePoint = null, undoes, earlier = [] }: Outcome = {},
): ApplyResult {
  const written = plan.steps.filter(({ item }) => !failures.has(item.reference) && !kept.has(item.reference));
  const waiting = [...plan.waiting.keys()].map((reference) => describeChange(reference, 'added'));
  for (const reference of kept)
    context.warnings.add('removal_waits', 'It is not removed until the rest has been written.', pathOf(reference));
  return {
    site: site.name,
    branch: site.branch,
    planId: plan.id,
    dryRun,
    changes: [...earlier, ...written.map(describeStep), ...waiting].sort((a, b) => (a.path < b.path ? -1 : 1)),
    blocked: plan.blocked,
    failed: [...failures].map(([reference, message]) => ({ path: pathOf(reference), message })),
    restorePoint,
    ...(undoes && { undoes }),
    warnings: context.warnings.list(),
  };
}

const lines = (entries: string[]): string =>
  entries.length === 1
    ? ` ${entries[0]}`
    : [...entries.slice(0, 20), ...(entries.length > 20 ? [`and ${entries.length - 20} more`] : [])]
        .map((entry) => `\n  ${entry}`)
        .join('');

export function refuseBlocked(result: ApplyResult): void {
  const { site, blocked, undoes } = result;
  if (blocked.length === 0) return;
  throw new GalleyError({
    code: 'apply_blocked',
    kind: 'decision',
    message: `${site}:${lines(blocked.map(({ path, reason }) => `${path} ${reason}.`))}\nNothing was written.`,
    hint: obstacleGuidance(site, undoes ? 'force_rollback' : 'force_apply', blocked),
    details: result,
  });
}

export function refuseFailed(result: ApplyResult): void {
  const { site, failed, changes, dryRun, warnings } = result;
  if (failed.length === 0) return;
  const reasons = lines(failed.map(({ path, message }) => `${path}: ${message}`));
  const kept = warnings.find(({ code }) => code === 'removal_waits')?.count;
  const progress = dryRun ? 'Nothing was written.' : 'It goes on from here.';
  const waiting = kept ? `\nUntil then nothing more is removed: ${counted(kept, 'item')} to go.` : '';
  throw new GalleyError({
    code: 'items_failed',
    message: `${site}: ${counted(changes.length, 'item')} ${dryRun ? 'would be ' : ''}written, and ${failed.length} not.${reasons}${waiting}`,
    hint: guidance({
      advice: `Remove the cause and try again. ${progress}`,
      hint: `Remove the cause and run the command again. ${progress}`,
    }),
    details: result,
  });
}
