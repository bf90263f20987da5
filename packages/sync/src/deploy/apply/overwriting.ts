import { type ItemState, isUnapplied } from '../../site/compare/item-state.ts';
import { mediaBlobOf } from '../../state/version.ts';

/** Whether it exists only on the site, or came with a copied database and differs from the branch. */
function isSurplus({ status, branch, section, problem, base, live }: ItemState): boolean {
  if (status === 'uncommitted') return branch === undefined && !section.options && !problem;
  return base?.inherited !== undefined && live !== branch;
}

const lacksItsFile = ({ status, object, branch }: ItemState): boolean =>
  status === 'clean' && object?.missing === true && mediaBlobOf(branch) !== undefined;

/** Whether it is uncommitted only because the branch was reset to an older version of it. */
const isAheadOfReset = ({ reclaimed = false, status, branch }: ItemState): boolean =>
  reclaimed && status === 'uncommitted' && branch !== undefined;

/** Whether an apply plans to write or remove an item. Where both sides changed, an obstacle still stops it. */
export function isToBeWritten(
  item: ItemState,
  options: { prune?: boolean | undefined; force?: boolean | undefined },
): boolean {
  return (
    isUnapplied(item) ||
    Boolean((options.prune && (isSurplus(item) || lacksItsFile(item))) || (options.force && isAheadOfReset(item)))
  );
}
