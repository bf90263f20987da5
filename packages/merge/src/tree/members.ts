import { bySide, SIDES, type Side, type Versions } from '../versions.ts';
import { markAmbiguousMatches } from './ambiguity.ts';
import type { Matching } from './matching.ts';
import { type Motion, motionsOf } from './motion.ts';
import type { TreeNode } from './node.ts';
import type { TreeRules } from './rules.ts';

/** One block, menu entry or list element, with its node in each of the three versions that has it. */
export interface Member<T> extends Versions<TreeNode<T> | undefined> {
  parent: Versions<Member<T> | undefined>;
  children: Versions<Member<T>[]>;
  /** Undefined where it is new or absent. */
  motion: Record<Side, Motion | undefined>;
  /** It is new, and so is all that it holds. Any other new member is a wrapper around older ones. */
  isWhollyNew: boolean;
}

const createMember = <T>(): Member<T> => ({
  base: undefined,
  ours: undefined,
  theirs: undefined,
  parent: { base: undefined, ours: undefined, theirs: undefined },
  children: { base: [], ours: [], theirs: [] },
  motion: { ours: undefined, theirs: undefined },
  isWhollyNew: false,
});

/** Joins the matched nodes of three trees into members. The root comes first, and every member of the base before any new one. */
export function membersOf<T>(found: Record<Side, Matching<T>>, rules: TreeRules<T>): Member<T>[] {
  // Marking ambiguity unpairs nodes, and the caller may merge again.
  const matchings = bySide((side) => found[side].copy());
  const trees = { base: found.ours.before, ...bySide((side) => found[side].after) };
  const members = trees.base.nodes.map(() => createMember<T>());

  const enter = (version: keyof Versions<T>, byOrder: Member<T>[]) => {
    for (const node of trees[version].nodes) {
      const member = byOrder[node.order] as Member<T>;
      member[version] = node;
      member.parent[version] = node.parent && byOrder[node.parent.order];
      member.parent[version]?.children[version].push(member);
    }
  };

  enter('base', members);
  // An ambiguous node is treated as replaced. Where additions never conflict, that would keep it twice.
  const motions = rules.keepsAllAdditions
    ? bySide((side) => motionsOf(matchings[side]))
    : markAmbiguousMatches(matchings, rules);
  for (const side of SIDES) {
    const matching = matchings[side];
    const byOrder = trees[side].nodes.map((node) => {
      const old = matching.older(node);
      const member = old ? (members[old.order] as Member<T>) : createMember<T>();
      if (old) member.motion[side] = motions[side][old.order];
      else members.push(member);
      return member;
    });
    enter(side, byOrder);
    for (const member of byOrder.reverse()) {
      if (!member.base) member.isWhollyNew = member.children[side].every(({ isWhollyNew }) => isWhollyNew);
    }
  }
  return members;
}

export const inBoth = (member: Member<unknown>): boolean => member.ours !== undefined && member.theirs !== undefined;

/** Whether this side inserted, moved or regrouped it. */
export const placedBy = (member: Member<unknown>, side: Side): boolean => member.motion[side]?.kind !== 'still';

/** The older members that a new one holds, or an older member itself. */
export function heldBy<T>(member: Member<T>, side: Side): Member<T>[] {
  return member.base ? [member] : member.children[side].flatMap((child) => heldBy(child, side));
}

export const nodeOf = <T>(member: Member<T>, side: Side = 'ours'): TreeNode<T> =>
  (member[side] ?? member.ours ?? member.theirs) as TreeNode<T>;
