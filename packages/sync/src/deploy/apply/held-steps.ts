import type { Comparison } from '../../site/compare/comparison.ts';
import { hasOwnPage } from '../../site/compare/item-state.ts';
import { heldReleases } from '../../state/releases.ts';
import { holdsOnCommit } from '../commit/edits.ts';
import { type Holds, heldBack, holdsOf, reportHeldBack } from '../holds.ts';
import type { Step } from './step.ts';

/**
 * What an apply leaves alone: the items of releases to this site, and this site's edits that wait in a release and so
 * cannot be merged yet. `shipping` are the items of the release that the apply is for.
 */
export async function holdsOnApply(comparison: Comparison, shipping: string[] = []): Promise<Holds> {
  const { context, connection, items } = comparison;
  const releases = await heldReleases(context.db, connection.site.repo);
  const holds = holdsOf(releases.filter(({ to }) => to === connection.site.name));
  for (const [reference, release] of releases.length > 0 ? await holdsOnCommit(comparison) : [])
    if (items.get(reference)?.status === 'both') holds.set(reference, release);
  for (const reference of shipping) holds.delete(reference);
  return holds;
}

export function withoutHeld({ context }: Comparison, steps: Step[], holds: Holds, areChosen: boolean): Step[] {
  const outgoing = steps.map(({ item, needs }) => ({
    reference: item.reference,
    needs,
    isNew: !item.object,
    hasOwnPage: hasOwnPage(item),
  }));
  const behind = heldBack(holds, outgoing);
  reportHeldBack(context, behind, areChosen && behind.size === steps.length);
  return steps.filter(({ item }) => !behind.has(item.reference));
}
