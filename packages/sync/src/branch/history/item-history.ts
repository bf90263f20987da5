import { type Item, pathOf, referenceAt, sectionOf } from '@galley/content';
import { type Commit, type FileChange, isRegularFile, type Oid } from '@galley/repository';
import { jsonBlobOf, type Version } from '../../state/version.ts';
import { readItemIfValid, type Snapshot } from '../snapshot.ts';
import { sitesOf } from './editors.ts';
import { pairMoved } from './moved-files.ts';

/** How far back a move or a removal is looked for. */
const COMMITS_SEARCHED = 1000;
const IMPORT_RECORDS = '.galley/imports/';

/** What one commit did to items. A merge did only what none of its parents had. */
export interface CommitChanges {
  commit: Commit;
  /** Neither a site's commit nor an import. */
  byHand: boolean;
  blobs: Map<string, { from: Oid | undefined; to: Oid | undefined }>;
}

/** An item as a site's index or a merge base has it. */
export interface ItemAtCommit {
  version: Version;
  commit: Oid;
}

/** Where the items of one commit came from. It reads the history only as far as it is asked. */
export class ItemHistory {
  readonly #deeds: CommitChanges[] = [];
  readonly #moves = new Map<CommitChanges, Map<string, string>>();
  readonly #followed = new Map<string, string | undefined>();
  readonly #commits: Iterator<Commit>;

  constructor(private readonly snapshot: Snapshot) {
    this.#commits = snapshot.store.repository.history(snapshot.commit ? [snapshot.commit] : [])[Symbol.iterator]();
  }

  /** The commit that left the item as it is now, or that removed it. */
  originOf(reference: string): CommitChanges | undefined {
    const version = this.snapshot.items.get(reference);
    const blob = version && jsonBlobOf(version);
    return this.#find(({ blobs }) => blobs.has(reference) && blobs.get(reference)?.to === blob)?.deed;
  }

  /** The commit that gave an item a fault, which none of that commit's parents had. */
  blame(reference: string, hasFault: (item: Item) => boolean): CommitChanges | undefined {
    const { store } = this.snapshot;
    const isFaulty = (blob: Oid | undefined) => {
      const item = readItemIfValid(store, reference, blob);
      return item !== undefined && hasFault(item);
    };
    return this.#find(
      ({ blobs, commit }) =>
        isFaulty(blobs.get(reference)?.to) &&
        !commit.parents.some((parent) => isFaulty(store.repository.fileAt(parent, pathOf(reference)))),
    )?.deed;
  }

  /** The present key of an item that has been moved away from this one. */
  follow(reference: string): string | undefined {
    if (this.snapshot.items.has(reference) || !sectionOf(reference)) return undefined;
    if (!this.#followed.has(reference)) {
      // Set first, in case the moves form a ring.
      this.#followed.set(reference, undefined);
      const removal = this.originOf(reference);
      const next = removal && this.#movesIn(removal).get(reference);
      this.#followed.set(reference, next && (this.snapshot.items.has(next) ? next : this.follow(next)));
    }
    return this.#followed.get(reference);
  }

  /** The keys that an item had before it was moved, the latest first. */
  formerKeysOf(reference: string, start = 0): string[] {
    const { from, at } = this.#lastMoveTo(reference, start) ?? {};
    return from === undefined ? [] : [from, ...this.formerKeysOf(from, Number(at) + 1)];
  }

  /** New keys by old ones. `held` has the items that differ here, and `arrivals` those that their holder lacks. */
  movesOf(held: Map<string, ItemAtCommit>, arrivals: string[]): Map<string, string> {
    const { items, store } = this.snapshot;
    const sections = new Set([...held.keys()].map(sectionOf));
    const moves = new Map<string, string>();
    const came = new Map<string, Version>();
    for (const to of arrivals.filter((reference) => sections.has(sectionOf(reference)))) {
      const from = this.#formerKey(to, held);
      if (from === undefined || moves.has(from)) came.set(to, items.get(to) as Version);
      else moves.set(from, to);
    }
    // A squash, or a switch of branches, leaves no commit that made the move.
    const went = [...held].filter(([from]) => !items.has(from) && !moves.has(from));
    const rest = pairMoved(store, new Map(went.map(([from, { version }]) => [from, version])), came, false);
    return new Map([...moves, ...rest]);
  }

  #lastMoveTo(reference: string, start: number): { from: string; deed: CommitChanges; at: number } | undefined {
    const addition = this.#find(({ blobs }) => blobs.has(reference) && !blobs.get(reference)?.from, start);
    const [from] = (addition && [...this.#movesIn(addition.deed)].find(([, to]) => to === reference)) ?? [];
    if (addition && from !== undefined) return { ...addition, from };
    // A merge that joins a move with an edit seems to add the file.
    return addition && addition.deed.commit.parents.length > 1
      ? this.#lastMoveTo(reference, addition.at + 1)
      : undefined;
  }

  #formerKey(reference: string, held: Map<string, ItemAtCommit>, start = 0): string | undefined {
    const addition = this.#lastMoveTo(reference, start);
    if (!addition) return undefined;
    const { from } = addition;
    const holding = held.get(from);
    if (!holding) return this.#formerKey(from, held, addition.at + 1);
    if (!this.snapshot.items.has(from)) return from;
    // Another item has the old key now, and may be the one that is held.
    const { repository } = this.snapshot.store;
    return repository.inHistory(addition.deed.commit.parents[0], [holding.commit]).size > 0 ? from : undefined;
  }

  #movesIn(deed: CommitChanges): Map<string, string> {
    const only = (side: 'from' | 'to', other: 'from' | 'to') =>
      new Map([...deed.blobs].flatMap(([key, blobs]) => (blobs[side] && !blobs[other] ? [[key, blobs[side]]] : [])));
    const moves =
      this.#moves.get(deed) ?? pairMoved(this.snapshot.store, only('from', 'to'), only('to', 'from'), deed.byHand);
    this.#moves.set(deed, moves);
    return moves;
  }

  #find(fits: (deed: CommitChanges) => boolean, start = 0): { deed: CommitChanges; at: number } | undefined {
    for (let at = start; at < COMMITS_SEARCHED; at++) {
      const deed = this.#deeds[at] ?? this.#readNext();
      if (!deed) return undefined;
      if (fits(deed)) return { deed, at };
    }
    return undefined;
  }

  #readNext(): CommitChanges | undefined {
    const { done, value: commit } = this.#commits.next();
    if (done) return undefined;
    const { repository } = this.snapshot.store;
    const [first, ...others] = (commit.parents.length > 0 ? commit.parents : [undefined]).map((parent) =>
      repository.changedFiles(parent, commit.oid),
    );
    const own = [...(first as Map<string, FileChange>)].filter(([path]) => others.every((other) => other.has(path)));
    const blobOf = (entry: FileChange['to']) => (isRegularFile(entry) ? entry.oid : undefined);
    const blobs: CommitChanges['blobs'] = new Map();
    for (const [path, { from, to }] of own) {
      const reference = referenceAt(path);
      if (reference !== undefined) blobs.set(reference, { from: blobOf(from), to: blobOf(to) });
    }
    const byHand = sitesOf(commit).length === 0 && !own.some(([path]) => path.startsWith(IMPORT_RECORDS));
    this.#deeds.push({ commit, byHand, blobs });
    return this.#deeds.at(-1);
  }
}
