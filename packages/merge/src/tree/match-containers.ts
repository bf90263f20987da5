import { inLongestIncreasing } from '../sequence/increasing.ts';
import type { Matching } from './matching.ts';
import type { TreeNode } from './node.ts';

/** How many wrappers may have been added or removed between a container and its children. */
const REACH = 3;

interface Vote<T> {
  old: TreeNode<T>;
  current: TreeNode<T>;
  shared: number;
  /** How far the shared nodes sank or rose. */
  shift: number;
  /** How many of the shared nodes jumped over others, and so may have come alone. */
  jumps: number;
}

/**
 * Pairs containers of one type by the paired nodes that they hold. Inner containers go first, so that each casts one
 * vote, however much is in it.
 */
export function pairContainers<T>(matching: Matching<T>): void {
  const canVote = (node: TreeNode<T>) => {
    const holder = matching.newer(node)?.parent;
    return node.parent && holder && !(matching.newer(node.parent) && matching.older(holder));
  };
  let voters = matching.before.nodes.filter(canVote);
  const jumpers = jumpersOf(matching);
  while (voters.length > 0) {
    const winners = innermost(winnersOf(rankedVotes(matching, voters, jumpers)));
    if (winners.length === 0) break;
    for (const { old, current } of winners) matching.pair(old, current);
    voters = [...voters, ...winners.map(({ old }) => old)].filter(canVote);
  }
  preferInnermost(matching);
}

/** The nodes that no longer keep their order in the whole tree, read from top to bottom. */
function jumpersOf<T>(matching: Matching<T>): Set<TreeNode<T>> {
  const paired = matching.before.nodes.filter((old) => old.children.length === 0 && matching.newer(old));
  const steadiness = inLongestIncreasing(paired.map((old) => (matching.newer(old) as TreeNode<T>).order));
  return new Set(paired.filter((_, index) => steadiness[index] === 'none'));
}

function winnersOf<T>(ranked: Vote<T>[]): Vote<T>[] {
  const taken = new Set<TreeNode<T>>();
  return ranked.filter(({ old, current }) => !taken.has(old) && !taken.has(current) && taken.add(old).add(current));
}

function innermost<T>(votes: Vote<T>[]): Vote<T>[] {
  const outer = new Set<TreeNode<T>>();
  for (const { old } of votes) for (let at = old.parent; at && !outer.has(at); at = at.parent) outer.add(at);
  return votes.filter(({ old }) => !outer.has(old));
}

/** A container that holds nothing but its equal gives no sign which of the two is new. Both sides must choose alike. */
function preferInnermost<T>(matching: Matching<T>): void {
  const innerTwin = ({ children, own }: TreeNode<T>) =>
    children.length === 1 && children.find((child) => child.own === own);
  for (const old of matching.before.nodes) {
    const current = matching.newer(old);
    const [innerOld, innerCurrent] = [innerTwin(old), current && innerTwin(current)];
    if (current && innerOld && !innerCurrent && !matching.newer(innerOld)) matching.reassign(innerOld, current);
    if (innerCurrent && !innerOld && !matching.older(innerCurrent)) matching.reassign(old, innerCurrent);
  }
}

function freeAncestors<T>(node: TreeNode<T>, partnerOf: (node: TreeNode<T>) => unknown): TreeNode<T>[] {
  const found: TreeNode<T>[] = [];
  for (let at = node.parent; at && found.length < REACH && !partnerOf(at); at = at.parent) found.push(at);
  return found;
}

function rankedVotes<T>(matching: Matching<T>, voters: TreeNode<T>[], jumpers: Set<TreeNode<T>>): Vote<T>[] {
  const votes = new Map<number, Vote<T>>();
  const held = new Map<TreeNode<T>, number>();
  for (const voter of voters) {
    const olds = freeAncestors(voter, (node) => matching.newer(node));
    const currents = freeAncestors(matching.newer(voter) as TreeNode<T>, (node) => matching.older(node));
    for (const node of [...olds, ...currents]) held.set(node, (held.get(node) ?? 0) + 1);
    for (const [oldHeight, old] of olds.entries()) {
      for (const [height, current] of currents.entries()) {
        if (old.type !== current.type || !matching.mayPair(old, current)) continue;
        const key = old.order * matching.after.nodes.length + current.order;
        const vote = votes.get(key) ?? { old, current, shared: 0, shift: 0, jumps: 0 };
        vote.shared++;
        vote.jumps += Number(jumpers.has(voter));
        vote.shift += Math.abs(oldHeight - height);
        votes.set(key, vote);
      }
    }
  }

  // Children can leave one column for the next, so being unchanged and in the same place counts beside them.
  const score = ({ old, current, shared }: Vote<T>) => {
    const overlap = (2 * shared) / ((held.get(old) as number) + (held.get(current) as number));
    return overlap + (old.own === current.own ? 0.2 : 0) + (old.index === current.index ? 0.05 : 0);
  };
  return [...votes.values()]
    .map((vote) => ({ ...vote, score: score(vote) }))
    .sort((a, b) => b.score - a.score || a.shift - b.shift || a.jumps - b.jumps || a.old.order - b.old.order);
}
