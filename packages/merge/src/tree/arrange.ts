import type { Scope } from '../conflict.ts';
import { sameItems } from '../sequence/chunks.ts';
import { interleave, type Stretch, sameOrder, sideSortingFirst, stretchesOf } from '../sequence/interleave.ts';
import { bySide, otherSide, SIDES, type Side } from '../versions.ts';
import { heldBy, inBoth, type Member, nodeOf, placedBy } from './members.ts';
import { subtreeOf, type TreeNode, valuesOf } from './node.ts';
import { mayBePlaced, type Plan } from './plan.ts';
import type { Region } from './regions.ts';
import { readValue, showValues, type TreeRules } from './rules.ts';

/** One position in a merged list: a member and the sides that have it there, or the nodes of a resolution's value. */
export type Slot<T> = { member: Member<T>; sides: readonly Side[] } | { values: T[] };

export interface Arrangement<T> {
  slots: Slot<T>[];
  /** The side whose order was chosen, if there was a conflict about it. */
  winner?: Side;
}

type Lists<T> = Record<Side, Member<T>[]>;

/** Puts what the two sides have in one region into one order. */
export function arrange<T>(region: Region<T>, plan: Plan<T>, rules: TreeRules<T>, here: () => Scope): Arrangement<T> {
  const lists = bySide((side) => region[side].filter((member) => mayBePlaced(plan, member, side)));
  if (sameItems(lists.ours, lists.theirs)) return { slots: lists.ours.map((member) => ({ member, sides: SIDES })) };

  const has = bySide((side) => new Set(lists[side]));
  const slotsOf = (members: Member<T>[]): Slot<T>[] =>
    members.map((member) => ({ member, sides: SIDES.filter((side) => has[side].has(member)) }));
  const placed = bySide((side) => lists[side].filter((member) => placedBy(member, side)));
  const reorders = (side: Side) => placed[side].some((member) => has[otherSide(side)].has(member));
  const stretches = stretchesOf(lists, reorders('ours') ? 'ours' : 'theirs');
  const interleaved = interleave(stretches, (stretch) => firstOf(stretch, rules));

  const bothPlaced = placed.ours.length > 0 && placed.theirs.length > 0;
  const disordered = !sameOrder(lists.ours, lists.theirs);
  const rewrapped = placed.ours.some((member) =>
    heldBy(member, 'ours').some((held) => isPlacedByRegion(held, region, plan)),
  );
  const crowded = (stretch: Stretch<Member<T>>) => SIDES.every((side) => stretch[side].some((m) => placedBy(m, side)));

  if (!rules.keepsAllAdditions && SIDES.every((side) => placed[side].every(({ isWhollyNew }) => isWhollyNew))) {
    const replaced = replacedIn(region, placed, rules);
    const reopened = baseMembersIn(region).some(({ base }) => rules.isConflictPlaceholder?.(base?.value as T));
    const differ = !sameItems(placed.ours, placed.theirs);
    if (differ && (bothPlaced || reopened || replaced.length > 0)) {
      return { slots: decideInsertions(lists, placed, replaced, rules, here(), slotsOf) };
    }
  }
  const clashes = rules.keepsAllAdditions
    ? disordered && SIDES.every(reorders)
    : bothPlaced && (disordered || stretches.some(crowded));
  const swapper =
    rules.keepsAllAdditions || clashes ? undefined : SIDES.find((side) => replacedOneOfSwapped(region, placed, side));
  if (!clashes && !rewrapped && !swapper) return { slots: slotsOf(interleaved) };

  // Both orders keep all that either side put here, since a block that was moved here has no other place.
  const orders = bySide((side) => interleave(stretchesOf(lists, side), () => side));
  if (swapper) {
    const added = lists[otherSide(swapper)].filter((member) => !has[swapper].has(member));
    const leads = lists[otherSide(swapper)][0] === added[0];
    orders[swapper] = leads ? [...lists[swapper], ...added] : [...added, ...lists[swapper]];
  }
  const show = (side: Side) => {
    const emptied = (member: Member<T>) =>
      !has[side].has(member) &&
      !member.isWhollyNew &&
      (member.base !== undefined || !rules.identityOf(nodeOf(member).value)) &&
      heldBy(member, otherSide(side)).every((m) => isPlacedByRegion(m, region, plan));
    return showValues(rules, valuesOf(orders[side].filter((m) => !emptied(m)).map((member) => nodeOf(member, side))));
  };
  const base = showValues(rules, valuesOf(baseMembersIn(region).map(({ base }) => base as TreeNode<T>)));
  const { take } = here().decide({
    kind: 'move',
    base,
    ...bySide(show),
    canEdit: false,
    canKeepBoth: !rewrapped && !disordered && !swapper,
  });
  const winner = take === 'theirs' ? 'theirs' : 'ours';
  return { slots: slotsOf(orders[winner]), winner };
}

