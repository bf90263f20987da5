import type { Installation } from '../state/installation.ts';
import { listSchedules } from '../state/schedules.ts';
import { listSites } from '../state/sites.ts';
import { cachedStatus } from '../state/summaries.ts';

/** The figures that monitoring wants, from the database alone. */
export async function measure(installation: Installation) {
  const { db } = installation;
  const operations = await db
    .selectFrom('operations')
    .select(({ fn }) => ['type', 'state', fn.countAll<number>().as('count')])
    .groupBy(['type', 'state'])
    .execute();
  const sites = (await listSites(installation)).map(async ({ name }) => ({ name, ...(await cachedStatus(db, name)) }));
  return { operations, sites: await Promise.all(sites), schedules: await listSchedules(db) };
}
