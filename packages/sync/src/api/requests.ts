import { z } from 'zod';
import { collectRequests, collectResult } from '../release/requests/collect.ts';
import { refresh, refreshResult, sendingPairOf } from '../release/requests/refresh.ts';
import { endpoint } from './endpoint.ts';

const onSite = z.strictObject({ site: z.string() });

export const requestEndpoints = {
  collectRequests: endpoint({
    method: 'POST',
    path: '/sites/{site}/collect',
    summary: "Make a release of each request that a site's editors have sent",
    role: 'editor',
    mode: 'operation',
    repeatable: true,
    changesSchedules: true,
    changesWhatIsLive: true,
    siteOf: async ({ site }, installation) => (await sendingPairOf(installation, site)).target.name,
    input: onSite,
    output: collectResult,
    run: (context, { site }) => collectRequests(context, site),
  }),
  refreshLiveStates: endpoint({
    method: 'POST',
    path: '/sites/{site}/live-states',
    summary: "Tell a site's wp-admin which of its posts are live, and what became of its requests",
    role: 'editor',
    mode: 'exclusive',
    keepsStatus: true,
    input: onSite,
    output: refreshResult,
    run: (context, { site }) => refresh(context, site),
  }),
};
