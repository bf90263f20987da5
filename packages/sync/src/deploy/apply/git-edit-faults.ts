import { groupBy, type Item, pathOf, sectionOf } from '@galley/content';
import { sitesOf } from '../../branch/history/editors.ts';
import type { CommitChanges } from '../../branch/history/item-history.ts';
import { readItemIfValid, referencesIfValid } from '../../branch/snapshot.ts';
import { uniqueSlugOf } from '../../branch/unique-slugs.ts';
import type { Comparison } from '../../site/compare/comparison.ts';
import type { ItemState } from '../../site/compare/item-state.ts';
import { storedVersionOf } from '../../site/compare/stored-uses.ts';
import { type Obstacle, obstacleAt } from './obstacles.ts';
import { hasBrokenBlocks, type Step } from './step.ts';

const since = ({ commit }: CommitChanges): string => `since commit ${commit.oid.slice(0, 8)}`;

/** Faults that came in through Git itself. The same fault in a site's own commit is its content, and travels as it is. */
export async function faultsFromGitEdits(comparison: Comparison, steps: Step[]): Promise<Obstacle[]> {
  const { lookup, branch, history } = comparison;
  const isOffBranch = (need: string) => sectionOf(need) !== undefined && !branch.snapshot.items.has(need);
  await lookup.learnReferences(steps.flatMap(({ needs }) => needs.filter(isOffBranch)));

  const found = steps.flatMap(({ item, needs, hasBrokenBlocks: isBroken }) => {
    const { reference } = item;
    const broke = isBroken ? blameIfNew(comparison, item, hasBrokenBlocks) : undefined;
    const dangling = needs.filter((need) => isOffBranch(need) && !lookup.objects.has(need));
    return [
      ...(broke?.byHand
        ? [obstacleAt(reference, 'broken_blocks', `has an unclosed or malformed block ${since(broke)}`)]
        : []),
      ...dangling.flatMap((need) => {
        const added = blameIfNew(comparison, item, (stored) => referencesIfValid(reference, stored).has(need));
        const cause = added && [history.originOf(need), added].find((change) => change?.byHand);
        const reason =
          cause && `refers to ${need}, which is neither on ${branch.name} nor on the site, ${since(cause)}`;
        return reason ? obstacleAt(reference, 'dangling_reference', reason) : [];
      }),
    ];
  });
  return [...found, ...sharedSlugs(comparison, steps)];
}

/** The commit that brought a fault, unless the site has it already. */
function blameIfNew({ branch, history }: Comparison, item: ItemState, hasFault: (stored: Item) => boolean) {
  const present = item.object && item.base && readItemIfValid(branch, item.reference, storedVersionOf(branch, item));
  return present && hasFault(present) ? undefined : history.blame(item.reference, hasFault);
}

/** As when a file was copied to start a new page. */
function sharedSlugs(comparison: Comparison, steps: Step[]): Obstacle[] {
  const { items, branch, history } = comparison;
  const placed = steps.filter(({ address }) => address !== undefined);
  const planned = new Set(steps.map(({ item }) => item));
  const slugs = new Set(placed.flatMap(({ address }) => address?.split(/[\n ]/) ?? []));
  const staying = [...items.values()].flatMap((item) => {
    const mayShare = item.object && slugs.has(item.object.slug) && item.status === 'clean' && !planned.has(item);
    const stored = mayShare && branch.snapshot.itemIfValid(item.reference);
    return stored ? { item, address: uniqueSlugOf(item.reference, stored) } : [];
  });

  return [...groupBy([...staying, ...placed], ({ address }) => address)].flatMap(([address, [first, ...others]]) => {
    if (address === undefined || !first) return [];
    const hasAddress =
      ({ reference }: ItemState) =>
      (stored: Item) =>
        uniqueSlugOf(reference, stored) === address;
    return others.flatMap(({ item }) => {
      const change = planned.has(item) && blameIfNew(comparison, item, hasAddress(item));
      const other = change ? history.blame(first.item.reference, hasAddress(first.item)) : undefined;
      if (!change || (other && change.commit.oid === other.commit.oid && !change.byHand)) return [];
      // Two sites' commits that Git merged by itself.
      const [sites, otherSites] = [change, other].map((one) => (one ? sitesOf(one.commit) : [])) as [
        string[],
        string[],
      ];
      const isMerged = sites.length > 0 && otherSites.length > 0 && !sites.some((site) => otherSites.includes(site));
      const isByHand = change.byHand || (other?.byHand && planned.has(first.item));
      const reason = `has the same slug as ${pathOf(first.item.reference)}`;
      return isByHand || isMerged ? obstacleAt(item.reference, 'same_slug', reason) : [];
    });
  });
}
