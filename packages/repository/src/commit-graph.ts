import { LRUCache } from 'lru-cache';
import type { CommitNodes } from './commit-nodes.ts';
import { type Oid, objectMissing } from './objects/object.ts';
import type { ObjectStore } from './objects/object-store.ts';

/** These are bit flags, so the mark of a commit that both sides have equals neither. */
const [OURS, THEIRS] = [1, 2];

/** The ancestors that each recent head was found to have. A site asks for the same old commits at every status. */
const answers = new LRUCache<Oid, Set<Oid>>({ maxSize: 100_000, sizeCalculation: ({ size }) => 100 + size });

/** Answers come from ancestry and never from dates, which any wrong clock can skew. */
export class CommitGraph {
  constructor(
    private readonly objects: ObjectStore,
    private readonly nodes: CommitNodes,
  ) {}

  parents(oid: Oid): Oid[] {
    return this.nodes.get(oid).parents;
  }

  /** The heads and all their ancestors, nearest first. The walk does not enter `excluded`. */
  reachable(heads: Iterable<Oid | undefined>, excluded?: ReadonlySet<Oid>): Set<Oid> {
    const found = new Set(this.present(heads).filter((head) => !excluded?.has(head)));
    for (const oid of found) {
      for (const parent of this.parents(oid)) if (!excluded?.has(parent)) found.add(parent);
    }
    return found;
  }

  inHistory(head: Oid | undefined, candidates: Iterable<Oid>): Set<Oid> {
    const found = new Set<Oid>();
    if (head === undefined) return found;
    const seen = new Set(this.present([head]));
    const sought = new Set(candidates);
    for (const oid of answers.get(head) ?? []) if (sought.delete(oid)) found.add(oid);
    const isCommit = (oid: Oid) => this.objects.has(oid) && this.objects.header(oid).type === 'commit';
    for (const oid of sought) if (!isCommit(oid)) sought.delete(oid);
    const lowest = [...sought].reduce((least, oid) => Math.min(least, this.generation(oid)), Infinity);
    for (const oid of seen) {
      if (sought.size === 0) break;
      for (const ancestor of [oid, ...(answers.get(oid) ?? [])]) if (sought.delete(ancestor)) found.add(ancestor);
      if (this.generation(oid) > lowest) for (const parent of this.parents(oid)) seen.add(parent);
    }
    answers.set(head, new Set([...(answers.get(head) ?? []), ...found]));
    return found;
  }

  mergeBases(a: Oid, b: Oid): Oid[] {
    const ofA = this.reachable([a]);
    const common = [...this.reachable([b])].filter((oid) => ofA.has(oid));
    const superseded = new Set(common.flatMap((oid) => this.parents(oid)));
    return common.filter((oid) => !superseded.has(oid)).sort((x, y) => this.compareTimes(y, x) || (x < y ? -1 : 1));
  }

  aheadBehind(local: Oid | undefined, remote: Oid | undefined): { ahead: number; behind: number } {
    const counts = { ahead: 0, behind: 0 };
    if (local === remote) return counts;
    for (const [, side] of this.unshared([local], [remote], [OURS, THEIRS]))
      counts[side === OURS ? 'ahead' : 'behind']++;
    return counts;
  }

  beyond(heads: Oid[], others: Oid[]): Oid[] {
    return Array.from(this.unshared(heads, others, [OURS]), ([oid]) => oid);
  }

  /** Children first. Walks down from both only as far as one of the wanted sides has commits of its own. */
  private *unshared(ours: (Oid | undefined)[], theirs: (Oid | undefined)[], wanted: number[]): Iterable<[Oid, number]> {
    const sides = new Map<Oid, number>();
    const mark = (oid: Oid, side: number) => sides.set(oid, (sides.get(oid) ?? 0) | side);
    for (const oid of this.present(ours)) mark(oid, OURS);
    for (const oid of this.present(theirs)) mark(oid, THEIRS);
    while ([...sides.values()].some((side) => wanted.includes(side))) {
      const oid = this.highest(sides.keys());
      const side = sides.get(oid) as number;
      sides.delete(oid);
      if (wanted.includes(side)) yield [oid, side];
      for (const parent of this.parents(oid)) mark(parent, side);
    }
  }

  /** Newest first, except that no commit comes before one of its children. It walks only as far as it is read. */
  *ordered(heads: Oid[]): Iterable<Oid> {
    const children = new Map<Oid, number>();
    const uncounted = new Set(this.present(heads));
    const childrenOf = (oid: Oid): number => {
      while (uncounted.size > 0) {
        const next = this.highest(uncounted);
        if (this.generation(next) <= this.generation(oid)) break;
        uncounted.delete(next);
        for (const parent of this.parents(next)) {
          children.set(parent, (children.get(parent) ?? 0) + 1);
          uncounted.add(parent);
        }
      }
      return children.get(oid) ?? 0;
    };
    const ready = [...new Set(heads)].filter((head) => childrenOf(head) === 0).reverse();
    while (ready.length > 0) {
      const oid = ready.sort((x, y) => this.compareTimes(x, y)).pop() as Oid;
      yield oid;
      for (const parent of this.parents(oid)) {
        const waiting = childrenOf(parent) - 1;
        children.set(parent, waiting);
        if (waiting === 0) ready.push(parent);
      }
    }
  }

  /** The nodes are shared, so they may know a commit that this repository lacks. */
  private present(heads: Iterable<Oid | undefined>): Oid[] {
    const given = [...heads].filter((head) => head !== undefined);
    for (const head of given) if (!this.objects.has(head)) throw objectMissing(head);
    return given;
  }

  private highest(oids: Iterable<Oid>): Oid {
    return [...oids].reduce((best, oid) => (this.generation(oid) > this.generation(best) ? oid : best));
  }

  private generation(oid: Oid): number {
    return this.nodes.get(oid).generation;
  }

  private compareTimes(x: Oid, y: Oid): number {
    return this.nodes.get(x).time - this.nodes.get(y).time;
  }
}
