import { cli, GalleyError, type Guidance, guidance } from '@galley/errors';
import { proposeChange } from '@galley/hosts';
import { listRemote, type Oid } from '@galley/repository';
import type { Branch } from '../branch/branch.ts';
import { proposalsOf, saveProposals } from '../state/proposals.ts';
import { remoteOf } from '../state/repos.ts';
import { commitsBeyond } from './ahead-behind.ts';
import { hostOf, transportOptions } from './connection.ts';
import { fetchBranches, nothingPushed, type PushResult, send } from './exchange.ts';
import { unpulledPullRequest } from './merged-pull-requests.ts';
import { isProposalOf, proposalBranchOf } from './names.ts';
import { describeProposal } from './pull-request-description.ts';
import { refuseIfRewritten, refuseToPushBack, rewriteOf } from './rewritten.ts';

/** Pushes the branch beside its base, and opens or updates the pull request between the two. */
export async function pushForReview(branch: Branch, givenBase: string | undefined): Promise<PushResult> {
  const { context, repo, repository, name, head } = branch;
  const host = await hostOf(context, repo);
  if (!head) return nothingPushed(branch);
  const { branches } = await fetchBranches(branch);
  await refuseIfRewritten(branch);
  const base = givenBase ?? (branches.has(name) ? name : await defaultBranchOf(branch));
  const baseHead = base === undefined ? undefined : branches.get(base);
  if (!base || !baseHead) throw noBase(base, branches);
  if (base === name && (await unpulledPullRequest(branch, baseHead))) {
    throw behind(
      'The last pull request has been merged, and is not pulled yet.',
      guidance({
        advice: 'Pull, then push again.',
        hint: cli`Run ${{ action: 'pull' }}, then push again.`,
      }),
    );
  }
  await refuseToPushBack(branch);
  const [fork] = repository.mergeBases(head, baseHead);
  if (!fork)
    throw behind(
      `${name} shares no history with the remote's ${base}.`,
      guidance({
        advice: `Ask whoever runs Galley to merge the remote's ${base} into ${name}, then push again.`,
        hint: `Run \`galley merge origin/${base}\`, then push again.`,
      }),
    );
  const isEmpty = repository.changedFiles(fork, head).size === 0;

  const stem = proposalBranchOf(name);
  const open = (await host.openPullRequests(base)).find(({ source }) => isProposalOf(name, source));
  if (isEmpty && !open) return nothingPushed(branch);
  const canTake = (tip: Oid | undefined) => !tip || repository.inHistory(head, [tip]).size > 0;
  let source = open?.source ?? stem;
  // A branch that an earlier pull request left behind is passed over, since it is never overwritten.
  for (let count = 2; !open && !canTake(branches.get(source)); count++) source = `${stem}--${count}`;

  const tip = branches.get(source);
  if (open && !canTake(tip) && (await rewriteOf(branch, tip))) {
    const message = `The branch of the pull request ${open.url} holds commits that the remote has dropped. Nothing was pushed.`;
    const hint = 'Close that pull request and delete its branch, then push again to open a new one.';
    throw new GalleyError({ code: 'stale_pull_request', kind: 'decision', message, hint });
  }

  const { previous, objectsSent, objectsReused } = await send(branch, head, source).catch((error: GalleyError) => {
    if (error.code !== 'push_behind') throw error;
    throw behind(
      `The pull request's branch has commits that ${name} lacks.`,
      guidance({
        advice: 'Merge the pull request on the host and pull, or close it there. Then push again.',
        hint: `Run \`galley fetch\` and \`galley merge origin/${source}\`, then push again.`,
      }),
    );
  });
  const { landed } = await proposalsOf(context.db, branch);
  const own = commitsBeyond(branch, landed ? [baseHead, landed] : [baseHead]);
  const pullRequest = await proposeChange(host, { source, base, ...describeProposal(branch, fork, own) }, open);
  if (base === name) await saveProposals(context.db, branch, { open: { number: pullRequest.number, head } });
  const commits = previous ? commitsBeyond(branch, [baseHead, previous]).length : own.length;
  return {
    branch: name,
    head,
    commits,
    objectsSent,
    objectsReused,
    pullRequest: { ...pullRequest, base },
    warnings: context.warnings.list(),
  };
}

async function defaultBranchOf({ context, repo }: Branch): Promise<string | undefined> {
  return (await listRemote(await remoteOf(context.installation, repo), transportOptions(context))).defaultBranch;
}

function behind(reason: string, hint: Guidance): GalleyError {
  const message = `${reason} Nothing was pushed.`;
  return new GalleyError({ code: 'push_behind', kind: 'decision', message, hint });
}

function noBase(base: string | undefined, branches: Map<string, Oid>): GalleyError {
  const names = [...branches.keys()].slice(0, 10).join(', ');
  return new GalleyError({
    code: 'no_base_branch',
    message: `The remote has no branch ${base ? `${base} ` : ''}for a pull request to go into.`,
    hint:
      branches.size === 0
        ? guidance({
            advice: 'It is empty. Push the branch first.',
            hint: 'It is empty. Run `galley remote init` first.',
            steps: [{ action: 'push' }],
          })
        : guidance({
            advice: `Push the branch first. The remote has ${names}.`,
            hint: `Name one with --base. It has ${names}.`,
          }),
  });
}
