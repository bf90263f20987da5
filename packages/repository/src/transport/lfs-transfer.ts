import { GalleyError, thenRetry } from '@galley/errors';
import { errorCode } from '../disk/files.ts';
import { withSpooled } from '../disk/spool.ts';
import { digestsOf } from '../lfs/lfs-store.ts';
import type { LfsFile } from '../lfs/pointer-walk.ts';
import type { Repository } from '../repository.ts';
import type { Connection } from './connection.ts';
import { type BatchEntry, type Direction, LfsApi } from './lfs-api.ts';

/** As many as git-lfs asks about at once. */
const BATCH = 100;
const ATTEMPTS = 3;
const FINAL = ['cancelled', 'lfs_quota', 'media_damaged', 'push_rejected', 'remote_rate_limited'];
const NOT_ON_SERVER = [404, 410, 422];

/**
 * Returns the files that the remote does not have, or not intact. Those must not fail the fetch: a pointer stays in the
 * history, so no later commit could put that right.
 */
export async function downloadLfs(repo: Repository, connection: Connection, files: LfsFile[]): Promise<LfsFile[]> {
  const api = new LfsApi(connection);
  await oneByOne(connection, api, 'download', files, async (file, offer) => {
    if (offer.error && NOT_ON_SERVER.includes(offer.error.code)) return;
    if (offer.error) throw refused(connection, file, offer.error);
    const chunks = await api.download(offer);
    if (!chunks) return;
    await withSpooled(repo.dir, untilPast(file.size, chunks), async (spooled) => {
      const digests = await digestsOf(spooled);
      if (digests.pointer.oid === file.oid) await repo.lfs.install(spooled, digests);
    });
  }).catch((error) => {
    if (errorCode(error) !== 'lfs_unavailable') throw error;
  });
  return files.filter((file) => !repo.lfs.has(file));
}

/** Returns the files that neither side has. */
export async function uploadLfs(
  repo: Repository,
  connection: Connection,
  ref: string,
  files: LfsFile[],
): Promise<LfsFile[]> {
  const api = new LfsApi(connection, ref);
  const missing: LfsFile[] = [];
  await oneByOne(connection, api, 'upload', files, async (file, offer) => {
    if (offer.error) throw refused(connection, file, offer.error);
    if (!offer.actions?.upload) return;
    if (repo.lfs.has(file)) await api.upload(offer, file, () => repo.lfs.read(file));
    else missing.push(file);
  });
  return missing;
}

/** A transfer that fails starts again from a new offer, since the addresses in one expire within minutes. */
async function oneByOne(
  connection: Connection,
  api: LfsApi,
  direction: Direction,
  files: LfsFile[],
  transfer: (file: LfsFile, offer: BatchEntry) => Promise<void>,
): Promise<void> {
  let offers = new Map<string, BatchEntry>();
  for (const [done, file] of files.entries()) {
    connection.report(`${direction}ing media`, done, files.length);
    for (let attempt = 1; ; attempt++) {
      if (attempt > 1 || !offers.has(file.oid)) offers = await api.batch(direction, files.slice(done, done + BATCH));
      try {
        await transfer(file, offers.get(file.oid) as BatchEntry);
        break;
      } catch (error) {
        if (attempt === ATTEMPTS || !(error instanceof GalleyError) || FINAL.includes(error.code)) throw error;
      }
    }
  }
}

async function* untilPast(size: number, chunks: AsyncIterable<Buffer>): AsyncIterable<Buffer> {
  let received = 0;
  for await (const chunk of chunks) {
    yield chunk;
    received += chunk.length;
    if (received > size) return;
  }
}

function refused(connection: Connection, { path }: LfsFile, { code, message }: NonNullable<BatchEntry['error']>) {
  return new GalleyError({
    code: 'lfs_refused',
    kind: 'upstream',
    message: `Git LFS at ${connection.url} refused ${connection.quote(`${path} (${code}: ${message})`)}.`,
    hint: thenRetry("Check the host's limits on Git LFS"),
  });
}
