import { type Kysely, sql } from 'kysely';
import type { Database, Engine, Tables } from './database.ts';
import { SCHEMA } from './postgres.ts';

/** An operation's result can be large. */
const BATCH = 50;

type Table = Exclude<keyof Tables, 'data_folder'>;
type AnyTables = Kysely<Record<string, Record<string, unknown>>>;

/** Each comes after those that it refers to. */
const HAS_SERIAL_ID: Record<Table, boolean> = {
  repos: false,
  sites: false,
  operations: true,
  merges: true,
  conflicts: true,
  restore_points: true,
  releases: true,
  proposals: false,
  automations: false,
  schedules: false,
  settings: false,
  tokens: true,
  sessions: false,
  sign_in_codes: false,
};
const TABLES = Object.keys(HAS_SERIAL_ID) as Table[];

/** Whether it has nothing but what a start puts there. */
export async function isUnused(db: Database): Promise<boolean> {
  for (const table of ['sites', 'operations', 'settings', 'tokens'] as const) {
    if (await db.selectFrom(table).select(sql`1`.as('one')).limit(1).executeTakeFirst()) return false;
  }
  return !(await db.selectFrom('repos').select('name').where('remote', 'is not', null).executeTakeFirst());
}

/** Replaces all rows of `to`, keeping their IDs. `to` should be a transaction. Returns how many rows there are. */
export async function copyState(from: Database, to: Database, engine: Engine): Promise<number> {
  const target = to as unknown as AnyTables;
  for (const table of TABLES.toReversed()) await target.deleteFrom(table).execute();
  let count = 0;
  for (const table of TABLES) {
    for await (const rows of batchesOf(from as unknown as AnyTables, table)) {
      await target.insertInto(table).values(rows).execute();
      count += rows.length;
    }
    if (engine === 'postgres' && HAS_SERIAL_ID[table]) {
      const name = `${SCHEMA}.${table}`;
      await sql`select setval(pg_get_serial_sequence(${name}, 'id'), max(id)) from ${sql.table(name)}`.execute(to);
    }
  }
  return count;
}

async function* batchesOf(db: AnyTables, table: Table): AsyncGenerator<Record<string, unknown>[]> {
  const all = db.selectFrom(table as string).selectAll();
  if (!HAS_SERIAL_ID[table]) {
    const rows = await all.execute();
    for (let at = 0; at < rows.length; at += BATCH) yield rows.slice(at, at + BATCH);
    return;
  }
  const after = (id: unknown) => all.where('id', '>', id).orderBy('id').limit(BATCH).execute();
  for (let rows = await after(0); rows.length > 0; rows = await after(rows.at(-1)?.id)) yield rows;
}
