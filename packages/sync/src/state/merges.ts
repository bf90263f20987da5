import type { Person } from '@galley/repository';
import { z } from 'zod';
import { type Database, parseJsonColumn } from './database.ts';

/** Enough to run a merge again. Nothing else of it is stored, so it has nothing to undo. */
export type MergeRequest =
  | {
      kind: 'commit';
      site: string;
      message: string | undefined;
      only: string[] | undefined;
      author?: Person | undefined;
    }
  // A pick brings in what one commit changed, as `git cherry-pick` does.
  | { kind: 'merge' | 'revert' | 'pick'; commit: string; message: string; author?: Person | undefined }
  | ReplayRequest;

/** Moves the branch from its head `from` onto `commit`, leaving behind `dropped` and their history. */
export interface ReplayRequest {
  kind: 'replay';
  commit: string;
  from: string;
  dropped: string[];
  message: string;
}

const editor = z.object({
  name: z.string(),
  time: z.string().optional(),
  site: z.string().optional(),
  commit: z.string().optional(),
});
export type Editor = z.infer<typeof editor>;

export const resolution = z.discriminatedUnion('take', [
  z.object({ take: z.enum(['ours', 'theirs', 'both']) }),
  z.object({ take: z.literal('value'), value: z.unknown() }),
]);

export const conflict = z
  .object({
    id: z.int(),
    path: z.string(),
    place: z.string().describe('Where in the file. Empty for all of it.'),
    label: z.string(),
    kind: z.string(),
    base: z.unknown().optional(),
    ours: z.unknown().optional(),
    theirs: z.unknown().optional(),
    suggestion: z.unknown().optional(),
    canKeepBoth: z.boolean(),
    canEdit: z.boolean(),
    changedBy: z.object({ ours: editor.optional(), theirs: editor.optional() }),
    resolution: resolution.nullable(),
  })
  .meta({ id: 'Conflict' });
export type StoredConflict = z.infer<typeof conflict>;

export interface ConflictRow {
  signature: string;
  conflict: StoredConflict;
  versions: Triple | undefined;
}

export interface PendingMerge {
  id: number;
  request: MergeRequest;
}

type Where = { repo: string; name: string };

export async function pendingMerge(db: Database, { repo, name }: Where): Promise<PendingMerge | undefined> {
  const row = await db
    .selectFrom('merges')
    .selectAll()
    .where('repo', '=', repo)
    .where('branch', '=', name)
    .executeTakeFirst();
  return row && { id: row.id, request: JSON.parse(row.request) };
}

export async function conflictsOf(db: Database, merge: PendingMerge | undefined): Promise<ConflictRow[]> {
  if (!merge) return [];
  const rows = await db.selectFrom('conflicts').selectAll().where('merge_id', '=', merge.id).orderBy('id').execute();
  return rows.map((row) => ({
    signature: row.signature,
    conflict: { id: row.id, ...JSON.parse(row.conflict), resolution: parseJsonColumn(row.resolution) ?? null },
    versions: parseJsonColumn<Triple | null>(row.versions) ?? undefined,
  }));
}

/** A conflict that was stored before keeps its ID and its resolution. */
export async function savePendingMerge(
  db: Database,
  { repo, name: branch }: Where,
  request: MergeRequest,
  found: { signature: string; conflict: Omit<StoredConflict, 'id' | 'resolution'>; versions: Triple | undefined }[],
): Promise<void> {
  await db.transaction().execute(async (tx) => {
    const { id } = await tx
      .insertInto('merges')
      .values({ repo, branch, request: JSON.stringify(request) })
      .onConflict((clash) => clash.columns(['repo', 'branch']).doUpdateSet({ request: JSON.stringify(request) }))
      .returning('id')
      .executeTakeFirstOrThrow();
    const stored = await tx.selectFrom('conflicts').select(['id', 'signature']).where('merge_id', '=', id).execute();
    const stale = new Map(stored.map((row) => [row.signature, row.id]));
    for (const { signature, conflict, versions } of found) {
      const row = { conflict: JSON.stringify(conflict), versions: JSON.stringify(versions ?? null) };
      const known = stale.get(signature);
      stale.delete(signature);
      if (known === undefined)
        await tx
          .insertInto('conflicts')
          .values({ merge_id: id, signature, ...row })
          .execute();
      else await tx.updateTable('conflicts').set(row).where('id', '=', known).execute();
    }
    for (const gone of stale.values()) await tx.deleteFrom('conflicts').where('id', '=', gone).execute();
  });
}

export async function saveResolutions(db: Database, conflicts: StoredConflict[]): Promise<void> {
  await db.transaction().execute(async (tx) => {
    for (const { id, resolution } of conflicts) {
      await tx
        .updateTable('conflicts')
        .set({ resolution: resolution && JSON.stringify(resolution) })
        .where('id', '=', id)
        .execute();
    }
  });
}

export async function deletePendingMerge(db: Database, { repo, name }: Where): Promise<void> {
  await db.deleteFrom('merges').where('repo', '=', repo).where('branch', '=', name).execute();
}

/** Three versions of an item, or three blobs of another file. */
export interface Triple {
  base: string | undefined;
  ours: string | undefined;
  theirs: string | undefined;
}
