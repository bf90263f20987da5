import { z } from 'zod';
import { apply } from '../apply/apply.ts';
import { applyResult } from '../apply/outcome.ts';
import { rollback } from '../apply/rollback.ts';
import { commit, commitResult } from '../commit/commit.ts';
import { diff, diffResult } from '../history/diff.ts';
import { DEFAULT_BRANCH, DEFAULT_REPO } from '../installation.ts';
import { commitPushAll, commitPushResult, pullApplyAll, pullApplyResult } from '../shortcuts.ts';
import { domainList, listDomains, switchDomains } from '../site/domains.ts';
import { addSite, changeSite, removeSite, siteReport, testSite } from '../site/setup.ts';
import { siteStatus } from '../site/status.ts';
import { attachmentMode, getSite, listSites, site, siteMode, withPassword } from '../state/sites.ts';
import { freshStatus, siteSummary, summary } from '../summary/summary.ts';
import { branchName, endpoint, listOfText, name, only, paging, repoName } from './endpoint.ts';

const onSite = z.strictObject({ site: z.string() });

const settings = {
  url: z.string(),
  user: z.string().min(1),
  password: z.string().min(1).describe('An application password, or env:NAME to read it from the environment.'),
  repo: repoName,
  branch: branchName,
  mode: siteMode,
  domains: listOfText.describe('"core", "all", the name of a plugin, or domain IDs.'),
  attachments: attachmentMode,
  allowHttp: z.boolean().describe('Allows plain HTTP to a host other than loopback.'),
};

const commitInput = onSite.extend({
  message: z.string().max(65_536).optional().describe('Without one, the summary of the changes is the message.'),
  only,
});

const applyInput = onSite.extend({
  dryRun: z.boolean().optional(),
  force: z
    .boolean()
    .optional()
    .describe('Lets the branch win where both sides changed, and allows removals that are many or in use.'),
  prune: z.boolean().optional().describe('Removes what exists only on the site.'),
  only,
  planId: z.string().optional().describe('From a dry run. The apply refuses if its plan is another.'),
});

const side = z.string().min(1).describe('"live", "local", "remote", or a commit.');

