import { useSearchParams } from 'react-router';
import { withQuery } from '../api/client.ts';
import type { Place } from '../api/types.ts';

export const DEFAULT_PLACE: Place = { repo: 'default', branch: 'main' };

const inQuery = ({ repo, branch }: Place) => ({
  repo: repo === DEFAULT_PLACE.repo ? undefined : repo,
  branch: branch === DEFAULT_PLACE.branch ? undefined : branch,
});

export const placeOf = ({ repo, branch }: Place): Place => ({ repo, branch });

/** Most installations have one repository, whose name then says nothing. */
export const placeName = ({ repo, branch }: Place): string =>
  repo === DEFAULT_PLACE.repo ? branch : `${repo}: ${branch}`;

export const paths = {
  site: (name: string, view?: string) => withQuery(`/sites/${name}`, { view }),
  apply: (name: string) => `/sites/${name}/apply`,
  rollback: (name: string) => `/sites/${name}/rollback`,
  siteSettings: (name: string) => `/sites/${name}/settings`,
  discovery: (name: string) => `/sites/${name}/discover`,
  operation: (id: number) => `/activity/${id}`,
  conflicts: (place: Place) => withQuery('/conflicts', inQuery(place)),
  history: (place: Place, more: { path?: string; commit?: string } = {}) =>
    withQuery('/history', { ...inQuery(place), ...more }),
  remote: (place: Place) => withQuery('/settings/remote', inQuery(place)),
};

export function usePlace(): Place {
  const [query] = useSearchParams();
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
