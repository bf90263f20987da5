import { GalleyError, guidance } from '@galley/errors';
import { z } from 'zod';
import { type Database, parseJsonColumn } from './database.ts';
import type { Installation } from './installation.ts';
import { errorReport } from './operations.ts';
import { proof } from './proof.ts';
import { type Reach, reposIn } from './reach.ts';
import type { Version } from './version.ts';

export const releaseState = z.enum([
  'requested',
  'scheduled',
  'waiting',
  'deployed',
  'failed',
  'rolled_back',
  'cancelled',
]);
export type ReleaseState = z.infer<typeof releaseState>;

/** The states of a release that may still ship. */
export const PENDING: ReleaseState[] = ['requested', 'scheduled', 'waiting'];

export const releaseItem = z
  .object({
    path: z.string(),
    domain: z.string(),
    key: z.string(),
    change: z.enum(['added', 'modified', 'removed']),
    title: z.string(),
  })
  .meta({ id: 'ReleaseItem' });
export type ReleaseItem = z.infer<typeof releaseItem>;

export const release = z
  .object({
    id: z.int(),
    repo: z.string(),
    from: z.string(),
    to: z.string(),
    message: z.string(),
    at: z.string().describe('When it shipped or ended; until then, when it is due or was asked for.'),
    state: releaseState,
    author: z.string(),
    approvedBy: z.string().nullable(),
    createdAt: z.string(),
    only: z.array(z.string()).nullable(),
    options: z.object({ proof: z.boolean(), undoOnFailure: z.boolean(), force: z.boolean() }),
    items: z.array(releaseItem),
    restorePoint: z.string().nullable().describe('The commit that holds the versions that it replaced.'),
    proof: proof.nullable(),
    error: errorReport.nullable().describe('Why it waits, failed, or was cancelled.'),
    requestId: z.string().nullable().describe('Set if somebody sent it from WordPress.'),
  })
  .meta({ id: 'Release' });
export type Release = z.infer<typeof release>;

/** One item of a release that has not shipped, as the source had it. No version is a removal. */
export interface HeldItem {
  version?: Version | undefined;
  /** What the source's edit started from, and what its index says of that. Only where the sites share a branch. */
  base?: Version | undefined;
  exported?: Version | undefined;
}

/** What a release keeps until it ships. */
export interface HeldContent {
  /** The target's branch, and its head when the items were chosen. */
  branch: string;
  head: string | undefined;
  /** Whether the source follows that branch too. */
  isShared: boolean;
  /** By reference, what is not on that branch yet. */
  items: Record<string, HeldItem>;
  /** The references that the apply is to write. */
  writes: string[];
  commitMessage: string;
  author: { name: string; email: string };
  /** How the branch stood when the release last stopped. It is tried again once that has changed. */
  stoppedAt?: string | undefined;
}

export type HeldRelease = Release & { held: HeldContent };

const COLUMNS = ['id', 'repo', 'from_site', 'to_site', 'state', 'request_id', 'record'] as const;
const select = (db: Database) => db.selectFrom('releases').select(COLUMNS);
type Row = Awaited<ReturnType<ReturnType<typeof select>['executeTakeFirstOrThrow']>>;

function toRelease({ id, repo, from_site: from, to_site: to, state, request_id: requestId, record }: Row): Release {
  return { id, repo, from, to, state, requestId, ...JSON.parse(record) };
}

/** Stores a release, as a new one if it has no ID. One that has ended lets go of its content. */
export async function saveRelease(
  db: Database,
  { id, held, ...fields }: Omit<Release, 'id'> & { id?: number | undefined; held?: HeldContent | undefined },
): Promise<Release> {
  const { repo, from, to, state, requestId, ...record } = fields;
  const row = {
    ...{ repo, from_site: from, to_site: to, state, request_id: requestId },
    record: JSON.stringify(record),
    held: held && PENDING.includes(state) ? JSON.stringify(held) : null,
  };
  if (id !== undefined) await db.updateTable('releases').set(row).where('id', '=', id).execute();
  const saved = id ?? (await db.insertInto('releases').values(row).returning('id').executeTakeFirstOrThrow()).id;
  return { id: saved, ...fields };
}

