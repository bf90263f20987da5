import { domainOf, groupBy, type Item, pathOf } from '@galley/content';
import { z } from 'zod';
import { readItemIfValid, referencesIfValid } from '../../branch/snapshot.ts';
import { listOf } from '../../messages/wording.ts';
import type { Comparison } from '../../site/compare/comparison.ts';
import { type ItemState, isUncommitted } from '../../site/compare/item-state.ts';
import { keepBaseBlobs, keepLiveBlobs } from '../../site/compare/live-blobs.ts';
import { storedVersionOf } from '../../site/compare/stored-uses.ts';
import { dependsOnReferences } from '../../site/compare/unmanaged.ts';
import type { Step } from './step.ts';

const MASS_REMOVAL = { items: 20, share: 0.1 };
/** As many as a message lists. */
const EXPLAINED = 20;

export const obstacle = z
  .object({
    path: z.string(),
    code: z.enum([
      ...(['both_changed', 'newer_edit', 'mass_removal', 'in_use', 'slug_taken', 'unexportable'] as const),
      ...(['broken_blocks', 'dangling_reference', 'same_slug', 'needs_trashed'] as const),
    ]),
    reason: z.string(),
  })
  .meta({ id: 'Obstacle' });
export type Obstacle = z.infer<typeof obstacle>;

export const obstacleAt = (reference: string, code: Obstacle['code'], reason: string): Obstacle => ({
  path: pathOf(reference),
  code,
  reason,
});

export async function bothChanged(comparison: Comparison, steps: Step[]): Promise<Obstacle[]> {
  const { branch } = comparison;
  const items = steps.map(({ item }) => item).filter(({ status }) => status === 'both');
  const explained = items.filter(({ base, live, problem }) => base?.exported && live && !problem).slice(0, EXPLAINED);
  await keepLiveBlobs(comparison, explained, false);
  const bases = await keepBaseBlobs(comparison, explained);
  return items.map(({ reference, base, live }) => {
    const [before, now] = [bases.get(reference), bases.has(reference) ? live : undefined].map((version) =>
      readItemIfValid(branch, reference, version),
    );
    const reason = base
      ? `changed on the site and on ${branch.name}${before && now ? adviceOnMeta(before, now) : ''}`
      : `differs between the site and ${branch.name}, with no common version`;
    return obstacleAt(reference, 'both_changed', reason);
  });
}

/** A change to meta alone is often a plugin's, as with a counter that writes past WordPress's hooks. */
function adviceOnMeta(before: Item, now: Item): string {
  const differing = (one: Item = {}, other: Item = {}) =>
    Object.keys({ ...one, ...other }).filter((key) => JSON.stringify(one[key]) !== JSON.stringify(other[key]));
  if (differing(before, now).join() !== 'meta') return '';
  const keys = differing(before.meta as Item, now.meta as Item);
  const rule = JSON.stringify({ ignore: keys.slice(0, 3).map((meta) => ({ meta })) });
  return `. On the site only the meta ${listOf(keys, 3)} changed; if that is no edit, add ${rule} to galley.json`;
}

/** What a switch of branches takes off a site is still on the other branch, and so does not count. */
export function massRemovals({ items, baseline }: Comparison, steps: Step[]): Obstacle[] {
  const isSwitched = ({ reference, status }: ItemState) =>
    status === 'unapplied' && baseline.foreignBases.get(reference)?.kind === 'switched';
  const removals = steps.filter(({ version, item }) => version === undefined && !isSwitched(item));
  return [...groupBy(removals, ({ item }) => domainOf(item.reference))].flatMap(([domain, { length }]): Obstacle[] => {
    if (!domain || length <= MASS_REMOVAL.items) return [];
    const total = [...items.values()].filter(
      ({ object, reference }) => object && domainOf(reference) === domain,
    ).length;
    const reason = `would lose ${length} of its ${total} items`;
    return length > total * MASS_REMOVAL.share
      ? [{ path: `wordpress/${domain.folder}/`, code: 'mass_removal', reason }]
      : [];
  });
}

export function takenSlugs({ items }: Comparison, steps: Step[]): Obstacle[] {
  const planned = new Set(steps.map(({ item }) => item));
  const isOwn = (item: ItemState) => isUncommitted(item) || (item.base?.inherited && item.branch === undefined);
  const staying = [...items.values()].filter((item) => isOwn(item) && !planned.has(item));
  const holders = new Map(staying.map((item) => [item.read?.address, item.reference]));
  return steps.flatMap(({ item, address }) => {
    const holder = address === undefined ? undefined : holders.get(address);
    return holder
      ? obstacleAt(item.reference, 'slug_taken', `would take the slug that ${pathOf(holder)} has on the site`)
      : [];
  });
}

/** New uses of posts that are on the branch, and that somebody has trashed or deleted on the site. */
export function usesOfTrashed({ items, branch }: Comparison, steps: Step[]): Obstacle[] {
  const planned = new Set(steps.map(({ item }) => item.reference));
  const isTrashed = (need: string) => {
    const item = items.get(need);
    return item?.section.kind === 'post' && item.branch && item.row && !item.object && !planned.has(need);
  };
  return steps.flatMap(({ item, needs }) => {
    const trashed = dependsOnReferences(item.section) ? needs.filter(isTrashed) : [];
    if (trashed.length === 0) return [];
    const present = item.object && readItemIfValid(branch, item.reference, storedVersionOf(branch, item));
    const known = referencesIfValid(item.reference, present);
    return trashed
      .filter((need) => !known.has(need))
      .map((need) =>
        obstacleAt(item.reference, 'needs_trashed', `needs ${pathOf(need)}, which was removed on the site`),
      );
  });
}

export function unexportable(steps: Step[]): Obstacle[] {
  return steps.flatMap(({ item: { reference, problem } }) =>
    problem ? obstacleAt(reference, 'unexportable', `could not be saved for a rollback: ${problem.message}`) : [],
  );
}
