import { useApi } from '../api/queries.ts';

const LINKED = 1000;

/** The titles of items and their addresses on a site, by path. */
export function useLinks(site: string | undefined, items: { path: string }[]) {
  const paths = items.slice(0, LINKED).map(({ path }) => path);
  const options = { enabled: Boolean(site) && paths.length > 0, refetchOnWindowFocus: false };
  const { data, isLoading } = useApi('listLinks', { site: site ?? '', paths }, options);
  return { links: new Map(data?.links.map((link) => [link.path, link])), isLoading };
}
