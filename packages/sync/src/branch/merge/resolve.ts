import { groupBy, PROJECT_PATH, parseItem, parseProject, referenceAt, referencesIn } from '@galley/content';
import { cli, GalleyError, guidance } from '@galley/errors';
import { mergeFile, mergeItem, type Resolution } from '@galley/merge';
import { z } from 'zod';
import {
  type ConflictRow,
  conflict,
  conflictsOf,
  type MergeRequest,
  pendingMerge,
  type StoredConflict,
  saveResolutions,
} from '../../state/merges.ts';
import type { Branch } from '../branch.ts';
import { readItem } from '../snapshot.ts';
import { textsOf } from './commits.ts';
import { mapTriple } from './conflict-ledger.ts';

export const conflictList = z.object({
  merge: z
    .object({
      kind: z.enum(['commit', 'merge', 'revert']),
      site: z.string().optional(),
      commit: z.string().optional(),
    })
    .nullable()
    .describe('What is waiting. "Ours" is the live site in a commit, and the local branch otherwise.'),
  unresolved: z.int(),
  conflicts: z.array(conflict),
});
type ConflictList = z.infer<typeof conflictList>;

/** To whoever resolves it, a replay or a pick is a merge of that commit. */
function waitingAs(request: MergeRequest): ConflictList['merge'] {
  if (request.kind === 'commit') return { kind: request.kind, site: request.site };
  return { kind: request.kind === 'revert' ? 'revert' : 'merge', commit: request.commit };
}

export async function listConflicts(branch: Branch): Promise<ConflictList> {
  const pending = await pendingMerge(branch.context.db, branch);
  const conflicts = (await conflictsOf(branch.context.db, pending)).map((row) => row.conflict);
  const request = pending?.request;
  return {
    merge: request ? waitingAs(request) : null,
    unresolved: conflicts.filter(({ resolution }) => resolution === null).length,
    conflicts,
  };
}

type Take = Resolution['take'] | 'suggestion' | 'none';

/** Each choice is an ID, a path, or "all" for those still open. Nothing is stored unless every resolution is valid. */
export async function resolve(branch: Branch, choices: string[], take: Take, value: unknown): Promise<ConflictList> {
  const rows = await conflictsOf(branch.context.db, await pendingMerge(branch.context.db, branch));
  const chosen = new Set(choices.flatMap((choice) => choose(rows, choice, take === 'none')));
  for (const { conflict } of chosen) conflict.resolution = resolutionFor(conflict, take, value);
  for (const [path, inFile] of groupBy(rows, ({ conflict }) => conflict.path)) {
    if (inFile.some((row) => chosen.has(row)))
      tryOut(
        branch,
        path,
        inFile.filter(({ versions }) => versions),
      );
  }
  await saveResolutions(
    branch.context.db,
    [...chosen].map(({ conflict }) => conflict),
  );
  return listConflicts(branch);
}

function choose(rows: ConflictRow[], choice: string, reopening: boolean): ConflictRow[] {
  if (choice === 'all' && rows.length > 0)
    return rows.filter(({ conflict }) => reopening || conflict.resolution === null);
  const found = rows.filter(({ conflict: { id, path } }) => choice === String(id) || choice === path);
  if (found.length > 0) return found;
  const message = rows.length > 0 ? `There is no conflict ${choice}.` : 'There are no conflicts to resolve.';
  throw new GalleyError({
    code: 'unknown_conflict',
    kind: 'missing',
    message,
    hint: guidance({
      advice: 'Reload the page to see the conflicts that are left.',
      hint: cli`${{ action: 'resolve_conflicts' }} lists them.`,
    }),
  });
}

function resolutionFor(conflict: StoredConflict, take: Take, given: unknown): Resolution | null {
  const refuse = (reason: string) =>
    new GalleyError({
      code: 'invalid_resolution',
      kind: 'usage',
      message: `Conflict ${conflict.id} in ${conflict.path} cannot be resolved that way: ${reason}.`,
      hint: 'Take ours or theirs.',
    });
  if (take === 'none') return null;
  if (take === 'both' && !conflict.canKeepBoth) throw refuse('there is room for only one of the two');
  if (take !== 'value' && take !== 'suggestion') return { take };
  if (!conflict.canEdit) throw refuse('it has no value to edit');
  const value = take === 'value' ? given : conflict.suggestion;
  if (value === undefined) throw refuse(take === 'value' ? 'no value was given' : 'it has no suggestion');
  const isSlug = typeof value === 'string' && /^([a-z0-9_-]|%[0-9a-f]{2}){1,200}$/.test(value);
  if (conflict.kind === 'same_slug' && !isSlug) throw refuse('a slug has only a to z, digits, "-", "_" and %xx');
  const reference = conflict.kind === 'unrelated' ? referenceAt(conflict.path) : undefined;
  if (reference) referencesIn(reference, parseItem(reference, Buffer.from(JSON.stringify(value))));
  return { take: 'value', value };
}

/** Merges one file with its resolutions so far, which throws if they give something invalid. */
function tryOut(branch: Branch, path: string, rows: ConflictRow[]): void {
  const versions = rows[0]?.versions;
  if (!versions) return;
  const resolutions = new Map(
    rows.flatMap(({ conflict: { place, resolution } }) => (resolution ? [[place, resolution as Resolution]] : [])),
  );
  const reference = referenceAt(path);
  if (reference !== undefined) {
    mergeItem(
      reference,
      mapTriple(versions, (blob) => readItem(branch, reference, blob)),
      resolutions,
      branch.snapshot.profiles(),
    );
    return;
  }
  const texts = textsOf(branch, versions);
  const merged = texts && mergeFile(texts, resolutions).text;
  if (merged !== undefined && path === PROJECT_PATH) parseProject(Buffer.from(merged));
}
