import { isBranchName } from '@galley/repository';
import { z } from 'zod';
import { DEFAULT_BRANCH } from '../state/installation.ts';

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
