import type { Migration } from 'kysely';
import * as initial from './0001-initial.ts';
import * as tokenLimits from './0002-token-limits.ts';
import * as releases from './0003-releases.ts';
import * as sendsTo from './0004-sends-to.ts';

/** In order. A released migration never changes. */
export const migrationsFor = (engine: 'sqlite' | 'postgres'): Record<string, Migration> => ({
  '0001-initial': { up: (db) => initial.up(db, engine) },
  '0002-token-limits': { up: tokenLimits.up },
  '0003-releases': { up: (db) => releases.up(db, engine) },
  '0004-sends-to': sendsTo,
});
