import type { Site } from '../api/types.ts';

type Named = Pick<Site, 'name' | 'repo' | 'mode' | 'url'>;

/** The two sites of a deploy. */
export interface Route<One = Site> {
  from: One;
  to: One;
}

type Wish = Partial<Record<'from' | 'to', string | null>>;

const LIKE_STAGING = /stag|dev|test|preview|draft|local(?!host)/i;
const LIKE_LIVE = /prod|live|www/i;

const liveness = ({ name, url }: Named): number =>
  2 * (Number(LIKE_LIVE.test(name)) - Number(LIKE_STAGING.test(name))) - Number(LIKE_STAGING.test(url));

/** Every way that a deploy can go, those from a staging site to a live one first. */
export function routesAmong<One extends Named>(sites: One[]): Route<One>[] {
  const rise = ({ from, to }: Route<One>) => liveness(to) - liveness(from);
  return sites
    .flatMap((from) => sites.map((to) => ({ from, to })))
    .filter(
      ({ from, to }) => from !== to && from.repo === to.repo && from.mode !== 'pull_only' && to.mode !== 'push_only',
    )
    .sort((a, b) => rise(b) - rise(a));
}

/** The likeliest route that has what is wished for. If none has both sites, the source decides. */
export function chooseRoute<One extends Named>(routes: Route<One>[], wish: Wish): Route<One> | undefined {
  const fits = (end: 'from' | 'to') => (route: Route<One>) => route[end].name === wish[end];
  const fromSource = routes.filter(fits('from'));
  return fromSource.find(fits('to')) ?? fromSource[0] ?? routes.find(fits('to')) ?? routes[0];
}
