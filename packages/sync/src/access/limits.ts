import { GalleyError } from '@galley/errors';
import { z } from 'zod';
import type { Database } from '../state/database.ts';
import type { Installation } from '../state/installation.ts';
import { type Reach, reachesBranch } from '../state/reach.ts';
import { getRepo } from '../state/repos.ts';
import { getSite, listSites } from '../state/sites.ts';

export const tokenLimits = z
  .object({
    repos: z.array(z.string()).describe('Repositories, with all their branches.'),
    sites: z
      .array(z.string())
      .optional()
      .describe('Only these sites, and the branches that they follow. Without it, all sites of those repositories.'),
  })
  .meta({ id: 'TokenLimits' });
export type TokenLimits = z.infer<typeof tokenLimits>;

export const beyondLimits = (message: string): GalleyError =>
  new GalleyError({ code: 'forbidden', message, hint: 'Ask an admin whose token has no such limit.' });

/** Worked out for each request, since a site may have switched its branch. */
export async function reachOf(db: Database, limits: TokenLimits | null): Promise<Reach | undefined> {
  if (!limits) return undefined;
  const named = db.selectFrom('sites').select(['repo', 'settings']);
  const rows = limits.sites?.length ? await named.where('name', 'in', limits.sites).execute() : [];
  return { ...limits, branches: rows.map(({ repo, settings }) => ({ repo, branch: JSON.parse(settings).branch })) };
}

export function refuseOtherBranch({ reach }: Installation, repo: string, branch: string): void {
  if (!reachesBranch(reach, repo, branch))
    throw beyondLimits(`This token is limited to sites, and none of them follows the branch ${branch}.`);
}

/** Tells whether a token with some limits sees nothing that the caller does not. */
export async function narrowness(installation: Installation): Promise<(limits: TokenLimits | null) => boolean> {
  const { reach } = installation;
  const visible = (await listSites(installation)).map(({ name }) => name);
  return (limits) => {
    if (!reach) return true;
    // One whose sites are all gone belongs to no client any more.
    if (!limits || limits.repos.length + (limits.sites?.length ?? 0) === 0) return false;
    const fewerSites = limits.sites ? limits.sites.every((name) => visible.includes(name)) : !reach.sites;
    return fewerSites && limits.repos.every((repo) => reach.repos.includes(repo));
  };
}

/** The limits of a new token. What they name must exist, and be no more than its maker sees. */
export async function checkedLimits(
  installation: Installation,
  { repos = [], sites }: { repos?: string[] | undefined; sites?: string[] | undefined },
): Promise<TokenLimits | null> {
  for (const repo of repos) await getRepo(installation, repo);
  for (const site of sites ?? []) await getSite(installation, site);
  const limits =
    repos.length > 0 || sites ? { repos: [...new Set(repos)], ...(sites && { sites: [...new Set(sites)] }) } : null;
  if ((await narrowness(installation))(limits)) return limits;
  throw beyondLimits('A limited token can only make one with the same limits, or narrower ones.');
}
