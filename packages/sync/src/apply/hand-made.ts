import { groupBy, type Item, pathOf, sectionOf } from '@galley/content';
import { readItemIfValid } from '../branch/snapshot.ts';
import { sitesOf } from '../history/editors.ts';
import type { Deed } from '../history/lineage.ts';
import { addressOf } from '../site/addresses.ts';
import type { Comparison } from '../site/compare.ts';
import type { ItemState } from '../site/item-state.ts';
import { referencesIfValid, storedVersionOf } from '../site/stored-uses.ts';
import { type Obstacle, obstacleAt } from './obstacles.ts';
import { hasBrokenBlocks, type Step } from './step.ts';

const since = ({ commit }: Deed): string => `since commit ${commit.oid.slice(0, 8)}`;

/** Faults that came in through Git itself. The same fault in a site's own commit is its content, and travels as it is. */
export async function faultsMadeByHand(comparison: Comparison, steps: Step[]): Promise<Obstacle[]> {
  const { directory, branch, lineage } = comparison;
  const isOffBranch = (need: string) => sectionOf(need) !== undefined && !branch.snapshot.items.has(need);
  await directory.learnReferences(steps.flatMap(({ needs }) => needs.filter(isOffBranch)));

  const found = steps.flatMap(({ item, needs, hasBrokenBlocks: isBroken }) => {
    const { reference } = item;
    const broke = isBroken ? blameIfNew(comparison, item, hasBrokenBlocks) : undefined;
    const dangling = needs.filter((need) => isOffBranch(need) && !directory.objects.has(need));
    return [
      ...(broke?.byHand
        ? [obstacleAt(reference, 'broken_blocks', `has an unclosed or malformed block ${since(broke)}`)]
        : []),
      ...dangling.flatMap((need) => {
        const added = blameIfNew(comparison, item, (stored) => referencesIfValid(reference, stored).has(need));
        const cause = added && [lineage.originOf(need), added].find((deed) => deed?.byHand);
        const reason =
          cause && `refers to ${need}, which is neither on ${branch.name} nor on the site, ${since(cause)}`;
        return reason ? obstacleAt(reference, 'dangling_reference', reason) : [];
      }),
    ];
  });
  return [...found, ...sharedSlugs(comparison, steps)];
}

/** The commit that brought a fault, unless the site has it already. */
function blameIfNew({ branch, lineage }: Comparison, item: ItemState, hasFault: (stored: Item) => boolean) {
  const present = item.object && item.base && readItemIfValid(branch, item.reference, storedVersionOf(branch, item));
  return present && hasFault(present) ? undefined : lineage.blame(item.reference, hasFault);
}

/** As when a file was copied to start a new page. */
function sharedSlugs(comparison: Comparison, steps: Step[]): Obstacle[] {
  const { items, branch, lineage } = comparison;
  const placed = steps.filter(({ address }) => address !== undefined);
  const planned = new Set(steps.map(({ item }) => item));
  const slugs = new Set(placed.flatMap(({ address }) => address?.split(/[\n ]/) ?? []));
  const staying = [...items.values()].flatMap((item) => {
    const mayShare = item.object && slugs.has(item.object.slug) && item.status === 'clean' && !planned.has(item);
    const stored = mayShare && branch.snapshot.itemIfValid(item.reference);
    return stored ? { item, address: addressOf(item.reference, stored) } : [];
  });

  return [...groupBy([...staying, ...placed], ({ address }) => address)].flatMap(([address, [first, ...others]]) => {
    if (address === undefined || !first) return [];
    const hasAddress =
      ({ reference }: ItemState) =>
      (stored: Item) =>
        addressOf(reference, stored) === address;
    return others.flatMap(({ item }) => {
      const deed = planned.has(item) && blameIfNew(comparison, item, hasAddress(item));
      const other = deed ? lineage.blame(first.item.reference, hasAddress(first.item)) : undefined;
      if (!deed || (other && deed.commit.oid === other.commit.oid && !deed.byHand)) return [];
      // Two sites' commits that Git merged by itself.
      const [sites, otherSites] = [deed, other].map((one) => (one ? sitesOf(one.commit) : [])) as [string[], string[]];
      const isMerged = sites.length > 0 && otherSites.length > 0 && !sites.some((site) => otherSites.includes(site));
      const isByHand = deed.byHand || (other?.byHand && planned.has(first.item));
      const reason = `has the same slug as ${pathOf(first.item.reference)}`;
      return isByHand || isMerged ? obstacleAt(item.reference, 'same_slug', reason) : [];
    });
  });
}
