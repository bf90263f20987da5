import { type ErrorReport, GalleyError, guidance } from '@galley/errors';
import { z } from 'zod';
import { adviceFields } from '../messages/next-step.ts';
import { type Database, parseJsonColumn } from './database.ts';
import type { Reach } from './reach.ts';

export const operationState = z.enum(['queued', 'running', 'succeeded', 'conflicted', 'failed', 'cancelled']);
export type OperationState = z.infer<typeof operationState>;

export const errorReport = z
  .object({
    code: z.string(),
    kind: z.enum(['usage', 'missing', 'decision', 'upstream', 'failed']),
    message: z.string(),
    hint: z.string(),
    ...adviceFields('hint'),
    details: z.record(z.string(), z.unknown()).optional(),
  })
  .meta({ id: 'Error' });

export const operation = z.object({
  id: z.int(),
  type: z.string(),
  repo: z.string().describe("Empty for a change to the service's settings or tokens."),
  site: z.string().nullable(),
  actor: z.string(),
  input: z.record(z.string(), z.unknown()),
  state: operationState,
  progress: z.object({ phase: z.string(), done: z.number(), total: z.number().optional() }).nullable(),
  result: z.unknown(),
  error: errorReport.nullable(),
  createdAt: z.string(),
  startedAt: z.string().nullable(),
  finishedAt: z.string().nullable(),
});
export type Operation = z.infer<typeof operation>;

export const isFinished = ({ state }: Pick<Operation, 'state'>): boolean => state !== 'queued' && state !== 'running';

/** The owner of an operation that waits for a worker. */
export const NOBODY = '';

const now = (): string => new Date().toISOString();
const SUMMARY = [
  'id',
  'type',
  'repo',
  'site',
  'actor',
  'input',
  'state',
  'progress',
  'error',
  'created_at',
  'started_at',
  'finished_at',
] as const;
const selectSummary = (db: Database) => db.selectFrom('operations').select(SUMMARY);
type Row = Awaited<ReturnType<ReturnType<typeof selectSummary>['executeTakeFirstOrThrow']>> & {
  result?: string | null;
};

function toOperation({ created_at, started_at, finished_at, ...row }: Row): Operation {
  return {
    ...row,
    input: JSON.parse(row.input),
    state: row.state as OperationState,
    progress: parseJsonColumn<Progress>(row.progress) ?? null,
    result: parseJsonColumn(row.result ?? null) ?? null,
    error: parseJsonColumn<ErrorReport>(row.error) ?? null,
    createdAt: created_at,
    startedAt: started_at,
    finishedAt: finished_at,
  };
}

type Request = Pick<Operation, 'type' | 'repo' | 'site' | 'actor' | 'input'> & { email: string };

export async function insertOperation(
  db: Database,
  { input, durable, reach, ...row }: Request & { owner: string; durable: boolean; reach?: Reach | undefined },
): Promise<number> {
  const values = {
    ...row,
    input: JSON.stringify(input),
    durable: Number(durable),
    reach: reach ? JSON.stringify(reach) : null,
    state: 'queued',
    created_at: now(),
    attended_at: Date.now(),
  };
  return (await db.insertInto('operations').values(values).returning('id').executeTakeFirstOrThrow()).id;
}

/** Records something that is done already. */
export async function insertChange(db: Database, { input, ...row }: Request): Promise<void> {
  const times = { created_at: now(), started_at: now(), finished_at: now(), attended_at: Date.now() };
  await db
    .insertInto('operations')
    .values({ ...row, ...times, input: JSON.stringify(input), state: 'succeeded', owner: NOBODY, durable: 0 })
    .execute();
}

export async function getOperation(db: Database, id: number): Promise<Operation> {
  const row = await selectSummary(db).select('result').where('id', '=', id).executeTakeFirst();
  if (row) return toOperation(row);
  throw unknownOperation(id);
}

export function unknownOperation(id: number): GalleyError {
  const hint = guidance({
    advice: 'Activity lists what is on record.',
    hint: '`galley operations` lists them.',
  });
  return new GalleyError({ code: 'unknown_operation', kind: 'missing', message: `There is no operation ${id}.`, hint });
}

export interface OperationFilter {
  site?: string | undefined;
  repo?: string | undefined;
  type?: string | undefined;
  actor?: string | undefined;
  state?: OperationState | undefined;
  since?: string | undefined;
  until?: string | undefined;
  before?: number | undefined;
  limit: number;
}

