/** What the holder of a limited token can see. Wherever one is optional, undefined is everything. */
export interface Reach {
  /** Repositories, with all their branches. */
  repos: string[];
  /** Only these sites. Without it, all sites of those repositories. */
  sites?: string[] | undefined;
  /** The branches that those sites follow. */
  branches: { repo: string; branch: string }[];
}

/** Those of which it has any branch. */
export const reposIn = ({ repos, branches }: Reach): string[] => [...repos, ...branches.map(({ repo }) => repo)];

export const reachesSite = (reach: Reach | undefined, { name, repo }: { name: string; repo: string }): boolean =>
  !reach || (reach.sites ? reach.sites.includes(name) : reach.repos.includes(repo));

/** Every branch of it. */
export const reachesWholeRepo = (reach: Reach | undefined, repo: string): boolean =>
  !reach || reach.repos.includes(repo);

/** Some branch of it. */
export const reachesRepo = (reach: Reach | undefined, repo: string): boolean => !reach || reposIn(reach).includes(repo);

export const reachesBranch = (reach: Reach | undefined, repo: string, branch: string): boolean =>
  reachesWholeRepo(reach, repo) || Boolean(reach?.branches.some((one) => one.repo === repo && one.branch === branch));

/** For something on record that names a repository and sites of it, which may have been removed since. */
export const reachesRecord = (reach: Reach | undefined, repo: string, sites: string[]): boolean =>
  reachesRepo(reach, repo) && sites.every((name) => reachesSite(reach, { name, repo }));
