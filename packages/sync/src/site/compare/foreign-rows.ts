import { groupBy, printItem } from '@galley/content';
import { mergeItem } from '@galley/merge';
import type { Oid } from '@galley/repository';
import { type Branch, HEADS, TRACKING } from '../../branch/branch.ts';
import { CommitRange } from '../../branch/history/commit-range.ts';
import { readItemIfValid, Snapshot } from '../../branch/snapshot.ts';
import type { SiteIndexRow } from '../../state/index-rows.ts';
import type { Site } from '../../state/sites.ts';
import { jsonBlobOf, mediaBlobOf, type Version } from '../../state/version.ts';

const BACKUPS = 'refs/galley/backups/';

/** What an index row is worth on a branch that does not have its commit. */
export type ForeignRowBase =
  /** The branch has had that version, or somebody withdrew it. The row is a base as it stands. */
  | { kind: 'kept' }
  /** It is from another branch, whose work leaves the site as in a checkout. */
  | { kind: 'switched' }
  /** The branch lost this site's own work, or has not pulled it yet. Both go back to where they forked. */
  | { kind: 'dropped' | 'ahead'; fork: Oid; version: Version | undefined }
  /** It is from a branch that this repository does not have, so there is no base. */
  | { kind: 'stray' };

/** The footing of each row that has one, by key. An empty or a foreign repository gives none. */
export async function basesOfForeignRows(
  branch: Branch,
  site: Site,
  index: SiteIndexRow[],
): Promise<Map<string, ForeignRowBase>> {
  const { repository, head } = branch;
  const foreignBases = new Map<string, ForeignRowBase>();
  if (head === undefined) return foreignBases;
  const byCommit = groupBy(index, ({ state }) => state.commit);
  const inHistory = repository.inHistory(head, byCommit.keys());
  const strangers: SiteIndexRow[] = [];
  const forks = inHistory.size < byCommit.size ? await Forks.of(branch, site) : undefined;
  for (const [commit, rows] of byCommit) {
    const judge = inHistory.has(commit) ? () => KEPT : forks?.judge(commit, rows);
    for (const row of rows) judge ? foreignBases.set(row.key, judge(row)) : strangers.push(row);
  }
  for (const [key, foreignBase] of byContent(branch, strangers, index.length - strangers.length))
    foreignBases.set(key, foreignBase);
  return foreignBases;
}

const KEPT: ForeignRowBase = { kind: 'kept' };

/** Judges rows whose commits this repository has, off the branch. */
class Forks {
  readonly #snapshots = new Map<Oid, Snapshot>();
  readonly #stretches = new Map<string, CommitRange>();

  private constructor(
    private readonly branch: Branch,
    private readonly site: Site,
    private readonly refs: Map<string, Oid>,
  ) {}

  static async of(branch: Branch, site: Site): Promise<Forks> {
    return new Forks(branch, site, await branch.repository.listRefs('refs/'));
  }

