import { cli, GalleyError, guidance, locate } from '@galley/errors';
import type { Resolution } from '@galley/merge';
import { counted, listOf } from '../../messages/wording.ts';
import {
  conflictsOf,
  deletePendingMerge,
  type Editor,
  type MergeRequest,
  pendingMerge,
  savePendingMerge,
} from '../../state/merges.ts';
import type { Branch } from '../branch.ts';
import { ConflictLedger, type Side } from './conflict-ledger.ts';

type Editors = (paths: string[]) => Promise<Record<Side, (path: string) => Editor | undefined>>;

const RESOLVE = guidance({
  advice: 'Resolve the conflicts and finish the merge, or abort it.',
  hint: cli`Run ${{ action: 'resolve_conflicts' }}, then \`galley resolve\` for each and \`galley merge --continue\`. \`galley merge --abort\` gives up.`,
});

/** A branch takes no other change while a merge on it waits. A site may run its own stopped commit again. */
export async function refuseWhileMerging(branch: Branch, site?: string): Promise<void> {
  const request = (await pendingMerge(branch.context.db, branch))?.request;
  if (!request || (request.kind === 'commit' && request.site === site)) return;
  const what =
    request.kind === 'commit'
      ? `A commit of ${request.site}`
      : `A ${request.kind === 'pick' ? 'release' : request.kind}`;
  const message = `${what} on ${branch.name} is waiting for its conflicts to be resolved.`;
  throw new GalleyError({
    code: 'merge_in_progress',
    kind: 'decision',
    message,
    hint: locate(RESOLVE, branch.stepPlace),
  });
}

/** One run of a merge. It ends in `finish`, or stops at its conflicts with the branch as it was. */
export class MergeAttempt {
  private constructor(
    private readonly branch: Branch,
    private readonly request: MergeRequest,
    private readonly continuing: boolean,
    readonly ledger: ConflictLedger,
  ) {}

  static async start(branch: Branch, request: MergeRequest, continuing: boolean): Promise<MergeAttempt> {
    if (!continuing) await refuseWhileMerging(branch, request.kind === 'commit' ? request.site : undefined);
    const stored = await conflictsOf(branch.context.db, await pendingMerge(branch.context.db, branch));
    const resolutions = stored.flatMap(({ signature, conflict: { resolution } }): [string, Resolution][] =>
      resolution ? [[signature, resolution as Resolution]] : [],
    );
    return new MergeAttempt(branch, request, continuing, new ConflictLedger(new Map(resolutions)));
  }

  async stopAtConflicts(findEditors: Editors): Promise<void> {
    const { branch, ledger } = this;
    if (ledger.found.length === 0 || (this.continuing && ledger.allResolved)) return;
    const editors = await findEditors(ledger.found.map(({ path }) => path));
    // Resolutions are checked against the versions, some of which exist only in the draft so far.
    await branch.draft.save();
    const found = ledger.found.map(({ path, conflict, ...rest }) => ({
      ...rest,
      conflict: { path, ...conflict, changedBy: { ours: editors.ours(path), theirs: editors.theirs(path) } },
    }));
    await savePendingMerge(branch.context.db, branch, this.request, found);

    const stored = (await conflictsOf(branch.context.db, await pendingMerge(branch.context.db, branch))).map(
      (row) => row.conflict,
    );
    const open = stored.filter(({ resolution }) => resolution === null);
    const listed = open.length > 0 ? open : stored;
    throw new GalleyError({
      code: 'conflicts',
      kind: 'decision',
      message: `${counted(listed.length, 'conflict')} in ${listOf([...new Set(listed.map(({ path }) => path))])}. ${branch.name} is unchanged.`,
      hint: locate(RESOLVE, branch.stepPlace),
      details: { conflicts: listed.map(({ id, path, label }) => ({ id, path, label })) },
    });
  }

  finish(): Promise<void> {
    return deletePendingMerge(this.branch.context.db, this.branch);
  }
}
