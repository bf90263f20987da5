import { GalleyError, guidance } from '@galley/errors';
import { errorCode } from '../disk/files.ts';
import { lfsFilesIn } from '../lfs/pointer-walk.ts';
import type { Oid } from '../objects/object.ts';
import { invalidRefName, isBranchName } from '../refs/ref-name.ts';
import type { Repository } from '../repository.ts';
import { Connection } from './connection.ts';
import { type Advertisement, discover } from './discovery.ts';
import { uploadLfs } from './lfs-transfer.ts';
import { Negotiation } from './negotiation.ts';
import { type OutgoingObjects, selectOutgoing, streamPack } from './outgoing-pack.ts';
import { PushSteps } from './push-steps.ts';
import { type Refusal, updateRemoteRef } from './receive-pack.ts';
import { BRANCHES, type Remote, type TransportOptions } from './remote.ts';
import { pushBehind, pushRejected, remoteFailed } from './remote-errors.ts';
import { updateTrackingRef } from './tracking-refs.ts';

export interface PushOptions extends TransportOptions {
  branch: string;
  /** The branch on the remote, if it has another name. */
  to?: string | undefined;
  /** What to push, if not the branch's head. */
  commit?: Oid | undefined;
  /** The most that one request carries, unless a single file is larger. */
  stepBytes?: number | undefined;
  /** Sees the remote's branches before anything is sent, and stops the push by throwing. */
  inspect?: ((branches: Map<string, Oid>) => Promise<void>) | undefined;
}

export interface PushResult {
  head: Oid;
  /** Where the remote's branch was. */
  previous: Oid | undefined;
  objectsSent: number;
  /** The files and folders of `head` that the remote had already. */
  objectsReused: number;
  /** The paths of the files that `head` keeps in Git LFS, and neither side has. */
  missingMedia: string[];
}

interface Update {
  branch: string;
  previous: Oid | undefined;
  head: Oid;
}

/** Never forces. The remote checks the old value too, so a push that loses a race overwrites nothing. */
export async function pushBranch(repo: Repository, remote: Remote, options: PushOptions): Promise<PushResult> {
  const branch = options.to ?? options.branch;
  for (const name of [options.branch, branch]) if (!isBranchName(name)) throw invalidRefName(name);
  const head = options.commit ?? (await repo.readRef(BRANCHES + options.branch));
  if (!head) throw nothingToPush(options.branch);

  const connection = new Connection(remote, options);
  const advertised = await discover(connection, 'git-receive-pack');
  await options.inspect?.(advertised.branches);
  const previous = advertised.branches.get(branch);
  if (previous && repo.inHistory(head, [previous]).size === 0) throw pushBehind(branch);

  const common = previous === head ? [head] : await commonCommits(repo, connection, advertised, head);
  const outgoing = selectOutgoing(repo, head, common);
  const missingMedia = previous === head ? [] : await uploadMedia(repo, connection, branch, outgoing);
  const steps = new PushSteps(repo, connection, advertised);
  if (previous !== head) {
    const { oids } = outgoing;
    const rest = await steps.sendAhead(oids, options.stepBytes);
    const onSent = (done: number) => connection.report('sending', oids.length - rest.length + done, oids.length);
    const update = { ref: BRANCHES + branch, from: previous, to: head };
    const refusal = await updateRemoteRef(connection, advertised, update, () => streamPack(repo.objects, rest, onSent));
    if (refusal) await explain(connection, { branch, previous, head }, refusal);
  }
  await updateTrackingRef(repo, branch, head);
  await steps.clearAway();
  return { head, previous, objectsSent: outgoing.oids.length, objectsReused: outgoing.reused, missingMedia };
}

/** Before the commits, so that whoever fetches them finds their files. */
async function uploadMedia(
  repo: Repository,
  connection: Connection,
  branch: string,
  { commits, edge }: OutgoingObjects,
) {
  const { lfs } = connection.options;
  if (!lfs) return [];
  const files = lfsFilesIn(repo, lfs.folders, commits, edge);
  const atHead = () => new Set(lfsFilesIn(repo, lfs.folders, commits.slice(0, 1), edge).map(({ oid }) => oid));
  const missing = await uploadLfs(repo, connection, BRANCHES + branch, files).catch((error) => {
    // Turning LFS off again has to be a way out. Only commits that were never pushed then lack their files.
    if (errorCode(error) === 'lfs_unavailable' && atHead().size === 0) return [];
    throw error;
  });
  const current = missing.length > 0 ? atHead() : undefined;
  return missing.flatMap(({ oid, path }) => (current?.has(oid) ? path : []));
}

/** A head that we lack may descend from commits that we have. The remote is asked, as tracking refs can be stale. */
async function commonCommits(repo: Repository, connection: Connection, advertised: Advertisement, head: Oid) {
  const { wants, common } = new Negotiation(repo, connection, advertised);
  if (wants.length === 0) return common;
  const negotiation = new Negotiation(repo, connection, await discover(connection, 'git-upload-pack'));
  await negotiation.settle([head]);
  return negotiation.common;
}

/** Every server words a lost race differently, so the branch itself is asked. */
async function explain(connection: Connection, { branch, previous, head }: Update, { reason, explanation }: Refusal) {
  const now = await discover(connection, 'git-receive-pack').then(
    ({ branches }) => branches.get(branch),
    () => previous,
  );
  if (now === head) return;
  if (now !== previous) throw pushBehind(branch);
  if (!reason) throw remoteFailed(connection.url, `it did not confirm the push. ${explanation}`.trim());
  throw pushRejected(branch, connection.quote(reason), explanation);
}

function nothingToPush(branch: string): GalleyError {
  return new GalleyError({
    code: 'branch_not_found',
    kind: 'missing',
    message: `The branch ${branch} has no commits to push.`,
    hint: guidance({
      advice: 'Commit a site first, or choose another branch.',
      hint: 'Run `galley commit SITE` first, or name another branch with --branch.',
    }),
  });
}
