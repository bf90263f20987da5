import type { ColumnDefinitionBuilder, Kysely } from 'kysely';

const required = (column: ColumnDefinitionBuilder) => column.notNull();
const key = (column: ColumnDefinitionBuilder) => column.primaryKey();
const counter = (column: ColumnDefinitionBuilder) => column.notNull().defaultTo(0);
const unique = (column: ColumnDefinitionBuilder) => column.notNull().unique();
const ownedBy = (target: string) => (column: ColumnDefinitionBuilder) =>
  column.notNull().references(target).onDelete('cascade');

export async function up({ schema }: Kysely<unknown>, engine: 'sqlite' | 'postgres'): Promise<void> {
  const id = engine === 'sqlite' ? 'integer' : 'bigint';
  const serial = (column: ColumnDefinitionBuilder) =>
    engine === 'sqlite' ? key(column).autoIncrement() : key(column).generatedByDefaultAsIdentity();

  await schema
    .createTable('data_folder')
    .addColumn('only_row', 'integer', key)
    .addColumn('id', 'text', required)
    .execute();

  await schema
    .createTable('repos')
    .addColumn('name', 'text', key)
    .addColumn('remote', 'text')
    .addColumn('remote_token', 'text')
    .addColumn('remote_heads', 'text')
    .addColumn('webhook_secret', 'text')
    .execute();

  await schema
    .createTable('sites')
    .addColumn('name', 'text', key)
    .addColumn('repo', 'text', (column) => column.notNull().references('repos.name'))
    .addColumn('settings', 'text', required)
    .addColumn('password', 'text', required)
    .addColumn('revision', 'integer', counter)
    .addColumn('status', 'text')
    .addColumn('status_error', 'text')
    .execute();

  await schema
    .createTable('operations')
    .addColumn('id', id, serial)
    .addColumn('type', 'text', required)
    .addColumn('repo', 'text', required)
    .addColumn('site', 'text')
    .addColumn('actor', 'text', required)
    .addColumn('input', 'text', required)
    .addColumn('state', 'text', required)
    .addColumn('owner', 'text', required)
    .addColumn('email', 'text', required)
    .addColumn('durable', 'integer', required)
    .addColumn('attempts', 'integer', counter)
    .addColumn('attended_at', 'bigint', required)
    .addColumn('cancel_requested_at', 'text')
    .addColumn('progress', 'text')
    .addColumn('result', 'text')
    .addColumn('error', 'text')
    .addColumn('created_at', 'text', required)
    .addColumn('started_at', 'text')
    .addColumn('finished_at', 'text')
    .execute();
  await schema.createIndex('operations_by_state').on('operations').columns(['state', 'repo']).execute();

  await schema
    .createTable('merges')
    .addColumn('id', id, serial)
    .addColumn('repo', 'text', ownedBy('repos.name'))
    .addColumn('branch', 'text', required)
    .addColumn('request', 'text', required)
    .addUniqueConstraint('one_merge_a_branch', ['repo', 'branch'])
    .execute();

  await schema
    .createTable('conflicts')
    .addColumn('id', id, serial)
    .addColumn('merge_id', id, ownedBy('merges.id'))
    .addColumn('signature', 'text', required)
    .addColumn('conflict', 'text', required)
    .addColumn('versions', 'text', required)
    .addColumn('resolution', 'text')
    .addUniqueConstraint('one_row_a_conflict', ['merge_id', 'signature'])
    .execute();

  await schema
    .createTable('restore_points')
    .addColumn('id', id, serial)
    .addColumn('site', 'text', ownedBy('sites.name'))
    .addColumn('repo', 'text', required)
    .addColumn('commit_id', 'text', required)
    .addColumn('entries', 'text', required)
    .addColumn('created_at', 'text', required)
    .addColumn('finished_at', 'text')
    .execute();

  await schema
    .createTable('proposals')
    .addColumn('repo', 'text', ownedBy('repos.name'))
    .addColumn('branch', 'text', required)
    .addColumn('state', 'text', required)
    .addPrimaryKeyConstraint('one_row_a_branch', ['repo', 'branch'])
    .execute();

  await schema
    .createTable('automations')
    .addColumn('site', 'text', (column) => ownedBy('sites.name')(column).primaryKey())
    .addColumn('commit_every', 'text')
    .addColumn('auto_apply', 'integer', required)
    .addColumn('notify_url', 'text')
    .execute();

  await schema
    .createTable('schedules')
    .addColumn('kind', 'text', required)
    .addColumn('target', 'text', required)
    .addColumn('every', 'text', required)
    .addColumn('next_at', 'bigint')
    .addColumn('not_before', 'bigint', required)
    .addColumn('owner', 'text')
    .addColumn('last_at', 'bigint')
    .addColumn('error', 'text')
    .addColumn('memory', 'text')
    .addPrimaryKeyConstraint('one_row_a_schedule', ['kind', 'target'])
    .execute();

  await schema.createTable('settings').addColumn('name', 'text', key).addColumn('value', 'text', required).execute();

  await schema
    .createTable('tokens')
    .addColumn('id', id, serial)
    .addColumn('name', 'text', unique)
    .addColumn('role', 'text', required)
    .addColumn('hash', 'text', unique)
    .addColumn('created_at', 'text', required)
    .addColumn('last_used_at', 'text')
    .execute();

  await schema
    .createTable('sessions')
    .addColumn('hash', 'text', key)
    .addColumn('token_id', id, (column) => column.references('tokens.id').onDelete('cascade'))
    .addColumn('own_token_proof', 'text')
    .addColumn('expires_at', 'bigint', required)
    .execute();

  await schema
    .createTable('sign_in_codes')
    .addColumn('hash', 'text', key)
    .addColumn('expires_at', 'bigint', required)
    .execute();
}
