import { groupBy } from '@galley/content';
import { memoize } from '../memoize.ts';
import { untangleRepeats } from './match-repeats.ts';
import type { Matching } from './matching.ts';
import { type Motion, motionsOf } from './motion.ts';
import { siblingAt, subtreeOf, type TreeNode, type TreeReader } from './node.ts';
import { likeness, MIN_SIMILARITY } from './similarity.ts';

// Each rival is priced over the whole tree, so a side that changed very much is searched only in part.
const MAX_COMPARED = 1024;
const MAX_PRICED = 48;
/** A container that kept this many of its nodes is the same one. Fewer may be a button that many have. */
const KEPT = 3;

type Words<T> = (node: TreeNode<T>) => string[];

/** Another reading of one side: these two nodes are the same block, and so are the partners that they leave. */
export interface Rival<T> {
  old: TreeNode<T>;
  current: TreeNode<T>;
  /** The reverse: they are paired now, but one was deleted and the other inserted. */
  apart?: boolean;
}

/** The readings of one side that take no more edits than `matching`, and concern what the other side touched. */
export function rivalsOf<T>(matching: Matching<T>, other: Matching<T>, reader: TreeReader<T>): Rival<T>[] {
  const [motions, otherMotions] = [motionsOf(matching), motionsOf(other)];
  const matters = (old: TreeNode<T> | undefined) => !!old && isTouched(old, other, otherMotions);
  const isChanged = (old: TreeNode<T> | undefined) =>
    !old || hasLeft(old, motions) || matching.newer(old)?.own !== old.own;
  const olds = matching.before.nodes.filter((old) => hasNoId(old) && isChanged(old));
  const currents = matching.after.nodes.filter((current) => hasNoId(current) && isChanged(matching.older(current)));

  const nested = matching.before.nodes
    .flatMap((old) => nestedRivals(old, matching))
    .filter(({ old, current }) => hasNoId(old) && (matters(old) || matters(matching.older(current))));
  const contested = currents.filter((current) => matters(matching.older(current)));
  const pairs: Rival<T>[] = [];
  for (const old of olds) {
    for (const current of matters(old) ? currents : contested) {
      if (pairs.length < MAX_COMPARED && matching.newer(old) !== current) pairs.push({ old, current });
    }
  }
  const featuresOf = memoize((node: TreeNode<T>) => reader.featuresOf(node.value));
  const alike = pairs.filter((rival) => isAsAlike(rival, matching, featuresOf));
  const apart = matching.before.nodes.flatMap((old): Rival<T>[] => {
    const current = matching.newer(old);
    if (!current || !old.parent || !hasNoId(old) || (current.key === old.key && !hasLeft(old, motions))) return [];
    const isCopy = hasLeft(old, motions) && current.key !== old.key && siblingAt(current, -1)?.key === current.key;
    const isLoose =
      matters(old) && !reader.isColumn?.(old.value) && isLooselyPaired(old, matching, motions, featuresOf);
    return isCopy || isLoose ? [{ old, current, apart: true }] : [];
  });
  const twins = twinRivals(matching, other, motions);
  if (nested.length + alike.length + apart.length + twins.length === 0) return [];

  const edits = countEdits(matching, motions);
  const extraEdits = (rival: Rival<T>) => {
    const copy = matching.copy();
    applyRival(copy, rival);
    return countEdits(copy, motionsOf(copy)) - edits;
  };
  return [
    ...nested.slice(0, MAX_PRICED).filter((rival) => extraEdits(rival) + extraStyling(rival, matching, reader) <= 0),
    ...[...apart, ...alike, ...twins].slice(0, MAX_PRICED).filter((rival) => extraEdits(rival) <= 0),
  ];
}

export function applyRival<T>(matching: Matching<T>, { old, current, apart }: Rival<T>): void {
  if (apart) {
    matching.unpair(old);
    return;
  }
  const join = (a: TreeNode<T>, b: TreeNode<T>): void => {
    matching.reassign(a, b);
    for (const child of a.children) {
      const opposite = b.children[child.index];
      if (opposite?.type !== child.type) continue;
      if (a.key === b.key || !(matching.newer(child) || matching.older(opposite))) join(child, opposite);
    }
  };
  const [leftOld, leftCurrent] = [matching.older(current), matching.newer(old)];
  join(old, current);
  if (leftOld && leftCurrent && leftCurrent !== current) join(leftOld, leftCurrent);
  // The rest of a run of equals moves up.
  if (leftOld?.key === old.key && leftOld.parent === old.parent) untangleRepeats(matching);
}

const hasNoId = ({ id }: TreeNode<unknown>): boolean => id === undefined;

/** Whether a side changed the node, what it holds, its place or its neighbours. */
function isTouched<T>(old: TreeNode<T>, matching: Matching<T>, motions: Motion[]): boolean {
  const current = matching.newer(old);
  if (current?.key !== old.key || motions[old.order]?.kind !== 'still') return true;
  return [-1, 1].some((step) => {
    const [was, is] = [siblingAt(old, step), siblingAt(current, step)];
    return was && is ? matching.older(is) !== was : was !== is;
  });
}