export const siteEndpoints = {
  listSites: endpoint({
    method: 'GET',
    path: '/sites',
    summary: 'List the sites',
    role: 'viewer',
    input: z.strictObject({}),
    output: z.object({ sites: z.array(site) }),
    run: async (work) => ({ sites: await listSites(work.installation) }),
  }),
  addSite: endpoint({
    method: 'POST',
    path: '/sites',
    summary: 'Connect a site, after testing the connection',
    role: 'admin',
    input: z.strictObject({
      name,
      ...settings,
      repo: settings.repo.default(DEFAULT_REPO),
      branch: settings.branch.default(DEFAULT_BRANCH),
      mode: settings.mode.default('both'),
      domains: settings.domains.default(['core']),
      attachments: settings.attachments.default('referenced'),
      allowHttp: settings.allowHttp.default(false),
    }),
    output: siteReport,
    run: (work, input) =>
      withPassword(work.installation, input.name, input.password, (password) => addSite(work, { ...input, password })),
  }),
  getSite: endpoint({
    method: 'GET',
    path: '/sites/{site}',
    summary: "Show a site's settings",
    role: 'viewer',
    input: onSite,
    output: site,
    run: (work, input) => getSite(work.installation, input.site),
  }),
  changeSite: endpoint({
    method: 'PATCH',
    path: '/sites/{site}',
    summary: "Change a site's settings, or switch its branch",
    role: 'admin',
    mode: 'exclusive',
    input: onSite.extend(z.object(settings).partial().shape).extend({
      values: z
        .record(z.string().min(1).max(191), z.string().nullable())
        .optional()
        .describe('Options that every apply sets on this site alone. Null removes one.'),
    }),
    output: siteReport,
    run(work, { site: name, ...changes }) {
      const change = (password?: string) => changeSite(work, { name, ...changes, password });
      return changes.password ? withPassword(work.installation, name, changes.password, change) : change();
    },
  }),
  removeSite: endpoint({
    method: 'DELETE',
    path: '/sites/{site}',
    summary: 'Forget a site, leaving it and the repository as they are',
    role: 'admin',
    mode: 'exclusive',
    input: onSite,
    output: site,
    run: (work, input) => removeSite(work, input.site),
  }),
  testSite: endpoint({
    method: 'POST',
    path: '/sites/{site}/test',
    summary: 'Test the connection to a site',
    role: 'editor',
    input: onSite,
    output: siteReport,
    run: (work, input) => testSite(work, input.site),
  }),
  listDomains: endpoint({
    method: 'GET',
    path: '/sites/{site}/domains',
    summary: 'List the domains that a site has',
    role: 'viewer',
    input: onSite,
    output: domainList,
    run: (work, input) => listDomains(work, input.site),
  }),
  switchDomains: endpoint({
    method: 'PATCH',
    path: '/sites/{site}/domains',
    summary: 'Enable and disable domains',
    role: 'admin',
    mode: 'exclusive',
    input: onSite.extend({ enable: z.array(z.string()).default([]), disable: z.array(z.string()).default([]) }),
    output: domainList,
    run: (work, { site, enable, disable }) => switchDomains(work, site, enable, disable),
  }),
  status: endpoint({
    method: 'GET',
    path: '/sites/{site}/status',
    summary: 'Compare a site with its branch',
    role: 'viewer',
    input: onSite,
    output: siteStatus,
    run: (work, input) => freshStatus(work, input.site),
  }),
  summary: endpoint({
    method: 'GET',
    path: '/sites/{site}/summary',
    summary: "Show the counts of a site's last status, without asking the site",
    role: 'viewer',
    input: onSite,
    output: siteSummary,
    run: (work, input) => summary(work, input.site),
  }),
  diff: endpoint({
    method: 'GET',
    path: '/sites/{site}/diff',
    summary: 'Show what differs between two of the site, the branch, the remote and a commit',
    role: 'viewer',
    input: onSite.extend({ from: side.default('local'), to: side.default('live'), only, ...paging(1000) }),
    output: diffResult,
    run: diff,
  }),
  commit: endpoint({
    method: 'POST',
    path: '/sites/{site}/commit',
    summary: "Record a site's edits on its branch",
    role: 'editor',
    mode: 'operation',
    repeatable: true,
    input: commitInput,
    output: commitResult,
    run: (work, input) => commit(work, input),
  }),
  apply: endpoint({
    method: 'POST',
    path: '/sites/{site}/apply',
    summary: "Write the branch's changes to a site",
    role: 'editor',
    mode: 'operation',
    repeatable: true,
    input: applyInput,
    output: applyResult,
    run: apply,
  }),
  rollback: endpoint({
    method: 'POST',
    path: '/sites/{site}/rollback',
    summary: "Undo a site's last apply",
    role: 'editor',
    mode: 'operation',
    input: onSite.extend({
      dryRun: z.boolean().optional(),
      force: z.boolean().optional().describe('Overwrites newer edits, and removes what has been put to use since.'),
    }),
    output: applyResult,
    run: rollback,
  }),
  commitPushAll: endpoint({
    method: 'POST',
    path: '/sites/{site}/commit-push-all',
    summary: 'Commit a site, pull, and push',
    role: 'editor',
    mode: 'operation',
    repeatable: true,
    input: commitInput.omit({ only: true }),
    output: commitPushResult,
    run: commitPushAll,
  }),
  pullApplyAll: endpoint({
    method: 'POST',
    path: '/sites/{site}/pull-apply-all',
    summary: 'Pull, and apply to a site',
    role: 'editor',
    mode: 'operation',
    repeatable: true,
    input: applyInput.omit({ only: true }),
    output: pullApplyResult,
    run: pullApplyAll,
  }),
};
