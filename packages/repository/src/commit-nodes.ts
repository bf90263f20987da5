import { LRUCache } from 'lru-cache';
import { type CommitNode, readGraphCache, writeGraphCache } from './graph-cache.ts';
import { parseCommit } from './objects/commit.ts';
import type { ObjectSource, Oid } from './objects/object.ts';

/** Fewer new commits than this are not worth writing the cache anew for. */
const FEW = 64;
/** A walk that meets this many unknown commits loads the cache file. */
const DEEP = 8;

/** A commit's ID fixes its history, so every repository of the process can share what one has read. */
const shared = new LRUCache<Oid, CommitNode>({ maxSize: 200_000, sizeCalculation: () => 1 });

/** The parents and the generation of each commit. A generation takes all ancestors to work out, so it is cached. */
export class CommitNodes {
  private cached: Map<Oid, CommitNode> | undefined;
  private unsaved = 0;

  constructor(
    private readonly gitDir: string,
    private readonly objects: ObjectSource,
  ) {}

  get(oid: Oid): CommitNode {
    return this.known(oid) ?? this.read(oid);
  }

  /** Writes the cache file after a long walk, for the next process. */
  save(): void {
    if (this.cached && this.unsaved >= FEW) writeGraphCache(this.gitDir, this.cached);
    this.cached = undefined;
    this.unsaved = 0;
  }

  private known(oid: Oid): CommitNode | undefined {
    return shared.get(oid) ?? this.cached?.get(oid);
  }

  private load(): void {
    this.cached = readGraphCache(this.gitDir);
    for (const [oid, node] of this.cached) shared.set(oid, node);
  }

  /** Parents first, and without recursion, since a history can be deeper than the stack. */
  private read(head: Oid): CommitNode {
    const pending = [this.parse(head)];
    for (let commit = pending.at(-1); commit; commit = pending.at(-1)) {
      if (!this.cached && pending.length > DEEP) this.load();
      const { oid, parents, time } = commit;
      const unknown = parents.find((parent) => !this.known(parent));
      if (unknown) {
        pending.push(this.parse(unknown));
        continue;
      }
      const node = { parents, time, generation: 1 + Math.max(0, ...parents.map((one) => this.get(one).generation)) };
      shared.set(oid, node);
      this.cached?.set(oid, node);
      this.unsaved++;
      pending.pop();
    }
    return this.get(head);
  }

  private parse(oid: Oid) {
    const { parents, time } = parseCommit(oid, this.objects.read(oid, 'commit'));
    // Copied, because a slice of a string would keep the commit's whole text alive.
    return { oid, parents: parents.map((parent) => Buffer.from(parent).toString()), time: time.getTime() };
  }
}