  /** Undefined if the commit is not here, or shares no history with the branch. */
  judge(commit: Oid, rows: SiteIndexRow[]): ((row: SiteIndexRow) => ForeignRowBase) | undefined {
    const { branch, site } = this;
    const { repository, snapshot, name } = branch;
    const head = branch.head as Oid;
    const [fork] = commit.length === 40 && repository.resolveCommit(commit) ? repository.mergeBases(head, commit) : [];
    if (!fork) return undefined;
    const holders = [...this.refs].filter(
      ([ref, tip]) => [HEADS, TRACKING, BACKUPS].some((start) => ref.startsWith(start)) && this.#has(tip, commit),
    );
    const isAhead = holders.some(([ref]) => ref === TRACKING + name);
    const formerHeads = holders.flatMap(([ref, tip]) => (ref.startsWith(BACKUPS) ? tip : []));
    const differing = new Set(rows.flatMap(({ key, state }) => (state.applied === snapshot.items.get(key) ? [] : key)));

    return ({ key, state }) => {
      if (!differing.has(key)) return KEPT;
      // Rows of the first release do not name their branch.
      const isOfOther = state.branch ? state.branch !== name : !isAhead && formerHeads.length < holders.length;
      if (isOfOther) return { kind: 'switched' };
      const version = this.#at(fork).items.get(key);
      const since = this.#stretch(head, fork, commit, differing);
      const landed = (one?: Version) => since.had(key, one, version);
      if (landed(state.applied)) return KEPT;
      if (isAhead) return { kind: 'ahead', fork, version };
      // A squash may have folded it together with later changes.
      if (formerHeads.some((tip) => landed(this.#at(tip).items.get(key)))) return KEPT;
      // A rebase joins it with what others did to the item meanwhile.
      if (since.hasEditFrom(site.name, key) || this.#contains(key, version, state.applied)) return KEPT;
      const isOwn = this.#stretch(commit, fork, commit, differing).hasEditFrom(site.name, key);
      return isOwn ? { kind: 'dropped', fork, version } : KEPT;
    };
  }

  /** Whether the branch's version of an item has all the changes between these two. */
  #contains(reference: string, from: Version | undefined, to: Version | undefined): boolean {
    const { snapshot, draft } = this.branch;
    const [base, ours] = [from, to].map((version) =>
      version && draft.has(jsonBlobOf(version)) ? readItemIfValid(this.branch, reference, version) : undefined,
    );
    const theirs = snapshot.itemIfValid(reference);
    if (!base || !ours || !theirs || mediaBlobOf(from) !== mediaBlobOf(to)) return false;
    const { item, conflicts } = mergeItem(reference, { base, ours, theirs }, new Map(), snapshot.profiles());
    return conflicts.length === 0 && printItem(reference, item ?? {}) === printItem(reference, theirs);
  }

  #has(tip: Oid, commit: Oid): boolean {
    return this.branch.repository.inHistory(tip, [commit]).size > 0;
  }

  #at(commit: Oid): Snapshot {
    const snapshot = this.#snapshots.get(commit) ?? new Snapshot(this.branch, commit);
    this.#snapshots.set(commit, snapshot);
    return snapshot;
  }

  #stretch(tip: Oid, fork: Oid, askedFor: Oid, references: Set<string>): CommitRange {
    const stretch = this.#stretches.get(tip + askedFor) ?? new CommitRange(this.branch, tip, fork, references);
    this.#stretches.set(tip + askedFor, stretch);
    return stretch;
  }
}

/** Rows of commits that are not here, as in a fresh clone after a squash, count where the branch had their versions. */
function byContent(branch: Branch, rows: SiteIndexRow[], related: number): Map<string, ForeignRowBase> {
  const { items } = branch.snapshot;
  const synced = rows.filter(({ state }) => state.applied !== undefined);
  const differing = new Set(rows.flatMap(({ key, state }) => (state.applied === items.get(key) ? [] : key)));
  const history = differing.size > 0 ? new CommitRange(branch, branch.head as Oid, undefined, differing) : undefined;
  const known = new Set(synced.filter(({ key, state }) => !differing.has(key) || history?.had(key, state.applied)));
  // Two unrelated sites have a few items in common, such as their settings.
  const isKin = related + known.size > synced.length - known.size;
  const foreignBases = new Map<string, ForeignRowBase>();
  for (const row of isKin ? rows : []) {
    const { branch: name = branch.name, applied, time = Infinity } = row.state;
    // The commit may be one that is not pulled yet, in which somebody went back to an earlier version.
    const mayBeNewer = name === branch.name && differing.has(row.key) && !history?.changedAfter(row.key, time);
    if ((known.has(row) && !mayBeNewer) || (applied === undefined && !items.has(row.key)))
      foreignBases.set(row.key, KEPT);
    else if (name !== branch.name) foreignBases.set(row.key, { kind: 'stray' });
    // With no base, a removal that the branch does not know of yet would be undone.
    else if (mayBeNewer && applied === undefined && time < Infinity)
      foreignBases.set(row.key, { kind: 'dropped', fork: branch.head as Oid, version: items.get(row.key) });
  }
  return foreignBases;
}
