import { cli, combine, GalleyError, type Guidance, guidance } from '@galley/errors';
import { type FormerHead, formerHeads, type Oid } from '@galley/repository';
import { z } from 'zod';
import type { Branch } from '../branch/branch.ts';
import { sitesOf } from '../branch/history/editors.ts';
import { counted, listOf } from '../messages/wording.ts';
import { proposalsOf } from '../state/proposals.ts';
import { isProposalOf, remoteHeads } from './names.ts';

const COMMITS_NAMED = 5;
const COMMITS_LISTED = 100;

/** Commits that the remote has dropped and the local branch still holds, about which nobody has decided. */
export interface Rewrite {
  formers: FormerHead[];
  /** The remote's branch that dropped them. */
  source: string;
  isDeleted: boolean;
  /** Newest first. */
  dropped: Oid[];
  /** The remote's branch that this one can follow, if there is one. */
  onto: { name: string; head: Oid } | undefined;
  /** False if only a push would do harm: the branch is gone from the remote, or the commits are another branch's. */
  stopsAll: boolean;
}

export const rewriteReport = z.object({
  rewrite: z
    .object({
      remoteBranch: z.string().describe('The one that was rewritten or deleted.'),
      deleted: z.boolean(),
      canFollow: z.boolean().describe('If not, a squash takes the dropped commits out of the history.'),
      message: z.string(),
      count: z.int(),
      commits: z
        .array(z.object({ id: z.string(), subject: z.string(), author: z.string(), time: z.string() }))
        .describe(`The newest ${COMMITS_LISTED} of those that the remote dropped and the branch holds.`),
    })
    .nullable()
    .describe('Null if there is nothing to decide.'),
});

/** From what is known here. `commit` is what would be pushed, if that is not the branch's head. */
export async function rewriteOf(branch: Branch, commit = branch.head): Promise<Rewrite | undefined> {
  const { repository, name } = branch;
  const recorded = commit ? await formerHeads(repository) : [];
  if (recorded.length === 0) return undefined;
  const [{ kept = [], landed }, heads] = [await proposalsOf(branch.context.db, branch), await remoteHeads(branch)];
  const own = heads.get(name);
  // What the host has squashed was not withdrawn, whatever became of the pull request's branch.
  const elsewhere = [...heads.values(), ...(landed && repository.has(landed) ? [landed] : [])];

  const found = recorded.flatMap((former) => {
    const isOwn = former.branch === name;
    if (kept.includes(former.ref) || (!isOwn && former.fate === 'deleted')) return [];
    const gone = repository.beyond([former.head], isOwn && own ? [own] : elsewhere);
    const held = repository.inHistory(commit, gone);
    return held.size > 0 ? { former, isOwn, dropped: gone.filter((id) => held.has(id)) } : [];
  });
  const first = found.find(({ isOwn }) => isOwn) ?? found[0];
  if (!first) return undefined;

  const source = first.former.branch;
  const candidates = first.isOwn ? [name] : isProposalOf(name, source) ? [source, name] : [name, source];
  const onto = candidates.find((candidate) => heads.has(candidate));
  return {
    formers: found.map(({ former }) => former),
    source,
    isDeleted: !heads.has(source),
    dropped: [...new Set(found.flatMap(({ dropped }) => dropped))],
    onto: onto === undefined ? undefined : { name: onto, head: heads.get(onto) as Oid },
    // A rewrite that was never decided is not settled by deleting the branch afterwards.
    stopsAll: found.some(({ isOwn, former }) => isOwn && (own !== undefined || former.fate === 'rewritten')),
  };
}

/** It names commits by ID alone: their messages may quote what was purged, and this goes to logs and to chats. */
function describe({ name }: Branch, { source, isDeleted, dropped }: Rewrite): string {
  const ids = listOf(
    dropped.map((id) => id.slice(0, 8)),
    COMMITS_NAMED,
  );
  const fate = isDeleted ? 'was deleted, and with it' : 'was rewritten by a force push, which dropped';
  return `The remote's ${source} ${fate} ${counted(dropped.length, 'commit')} that the local ${name} still holds: ${ids}.`;
}

/** An edit that its site still has counts as uncommitted once its commit is gone, so that no editor's work is lost. */
export function affectedSitesNote({ repository }: Branch, { dropped }: Rewrite): string | undefined {
  const sites = [...new Set(dropped.flatMap((id) => sitesOf(repository.readCommit(id))))].sort();
  if (sites.length === 0) return undefined;
  return `The dropped edits were made on ${listOf(sites)}. Remove there what must not return, or the next commit records it again.`;
}

export function rewriteGuidance(branch: Branch, rewrite: Rewrite): Guidance {
  const place = branch.stepPlace;
  const drop = rewrite.onto
    ? guidance({
        advice: 'Follow the remote to drop the same here; work that was never pushed is kept.',
        hint: cli`Run ${{ action: 'follow_remote', ...place }} to drop the same here; work that was never pushed is kept.`,
      })
    : guidance({
        advice: 'Fold the commits to push the content as it is now, without that history.',
        hint: cli`Run ${{ action: 'squash', ...place }} to push the content as it is now, without that history.`,
      });
  const keep = guidance({
    advice: 'Or keep the local history, which the next push puts back on the remote.',
    hint: cli`Or run ${{ action: 'keep_local_history', ...place }} to keep the local history, which the next push puts back on the remote.`,
  });
  const note = affectedSitesNote(branch, rewrite);
  return combine`${drop} ${keep}${note ? ` ${note}` : ''}`;
}

export function rewriteError(branch: Branch, rewrite: Rewrite): GalleyError {
  const { source: remoteBranch, isDeleted: deleted, dropped } = rewrite;
  return new GalleyError({
    code: 'remote_rewritten',
    kind: 'decision',
    message: describe(branch, rewrite),
    hint: rewriteGuidance(branch, rewrite),
    details: { branch: branch.name, remoteBranch, deleted, dropped: dropped.slice(0, COMMITS_LISTED) },
  });
}

/** For whatever would build on the branch or write it to a site. It asks nothing of the remote. */
export async function refuseIfRewritten(branch: Branch): Promise<void> {
  const rewrite = await rewriteOf(branch);
  if (rewrite?.stopsAll) throw rewriteError(branch, rewrite);
}

export async function refuseToPushBack(branch: Branch, commit = branch.head): Promise<void> {
  const rewrite = await rewriteOf(branch, commit);
  if (rewrite) throw rewriteError(branch, rewrite);
}

export async function warnIfRewritten(branch: Branch): Promise<void> {
  const rewrite = await rewriteOf(branch);
  if (rewrite)
    branch.context.warnings.add(
      'remote_rewritten',
      combine`${describe(branch, rewrite)} ${rewriteGuidance(branch, rewrite)}`,
    );
}

export async function reportRewrite(branch: Branch): Promise<z.infer<typeof rewriteReport>> {
  const rewrite = await rewriteOf(branch);
  if (!rewrite) return { rewrite: null };
  const commits = rewrite.dropped.slice(0, COMMITS_LISTED).map((id) => {
    const { message, author } = branch.repository.readCommit(id);
    return { id, subject: message.split('\n')[0] ?? '', author: author.name, time: author.time.toISOString() };
  });
  return {
    rewrite: {
      remoteBranch: rewrite.source,
      deleted: rewrite.isDeleted,
      canFollow: rewrite.onto !== undefined,
      message: describe(branch, rewrite),
      count: rewrite.dropped.length,
      commits,
    },
  };
}