export const unknownRelease = (id: number): GalleyError =>
  new GalleyError({
    code: 'unknown_release',
    kind: 'missing',
    message: `There is no release ${id}.`,
    hint: guidance({ advice: 'Releases lists them.', hint: '`galley releases` lists them.' }),
  });

export async function getRelease(db: Database, id: number): Promise<Release> {
  const row = await select(db).where('id', '=', id).executeTakeFirst();
  if (!row) throw unknownRelease(id);
  return toRelease(row);
}

export async function releaseForRequest(db: Database, requestId: string): Promise<Release | undefined> {
  const row = await select(db).where('request_id', '=', requestId).executeTakeFirst();
  return row && toRelease(row);
}

export interface ReleaseFilter {
  /** As the source or the target. */
  site?: string | undefined;
  repo?: string | undefined;
  states?: ReleaseState[] | undefined;
  before?: number | undefined;
  limit?: number | undefined;
  /** Only those with both sites in it. */
  reach?: Reach | undefined;
}

/** Newest first. */
export async function listReleases(
  { db }: Pick<Installation, 'db'>,
  { site, repo, states, before, limit, reach }: ReleaseFilter = {},
): Promise<Release[]> {
  let query = select(db).orderBy('id', 'desc');
  if (site !== undefined) query = query.where((is) => is('from_site', '=', site).or('to_site', '=', site));
  if (repo !== undefined) query = query.where('repo', '=', repo);
  if (reach) {
    const repos = reposIn(reach);
    if (repos.length === 0 || reach.sites?.length === 0) return [];
    query = query.where('repo', 'in', repos);
    if (reach.sites) query = query.where('from_site', 'in', reach.sites).where('to_site', 'in', reach.sites);
  }
  if (states) query = query.where('state', 'in', states);
  if (before !== undefined) query = query.where('id', '<', before);
  return (await (limit === undefined ? query : query.limit(limit)).execute()).map(toRelease);
}

/** Those that hold content, the earliest first. */
export async function heldReleases(db: Database, repo: string): Promise<HeldRelease[]> {
  const query = select(db).select('held').where('state', 'in', PENDING).where('repo', '=', repo);
  const rows = await query.where('held', 'is not', null).orderBy('id').execute();
  return rows
    .map(({ held, ...row }) => ({ ...toRelease(row), held: JSON.parse(held as string) as HeldContent }))
    .sort((a, b) => a.at.localeCompare(b.at));
}

export async function markRolledBack(db: Database, site: string, restorePoints: string[]): Promise<void> {
  for (const one of await listReleases({ db }, { site, states: ['deployed', 'failed'], limit: 1000 })) {
    if (one.to === site && one.restorePoint && restorePoints.includes(one.restorePoint))
      await saveRelease(db, { ...one, state: 'rolled_back' });
  }
}

/** For a site that is removed. Nothing could ship or cancel them afterwards. */
export async function cancelReleasesOf(db: Database, site: string): Promise<void> {
  const error = { code: 'cancelled', kind: 'failed', message: `${site} was removed.`, hint: '' } as const;
  for (const one of await listReleases({ db }, { site, states: PENDING }))
    await saveRelease(db, { ...one, state: 'cancelled', error });
}

export async function saveUndelivered(db: Database, id: number, notification: object | null): Promise<void> {
  const undelivered = notification && JSON.stringify(notification);
  await db.updateTable('releases').set({ undelivered }).where('id', '=', id).execute();
}

export async function undeliveredOf<Notification>(db: Database, repo: string) {
  const query = select(db).select('undelivered').where('repo', '=', repo).where('undelivered', 'is not', null);
  return (await query.execute()).map(({ undelivered, ...row }) => ({
    release: toRelease(row),
    notification: parseJsonColumn<Notification>(undelivered) as Notification,
  }));
}

/** The repositories with a release to ship, or a notification to deliver. */
export async function reposWithReleaseWork(db: Database): Promise<string[]> {
  const query = db.selectFrom('releases').select('repo').distinct();
  const rows = await query.where((is) => is('held', 'is not', null).or('undelivered', 'is not', null)).execute();
  return rows.map(({ repo }) => repo);
}