/** Newest first, and without their results, which can be large. */
export async function listOperations(
  db: Database,
  { limit, before, since, until, repos, ...filter }: OperationFilter & { repos?: string[] },
): Promise<Operation[]> {
  let query = selectSummary(db).orderBy('id', 'desc').limit(limit);
  for (const column of ['site', 'repo', 'type', 'actor', 'state'] as const) {
    const value = filter[column];
    if (value !== undefined) query = query.where(column, '=', value);
  }
  if (repos) query = query.where('repo', 'in', repos);
  if (since) query = query.where('created_at', '>=', new Date(since).toISOString());
  if (until) query = query.where('created_at', '<', new Date(until).toISOString());
  const rows = await (before === undefined ? query : query.where('id', '<', before)).execute();
  return rows.map(toOperation).map((one) => ({ ...one, error: one.error && { ...one.error, details: undefined } }));
}

/** Oldest first. With an ID, only that one. */
export async function unfinishedOperations(db: Database, id?: number) {
  const all = db.selectFrom('operations').selectAll().where('state', 'in', ['queued', 'running']).orderBy('id');
  const rows = await (id === undefined ? all : all.where('id', '=', id)).execute();
  return rows.map(({ id, type, repo, state, owner, attempts, ...row }) => ({
    id,
    type,
    repo,
    state,
    owner,
    attempts,
    actor: { name: row.actor, email: row.email },
    input: JSON.parse(row.input) as Record<string, unknown>,
    durable: row.durable === 1,
    reach: parseJsonColumn<Reach>(row.reach),
    cancelRequested: row.cancel_requested_at !== null,
    attendedAt: row.attended_at,
  }));
}
export type UnfinishedOperation = Awaited<ReturnType<typeof unfinishedOperations>>[number];

export type SeenOperation = Pick<UnfinishedOperation, 'id' | 'owner' | 'attempts'>;

/** Queues an operation for `owner`, unless it has been taken, run or ended since it was seen. */
export async function handOver(db: Database, seen: SeenOperation, owner: string): Promise<boolean> {
  const { numUpdatedRows } = await db
    .updateTable('operations')
    .set({ state: 'queued', owner })
    .where('id', '=', seen.id)
    .where('owner', '=', seen.owner)
    .where('attempts', '=', seen.attempts)
    .where('finished_at', 'is', null)
    .executeTakeFirst();
  return numUpdatedRows > 0;
}

export async function markAttended(db: Database): Promise<void> {
  await db
    .updateTable('operations')
    .set({ attended_at: Date.now() })
    .where('state', 'in', ['queued', 'running'])
    .execute();
}

export async function markRunning(db: Database, id: number): Promise<void> {
  await db
    .updateTable('operations')
    .set((column) => ({ state: 'running', started_at: now(), attempts: column('attempts', '+', 1) }))
    .where('id', '=', id)
    .execute();
}

export async function saveProgress(db: Database, id: number, progress: Progress): Promise<void> {
  await db
    .updateTable('operations')
    .set({ progress: JSON.stringify(progress) })
    .where('id', '=', id)
    .execute();
}

export async function isCancelRequested(db: Database, id: number): Promise<boolean> {
  const row = await db.selectFrom('operations').select('cancel_requested_at').where('id', '=', id).executeTakeFirst();
  return Boolean(row?.cancel_requested_at);
}

export async function deleteOperationsBefore(db: Database, time: Date): Promise<void> {
  await db.deleteFrom('operations').where('finished_at', '<', time.toISOString()).execute();
}

export async function requestCancel(db: Database, id: number): Promise<void> {
  await db
    .updateTable('operations')
    .set({ cancel_requested_at: now() })
    .where('id', '=', id)
    .where('finished_at', 'is', null)
    .execute();
}

export type Outcome = { result: unknown } | { error: GalleyError };

/** Does nothing if the operation has passed to another owner. */
export async function finishOperation(db: Database, id: number, outcome: Outcome, owner: string): Promise<void> {
  const error = 'error' in outcome ? outcome.error : undefined;
  const state: OperationState = !error
    ? 'succeeded'
    : error.code === 'cancelled'
      ? 'cancelled'
      : error.kind === 'decision'
        ? 'conflicted'
        : 'failed';
  await db
    .updateTable('operations')
    .set({
      state,
      finished_at: now(),
      result: 'result' in outcome ? JSON.stringify(outcome.result) : null,
      error: error ? JSON.stringify(error) : null,
    })
    .where('owner', '=', owner)
    .where('id', '=', id)
    .where('finished_at', 'is', null)
    .execute();
}

export interface Progress {
  phase: string;
  done: number;
  total?: number | undefined;
}
