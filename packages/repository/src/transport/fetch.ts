import { lfsFilesIn } from '../lfs/pointer-walk.ts';
import { isDecodingError, type Oid } from '../objects/object.ts';
import { PackIndexer } from '../packs/pack-indexer.ts';
import { PackWriter } from '../packs/pack-writer.ts';
import { repackIfNeeded } from '../packs/repack.ts';
import type { Repository } from '../repository.ts';
import { Connection } from './connection.ts';
import { discover } from './discovery.ts';
import { downloadLfs } from './lfs-transfer.ts';
import { Negotiation } from './negotiation.ts';
import { readSideBand } from './pkt-line.ts';
import { BRANCHES, type Remote, TRACKING, type TransportOptions } from './remote.ts';
import { notGit, remoteFailed } from './remote-errors.ts';
import { updateTrackingRefs } from './tracking-refs.ts';

export interface FetchResult {
  /** Keyed by short name. */
  branches: Map<string, Oid>;
  /** How many came over the wire. */
  objects: number;
  /** The paths of the files that the branches' heads keep in Git LFS, and the remote did not deliver. */
  missingMedia: string[];
}

/** Makes refs/remotes/origin/* mirror the remote's branches. No ref moves before its objects are safely on disk. */
export async function fetchRemote(
  repo: Repository,
  remote: Remote,
  options: TransportOptions = {},
): Promise<FetchResult> {
  const connection = new Connection(remote, options);
  const advertised = await discover(connection, 'git-upload-pack');
  const negotiation = new Negotiation(repo, connection, advertised);
  let objects = 0;
  if (negotiation.wants.length > 0) {
    if (advertised.capabilities('side-band-64k').length === 0) throw notGit(connection.url, 'it lacks side-band-64k');
    await negotiation.narrow([
      ...(await repo.listRefs(TRACKING)).values(),
      ...(await repo.listRefs(BRANCHES)).values(),
    ]);
    objects = await download(repo, connection, negotiation);
  }
  const missingMedia = await downloadMedia(repo, connection, [...advertised.branches.values()]);
  await updateTrackingRefs(repo, advertised.branches);
  await repackIfNeeded(repo.dir);
  return { branches: advertised.branches, objects, missingMedia };
}

/**
 * Takes the LFS files of all new commits, so that a revert or a restore needs no remote, and tries again for those that
 * the heads still lack.
 */
async function downloadMedia(repo: Repository, connection: Connection, heads: Oid[]): Promise<string[]> {
  const { lfs } = connection.options;
  if (!lfs) return [];
  const known = repo.graph.reachable((await repo.listRefs(TRACKING)).values());
  const files = lfsFilesIn(repo, lfs.folders, [...heads, ...repo.graph.reachable(heads, known)]);
  const wanted = files.filter((file) => file.size <= lfs.maxBytes && !repo.lfs.has(file));
  const missing = new Set((await downloadLfs(repo, connection, wanted)).map(({ oid }) => oid));
  if (missing.size === 0) return [];
  return lfsFilesIn(repo, lfs.folders, heads).flatMap(({ oid, path }) => (missing.has(oid) ? path : []));
}

async function download(repo: Repository, connection: Connection, negotiation: Negotiation): Promise<number> {
  const pack = new PackWriter(repo.dir);
  try {
    await readSideBand(connection, await connection.call('git-upload-pack', negotiation.finalRequest()), (data) => {
      pack.append(data);
      connection.report('receiving', pack.length);
    });
    const indexer = new PackIndexer(pack, repo.objects, (done, total) => connection.report('indexing', done, total));
    const { entries, received } = await indexer.index(negotiation.wants).catch((error) => {
      throw isDecodingError(error) ? remoteFailed(connection.url, `it sent a bad pack (${error.message}).`) : error;
    });
    if (entries.length > 0) repo.objects.packs.add(await pack.install(entries));
    return received;
  } finally {
    pack.discard();
  }
}
