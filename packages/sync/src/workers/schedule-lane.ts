import { GalleyError } from '@galley/errors';
import { AUTOMATION } from '../access/tokens.ts';
import type { Galley } from '../api/galley.ts';
import { mayCheckNow } from '../automation/timetable.ts';
import { NEVER, nextRun } from '../state/cadence.ts';
import { deleteOperationsBefore } from '../state/operations.ts';
import {
  claimSchedule,
  makeDue,
  pendingSchedules,
  releaseSchedule,
  type ScheduleKey,
  type ScheduleKind,
} from '../state/schedules.ts';
import { getSettings } from '../state/settings.ts';
import { updateAdminBar } from './admin-bar.ts';
import { collectFromSite } from './collect.ts';
import type { Lane, Reporter } from './lane.ts';
import { shipDueReleases } from './releases.ts';
import type { JobState, ScheduledJob } from './scheduled-job.ts';
import { commitAndPush, pullAndApply } from './site-jobs.ts';

const DAY_MS = 86_400_000;

const JOBS: Record<ScheduleKey['kind'], (job: ScheduledJob) => Promise<unknown>> = {
  check: ({ galley, target, caller }) => galley.call('checkRemote', { repo: target }, caller),
  async status({ galley, target, caller }) {
    if (await mayCheckNow(galley.installation, target)) await galley.call('status', { site: target }, caller);
    await makeDue(galley.installation.db, { kind: 'admin-bar', target });
  },
  'admin-bar': updateAdminBar,
  collect: collectFromSite,
  commit: commitAndPush,
  apply: pullAndApply,
  release: shipDueReleases,
  async retention({ galley: { installation } }) {
    const { retentionDays } = await getSettings(installation);
    if (retentionDays > 0) await deleteOperationsBefore(installation.db, new Date(Date.now() - retentionDays * DAY_MS));
  },
};

interface Options extends Reporter {
  /** For the author of scheduled commits. */
  email: string;
  signal: AbortSignal;
}

/** The schedules of some kinds that are due, or whose worker has died. */
export function scheduleLane(
  galley: Galley,
  kinds: ScheduleKind[],
  options: Options,
): Lane<ScheduleKey & { owner: string | null }> {
  const { db, presence } = galley.installation;
  // A claim of this process with no run behind it is one whose release could not be written.
  const isFree = (owner: string | null) => owner === null || owner === presence.id || !presence.isAlive(owner);
  return {
    keyOf: ({ kind, target }) => `${kind} ${target}`,
    ready: async () => (await pendingSchedules(db, kinds)).filter(({ owner }) => isFree(owner)),
    async claim({ owner, ...key }) {
      const claimed = isFree(owner) && (await claimSchedule(db, { ...key, owner }, presence.announce()));
      return claimed ? () => run(galley, key, claimed.every, (claimed.memory ?? {}) as JobState, options) : undefined;
    },
  };
}

/** The next time counts from the end of this run, so neither downtime nor a slow run makes runs pile up. */
async function run(galley: Galley, key: ScheduleKey, every: string, memory: JobState, options: Options): Promise<void> {
  const { signal } = options;
  const caller = { actor: { name: AUTOMATION, email: options.email }, signal };
  const failure = await JOBS[key.kind]({ galley, target: key.target, caller, memory }).then(
    () => undefined,
    GalleyError.from,
  );
  const wasCutShort = failure !== undefined && signal.aborted;
  const error = wasCutShort ? undefined : failure;
  if (error) options.onError(error, { schedule: key });
  const now = Date.now();
  await releaseSchedule(galley.installation.db, key, galley.installation.presence.id, {
    nextAt: wasCutShort ? now : ((await nextRun(every, now)) ?? NEVER),
    notBefore: now + Number(error?.details?.retryAfterSeconds ?? 0) * 1000,
    error: error?.message ?? memory.problem ?? null,
    memory,
  });
}
