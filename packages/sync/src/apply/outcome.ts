import { pathOf } from '@galley/content';
import { GalleyError } from '@galley/errors';
import { z } from 'zod';
import type { Comparison } from '../site/compare.ts';
import { itemChange } from '../site/item-state.ts';
import type { Site } from '../state/sites.ts';
import { warning } from '../warnings.ts';
import { counted } from '../wording.ts';
import { type Obstacle, obstacle } from './obstacles.ts';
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
}

export function resultOf(
  { connection: { site }, work }: Comparison,
  plan: Plan,
  { dryRun = false, failures = new Map(), kept = new Set(), restorePoint = null, undoes }: Outcome = {},
): ApplyResult {
  const written = plan.steps.filter(({ item }) => !failures.has(item.reference) && !kept.has(item.reference));
  for (const reference of kept)
    work.warnings.add('removal_waits', 'It is not removed until the rest has been written.', pathOf(reference));
  return {
    site: site.name,
    branch: site.branch,
    planId: plan.id,
    dryRun,
    changes: written.map(describeStep).sort((a, b) => (a.path < b.path ? -1 : 1)),
    blocked: plan.blocked,
    failed: [...failures].map(([reference, message]) => ({ path: pathOf(reference), message })),
    restorePoint,
    ...(undoes && { undoes }),
    warnings: work.warnings.list(),
  };
}

export function refusePushOnly({ name, mode }: Site): void {
  if (mode !== 'push_only') return;
  const hint = `Run \`galley site set ${name} --mode both\` to allow it.`;
  throw new GalleyError({
    code: 'site_mode',
    message: `${name} is push_only, so nothing is ever written to it.`,
    hint,
  });
}

const CORRECT_IT = 'Correct the file with Git and pull, or add --force to write it as it is.';

const WAYS_OUT: Record<Obstacle['code'], (site: string) => string> = {
  both_changed: (site) =>
    `Run \`galley commit ${site}\` to merge the two, or add --force to overwrite the site's version.`,
  newer_edit: () => 'Add --force to overwrite the newer edits, or use `galley revert`, which keeps them.',
  mass_removal: () => 'Add --force if that many removals are meant.',
  in_use: (site) =>
    `Take it out of what uses it, or leave it out with --only. If the use is an edit on the site, \`galley commit ${site}\` asks which stands; \`galley restore\` puts a removed item back on the branch. --force removes it all the same.`,
  slug_taken: (site) => `Change one of the slugs, or run \`galley commit ${site}\` and choose which keeps it.`,
  broken_blocks: () => CORRECT_IT,
  dangling_reference: () => CORRECT_IT,
  same_slug: () => CORRECT_IT,
  unexportable: () => 'Repair or delete the item on the site, or leave it out with --only.',
};

const lines = (entries: string[]): string =>
  entries.length === 1
    ? ` ${entries[0]}`
    : [...entries.slice(0, 20), ...(entries.length > 20 ? [`and ${entries.length - 20} more`] : [])]
        .map((entry) => `\n  ${entry}`)
        .join('');

export function refuseBlocked(result: ApplyResult): void {
  const { site, blocked } = result;
  if (blocked.length === 0) return;
  throw new GalleyError({
    code: 'apply_blocked',
    kind: 'decision',
    message: `${site}:${lines(blocked.map(({ path, reason }) => `${path} ${reason}.`))}\nNothing was written.`,
    hint: [...new Set(blocked.map(({ code }) => WAYS_OUT[code](site)))].join('\n'),
    details: result,
  });
}

export function refuseFailed(result: ApplyResult): void {
  const { site, failed, changes, dryRun, warnings } = result;
  if (failed.length === 0) return;
  const reasons = lines(failed.map(({ path, message }) => `${path}: ${message}`));
  const kept = warnings.find(({ code }) => code === 'removal_waits')?.count;
  const waiting = kept ? `\nUntil then nothing more is removed: ${counted(kept, 'item')} to go.` : '';
  throw new GalleyError({
    code: 'items_failed',
    message: `${site}: ${counted(changes.length, 'item')} ${dryRun ? 'would be ' : ''}written, and ${failed.length} not.${reasons}${waiting}`,
    hint: `Remove the cause and run the command again. ${dryRun ? 'Nothing was written.' : 'It goes on from here.'}`,
    details: result,
  });
}
