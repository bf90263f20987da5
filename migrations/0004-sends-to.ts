import type { Kysely } from 'kysely';

export async function up({ schema }: Kysely<unknown>): Promise<void> {
  await schema
    .alterTable('automations')
    .addColumn('sends_to', 'text', (column) => column.references('sites.name').onDelete('set null'))
    .execute();
  await schema.alterTable('automations').addColumn('collect_every', 'text').execute();
}
