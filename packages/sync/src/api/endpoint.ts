import { isBranchName } from '@galley/repository';
import { z } from 'zod';
import type { Role } from '../access/role.ts';
import { DEFAULT_BRANCH } from '../installation.ts';
import type { Work } from '../work.ts';

/** One use case, as the CLI and the service both offer it. */
export interface Endpoint<Input extends z.ZodObject = z.ZodObject, Output extends z.ZodType = z.ZodType> {
  method: 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';
  /** Under /api/v1. Fields of the input that are not in the path go in the query of a GET, and else in the body. */
  path: string;
  summary: string;
  /** The least role that may call it through the service. */
  role: Role;
  /** An operation is logged, runs in the background and waits its turn on the repository. `exclusive` only waits. */
  mode?: 'operation' | 'exclusive';
  /** Whether an operation that was cut off half way finishes by being run again. */
  repeatable?: boolean;
  /** Whether it takes its turn and still changes no site, local branch or setting that a status depends on. */
  keepsStatus?: boolean;
  /** In bytes, where the service's usual limit is too low. */
  bodyLimit?: number;
  input: Input;
  output: Output;
  run(work: Work, input: z.output<Input>): Promise<z.input<Output>>;
}

export const endpoint = <Input extends z.ZodObject, Output extends z.ZodType>(declared: Endpoint<Input, Output>) =>
  declared;

/** Names become file names, so they are the same on a disk that ignores case. */
export const name = z
  .string()
  .regex(/^[a-z0-9][a-z0-9._-]{0,62}$/i, 'must be letters, digits, ".", "_" or "-", and start with a letter or digit');
export const repoName = name.lowercase('must be in lower case');
export const branchName = z.string().refine(isBranchName, 'is not a valid name for a Git branch');

export const onBranch = { repo: repoName, branch: branchName.default(DEFAULT_BRANCH) };

/** A query string gives a single value as a string. */
export const listOfText = z.preprocess(
  (value) => (typeof value === 'string' ? [value] : value),
  z.array(z.string().min(1)).min(1),
);

export const only = listOfText.optional().describe('Domain IDs, paths of items, or folders.');

export const paging = (limit: number) => ({
  limit: z.coerce.number().int().min(1).max(100_000).default(limit),
  offset: z.coerce.number().int().min(0).default(0),
});
