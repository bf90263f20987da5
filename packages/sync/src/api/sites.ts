import { z } from 'zod';
import { apply } from '../deploy/apply/apply.ts';
import { applyResult } from '../deploy/apply/outcome.ts';
import { rollback } from '../deploy/apply/rollback.ts';
import { commit, commitResult } from '../deploy/commit/commit.ts';
import { commitPushAll, commitPushResult, pullApplyAll, pullApplyResult } from '../deploy/shortcuts.ts';
import { branchName, listOfText, name, only, paging, repoName } from '../operations/input-fields.ts';
import { endSendingWith } from '../release/requests/destination.ts';
import { diff, diffResult } from '../review/diff.ts';
import { siteStatus } from '../review/status.ts';
import { freshStatus, siteSummary, summary } from '../review/summary.ts';
import { domainList, listDomains, switchDomains } from '../site/connection/domains.ts';
import { addSite, changeSite, removeSite, siteReport, testSite } from '../site/connection/site-settings.ts';
import { DEFAULT_BRANCH, DEFAULT_REPO } from '../state/installation.ts';
import { attachmentMode, getSite, listSites, site, siteMode, withPassword } from '../state/sites.ts';
import { endpoint, onlyWhatIsInReach } from './endpoint.ts';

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
    touches: onlyWhatIsInReach,
    output: z.object({ sites: z.array(site) }),
    run: async (context) => ({ sites: await listSites(context.installation) }),
  }),
  addSite: endpoint({
    method: 'POST',
    path: '/sites',
    summary: 'Connect a site, after testing the connection',
    role: 'admin',
    changesSchedules: true,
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
    touches: ({ repo }) => ({ repos: [repo] }),
    logged: ({ name }) => ({ site: name }),
    output: siteReport,
    run: (context, input) =>
      withPassword(context.installation, input.name, input.password, (password) =>
        addSite(context, { ...input, password }),
      ),
  }),
  getSite: endpoint({
    method: 'GET',
    path: '/sites/{site}',
    summary: "Show a site's settings",
    role: 'viewer',
    input: onSite,
    output: site,
    run: (context, input) => getSite(context.installation, input.site),
  }),
  changeSite: endpoint({
    method: 'PATCH',
    path: '/sites/{site}',
    summary: "Change a site's settings, or switch its branch",
    role: 'admin',
    changesSchedules: true,
    mode: 'exclusive',
    input: onSite.extend(z.object(settings).partial().shape).extend({
      values: z
        .record(z.string().min(1).max(191), z.string().nullable())
        .optional()
        .describe('Options that every apply sets on this site alone. Null removes one.'),
    }),
    touches: ({ repo }) => ({ repos: [repo] }),
    output: siteReport,
    run(context, { site: name, ...changes }) {
      const change = (password?: string) => changeSite(context, { name, ...changes, password });
      return changes.password ? withPassword(context.installation, name, changes.password, change) : change();
    },
  }),
  removeSite: endpoint({
    method: 'DELETE',
    path: '/sites/{site}',
    summary: 'Forget a site, leaving it and the repository as they are',
    role: 'admin',
    changesSchedules: true,
    mode: 'exclusive',
    input: onSite,
    output: site,
    async run(context, input) {
      await endSendingWith(context, input.site);
      return removeSite(context, input.site);
    },
  }),
  testSite: endpoint({
    method: 'POST',
    path: '/sites/{site}/test',
    summary: 'Test the connection to a site',
    role: 'editor',
    input: onSite,
    output: siteReport,
    run: (context, input) => testSite(context, input.site),
  }),
  listDomains: endpoint({
    method: 'GET',
    path: '/sites/{site}/domains',
    summary: 'List the domains that a site has',
    role: 'viewer',
    input: onSite,
    output: domainList,
    run: (context, input) => listDomains(context, input.site),
  }),
  switchDomains: endpoint({
    method: 'PATCH',
    path: '/sites/{site}/domains',
    summary: 'Enable and disable domains',
    role: 'admin',
    mode: 'exclusive',
    input: onSite.extend({ enable: z.array(z.string()).default([]), disable: z.array(z.string()).default([]) }),
    output: domainList,
    run: (context, { site, enable, disable }) => switchDomains(context, site, enable, disable),
  }),
  status: endpoint({
    method: 'GET',
    path: '/sites/{site}/status',
    summary: 'Compare a site with its branch',
    role: 'viewer',
    input: onSite,
    output: siteStatus,
    run: (context, input) => freshStatus(context, input.site),
  }),
  summary: endpoint({
    method: 'GET',
    path: '/sites/{site}/summary',
    summary: "Show the counts of a site's last status, without asking the site",
    role: 'viewer',
    input: onSite,
    output: siteSummary,
    run: (context, input) => summary(context, input.site),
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
    run: (context, input) => commit(context, input),
  }),
  apply: endpoint({
    method: 'POST',
    path: '/sites/{site}/apply',
    summary: "Write the branch's changes to a site",
    role: 'editor',
    mode: 'operation',
    repeatable: true,
    changesWhatIsLive: true,
    input: applyInput,
    output: applyResult,
    run: apply,
  }),
  rollback: endpoint({
    method: 'POST',
    path: '/sites/{site}/rollback',
    summary: "Undo a site's last apply, or several",
    role: 'editor',
    mode: 'operation',
    changesWhatIsLive: true,
    input: onSite.extend({
      to: z.coerce
        .string()
        .regex(/^[0-9a-f]{1,40}$/, 'must be the ID of a release or of a restore point')
        .optional()
        .describe('A release, to undo all that came after it. Or a restore point, to undo its apply too.'),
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
    changesWhatIsLive: true,
    input: applyInput.omit({ only: true }),
    output: pullApplyResult,
    run: pullApplyAll,
  }),
};
