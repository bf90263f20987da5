import { type ItemState, isUnapplied } from '../../site/compare/item-state.ts';

/** Whether it exists only on the site, or came with a copied database and differs from the branch. */
function isSurplus({ status, branch, section, problem, base, live }: ItemState): boolean {
  if (status === 'uncommitted') return branch === undefined && !section.options && !problem;
  return base?.inherited !== undefined && live !== branch;
}

/** Whether it is uncommitted only because the branch was reset to an older version of it. */
const isAheadOfReset = ({ reclaimed = false, status, branch }: ItemState): boolean =>
  reclaimed && status === 'uncommitted' && branch !== undefined;

/** Whether an apply plans to write or remove an item. Where both sides changed, an obstacle still stops it. */
export function isToBeWritten(
  item: ItemState,
  options: { prune?: boolean | undefined; force?: boolean | undefined },
): boolean {
  return isUnapplied(item) || Boolean((options.prune && isSurplus(item)) || (options.force && isAheadOfReset(item)));
}
