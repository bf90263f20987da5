import { createHash } from 'node:crypto';
import { compress } from '../objects/compression.ts';
import type { GitObject, Oid } from '../objects/object.ts';
import type { ObjectStore } from '../objects/object-store.ts';
import { FOLDER, readTree, SUBMODULE } from '../objects/tree.ts';
import { encodeEntryHeader, encodePackHeader } from '../packs/pack-format.ts';
import type { Repository } from '../repository.ts';

const BATCH_BYTES = 256 * 1024;

export interface OutgoingObjects {
  oids: Oid[];
  commits: Oid[];
  /** The remote's commits that these branch off. */
  edge: Oid[];
  /** The files and folders of the head that the remote has already. */
  reused: number;
}

/** The objects of `head` that a remote with `common` lacks. As in Git, it is assumed to have the trees at the fork. */
export function selectOutgoing(repo: Repository, head: Oid, common: Oid[]): OutgoingObjects {
  const shared = repo.graph.reachable(common);
  const commits = [...repo.graph.reachable([head], shared)];
  const edge = [head, ...commits.flatMap((oid) => repo.graph.parents(oid))].filter((oid) => shared.has(oid));
  const seen = new Set<Oid>();
  for (const commit of new Set(edge)) collect(repo, commit, seen);
  const theirs = seen.size;
  for (const commit of commits) collect(repo, commit, seen);
  const fresh = new Set([...seen].slice(theirs));
  const reused = [...collect(repo, head, new Set())].filter((oid) => !fresh.has(oid)).length;
  return { oids: [...commits, ...fresh], commits, edge, reused };
}

function collect(repo: Repository, commit: Oid, seen: Set<Oid>): Set<Oid> {
  const trees = [repo.readCommit(commit).tree];
  for (const tree of trees) {
    if (seen.has(tree)) continue;
    seen.add(tree);
    for (const { oid, mode } of readTree(repo.objects, tree).values()) {
      if (mode === FOLDER) trees.push(oid);
      else if (mode !== SUBMODULE) seen.add(oid);
    }
  }
  return seen;
}

/** Copies entries from the packs on disk without inflating them, so neither time nor memory goes into large files. */
export function* streamPack(objects: ObjectStore, oids: Oid[], onSent: (count: number) => void): Iterable<Buffer> {
  const hash = createHash('sha1');
  let batch = [encodePackHeader(oids.length)];
  let size = 0;
  const drain = () => {
    const bytes = batch.length === 1 ? (batch[0] as Buffer) : Buffer.concat(batch);
    hash.update(bytes);
    batch = [];
    size = 0;
    return bytes;
  };
  for (const [position, oid] of oids.entries()) {
    for (const piece of entryOf(objects, oid)) {
      batch.push(piece);
      size += piece.length;
      if (size < BATCH_BYTES) continue;
      yield drain();
      onSent(position);
    }
  }
  yield Buffer.concat([drain(), hash.digest()]);
  onSent(oids.length);
}

function entryOf(objects: ObjectStore, oid: Oid): Iterable<Buffer> {
  const encode = ({ type, bytes }: GitObject) => [encodeEntryHeader(type, bytes.length), compress(bytes)];
  return objects.find(
    oid,
    (pack, offset) => pack.portableEntry(offset) ?? encode(pack.read(offset)),
    () => encode(objects.object(oid)),
  );
}
