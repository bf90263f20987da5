import type { Database } from './database.ts';
import type { IndexState } from './index-rows.ts';
import type { Site } from './sites.ts';
import type { Version } from './version.ts';

export interface RestoreEntry {
  reference: string;
  /** The live version that the apply replaced, and the one that it wrote. */
  before?: Version | undefined;
  after?: Version | undefined;
  /** The item's base before the apply. */
  state?: IndexState | undefined;
  /** The apply did not write it, but removed something that it used. */
  bystander?: true | undefined;
  /** If it used something that was removed: its fingerprint after that, or empty if it was gone. */
  leftAs?: string | undefined;
}

export interface RestorePoint {
  id: number;
  /** Holds the `before` versions, and keeps them from Git's garbage collection. */
  commit: string;
  createdAt: string;
  finished: boolean;
  entries: RestoreEntry[];
}

const ofSite = (db: Database, { name, repo }: Site) =>
  db.selectFrom('restore_points').where('site', '=', name).where('repo', '=', repo).orderBy('id', 'desc');

/** Newest first. */
export async function listRestorePoints(db: Database, site: Site, limit = 100): Promise<RestorePoint[]> {
  const rows = await ofSite(db, site).selectAll().limit(limit).execute();
  return rows.map(({ id, commit_id: commit, created_at: createdAt, finished_at, entries }) => ({
    ...{ id, commit, createdAt },
    finished: finished_at !== null,
    entries: JSON.parse(entries),
  }));
}

export const latestRestorePoint = async (db: Database, site: Site): Promise<RestorePoint | undefined> =>
  (await listRestorePoints(db, site, 1))[0];

/** Those after the newest `kept`. */
export function olderRestorePoints(
  db: Database,
  site: Site,
  kept: number,
): Promise<{ id: number; commit_id: string }[]> {
  return ofSite(db, site).select(['id', 'commit_id']).limit(1000).offset(kept).execute();
}

export async function insertRestorePoint(
  db: Database,
  site: Site,
  commit: string,
  entries: RestoreEntry[],
): Promise<RestorePoint> {
  const createdAt = new Date().toISOString();
  const { id } = await db
    .insertInto('restore_points')
    .values({
      site: site.name,
      repo: site.repo,
      commit_id: commit,
      entries: JSON.stringify(entries),
      created_at: createdAt,
    })
    .returning('id')
    .executeTakeFirstOrThrow();
  return { id, commit, createdAt, finished: false, entries };
}

export async function finishRestorePoint(
  db: Database,
  id: number,
  entries: RestoreEntry[],
  finished: boolean,
): Promise<void> {
  await db
    .updateTable('restore_points')
    .set({ entries: JSON.stringify(entries), finished_at: finished ? new Date().toISOString() : null })
    .where('id', '=', id)
    .execute();
}

export async function deleteRestorePoint(db: Database, id: number): Promise<void> {
  await db.deleteFrom('restore_points').where('id', '=', id).execute();
}
