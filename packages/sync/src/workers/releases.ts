import { OperationContext } from '../operations/context.ts';
import { deliverLate } from '../release/notices.ts';
import { isDue } from '../release/pending.ts';
import { unfinishedOperations } from '../state/operations.ts';
import { heldReleases } from '../state/releases.ts';
import type { ScheduledJob } from './scheduled-job.ts';

const SHIPS = /^deploy$|-release$/;

/** One worker at a time has a repository's schedule, and a release that has shipped is no longer due. */
export async function shipDueReleases({ galley, target: repo, caller }: ScheduledJob): Promise<void> {
  const { installation } = galley;
  for (const release of await heldReleases(installation.db, repo)) {
    // A release is also due while somebody's approval ships it.
    if ((await unfinishedOperations(installation.db)).some((one) => one.repo === repo && SHIPS.test(one.type))) break;
    const context = new OperationContext(installation, caller);
    if (!(await isDue(context, release).finally(() => context.close()))) continue;
    // The release and the log both have why it stopped.
    await galley.call('shipRelease', { id: release.id }, caller).catch(() => caller.signal?.throwIfAborted());
  }
  await deliverLate(installation, repo, caller.signal);
}
