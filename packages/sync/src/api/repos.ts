import { z } from 'zod';
import { Branch } from '../branch/branch.ts';
import { branchList, createBranch, listBranches, reset, resetResult } from '../history/branches.ts';
import { log, logResult } from '../history/log.ts';
import { restore } from '../history/restore.ts';
import { DEFAULT_BRANCH } from '../installation.ts';
import { abortMerge, continueMerge, merge, mergeResult, revert } from '../merge/merge.ts';
import { conflictList, listConflicts, resolve } from '../merge/resolve.ts';
import { fetch, fetchResult, pull, push, pushResult } from '../remote/exchange.ts';
import { remoteReport, removeRemote, setRemote, testRemote } from '../remote/settings.ts';
import { getRepo, listRepos, repo } from '../state/repos.ts';
import { branchName, type Endpoint, endpoint, onBranch, paging, repoName } from './endpoint.ts';

/** An endpoint under /repos/{repo} that works on one branch. */
function branchEndpoint<Shape extends z.ZodRawShape, Output extends z.ZodType>({
  path,
  fields,
  run,
  ...rest
}: Pick<Endpoint, 'method' | 'path' | 'summary' | 'role' | 'mode'> & {
  fields: Shape;
  output: Output;
  run(branch: Branch, input: z.output<z.ZodObject<Shape>>): Promise<z.input<Output>>;
}) {
  return endpoint({
    ...rest,
    path: `/repos/{repo}${path}`,
    input: z.strictObject({ ...onBranch, ...fields }),
    run: async (work, input) => run(await Branch.open(work, input as { repo: string; branch: string }), input as never),
  });
}

const post = { method: 'POST', mode: 'operation' } as const;
const onRepo = z.strictObject({ repo: repoName });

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
    output: z.object({ repos: z.array(repo) }),
    run: async (work) => ({ repos: await listRepos(work.installation) }),
  }),
  getRemote: endpoint({
    method: 'GET',
    path: '/repos/{repo}/remote',
    summary: "Show a repository's remote",
    role: 'viewer',
    input: onRepo,
    output: repo,
    run: (work, input) => getRepo(work.installation, input.repo),
  }),
  setRemote: endpoint({
    method: 'PUT',
    path: '/repos/{repo}/remote',
    summary: "Set a repository's remote",
    role: 'admin',
    mode: 'exclusive',
    input: onRepo.extend({
      url: z.string(),
      token: z.string().min(1).optional(),
      username: z.string().min(1).optional().describe('Only for a server that checks it.'),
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
    mode: 'exclusive',
    input: onRepo,
    output: repo,
    run: (work, input) => removeRemote(work, input.repo),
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
  fetch: branchEndpoint({
    ...post,
    path: '/fetch',
    summary: "Download the remote's commits",
    role: 'editor',
    fields: {},
    output: fetchResult,
    run: fetch,
  }),
  pull: branchEndpoint({
    ...post,
    path: '/pull',
    summary: "Fetch, and merge the remote's branch",
    role: 'editor',
    fields: {},
    output: mergeResult,
    run: pull,
  }),
  push: branchEndpoint({
    ...post,
    path: '/push',
    summary: 'Upload the branch, never by force',
    role: 'editor',
    fields: {},
    output: pushResult,
    run: push,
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
      const theirs = input.from ? await branch.resolve(input.from) : await branch.remoteHead();
      return merge(branch, theirs, `Merge ${input.from ?? `origin/${branch.name}`} into ${branch.name}`);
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
    mode: 'exclusive',
    fields: { id: z.string(), ...resolutionFields },
    output: conflictList,
    run: (branch, { id, take, value }) => resolve(branch, [id], take, value),
  }),
  resolveConflicts: branchEndpoint({
    method: 'PUT',
    path: '/conflicts',
    summary: 'Resolve several conflicts in one way',
    role: 'editor',
    mode: 'exclusive',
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