/** Of equal nodes, one went or moved, and the other side edited one. It may be another of them that went. */
function twinRivals<T>(matching: Matching<T>, other: Matching<T>, motions: Motion[]): Rival<T>[] {
  const isEdited = (old: TreeNode<T>) => other.newer(old)?.key !== old.key;
  const left = matching.before.nodes.filter(
    (old) => old.parent && hasNoId(old) && matching.newer(old.parent) && motions[old.order]?.kind === 'moved',
  );
  const byKey = groupBy(left.length > 0 ? matching.before.nodes : [], ({ key }) => key);
  return left.slice(0, MAX_PRICED).flatMap((old) =>
    (byKey.get(old.key) ?? []).slice(0, MAX_PRICED).flatMap((twin) => {
      const current = matching.newer(twin);
      const isOpen = twin !== old && current?.key === old.key && (isEdited(old) || isEdited(twin));
      const isNear = twin.parent === old.parent || current?.parent === matching.newer(old)?.parent;
      return isOpen && isNear ? { old, current } : [];
    }),
  );
}

/** Whether so little ties a node to its partner that one may have been deleted, and the other inserted. */
function isLooselyPaired<T>(old: TreeNode<T>, matching: Matching<T>, motions: Motion[], featuresOf: Words<T>): boolean {
  const current = matching.newer(old) as TreeNode<T>;
  const score = () => likeness(subtreeOf(old), subtreeOf(current), featuresOf);
  if (old.children.length > 0) {
    const inside = new Set(subtreeOf(old));
    const held = subtreeOf(current)
      .slice(1)
      .flatMap((node) => matching.older(node) ?? []);
    const kept = held.filter((node) => inside.has(node)).length;
    if (!hasLeft(old, motions)) return held.length > 0 && kept === 0;
    return kept < Math.min(inside.size - 1, KEPT) && score() < MIN_SIMILARITY.anywhere;
  }
  if (!hasLeft(old, motions)) return false;
  // A new row often comes with a spacer of its own.
  if (featuresOf(old).length === 0) return !matching.older(current.parent as TreeNode<T>);
  return score() < MIN_SIMILARITY.amongSiblings;
}

const hasLeft = ({ order }: TreeNode<unknown>, motions: Motion[]): boolean =>
  motions[order]?.kind === 'moved' || motions[order]?.kind === 'swapped';

/** Of two containers of one type, one in the other, either may be the one that came or went. */
function nestedRivals<T>(old: TreeNode<T>, matching: Matching<T>): Rival<T>[] {
  const current = matching.newer(old);
  if (!current || !old.parent || old.children.length === 0) return [];
  // Where nothing at all tells the two apart, both sides take the inner one for the original.
  const isDouble = (outer: TreeNode<T>, inner: TreeNode<T>) => outer.own === inner.own && outer.children.length === 1;
  const around = (node: TreeNode<T>) =>
    [
      ...(node.parent && !isDouble(node.parent, node) ? [node.parent] : []),
      ...node.children.filter((child) => !isDouble(node, child)),
    ].filter(({ type, children }) => type === node.type && children.length > 0);
  const free = matching.unpaired(around(old), around(current));
  return [...free.old.map((node) => ({ old: node, current })), ...free.current.map((node) => ({ old, current: node }))];
}

/** A wrapper starts plain, so it takes one more edit if the new one of two containers is the one with more settings. */
function extraStyling<T>({ old, current }: Rival<T>, matching: Matching<T>, reader: TreeReader<T>): number {
  const wrapper = matching.newer(old);
  return wrapper ? Math.sign(reader.ownOf(wrapper.value).length - reader.ownOf(current.value).length) : 0;
}

/** Whether the pairs that a rival makes are at least as alike as those that it breaks. */
function isAsAlike<T>({ old, current }: Rival<T>, matching: Matching<T>, featuresOf: Words<T>): boolean {
  const score = (a: TreeNode<T> | undefined, b: TreeNode<T> | undefined) =>
    !a || !b || a.key === b.key ? 1 : likeness(subtreeOf(a), subtreeOf(b), featuresOf);
  if (old.type !== current.type && old.children.length + current.children.length > 0) return false;
  const [leftOld, leftCurrent] = [matching.older(current), matching.newer(old)];
  const made = Math.min(score(old, current), score(leftOld, leftCurrent));
  const least = old.own === current.own ? 0 : MIN_SIMILARITY[old.type === current.type ? 'inPlace' : 'anywhere'];
  const broken = leftOld || leftCurrent ? Math.min(score(old, leftCurrent), score(leftOld, current)) : 0;
  return made >= Math.max(least, broken);
}

/** How many steps in an editor a matching implies. A whole subtree comes or goes in one. */
function countEdits<T>(matching: Matching<T>, motions: Motion[]): number {
  const stayed = (old: TreeNode<T> | undefined) => !!old && motions[old.order]?.kind !== 'moved';
  let edits = 0;
  for (const old of matching.before.nodes.slice(1)) {
    const [current, parent] = [matching.newer(old), old.parent as TreeNode<T>];
    const kind = motions[old.order]?.kind;
    if (current) edits += Number(current.own !== old.own) + (kind === 'moved' ? 1 : kind === 'swapped' ? 0.5 : 0);
    else if (matching.newer(parent) || parent.children.some(stayed)) edits++;
  }
  for (const current of matching.unpaired().current) {
    const parent = current.parent as TreeNode<T>;
    if (matching.older(parent) || parent.children.some((child) => stayed(matching.older(child)))) edits++;
  }
  return edits;
}
