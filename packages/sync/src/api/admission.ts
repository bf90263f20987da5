import { beyondLimits, refuseOtherBranch } from '../access/limits.ts';
import type { Installation } from '../state/installation.ts';
import { getRepo } from '../state/repos.ts';
import { isSecretReference } from '../state/secrets.ts';
import { getSite } from '../state/sites.ts';
import { SECRET_FIELDS } from './audit.ts';
import { type Endpoint, touchedBy } from './endpoint.ts';

type Input = Record<string, unknown> & { site?: string; repo?: string; branch?: string };

/**
 * Stops a limited token's call before it is logged or run. `installation` is that token's view, in which the sites and
 * repositories of others do not exist, so the errors are those of a wrong name.
 */
export async function admit(installation: Installation, endpoint: Endpoint, input: Input): Promise<void> {
  const { reach } = installation;
  if (!reach) return;
  const touched = touchedBy(endpoint, input);
  if (!touched) throw beyondLimits('This concerns the whole service, and this token is limited to a part of it.');
  for (const site of touched.sites) await getSite(installation, site);
  for (const repo of touched.repos) await getRepo(installation, repo);

  if (reach.sites && endpoint.role === 'admin' && touched.repos.length > 0) {
    const site = input.site === undefined ? undefined : await getSite(installation, input.site);
    if (touched.repos.some((repo) => repo !== site?.repo))
      throw beyondLimits('This concerns all sites of a repository, and this token is limited to some.');
  }
  if (input.branch !== undefined) {
    const repo = input.repo ?? (await getSite(installation, input.site ?? '')).repo;
    refuseOtherBranch(installation, repo, input.branch);
  }
  if (SECRET_FIELDS.some((field) => typeof input[field] === 'string' && isSecretReference(input[field])))
    throw beyondLimits(
      "A limited token cannot name a variable of the service, which may hold another client's secret.",
    );
}
