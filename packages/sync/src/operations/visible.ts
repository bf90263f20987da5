import type { Installation } from '../state/installation.ts';
import {
  getOperation,
  listOperations,
  type Operation,
  type OperationFilter,
  unknownOperation,
} from '../state/operations.ts';
import { reachesRecord, reachesRepo, reachesSite, reposIn } from '../state/reach.ts';
import { getRelease, type Release, unknownRelease } from '../state/releases.ts';
import { listSchedules } from '../state/schedules.ts';
import { listSites } from '../state/sites.ts';
import type { OperationContext } from './context.ts';

const PAGE = 200;

/** The fields of any input that can name a site. `from` and `to` can name commits too. */
const SITE_FIELDS = ['site', 'fromSite', 'withSite', 'from', 'to'];

/** A limited token sees an operation only if it sees all that the operation names. */
async function visibility({ installation, caller }: OperationContext): Promise<(operation: Operation) => boolean> {
  const { reach } = installation;
  if (!reach) return () => true;
  const others = (await listSites(installation.whole)).filter((site) => !reachesSite(reach, site));
  return ({ repo, site, actor, input }) => {
    if (!reachesRecord(reach, repo, site === null ? [] : [site])) return false;
    if (typeof input.repo === 'string' && !reachesRepo(reach, input.repo)) return false;
    if (others.some(({ name }) => name === site || SITE_FIELDS.some((field) => input[field] === name))) return false;
    // The result of work on a whole repository, or on a release, may tell of any of its sites.
    return (site !== null && input.id === undefined) || !reach.sites || actor === caller.actor.name;
  };
}

export async function visibleOperation(context: OperationContext, id: number): Promise<Operation> {
  const operation = await getOperation(context.db, id);
  if ((await visibility(context))(operation)) return operation;
  throw unknownOperation(id);
}

export async function visibleOperations(context: OperationContext, filter: OperationFilter): Promise<Operation[]> {
  const { reach } = context.installation;
  if (!reach) return listOperations(context.db, filter);
  const [isVisible, repos] = [await visibility(context), reposIn(reach)];
  const found: Operation[] = [];
  for (let { before } = filter; repos.length > 0 && found.length < filter.limit; ) {
    const page = await listOperations(context.db, { ...filter, repos, before, limit: PAGE });
    found.push(...page.filter(isVisible));
    if (page.length < PAGE) break;
    before = page.at(-1)?.id;
  }
  return found.slice(0, filter.limit);
}

export async function visibleSchedules(installation: Installation): ReturnType<typeof listSchedules> {
  const { db, reach } = installation;
  const sites = (await listSites(installation)).map(({ name }) => name);
  return (await listSchedules(db)).filter(
    ({ kind, target }) =>
      !reach || (['check', 'release'].includes(kind) ? reachesRepo(reach, target) : sites.includes(target)),
  );
}

export async function visibleRelease({ db, reach }: Installation, id: number): Promise<Release> {
  const release = await getRelease(db, id);
  if (reachesRecord(reach, release.repo, [release.from, release.to])) return release;
  throw unknownRelease(id);
}
