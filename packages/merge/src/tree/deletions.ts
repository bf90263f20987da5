import { otherSide, SIDES, type Side } from '../versions.ts';
import { inBoth, type Member, placedBy } from './members.ts';

/** A subtree that one side deleted and the other still has. */
export interface Deletion<T> {
  top: Member<T>;
  /** The side that still has it. */
  keeper: Side;
  /** Whether the keeper did something there that the deletion would undo. */
  contested: boolean;
}

/** For each side, the members that it keeps inside something that the other side deleted, with that deletion. */
export type DeletionsBySide<T> = Record<Side, Map<Member<T>, Deletion<T>>>;

export function findDeletions<T>(root: Member<T>): DeletionsBySide<T> {
  const deletions: DeletionsBySide<T> = { ours: new Map(), theirs: new Map() };
  for (const side of SIDES) {
    const visit = (member: Member<T>, outer: Deletion<T> | undefined, emptiesWrapper: boolean): void => {
      const deleted = member.base !== undefined && !member[otherSide(side)];
      const deletion = outer ?? (deleted ? { top: member, keeper: side, contested: false } : undefined);
      if (deletion) {
        deletions[side].set(member, deletion);
        const edited = deleted && member.base?.own !== member[side]?.own;
        deletion.contested ||=
          edited || (outer ? placedBy(member, side) : emptiesWrapper || wasMovedByKeeper(member, side));
      }
      const children = member.children[side];
      const emptied = !member.base && !children.some(inBoth);
      for (const child of children) visit(child, inBoth(member) ? undefined : deletion, emptied);
    };
    visit(root, undefined, false);
  }
  return deletions;
}

/** Moved, taken out of a container that the other side deleted whole, or regrouped while the other side unwrapped it. */
function wasMovedByKeeper(member: Member<unknown>, side: Side): boolean {
  const origin = member.parent.base;
  if (member.motion[side]?.kind === 'moved' || (!origin?.ours && !origin?.theirs)) return true;
  if (member.motion[side]?.kind === 'swapped' && mayBeMoreThanASwap(member, side)) return true;
  return placedBy(member, side) && member.children.base.some(inBoth);
}

/**
 * A swap with what the other side deleted loses nothing. But where a neighbour left too, what looks like one may have been a
 * longer move; and where the other side wrapped a neighbour, it may have wrapped this too.
 */
function mayBeMoreThanASwap(member: Member<unknown>, side: Side): boolean {
  const [siblings = [], index = 0] = [member.parent.base?.children.base, member.base?.index];
  const kindAt = (at: number) => (siblings[at] ? siblings[at].motion[side]?.kind : 'still');
  const first = kindAt(index - 1) === 'swapped' ? index - 1 : index;
  if ([-1, 0, 1, 2].map((step) => kindAt(first + step)).join() !== 'still,swapped,swapped,still') return true;
  return [-1, 1].some((step) => siblings[index + step]?.motion[otherSide(side)]?.kind === 'regrouped');
}
