import { z } from 'zod';
import {
  addProfile,
  changeRules,
  listRules,
  profileId,
  removeProfile,
  ruleList,
  rulesResult,
} from '../branch/rules.ts';
import { rulesFragment } from '../messages/warnings.ts';
import { listOfText } from '../operations/input-fields.ts';
import { allowance, allowanceList, changeAllowances } from '../site/connection/allowances.ts';
import { acceptProposals } from '../site/discovery/accept.ts';
import { discover, discovery } from '../site/discovery/discover.ts';
import { branchEndpoint } from './branch-endpoint.ts';
import { endpoint } from './endpoint.ts';

const onSite = z.strictObject({ site: z.string() });

const committing = { method: 'POST', role: 'editor', mode: 'operation', repeatable: true } as const;

export const rulesEndpoints = {
  listRules: branchEndpoint({
    method: 'GET',
    path: '/rules',
    summary: "Show a branch's rules and profiles",
    role: 'viewer',
    fields: {},
    output: ruleList,
    run: async (branch) => listRules(branch),
  }),
  addRules: branchEndpoint({
    ...committing,
    path: '/rules',
    summary: 'Add rules to galley.json, in one commit',
    fields: { rules: rulesFragment },
    output: rulesResult,
    run: (branch, { rules }) => changeRules(branch, 'add', rules),
  }),
  removeRules: branchEndpoint({
    ...committing,
    path: '/rules/remove',
    summary: 'Remove rules from galley.json, in one commit',
    fields: { rules: rulesFragment },
    output: rulesResult,
    run: (branch, { rules }) => changeRules(branch, 'remove', rules),
  }),
  addProfile: branchEndpoint({
    ...committing,
    path: '/profiles',
    summary: "Add a plugin's profile, or replace the one with its ID, in one commit",
    fields: { profile: z.record(z.string(), z.unknown()).describe('As schemas/profile.schema.json describes it.') },
    output: rulesResult,
    run: (branch, { profile }) => addProfile(branch, profile),
  }),
  removeProfile: branchEndpoint({
    ...committing,
    path: '/profiles/{id}/remove',
    summary: "Remove a plugin's profile, in one commit",
    fields: { id: profileId },
    output: rulesResult,
    run: (branch, { id }) => removeProfile(branch, id),
  }),
  acceptProposals: endpoint({
    ...committing,
    repeatable: false,
    path: '/sites/{site}/discover',
    summary: 'Add rules that a look at the site proposes to galley.json, in one commit',
    input: onSite.extend({
      accept: listOfText.describe('"all", "references", "options", or the names of references, options and plugins.'),
    }),
    output: rulesResult,
    run: (context, { site, accept }) => acceptProposals(context, site, accept),
  }),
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
