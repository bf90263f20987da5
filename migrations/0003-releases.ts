import type { Kysely } from 'kysely';

export async function up({ schema }: Kysely<unknown>, engine: 'sqlite' | 'postgres'): Promise<void> {
  await schema
    .createTable('releases')
    .addColumn('id', engine === 'sqlite' ? 'integer' : 'bigint', (column) =>
      engine === 'sqlite' ? column.primaryKey().autoIncrement() : column.primaryKey().generatedByDefaultAsIdentity(),
    )
    .addColumn('repo', 'text', (column) => column.notNull().references('repos.name').onDelete('cascade'))
    .addColumn('from_site', 'text', (column) => column.notNull())
    .addColumn('to_site', 'text', (column) => column.notNull())
    .addColumn('state', 'text', (column) => column.notNull())
    .addColumn('request_id', 'text', (column) => column.unique())
    .addColumn('record', 'text', (column) => column.notNull())
    .addColumn('held', 'text')
    .addColumn('undelivered', 'text')
    .execute();
  await schema.createIndex('releases_by_state').on('releases').columns(['state', 'repo']).execute();
}
