import { GalleyError } from '@galley/errors';
import { type Generated, type Kysely, Migrator } from 'kysely';
import { migrationsFor } from '../../../../migrations/index.ts';
import type { Role } from './role.ts';
import type { ScheduleKind } from './schedules.ts';

/** Columns that hold JSON are strings here; the module that owns a table parses them. */
export interface Tables {
  /** On PostgreSQL, the one data folder that the database belongs with. */
  data_folder: { only_row: 1; id: string };
  repos: {
    name: string;
    remote: string | null;
    remote_token: string | null;
    remote_heads: string | null;
    webhook_secret: string | null;
  };
  sites: {
    name: string;
    repo: string;
    settings: string;
    password: string;
    revision: Generated<number>;
    status: string | null;
    status_error: string | null;
  };
  operations: {
    id: Generated<number>;
    type: string;
    repo: string;
    site: string | null;
    actor: string;
    input: string;
    state: string;
    owner: string;
    email: string;
    durable: number;
    /** What the limited token that asked for it could see. */
    reach: string | null;
    attempts: Generated<number>;
    /** When it was queued, or a worker last saw it unfinished. */
    attended_at: number;
    cancel_requested_at: string | null;
    progress: string | null;
    result: string | null;
    error: string | null;
    created_at: string;
    started_at: string | null;
    finished_at: string | null;
  };
  merges: { id: Generated<number>; repo: string; branch: string; request: string };
  conflicts: {
    id: Generated<number>;
    merge_id: number;
    signature: string;
    conflict: string;
    versions: string;
    resolution: string | null;
  };
  restore_points: {
    id: Generated<number>;
    site: string;
    repo: string;
    commit_id: string;
    entries: string;
    created_at: string;
    finished_at: string | null;
  };
  releases: {
    id: Generated<number>;
    repo: string;
    from_site: string;
    to_site: string;
    state: string;
    request_id: string | null;
    record: string;
    held: string | null;
    /** A notification that has yet to reach its address. */
    undelivered: string | null;
  };
  proposals: { repo: string; branch: string; state: string };
  automations: {
    site: string;
    commit_every: string | null;
    auto_apply: number;
    notify_url: string | null;
    sends_to: string | null;
    collect_every: string | null;
  };
  schedules: {
    kind: ScheduleKind;
    target: string;
    every: string;
    /** Null while it runs, unless it has been made due again. */
    next_at: number | null;
    /** Where a host's Retry-After ends. */
    not_before: number;
    owner: string | null;
    last_at: number | null;
    error: string | null;
    memory: string | null;
  };
  settings: { name: string; value: string };
  tokens: {
    id: Generated<number>;
    name: string;
    role: Role;
    limits: string | null;
    hash: string;
    created_at: string;
    last_used_at: string | null;
  };
  sessions: { hash: string; token_id: number | null; own_token_proof: string | null; expires_at: number };
  sign_in_codes: { hash: string; expires_at: number };
}

export type Database = Kysely<Tables>;

export type Engine = 'sqlite' | 'postgres';

/** Brings the tables up to date. `name` is the database as a message calls it. */
export async function migrate(db: Database, engine: Engine, name: string, schema?: string): Promise<void> {
  const provider = { getMigrations: async () => migrationsFor(engine) };
  const { error } = await new Migrator({ db, provider, migrationTableSchema: schema }).migrateToLatest();
  if (!error) return;
  if (!/corrupted migrations/.test(String(error))) throw error;
  const message = `${name} was written by a newer Galley.`;
  throw new GalleyError({ code: 'newer_data', message, hint: 'Update Galley.' });
}

export const parseJsonColumn = <T>(json: string | null): T | undefined =>
  json === null ? undefined : JSON.parse(json);
