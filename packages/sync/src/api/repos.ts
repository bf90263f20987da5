import { MAX_ITEM_BYTES } from '@galley/content';
import { z } from 'zod';
import { branchList, createBranch, listBranches, reset, resetResult } from '../branch/history/branches.ts';
import { restore } from '../branch/history/restore.ts';
import { abortMerge, merge, mergeResult, revert } from '../branch/merge/merge.ts';
import { conflictList, listConflicts, resolve } from '../branch/merge/resolve.ts';
import { continueMerge } from '../deploy/continue-merge.ts';
import { branchName, paging } from '../operations/input-fields.ts';
import { mergeFetched } from '../remote/exchange.ts';
import { refuseIfRewritten } from '../remote/rewritten.ts';
import { log, logResult } from '../review/log.ts';
import { DEFAULT_BRANCH } from '../state/installation.ts';
import { listRepos, repo } from '../state/repos.ts';
import { branchEndpoint } from './branch-endpoint.ts';
import { endpoint, onlyWhatIsInReach } from './endpoint.ts';

const post = { method: 'POST', mode: 'operation' } as const;
/** An edited value for a conflict can be as large as an item. */
const resolving = { mode: 'exclusive', keepsStatus: true, bodyLimit: MAX_ITEM_BYTES + 2 ** 20 } as const;

const resolutionFields = {
  take: z.enum(['ours', 'theirs', 'both', 'suggestion', 'value', 'none']).describe('"none" opens the conflict again.'),
  value: z.unknown().optional().describe('For "value": of the same form as the conflict\'s own sides.'),
};

export const repoEndpoints = {
  listRepos: endpoint({
    method: 'GET',
    path: '/repos',
    summary: 'List the repositories',
    role: 'viewer',
    input: z.strictObject({}),
    touches: onlyWhatIsInReach,
    output: z.object({ repos: z.array(repo) }),
    run: async (context) => ({ repos: await listRepos(context.installation) }),
  }),
  merge: branchEndpoint({
    ...post,
    path: '/merge',
    summary: 'Merge another branch, or finish or abort the merge that is waiting',
    role: 'editor',
    fields: {
      from: z
        .string()
        .min(1)
        .optional()
        .describe("A branch or a commit. By default, the remote's branch as last fetched."),
      continue: z.boolean().optional(),
      abort: z.boolean().optional(),
    },
    output: mergeResult,
    async run(branch, input) {
      if (input.abort) return abortMerge(branch);
      if (input.continue) return continueMerge(branch);
      if (!input.from) return mergeFetched(branch);
      await refuseIfRewritten(branch);
      return merge(branch, await branch.resolve(input.from), `Merge ${input.from} into ${branch.name}`);
    },
  }),
  listConflicts: branchEndpoint({
    method: 'GET',
    path: '/conflicts',
    summary: 'List the conflicts of the merge that is waiting',
    role: 'viewer',
    fields: {},
    output: conflictList,
    run: listConflicts,
  }),
  resolveConflict: branchEndpoint({
    method: 'PUT',
    path: '/conflicts/{id}',
    summary: 'Resolve a conflict',
    role: 'editor',
    ...resolving,
    fields: { id: z.string(), ...resolutionFields },
    output: conflictList,
    run: (branch, { id, take, value }) => resolve(branch, [id], take, value),
  }),
  resolveConflicts: branchEndpoint({
    method: 'PUT',
    path: '/conflicts',
    summary: 'Resolve several conflicts in one way',
    role: 'editor',
    ...resolving,
    fields: {
      ids: z
        .array(z.union([z.string(), z.int()]))
        .min(1)
        .describe('IDs, paths, or "all" for those still open.'),
      ...resolutionFields,
    },
    output: conflictList,
    run: (branch, { ids, take, value }) => resolve(branch, ids.map(String), take, value),
  }),
  log: branchEndpoint({
    method: 'GET',
    path: '/commits',
    summary: 'List the commits of a branch and its remote, or of one item',
    role: 'viewer',
    fields: { path: z.string().min(1).optional(), ...paging(50) },
    output: logResult,
    run: log,
  }),
  revert: branchEndpoint({
    ...post,
    path: '/revert',
    summary: 'Undo one commit, keeping the later ones',
    role: 'editor',
    fields: { commit: z.string().min(1) },
    output: mergeResult,
    run: (branch, { commit }) => revert(branch, commit),
  }),
  restore: branchEndpoint({
    ...post,
    path: '/restore',
    summary: 'Commit an item as an earlier commit had it',
    role: 'editor',
    fields: { path: z.string().min(1), from: z.string().min(1) },
    output: mergeResult,
    run: (branch, { path, from }) => restore(branch, path, from),
  }),
  listBranches: branchEndpoint({
    method: 'GET',
    path: '/branches',
    summary: 'List the branches',
    role: 'viewer',
    fields: {},
    output: branchList,
    run: listBranches,
  }),
  createBranch: branchEndpoint({
    ...post,
    path: '/branches',
    summary: 'Create a branch',
    role: 'editor',
    fields: {
      name: branchName,
      from: z.string().min(1).optional().describe(`By default the head of "branch", ${DEFAULT_BRANCH}.`),
    },
    output: branchList,
    run: (branch, { name, from }) => createBranch(branch, name, from ?? branch.name),
  }),
  reset: branchEndpoint({
    ...post,
    path: '/reset',
    summary: 'Reset a local branch, keeping a backup ref',
    role: 'admin',
    fields: {
      to: z.string().min(1).optional().describe('"remote" (the default), "empty", or a commit.'),
      confirm: z.string().default('').describe("The repository's name."),
    },
    output: resetResult,
    run: reset,
  }),
};
