import { GalleyError } from '@galley/errors';
import type { OutputOf } from '../api/index.ts';
import { notificationOf, sendNotification } from '../automation/notification.ts';
import { notifyUrlOf } from '../automation/settings.ts';
import { HEADS, TRACKING } from '../branch/branch.ts';
import { proposalsOf } from '../state/proposals.ts';
import { seenHeads } from '../state/repos.ts';
import { getSite } from '../state/sites.ts';
import type { ScheduledJob } from './scheduled-job.ts';

const RETRY_MS = 300_000;

type Outcome<Result> = { result: Result; error?: undefined } | { result?: undefined; error: GalleyError };

/** Runs a logged operation, and notes a stop that has not been reported yet. */
async function attempt<Name extends 'commitPushAll' | 'pullApplyAll'>(
  { galley, target: site, caller, memory }: ScheduledJob,
  name: Name,
): Promise<Outcome<OutputOf<Name>>> {
  const { id, type, outcome } = await galley.start(name, { site }, caller);
  try {
    const result = (await outcome) as OutputOf<Name>;
    memory.problem = undefined;
    return { result };
  } catch (caught) {
    caller.signal?.throwIfAborted();
    const error = GalleyError.from(caught);
    // A stopped merge meets every later run as `merge_in_progress`, which is no news.
    const isKnown = memory.problem === error.message || (error.code === 'merge_in_progress' && memory.problem);
    if (isKnown) return { error };
    memory.problem = error.message;
    memory.undelivered = notificationOf(site, { id, type }, error);
    return { error };
  }
}

async function report({ galley, target, caller, memory }: ScheduledJob, error: GalleyError | undefined): Promise<void> {
  const url = memory.undelivered && (await notifyUrlOf(galley.installation, target));
  if (url && memory.undelivered) await sendNotification(memory.undelivered, url, caller.signal);
  memory.undelivered = undefined;
  if (error) throw error;
}

export async function commitAndPush(job: ScheduledJob): Promise<void> {
  await report(job, (await attempt(job, 'commitPushAll')).error);
}

async function headsOf({ galley: { installation }, target }: ScheduledJob) {
  const { repo, branch } = await getSite(installation, target);
  const repository = await installation.openRepository(repo);
  try {
    const [local, fetched] = [await repository.readRef(HEADS + branch), await repository.readRef(TRACKING + branch)];
    // Keeping the local history lifts a stop, and may move no head.
    const decisions = (await proposalsOf(installation.db, { repo, name: branch })).kept?.length ?? '';
    return { local, fetched, decisions, seen: (await seenHeads(installation, repo))?.get(branch) ?? fetched };
  } finally {
    repository.close();
  }
}

/** Asks nothing of the site or the remote until a head has moved. It never forces, so any conflict stops it. */
export async function pullAndApply(job: ScheduledJob): Promise<void> {
  const { memory } = job;
  const before = await headsOf(job);
  const isDealtWith =
    memory.heads === `${before.local} ${before.seen} ${before.decisions}`.trim() &&
    Date.now() < (memory.retryAt ?? Infinity);
  if (isDealtWith || !(before.local || before.seen)) return report(job, undefined);

  const { result, error } = await attempt(job, 'pullApplyAll');
  const after = await headsOf(job);
  const local = result ? (result.pull?.head ?? before.local) : after.local;
  const remote = after.fetched === before.fetched ? before.seen : after.fetched;
  memory.heads = `${local} ${remote} ${before.decisions}`.trim();
  memory.retryAt = error && error.kind !== 'decision' && error.code !== 'cancelled' ? Date.now() + RETRY_MS : undefined;
  await report(job, error);
}
