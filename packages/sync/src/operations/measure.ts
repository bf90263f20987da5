import type { Installation } from '../state/installation.ts';
import { listSites } from '../state/sites.ts';
import { cachedStatus } from '../state/summaries.ts';
import { visibleSchedules } from './visible.ts';

/** The figures that monitoring wants, from the database alone. */
export async function measure(installation: Installation) {
  const { db, reach } = installation;
  const operations = await db
    .selectFrom('operations')
    .select(({ fn }) => ['type', 'state', fn.countAll<number>().as('count')])
    .$if(reach !== undefined, (query) =>
      // A list may not be empty, and no name has a slash.
      query.where(reach?.sites ? 'site' : 'repo', 'in', ['/', ...(reach?.sites ?? reach?.repos ?? [])]),
    )
    .groupBy(['type', 'state'])
    .execute();
  const sites = (await listSites(installation)).map(async ({ name }) => ({ name, ...(await cachedStatus(db, name)) }));
  return { operations, sites: await Promise.all(sites), schedules: await visibleSchedules(installation) };
}
