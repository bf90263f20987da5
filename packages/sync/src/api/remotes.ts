import { PROVIDERS } from '@galley/hosts';
import { z } from 'zod';
import { mergeResult } from '../branch/merge/merge.ts';
import { branchName, repoName } from '../operations/input-fields.ts';
import { followRemote, followResult, keepLocal } from '../remote/decision.ts';
import { remoteReport, testRemote } from '../remote/diagnosis.ts';
import { fetch, fetchResult, pull, push, pushResult } from '../remote/exchange.ts';
import { initRemote, remoteCommit, resetRemote } from '../remote/init-and-reset.ts';
import { pushForReview } from '../remote/pull-request.ts';
import { reportRewrite, rewriteReport } from '../remote/rewritten.ts';
import { removeRemote, setRemote } from '../remote/settings.ts';
import { squash, squashResult } from '../remote/squash.ts';
import { checkRemote, checkResult, removeWebhook, setWebhook, webhookReport } from '../remote/watch.ts';
import { cadence } from '../state/cadence.ts';
import { getRepo, repo } from '../state/repos.ts';
import { branchEndpoint } from './branch-endpoint.ts';
import { endpoint } from './endpoint.ts';

const onRepo = z.strictObject({ repo: repoName });
const exchange = { method: 'POST', mode: 'operation', role: 'editor', repeatable: true } as const;
const deciding = { method: 'POST', mode: 'operation', role: 'admin', fields: {} } as const;

export const remoteEndpoints = {
  getRemote: endpoint({
    method: 'GET',
    path: '/repos/{repo}/remote',
    summary: "Show a repository's remote",
    role: 'viewer',
    input: onRepo,
    output: repo,
    run: (context, input) => getRepo(context.installation, input.repo),
  }),
  setRemote: endpoint({
    method: 'PUT',
    path: '/repos/{repo}/remote',
    summary: "Set a repository's remote",
    role: 'admin',
    changesSchedules: true,
    mode: 'exclusive',
    keepsStatus: true,
    input: onRepo.extend({
      url: z.string().describe('For cloning over HTTPS or SSH, or of a page of the repository.'),
      token: z.string().min(1).optional().describe('Or env:NAME, to read it from the environment.'),
      username: z.string().min(1).optional().describe('Only for a server that checks it.'),
      provider: z.enum(PROVIDERS).optional().describe('By default, recognised from the URL.'),
      apiUrl: z.string().nullish().describe('By default, where the provider usually has it.'),
      checkEvery: cadence
        .nullish()
        .describe('How often the service looks for new commits: 5m at first, null for never.'),
      allowHttp: z.boolean().optional(),
    }),
    output: repo,
    run: setRemote,
  }),
  removeRemote: endpoint({
    method: 'DELETE',
    path: '/repos/{repo}/remote',
    summary: "Forget a repository's remote",
    role: 'admin',
    changesSchedules: true,
    mode: 'exclusive',
    keepsStatus: true,
    input: onRepo,
    output: repo,
    run: (context, input) => removeRemote(context, input.repo),
  }),
  testRemote: branchEndpoint({
    method: 'POST',
    path: '/remote/test',
    summary: 'Test that the remote can be read and written',
    role: 'editor',
    fields: {},
    output: remoteReport,
    run: testRemote,
  }),
  checkRemote: endpoint({
    method: 'POST',
    path: '/repos/{repo}/remote/check',
    summary: "Look whether the remote's branches have moved, without fetching",
    role: 'editor',
    input: onRepo,
    output: checkResult,
    run: (context, input) => checkRemote(context, input.repo),
  }),
  initRemote: branchEndpoint({
    method: 'POST',
    path: '/remote/init',
    summary: 'Make the first commit in an empty remote',
    role: 'admin',
    mode: 'operation',
    fields: { confirm: z.string().optional().describe('Not needed, as nothing is removed.') },
    output: remoteCommit,
    run: initRemote,
  }),
  resetRemote: branchEndpoint({
    method: 'POST',
    path: '/remote/reset',
    summary: "Remove the managed files from the remote's branch, in one commit",
    role: 'admin',
    mode: 'operation',
    keepsStatus: true,
    fields: { confirm: z.string().default('').describe("The repository's name.") },
    output: remoteCommit,
    run: (branch, { confirm }) => resetRemote(branch, confirm),
  }),
  getRewrite: branchEndpoint({
    method: 'GET',
    path: '/remote/rewrite',
    summary: 'List the commits that the remote has dropped and the branch still holds',
    role: 'viewer',
    fields: {},
    output: rewriteReport,
    run: reportRewrite,
  }),
  followRemote: branchEndpoint({
    ...deciding,
    path: '/remote/follow',
    summary: 'Drop the commits that the remote has dropped, keeping unpushed work and a backup ref',
    output: followResult,
    run: followRemote,
  }),
  keepLocal: branchEndpoint({
    ...deciding,
    path: '/remote/keep-local',
    summary: 'Keep the commits that the remote has dropped, and pull',
    output: mergeResult,
    run: keepLocal,
  }),
  setWebhook: endpoint({
    method: 'PUT',
    path: '/repos/{repo}/webhook',
    summary: "Set the secret of the host's webhook",
    role: 'admin',
    changesSchedules: true,
    input: onRepo.extend({ secret: z.string().optional().describe('Without one, one is made and shown this once.') }),
    output: webhookReport,
    run: setWebhook,
  }),
  removeWebhook: endpoint({
    method: 'DELETE',
    path: '/repos/{repo}/webhook',
    summary: "Stop taking the host's webhook",
    role: 'admin',
    changesSchedules: true,
    input: onRepo,
    output: repo,
    run: (context, input) => removeWebhook(context, input.repo),
  }),
  fetch: branchEndpoint({
    ...exchange,
    path: '/fetch',
    summary: "Download the remote's commits",
    keepsStatus: true,
    fields: {},
    output: fetchResult,
    run: fetch,
  }),
  pull: branchEndpoint({
    ...exchange,
    path: '/pull',
    summary: "Fetch, and merge the remote's branch",
    fields: {},
    output: mergeResult,
    run: pull,
  }),
  push: branchEndpoint({
    ...exchange,
    path: '/push',
    summary: 'Upload the branch, never by force',
    keepsStatus: true,
    fields: {
      pullRequest: z.boolean().optional().describe('Pushes to galley/BRANCH, and opens or updates a pull request.'),
      base: branchName.optional().describe('The branch that the pull request goes into. It implies pullRequest.'),
    },
    output: pushResult,
    run: (branch, { pullRequest, base }) => (pullRequest || base ? pushForReview(branch, base) : push(branch)),
  }),
  squash: branchEndpoint({
    ...exchange,
    path: '/squash',
    summary: 'Fold the unpushed commits into one with the same files, keeping a backup ref',
    fields: {
      message: z.string().trim().min(1).max(65_536).optional().describe('By default, one that quotes no content.'),
    },
    output: squashResult,
    run: (branch, { message }) => squash(branch, message),
  }),
};
