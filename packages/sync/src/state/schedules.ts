import { sql } from 'kysely';
import { z } from 'zod';
import { NEVER } from './cadence.ts';
import { type Database, parseJsonColumn } from './database.ts';

export const scheduleKind = z.enum([
  'check',
  'commit',
  'apply',
  'status',
  'admin-bar',
  'retention',
  'release',
  'collect',
]);
export type ScheduleKind = z.infer<typeof scheduleKind>;

export const schedule = z.object({
  kind: scheduleKind,
  target: z.string().describe('The repository of a check or a release, nothing for retention, and else the site.'),
  every: z.string(),
  running: z.boolean(),
  nextAt: z.string().nullable(),
  lastAt: z.string().nullable(),
  error: z.string().nullable().describe('Of the last run.'),
});

export interface ScheduleKey {
  kind: ScheduleKind;
  target: string;
}

const update = (db: Database, { kind, target }: ScheduleKey) =>
  db.updateTable('schedules').where('kind', '=', kind).where('target', '=', target);

export async function listSchedules(db: Database): Promise<z.infer<typeof schedule>[]> {
  const time = (at: number | null) => (at === null || at === NEVER ? null : new Date(at).toISOString());
  const rows = await db.selectFrom('schedules').selectAll().orderBy('kind').orderBy('target').execute();
  return rows.map(({ kind, target, every, owner, next_at, last_at, error }) => ({
    kind,
    target,
    every,
    running: owner !== null,
    nextAt: time(next_at),
    lastAt: time(last_at),
    error,
  }));
}

/** One whose cadence is unchanged keeps its time. */
export async function saveSchedule(db: Database, key: ScheduleKey, every: string, nextAt: number): Promise<void> {
  await db
    .insertInto('schedules')
    .values({ kind: key.kind, target: key.target, every, next_at: nextAt, not_before: 0 })
    .onConflict((conflict) =>
      conflict
        .columns(['kind', 'target'])
        .doUpdateSet({ every, next_at: nextAt })
        .where('schedules.every', '!=', every),
    )
    .execute();
}

export async function deleteSchedule(db: Database, { kind, target }: ScheduleKey): Promise<void> {
  await db.deleteFrom('schedules').where('kind', '=', kind).where('target', '=', target).execute();
}

/** One that is running runs once more afterwards. */
export async function makeDue(db: Database, key: ScheduleKey, at = Date.now()): Promise<void> {
  await update(db, key).set({ next_at: at }).execute();
}

/** Those that are due, and those that are claimed, since their worker may have died. */
export function pendingSchedules(
  db: Database,
  kinds: ScheduleKind[],
): Promise<(ScheduleKey & { owner: string | null })[]> {
  const now = Date.now();
  return db
    .selectFrom('schedules')
    .select(['kind', 'target', 'owner'])
    .where('kind', 'in', kinds)
    .where((is) => is('owner', 'is not', null).or(is('next_at', '<=', now).and('not_before', '<=', now)))
    .orderBy('next_at')
    .execute();
}

/** Of several workers that saw the same row, one gets it. */
export async function claimSchedule(
  db: Database,
  seen: ScheduleKey & { owner: string | null },
  owner: string,
): Promise<{ every: string; memory: unknown } | undefined> {
  const claim = update(db, seen).set({ owner, next_at: null }).returning(['every', 'memory']);
  const free =
    seen.owner === null
      ? claim.where('owner', 'is', null).where('next_at', '<=', Date.now()).where('not_before', '<=', Date.now())
      : claim.where('owner', '=', seen.owner);
  const row = await free.executeTakeFirst();
  return row && { every: row.every, memory: parseJsonColumn(row.memory) };
}

export async function releaseSchedule(
  db: Database,
  key: ScheduleKey,
  owner: string,
  end: { nextAt: number; notBefore: number; error: string | null; memory: unknown },
): Promise<void> {
  await update(db, key)
    .where('owner', '=', owner)
    .set({
      owner: null,
      next_at: sql`coalesce(next_at, ${end.nextAt})`,
      not_before: Math.ceil(end.notBefore),
      last_at: Date.now(),
      error: end.error,
      memory: JSON.stringify(end.memory),
    })
    .execute();
}
