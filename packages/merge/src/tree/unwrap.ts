import { sameItems } from '../sequence/chunks.ts';
import { otherSide, SIDES, type Side } from '../versions.ts';
import { type Member, placedBy } from './members.ts';
import type { TreeNode } from './node.ts';

/**
 * The containers that one side removed from around their children, while the other only rearranged what is inside.
 * Taken out of all three versions, they leave an ordinary merge of siblings. One stays if the keeper's version of it may
 * as well be another node.
 */
export function unwrappedContainers<T>(
  members: Member<T>[],
  hasRival: (old: TreeNode<T>, keeper: Side) => boolean,
): Set<T> {
  const unwrapped = new Set<T>();
  for (const member of members) {
    const { base, children } = member;
    const keeper = SIDES.find((side) => member[side] && !member[otherSide(side)]);
    const kept = keeper && member[keeper];
    if (!base || !kept || kept.own !== base.own || placedBy(member, keeper)) continue;
    const stayed = children.base.some((child) => child.motion[otherSide(keeper)]?.baseIndex !== undefined);
    if (!stayed || sameItems(children.base, children[keeper]) || hasRival(base, keeper)) continue;
    unwrapped.add(base.value).add(kept.value);
  }
  return unwrapped;
}
