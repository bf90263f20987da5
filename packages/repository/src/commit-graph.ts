import { LRUCache } from 'lru-cache';
import { type Node, readGraphCache, writeGraphCache } from './graph-cache.ts';
import { parseCommit } from './objects/commit.ts';
import { type ObjectSource, type Oid, objectMissing } from './objects/object.ts';

/** A commit's ID fixes its parents, so every repository of the process can share what one has read. */
const nodes = new LRUCache<Oid, Node>({ maxSize: 200_000, sizeCalculation: () => 1 });

/** Fewer commits than this are read sooner than the cache, and are not worth writing it anew for. */
const FEW = 64;

/** Answers come from whole sets of ancestors and never from dates, which any wrong clock can skew. */
export class CommitGraph {
  private cached: Map<Oid, Node> | undefined;
  private readonly uncached = new Map<Oid, Node>();

  constructor(
    private readonly gitDir: string,
    private readonly objects: ObjectSource,
  ) {}

  /** Leaves what a long walk has read for the next process. */
  saveCache(): void {
    const { cached = new Map(), uncached } = this;
    const isNews = [...uncached.keys()].filter((oid) => !cached.has(oid)).length >= FEW;
    if (isNews) writeGraphCache(this.gitDir, new Map([...cached, ...uncached]));
    uncached.clear();
    this.cached = undefined;
  }

  parents(oid: Oid): Oid[] {
    return this.node(oid).parents;
  }

  /** The heads and all their ancestors, nearest first. The walk does not enter `excluded`. */
  reachable(heads: Iterable<Oid | undefined>, excluded?: ReadonlySet<Oid>): Set<Oid> {
    const found = new Set<Oid>();
    for (const head of heads) {
      if (head === undefined || excluded?.has(head)) continue;
      if (!this.objects.has(head)) throw objectMissing(head);
      found.add(head);
    }
    for (const oid of found) {
      for (const parent of this.parents(oid)) if (!excluded?.has(parent)) found.add(parent);
    }
    return found;
  }

  inHistory(head: Oid | undefined, candidates: Iterable<Oid>): Set<Oid> {
    const sought = new Set(candidates);
    const found = new Set<Oid>();
    if (head === undefined) return found;
    if (!this.objects.has(head)) throw objectMissing(head);
    const seen = new Set([head]);
    for (const oid of seen) {
      if (sought.has(oid)) found.add(oid);
      if (found.size === sought.size) break;
      for (const parent of this.parents(oid)) seen.add(parent);
    }
    return found;
  }

  mergeBases(a: Oid, b: Oid): Oid[] {
    const ofA = this.reachable([a]);
    const common = [...this.reachable([b])].filter((oid) => ofA.has(oid));
    const superseded = new Set(common.flatMap((oid) => this.parents(oid)));
    return common.filter((oid) => !superseded.has(oid)).sort((x, y) => this.compareTimes(y, x) || (x < y ? -1 : 1));
  }

  aheadBehind(local: Oid | undefined, remote: Oid | undefined): { ahead: number; behind: number } {
    if (local === remote) return { ahead: 0, behind: 0 };
    const ours = this.reachable([local]);
    const theirs = this.reachable([remote]);
    const common = [...ours].filter((oid) => theirs.has(oid)).length;
    return { ahead: ours.size - common, behind: theirs.size - common };
  }

  /** Newest first, except that no commit comes before one of its children. */
  *ordered(heads: Oid[]): Iterable<Oid> {
    const children = new Map<Oid, number>();
    for (const oid of this.reachable(heads)) {
      for (const parent of this.parents(oid)) children.set(parent, (children.get(parent) ?? 0) + 1);
    }
    const ready = [...new Set(heads)].filter((head) => !children.has(head)).reverse();
    while (ready.length > 0) {
      const oid = ready.sort((x, y) => this.compareTimes(x, y)).pop() as Oid;
      yield oid;
      for (const parent of this.parents(oid)) {
        const waiting = (children.get(parent) ?? 0) - 1;
        children.set(parent, waiting);
        if (waiting === 0) ready.push(parent);
      }
    }
  }

  private compareTimes(x: Oid, y: Oid): number {
    return this.node(x).time - this.node(y).time;
  }

  private node(oid: Oid): Node {
    const known = nodes.get(oid);
    if (known) return known;
    if (this.uncached.size >= FEW) this.cached ??= readGraphCache(this.gitDir);
    const node = this.cached?.get(oid) ?? this.read(oid);
    nodes.set(oid, node);
    return node;
  }

  private read(oid: Oid): Node {
    const { parents, time } = parseCommit(oid, this.objects.read(oid, 'commit'));
    // Copied, because a slice of a string would keep the commit's whole text alive.
    const node = { parents: parents.map((parent) => Buffer.from(parent).toString()), time: time.getTime() };
    this.uncached.set(oid, node);
    return node;
  }
}
