import { isUtf8 } from 'node:buffer';
import {
  isProfilePath,
  MAX_ITEM_BYTES,
  PROJECT_PATH,
  type Profiles,
  parseProfile,
  parseProject,
  printItem,
  sectionOf,
} from '@galley/content';
import { mergeBaseItems, mergeFile } from '@galley/merge';
import { type Changes, type Entry, isRegularFile, type Oid } from '@galley/repository';
import type { Triple } from '../../state/merges.ts';
import { jsonBlobOf, mediaBlobOf, versionOf } from '../../state/version.ts';
import type { Branch } from '../branch.ts';
import { isMediaPath } from '../media/media-path.ts';
import { notAFileError, type ObjectStore, readItemIfValid, Snapshot } from '../snapshot.ts';
import { type ConflictLedger, mapTriple, obviousSide } from './conflict-ledger.ts';
import { mergeItems } from './items.ts';
import { followMoves } from './moves.ts';

/** The changes that bring into the branch what `theirs` did since `bases`. */
export function mergeCommits(branch: Branch, theirs: Oid | undefined, bases: Oid[], ledger: ConflictLedger): Changes {
  const [ourSide, theirSide] = [branch.snapshot, new Snapshot(branch, theirs)];
  ourSide.project();
  theirSide.project();
  const obstacles =
    theirSide.irregular.length > 0 ? [...ourSide.items.keys()].flatMap((key) => theirSide.obstacleTo(key) ?? []) : [];
  if (obstacles.length > 0) throw notAFileError([...new Set(obstacles)], `${branch.name} is unchanged.`);
  const ancestors = new Ancestors(branch, ourSide.profiles());

  const triples = new Map<string, Triple>();
  const itemPaths = new Set<string>();
  for (const reference of new Set([...ourSide.items.keys(), ...theirSide.items.keys()])) {
    const [ours, their] = [ourSide.items.get(reference), theirSide.items.get(reference)];
    // Two new rows that are alike may still have different parts.
    const isNewRow = () => sectionOf(reference)?.kind === 'table' && !ancestors.item(bases, reference);
    if (ours === their && !isNewRow()) continue;
    triples.set(reference, { base: ancestors.item(bases, reference), ours, theirs: their });
    for (const path of [...ourSide.pathsOf(reference), ...theirSide.pathsOf(reference)]) itemPaths.add(path);
  }
  if (bases[0]) followMoves(triples, ancestors.of(bases[0]), { ours: ourSide, theirs: theirSide });
  const changes = ourSide.changesFor(mergeItems(triples, ourSide, ledger).versions);

  const sinceBase = branch.repository.changedFiles(bases[0], theirs);
  for (const [path, { from, to }] of branch.repository.changedFiles(branch.head, theirs)) {
    // Undoing the first commit must not take the format's marker from the commits after it.
    if (itemPaths.has(path) || (path === PROJECT_PATH && !to)) continue;
    // The same file, in Git on one side and in LFS on the other.
    const { media } = branch.draft;
    if (isMediaPath(path) && isRegularFile(from) && isRegularFile(to) && media.idOf(from.oid) === media.idOf(to.oid))
      continue;
    const base = sinceBase.has(path) ? sinceBase.get(path)?.from : to;
    const agreed = bases.every(
      (other) => ancestors.of(other).files.get(path) === ancestors.of(bases[0]).files.get(path),
    );
    changes.set(
      path,
      mergeOtherFile(branch, path, { base: agreed ? base : undefined, ours: from, theirs: to }, agreed, ledger),
    );
  }
  return changes;
}

export function textsOf({ repository, draft }: ObjectStore, blobs: Triple) {
  const texts = mapTriple(blobs, (blob) => {
    const bytes = repository.blobSize(blob) <= MAX_ITEM_BYTES ? draft.readBlob(blob) : undefined;
    return bytes && isUtf8(bytes) && !bytes.includes(0) ? bytes.toString() : undefined;
  });
  const { base, ours, theirs } = texts;
  return ours === undefined || theirs === undefined ? undefined : { base, ours, theirs };
}

function mergeOtherFile(
  store: ObjectStore,
  path: string,
  entries: Record<keyof Triple, Entry | undefined>,
  baseIsKnown: boolean,
  ledger: ConflictLedger,
): Entry | undefined {
  const { base, ours, theirs } = entries;
  const spelled = (entry?: Entry) => entry && `${entry.mode} ${entry.oid}`;
  const sides = { base: spelled(base), ours: spelled(ours), theirs: spelled(theirs) };
  const side = baseIsKnown ? obviousSide(sides) : undefined;
  if (side) return entries[side];

  const blobs = { base: isRegularFile(base) ? base.oid : undefined, ours: ours?.oid, theirs: theirs?.oid };
  const texts = isRegularFile(ours) && isRegularFile(theirs) ? textsOf(store, blobs) : undefined;
  if (!texts || !ours || !theirs) {
    const kind = ours && theirs ? 'binary' : 'edit_delete';
    return entries[ledger.choose(path, { place: '', label: 'The whole file', kind, ...blobs })];
  }
  const { text } = mergeFile(texts, ledger.addAll(path, mergeFile(texts).conflicts, blobs));
  if (path === PROJECT_PATH) parseProject(Buffer.from(text));
  if (isProfilePath(path)) parseProfile(path, Buffer.from(text));
  return { oid: store.draft.addBlob(text), mode: ours.mode === base?.mode ? theirs.mode : ours.mode };
}

/** Items as they were at one merge base, or at the merge of several. */
class Ancestors {
  readonly #snapshots = new Map<Oid | undefined, Snapshot>();
  readonly #bases = new Map<string, Oid[]>();

  constructor(
    private readonly store: ObjectStore,
    private readonly profiles: Profiles,
  ) {}

  of(commit: Oid | undefined): Snapshot {
    const snapshot = this.#snapshots.get(commit) ?? new Snapshot(this.store, commit);
    this.#snapshots.set(commit, snapshot);
    return snapshot;
  }

  item([first, ...others]: Oid[], reference: string): string | undefined {
    let version = this.of(first).items.get(reference);
    for (const other of others) {
      const theirs = this.of(other).items.get(reference);
      if (theirs === version) continue;
      const base = this.item(this.#basesOf(first as Oid, other), reference);
      version = this.#merge(reference, { base, ours: version, theirs });
    }
    return version;
  }

  #basesOf(a: Oid, b: Oid): Oid[] {
    const bases = this.#bases.get(a + b) ?? this.store.repository.mergeBases(a, b);
    this.#bases.set(a + b, bases);
    return bases;
  }

  #merge(reference: string, triple: Triple): string | undefined {
    const side = obviousSide(triple);
    if (side) return triple[side];
    const item = mergeBaseItems(
      reference,
      mapTriple(triple, (version) => readItemIfValid(this.store, reference, jsonBlobOf(version))),
      this.profiles,
    );
    const media = mapTriple(triple, mediaBlobOf);
    return item && versionOf(this.store.draft.addBlob(printItem(reference, item)), media[obviousSide(media) ?? 'base']);
  }
}
