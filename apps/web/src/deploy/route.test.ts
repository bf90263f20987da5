import { expect, it } from 'vitest';
import { chooseRoute, routesAmong } from './route.ts';

const site = (name: string, repo = 'default', mode: 'both' | 'push_only' = 'both') => ({
  name,
  repo,
  mode,
  url: `https://${name}.example`,
});
const chosen = (sites: ReturnType<typeof site>[], wish = {}) => {
  const route = chooseRoute(routesAmong(sites), wish);
  return route && [route.from.name, route.to.name];
};

it('goes from staging to the live site, unless asked for the other way', () => {
  expect(chosen([site('production'), site('staging')])).toEqual(['staging', 'production']);
  expect(chosen([site('bakery'), site('bakery-dev')])).toEqual(['bakery-dev', 'bakery']);
  expect(chosen([site('live'), site('staging')], { from: 'live', to: 'live' })).toEqual(['live', 'staging']);
});

it('joins only sites of one repository, and never writes to one that only sends', () => {
  expect(chosen([site('staging'), site('live', 'other')])).toBeUndefined();
  expect(chosen([site('live', 'default', 'push_only'), site('staging')])).toEqual(['live', 'staging']);
});
