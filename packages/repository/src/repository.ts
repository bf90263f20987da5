import { resolve } from 'node:path';
import { GalleyError } from '@galley/errors';
import { CommitGraph } from './commit-graph.ts';
import { CommitNodes } from './commit-nodes.ts';
import { ensureBareRepository } from './disk/bare-layout.ts';
import { type Draft, PackDraft } from './draft.ts';
import { LfsStore } from './lfs/lfs-store.ts';
import { type Commit, parseCommit } from './objects/commit.ts';
import { expectType, type Oid, objectMissing } from './objects/object.ts';
import { ObjectStore } from './objects/object-store.ts';
import { isRegularFile } from './objects/tree.ts';
import { diffTrees, entryAt, type FileChange } from './objects/tree-diff.ts';
import { listPacks, repack } from './packs/repack.ts';
import { RefStore } from './refs/ref-store.ts';

/** An ordinary bare Git repository, which other processes and native Git may use at the same time. */
export class Repository {
  /** @internal */
  readonly objects: ObjectStore;
  /** @internal */
  readonly graph: CommitGraph;
  /** @internal */
  readonly lfs: LfsStore;
  private readonly nodes: CommitNodes;
  private readonly refs: RefStore;

  private constructor(readonly dir: string) {
    this.objects = new ObjectStore(dir);
    this.nodes = new CommitNodes(dir, this.objects);
    this.graph = new CommitGraph(this.objects, this.nodes);
    this.lfs = new LfsStore(dir);
    this.refs = new RefStore(dir);
  }

  /** Creates the repository if it is absent. */
  static async open(dir: string): Promise<Repository> {
    await ensureBareRepository(resolve(dir));
    return new Repository(resolve(dir));
  }

  close(): void {
    this.nodes.save();
    this.objects.packs.close();
  }

  /** The sizes of the pack files. */
  packSizes(): number[] {
    return listPacks(this.dir).map(({ bytes }) => bytes);
  }

  /** Combines all small packs. A save or a fetch does as much of that as is needed. */
  repack(): Promise<void> {
    return repack(this.dir);
  }

  async readRef(name: string): Promise<Oid | undefined> {
    return this.refs.read(name);
  }

  /** Keyed by full name, prefix included, in order. */
  async listRefs(prefix: string): Promise<Map<string, Oid>> {
    return this.refs.list(prefix);
  }

  /** Compare and swap, where `undefined` stands for an absent ref. Throws `ref_moved` if it is not `expected`. */
  async updateRef(name: string, next: Oid | undefined, expected: Oid | undefined): Promise<void> {
    if (next !== undefined && !this.has(next)) throw objectMissing(next);
    await this.refs.update(name, next, expected);
  }

  has(oid: Oid): boolean {
    return this.objects.has(oid);
  }

  readBlob(oid: Oid): Buffer {
    return this.objects.read(oid, 'blob');
  }

  /** Reads only the blob's header. */
  blobSize(oid: Oid): number {
    const { type, size } = this.objects.header(oid);
    expectType(oid, type, 'blob');
    return size;
  }

  readCommit(oid: Oid): Commit {
    return parseCommit(oid, this.objects.read(oid, 'commit'));
  }

  /** Takes a commit's ID, or at least its first four digits. */
  resolveCommit(prefix: string): Oid | undefined {
    if (!/^[0-9a-f]{4,40}$/i.test(prefix)) return undefined;
    const matches = this.objects.startingWith(prefix.toLowerCase());
    const commits = matches.filter((oid) => this.objects.header(oid).type === 'commit');
    if (commits.length <= 1) return commits[0];
    throw new GalleyError({
      code: 'ambiguous_commit',
      kind: 'usage',
      message: `${prefix} is the start of ${commits.length} commit IDs.`,
      hint: 'Give more digits of the ID.',
      details: { commits },
    });
  }

  /** Every regular file, from path to blob. */
  listFiles(commit: Oid | undefined): Map<string, Oid> {
    const files = new Map<string, Oid>();
    for (const [path, { to }] of this.changedFiles(undefined, commit)) if (isRegularFile(to)) files.set(path, to.oid);
    return files;
  }

  /** The blob of the regular file at `path`. */
  fileAt(commit: Oid, path: string): Oid | undefined {
    const entry = entryAt(this.objects, this.readCommit(commit).tree, path);
    return isRegularFile(entry) ? entry.oid : undefined;
  }

  /** The ID of whatever is at `path`, a folder too. It changes when anything under it does. */
  idAt(commit: Oid, path: string): Oid | undefined {
    return entryAt(this.objects, this.readCommit(commit).tree, path)?.oid;
  }

  /** Includes symbolic links, submodules and changes of mode. */
  changedFiles(from: Oid | undefined, to: Oid | undefined): Map<string, FileChange> {
    return diffTrees(this.objects, from && this.readCommit(from).tree, to && this.readCommit(to).tree);
  }

  /** All best common ancestors, newest first. */
  mergeBases(a: Oid, b: Oid): Oid[] {
    return this.graph.mergeBases(a, b);
  }

  /** The candidates that `head` is, or descends from. They need not be in this repository. */
  inHistory(head: Oid | undefined, candidates: Iterable<Oid>): Set<Oid> {
    return this.graph.inHistory(head, candidates);
  }

  aheadBehind(local: Oid | undefined, remote: Oid | undefined): { ahead: number; behind: number } {
    return this.graph.aheadBehind(local, remote);
  }

  /** The commits that `heads` have and none of `others` has, children before parents. */
  beyond(heads: Oid[], others: Oid[]): Oid[] {
    return this.graph.beyond(heads, others);
  }

  /** Newest first, children before parents. */
  *history(heads: Oid[]): Iterable<Commit> {
    for (const oid of this.graph.ordered(heads)) yield this.readCommit(oid);
  }

  draft(): Draft {
    // A draft skips what the repository has, so it must not rely on a pack that `git gc` has pruned since.
    this.objects.packs.rescan();
    return new PackDraft(this.dir, this.objects, this.lfs);
  }
}
