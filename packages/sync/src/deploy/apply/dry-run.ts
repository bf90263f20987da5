import { pathOf } from '@galley/content';
import type { Comparison } from '../../site/compare/comparison.ts';
import { hasFeature } from '../../site/connection/availability.ts';
import { mediaBlobOf } from '../../state/version.ts';
import { batchesOf } from './batches.ts';
import { type ApplyResult, type Outcome, refuseBlocked, refuseFailed, resultOf } from './outcome.ts';
import { liveItemsOf, payloadOf } from './payload.ts';
import type { Plan } from './plan.ts';
import { warnOfUnresolved } from './read-back.ts';
import { type Step, targetOf } from './step.ts';

/** The bridge judges each write by the site as it is. These refusals end once an earlier step has been taken. */
const CURED_BY: Record<string, (other: Step, refused: Step) => boolean> = {
  missing_post: (other, { needs }) => needs.includes(other.item.reference),
  missing_menu: (other, { needs }) => needs.includes(other.item.reference),
  missing_language: ({ item }) => item.section.kind === 'language',
  default_term: ({ item }) => item.section.kind === 'option' && item.reference.includes('/default_'),
  role_in_use: ({ item }) => item.section.kind === 'user' || item.reference.endsWith('/default_role'),
  email_taken: (other, refused) =>
    other !== refused && other.item.section.kind === 'user' && Boolean(other.item.object),
};

/** The result of a plan that has not been carried out. It throws at what blocks it, and in a dry run at what would fail. */
export async function checkPlan(comparison: Comparison, plan: Plan, outcome: Outcome): Promise<ApplyResult> {
  const failures = outcome.dryRun ? await rehearse(comparison, plan) : new Map();
  const result = resultOf(comparison, plan, { ...outcome, failures });
  refuseBlocked(result);
  refuseFailed(result);
  return result;
}

/** Why each step that would fail would, by reference. */
async function rehearse(comparison: Comparison, { steps, waiting }: Plan): Promise<Map<string, string>> {
  const { lookup, context, connection, branch } = comparison;
  await lookup.learnReferences(steps.flatMap(({ needs }) => needs).filter((need) => !waiting.has(need)));
  const coming = new Set(steps.filter(({ version }) => version).map(({ item }) => item.reference));
  for (const reference of waiting.keys()) coming.add(reference);
  const failures = new Map<string, string>();
  for (const { item, needs, version } of steps) {
    const lacking = needs.filter((need) => !coming.has(need) && lookup.idOf(need) === undefined);
    warnOfUnresolved(
      context,
      item.reference,
      lacking.filter((need) => !lookup.objects.has(need)),
    );
    const media = mediaBlobOf(version);
    const isAtHand = !media || branch.draft.media.has(media) || branch.snapshot.assumed.has(item.reference);
    if (!isAtHand && media !== mediaBlobOf(item.live))
      failures.set(item.reference, 'The repository does not have its file.');
  }

  for (const batch of hasFeature(connection, 'check') ? batchesOf(comparison, steps) : []) {
    const live = await liveItemsOf(comparison, batch);
    const refusals = await connection.bridge.check(
      batch.map((step) => ({
        ...targetOf(step, lookup),
        action: step.version ? 'put' : 'remove',
        rows: step.version && payloadOf(comparison, step, live.get(step.item.reference)).rows,
      })),
    );
    for (const [at, step] of batch.entries()) {
      const refusal = refusals[at];
      const cure = refusal && CURED_BY[refusal.code];
      if (refusal && !(cure && steps.some((other) => cure(other, step))))
        failures.set(step.item.reference, refusal.message);
    }
  }
  for (const { item, needs } of steps) {
    const lost = needs.find((need) => failures.has(need) && !lookup.objects.has(need));
    if (lost && !failures.has(item.reference))
      failures.set(item.reference, `It needs ${pathOf(lost)}, which would be refused.`);
  }
  return failures;
}