/** One side swapped two members, and the other put something in place of one: between the two, or beside them. */
function replacedOneOfSwapped<T>(region: Region<T>, placed: Lists<T>, swapper: Side): boolean {
  const other = otherSide(swapper);
  const swapped = region[swapper].filter(({ motion }) => motion[swapper]?.kind === 'swapped');
  const arrived = placed[other].some((member) => member.isWhollyNew || member.motion[other]?.kind === 'moved');
  return arrived && swapped.some(inBoth) && !swapped.every(inBoth);
}

function isPlacedByRegion<T>(member: Member<T>, region: Region<T>, plan: Plan<T>): boolean {
  const placement = plan.placements.get(member);
  return placement?.by === 'region' && placement.region === region;
}

const baseMembersIn = <T>({ parent, low, high }: Region<T>): Member<T>[] =>
  parent.children.base.slice(low >> 1, (high + 1) >> 1);

/** What was there before comes first, and additions go by their content, so the order is the same from either side. */
function firstOf<T>(stretch: Stretch<Member<T>>, rules: TreeRules<T>): Side {
  if (stretch.ours.length === 0 || stretch.theirs.length === 0) return 'ours';
  const age = bySide((side) => stretch[side].find((m) => !placedBy(m, side))?.base?.order ?? Number.MAX_VALUE);
  if (age.ours !== age.theirs) return age.ours < age.theirs ? 'ours' : 'theirs';
  const { ours, theirs } = bySide((side) =>
    JSON.stringify([
      rules.show(stretch[side].map((m) => nodeOf(m, side).value)),
      stretch[side].map((m) => m.base?.order),
    ]),
  );
  return sideSortingFirst(ours, theirs);
}

/** Members that both sides seem to have deleted, but that may be among the inserted ones, edited beyond recognition. */
function replacedIn<T>(region: Region<T>, inserted: Lists<T>, rules: TreeRules<T>): TreeNode<T>[] {
  const authors = SIDES.filter((side) => inserted[side].length > 0);
  const types = authors.map(
    (side) => new Set(inserted[side].flatMap((member) => subtreeOf(nodeOf(member))).map(({ type }) => type)),
  );
  const livesOn = (node: TreeNode<T>) =>
    types.every((some) => some.has(node.type)) && (authors.length > 1 || rules.identityOf(node.value) !== '');
  return baseMembersIn(region).flatMap(({ base, ours, theirs }) =>
    base && base.id === undefined && !ours && !theirs && livesOn(base) ? [base] : [],
  );
}

function decideInsertions<T>(
  lists: Lists<T>,
  inserted: Lists<T>,
  replaced: TreeNode<T>[],
  rules: TreeRules<T>,
  scope: Scope,
  slotsOf: (members: Member<T>[]) => Slot<T>[],
): Slot<T>[] {
  const byBoth = SIDES.every((side) => inserted[side].length > 0);
  const resolution = scope.decide({
    kind: replaced.length === 0 ? 'insertion' : byBoth ? 'text' : 'edit_delete',
    base: showValues(rules, valuesOf(replaced)),
    ...bySide((side) => showValues(rules, valuesOf(inserted[side].map((member) => nodeOf(member, side))))),
    canKeepBoth: byBoth,
  });
  const leader = resolution.take === 'theirs' ? 'theirs' : 'ours';
  const all = interleave(stretchesOf(lists, leader), () => leader);
  if (resolution.take === 'both') return slotsOf(all);
  if (resolution.take !== 'value') {
    const losers = new Set(inserted[otherSide(leader)].filter((member) => !inBoth(member)));
    return slotsOf(all.filter((member) => !losers.has(member)));
  }
  const values = readValue(rules, resolution.value, scope);
  const first = all.find(({ isWhollyNew }) => isWhollyNew);
  return all.flatMap((member) => (member === first ? [{ values }] : member.isWhollyNew ? [] : slotsOf([member])));
}
