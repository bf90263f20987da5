import type { Migration } from 'kysely';
import * as initial from './0001-initial.ts';

/** In order. A released migration never changes. */
export const migrations: Record<string, Migration> = { '0001-initial': initial };
