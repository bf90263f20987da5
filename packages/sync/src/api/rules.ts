import { z } from 'zod';
import { allowance, allowanceList, changeAllowances } from '../site/connection/allowances.ts';
import { discover, discovery } from '../site/discovery/discover.ts';
import { endpoint } from './endpoint.ts';

const onSite = z.strictObject({ site: z.string() });

export const rulesEndpoints = {
  discover: endpoint({
    method: 'GET',
    path: '/sites/{site}/discover',
    summary: 'List the options, likely IDs, tables and shortcodes that no rule covers',
    role: 'editor',
    input: onSite,
    output: discovery,
    run: (context, { site }) => discover(context, site),
  }),
  listAllowances: endpoint({
    method: 'GET',
    path: '/sites/{site}/allowances',
    summary: 'List what a site lets a repository do beyond content',
    role: 'viewer',
    input: onSite,
    output: allowanceList,
    run: (context, { site }) => changeAllowances(context, site),
  }),
  changeAllowances: endpoint({
    method: 'PATCH',
    path: '/sites/{site}/allowances',
    summary: 'Let a repository manage further options and tables, or deploy PHP, on a site',
    role: 'admin',
    mode: 'exclusive',
    input: onSite.extend({ grant: z.array(allowance).default([]), revoke: z.array(allowance).default([]) }),
    output: allowanceList,
    run: (context, { site, ...changes }) => changeAllowances(context, site, changes),
  }),
};
