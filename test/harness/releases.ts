import type { InputOf } from '@galley/sync';
import { deployedPair } from './deployment.ts';
import { BLOCKS } from './editing.ts';
import type { TestHost } from './site.ts';

export const ROUTE = { from: 'staging', to: 'production' };
export const LAYOUTS = ['one branch', 'a branch for each site'] as const;

const FILL = `${BLOCKS}
  update_option('timezone_string', 'Asia/Tokyo');
  $page('About', $text('We began in a garage.', 'Now there are forty of us.', 'We are hiring.'));
  $page('Services', $text('We design.', 'We host.'));`;

/** Two sites with the same two pages. Their deploys have no proof unless it is asked for. */
export async function releasePair(host: TestHost, layout: (typeof LAYOUTS)[number] = LAYOUTS[0]) {
  const pair = await deployedPair({ host, fill: FILL });
  const { galley } = pair;
  if (layout !== LAYOUTS[0]) {
    await galley.call('createBranch', { repo: 'default', name: 'staging' });
    await galley.call('changeSite', { site: 'staging', branch: 'staging' });
  }
  return {
    ...pair,
    deploy: (options: Partial<InputOf<'deploy'>> = {}) => galley.call('deploy', { ...ROUTE, proof: false, ...options }),
    states: async () => (await galley.call('listReleases', {})).releases.map(({ state }) => state),
  };
}
