import type { Kysely } from 'kysely';

/** Null in both columns is no limit, so what was stored before stays as wide as it was. */
export async function up({ schema }: Kysely<unknown>): Promise<void> {
  await schema.alterTable('tokens').addColumn('limits', 'text').execute();
  await schema.alterTable('operations').addColumn('reach', 'text').execute();
}
