import { GalleyError } from '@galley/errors';
import type { Oid } from '../objects/object.ts';
import { invalidRefName, isBranchName } from '../refs/ref-name.ts';
import type { Repository } from '../repository.ts';
import { Connection } from './connection.ts';
import { type Advertisement, discover } from './discovery.ts';
import { Negotiation } from './negotiation.ts';
import { selectOutgoing, streamPack } from './outgoing-pack.ts';
import { FLUSH, pktLine, readLines, readSideBand } from './pkt-line.ts';
import { BRANCHES, type Remote, type TransportOptions } from './remote.ts';
import { notGit, pushBehind, pushRejected, remoteFailed } from './remote-errors.ts';
import { trackOne } from './tracking-refs.ts';

const ABSENT = '0'.repeat(40);

export interface PushOptions extends TransportOptions {
  branch: string;
  /** The branch on the remote, if it has another name. */
  to?: string | undefined;
  /** What to push, if not the branch's head. */
  commit?: Oid | undefined;
}

export interface PushResult {
  head: Oid;
  /** Where the remote's branch was. */
  previous: Oid | undefined;
  objectsSent: number;
  /** The files and folders of `head` that the remote had already. */
  objectsReused: number;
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
  const previous = advertised.branches.get(branch);
  if (previous && repo.inHistory(head, [previous]).size === 0) throw pushBehind(branch);

  const common = previous === head ? [head] : await commonCommits(repo, connection, advertised, head);
  const { oids, reused } = selectOutgoing(repo, head, common);
  if (previous !== head) {
    const pack = () => streamPack(repo.objects, oids, (done) => connection.report('sending', done, oids.length));
    await send(connection, advertised, { branch, previous, head }, pack);
  }
  await trackOne(repo, branch, head);
  return { head, previous, objectsSent: oids.length, objectsReused: reused };
}

/** A head that we lack may descend from commits that we have. The remote is asked, as tracking refs can be stale. */
async function commonCommits(repo: Repository, connection: Connection, advertised: Advertisement, head: Oid) {
  const { wants, common } = new Negotiation(repo, connection, advertised);
  if (wants.length === 0) return common;
  const negotiation = new Negotiation(repo, connection, await discover(connection, 'git-upload-pack'));
  await negotiation.settle([head]);
  return negotiation.common;
}

async function send(connection: Connection, advertised: Advertisement, update: Update, pack: () => Iterable<Buffer>) {
  const { branch, previous, head } = update;
  const ref = BRANCHES + branch;
  const capabilities = advertised.capabilities('report-status', 'side-band-64k', 'quiet');
  if (!capabilities.includes('report-status')) throw notGit(connection.url, 'it does not report the result of a push');
  const answer = await connection.call('git-receive-pack', function* () {
    yield Buffer.from(pktLine(`${previous ?? ABSENT} ${head} ${ref}\0 ${capabilities.join(' ')}`) + FLUSH);
    yield* pack();
  });

  const report: Buffer[] = [];
  const hasSideBand = capabilities.includes('side-band-64k');
  const explanation = hasSideBand ? await readSideBand(connection, answer, (data) => report.push(data)) : '';
  const lines = await readLines(connection, hasSideBand ? report : answer);
  if (lines.includes('unpack ok') && lines.includes(`ok ${ref}`)) return;

  // Every server words a lost race differently, so the branch itself is asked.
  const now = await discover(connection, 'git-receive-pack').then(
    ({ branches }) => branches.get(branch),
    () => previous,
  );
  if (now === head) return;
  if (now !== previous) throw pushBehind(branch);
  const after = (start: string) => lines.find((line) => line.startsWith(start))?.slice(start.length);
  const reason = lines.includes('unpack ok') ? after(`ng ${ref} `) : after('unpack ');
  if (!reason) throw remoteFailed(connection.url, `it did not confirm the push. ${explanation}`.trim());
  throw pushRejected(branch, connection.quote(reason), explanation);
}

function nothingToPush(branch: string): GalleyError {
  return new GalleyError({
    code: 'branch_not_found',
    kind: 'missing',
    message: `The branch ${branch} has no commits to push.`,
    hint: 'Run `galley commit SITE` first, or name another branch with --branch.',
  });
}
