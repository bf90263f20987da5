import { type Database, parseJsonColumn } from './database.ts';

export interface Counts {
  uncommitted: number;
  unapplied: number;
  both: number;
}

interface Taken extends Counts {
  checkedAt: string;
  /** The site's revision when the status began, so that an operation that overlaps it leaves it stale. */
  revision: number;
}

export async function cachedStatus(db: Database, site: string) {
  const row = await db
    .selectFrom('sites')
    .select(['revision', 'status', 'status_error'])
    .where('name', '=', site)
    .executeTakeFirstOrThrow();
  const taken = parseJsonColumn<Taken>(row.status);
  return {
    checkedAt: taken?.checkedAt ?? null,
    stale: taken?.revision !== row.revision,
    uncommitted: taken?.uncommitted ?? 0,
    unapplied: taken?.unapplied ?? 0,
    both: taken?.both ?? 0,
    error: row.status_error,
    revision: row.revision,
  };
}

/** A failure keeps the counts that were there. */
export async function saveStatus(
  db: Database,
  site: string,
  found: { counts: Counts; revision: number } | { error: string },
): Promise<void> {
  const row =
    'error' in found
      ? { status_error: found.error }
      : {
          status: JSON.stringify({ ...found.counts, revision: found.revision, checkedAt: new Date().toISOString() }),
          status_error: null,
        };
  await db.updateTable('sites').set(row).where('name', '=', site).execute();
}

export async function markStale(db: Database, repo: string): Promise<void> {
  await db
    .updateTable('sites')
    .set((column) => ({ revision: column('revision', '+', 1) }))
    .where('repo', '=', repo)
    .execute();
}
