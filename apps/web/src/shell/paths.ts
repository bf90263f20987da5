import type { NextStep } from '@galley/sync';
import { useSearchParams } from 'react-router';
import { withQuery } from '../api/client.ts';
import type { Place } from '../api/types.ts';
import { useSession } from '../session/session.ts';

export const DEFAULT_PLACE: Place = { repo: 'default', branch: 'main' };

const inQuery = ({ repo, branch }: Place) => ({
  repo: repo === DEFAULT_PLACE.repo ? undefined : repo,
  branch: branch === DEFAULT_PLACE.branch ? undefined : branch,
});

export const placeOf = ({ repo, branch }: Place): Place => ({ repo, branch });

/** Most installations have one repository, whose name then says nothing. */
export const placeName = ({ repo, branch }: Place): string =>
  repo === DEFAULT_PLACE.repo ? branch : `${repo}: ${branch}`;

/** The branch that an error's steps name. A deploy may stop on that of either site. */
export function placeOfSteps(steps: NextStep[] | undefined, otherwise: Place): Place {
  const step = steps?.find(({ action }) => action === 'resolve_conflicts');
  return step ? { repo: step.repo ?? DEFAULT_PLACE.repo, branch: step.branch ?? DEFAULT_PLACE.branch } : otherwise;
}

export const paths = {
  deploy: ({ from, to }: { from: string; to: string }) => withQuery('/', { from, to }),
  release: (id: number) => `/releases/${id}`,
  overview: '/overview',
  site: (name: string, view?: string) => withQuery(`/sites/${name}`, { view }),
  apply: (name: string) => `/sites/${name}/apply`,
  rollback: (name: string, to?: string) => withQuery(`/sites/${name}/rollback`, { to }),
  siteSettings: (name: string) => `/sites/${name}/settings`,
  discovery: (name: string) => `/sites/${name}/discover`,
  operation: (id: number) => `/activity/${id}`,
  conflicts: (place: Place) => withQuery('/conflicts', inQuery(place)),
  history: (place: Place, more: { path?: string; commit?: string } = {}) =>
    withQuery('/history', { ...inQuery(place), ...more }),
  remote: (place: Place) => withQuery('/settings/remote', inQuery(place)),
};

/** Where the screens open: the default branch, or the first that a limited token has. */
export function useHomePlace(): Place {
  const { reach } = useSession();
  const places = [...(reach?.repos.map((repo) => ({ ...DEFAULT_PLACE, repo })) ?? []), ...(reach?.branches ?? [])];
  return places.find((place) => placeName(place) === placeName(DEFAULT_PLACE)) ?? places[0] ?? DEFAULT_PLACE;
}

export function usePlace(): Place {
  const [query] = useSearchParams();
  const home = useHomePlace();
  if (!query.has('repo') && !query.has('branch')) return home;
  return { repo: query.get('repo') ?? DEFAULT_PLACE.repo, branch: query.get('branch') ?? DEFAULT_PLACE.branch };
}

/** State that lives in the address, so that a link or a reload brings it back. */
export function useQueryField(name: string): [string | undefined, (value: string | undefined) => void] {
  const [query, setQuery] = useSearchParams();
  function set(value: string | undefined): void {
    const next = new URLSearchParams(location.search);
    if (value) next.set(name, value);
    else next.delete(name);
    setQuery(next, { replace: true });
  }
  return [query.get(name) ?? undefined, set];
}
