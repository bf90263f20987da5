import { NEVER, nextRun, ON_DEMAND } from '../state/cadence.ts';
import type { Installation } from '../state/installation.ts';
import { unfinishedOperations } from '../state/operations.ts';
import { reposWithReleaseWork } from '../state/releases.ts';
import { listRepos } from '../state/repos.ts';
import { deleteSchedule, listSchedules, makeDue, type ScheduleKey, saveSchedule } from '../state/schedules.ts';
import { getSettings } from '../state/settings.ts';
import { getSite, listSites } from '../state/sites.ts';
import { automationOf } from './settings.ts';

/** Lets a run of operations end before the sites are asked again. */
const STATUS_DELAY_MS = 3000;

type Entry = ScheduleKey & { every: string | null | undefined; startsAtOnce?: boolean };

async function entriesOf(installation: Installation): Promise<Entry[]> {
  const { statusEvery } = await getSettings(installation);
  const entries: Entry[] = [{ kind: 'retention', target: '', every: '1h', startsAtOnce: true }];
  for (const { name, remote } of await listRepos(installation)) {
    entries.push({
      kind: 'check',
      target: name,
      every: remote && (remote.checkEvery ?? ON_DEMAND),
      startsAtOnce: Boolean(remote?.checkEvery),
    });
  }
  for (const target of await reposWithReleaseWork(installation.db))
    entries.push({ kind: 'release', target, every: '3s', startsAtOnce: true });
  for (const { name: target, mode } of await listSites(installation)) {
    const { commitEvery, autoApply, sendsTo, collectEvery } = await automationOf(installation, target);
    entries.push(
      { kind: 'status', target, every: statusEvery },
      { kind: 'admin-bar', target, every: '1m', startsAtOnce: true },
      { kind: 'commit', target, every: mode === 'pull_only' ? null : commitEvery },
      { kind: 'apply', target, every: autoApply && mode !== 'push_only' ? '1m' : null, startsAtOnce: true },
      { kind: 'collect', target, every: sendsTo && collectEvery, startsAtOnce: true },
    );
  }
  return entries.filter(({ every }) => every);
}

/** Makes the schedules agree with the settings of the installation, its remotes and its sites. */
export async function updateTimetable(installation: Installation): Promise<void> {
  const { db } = installation;
  const existing = await listSchedules(db);
  const entries = await entriesOf(installation);
  const same = (a: ScheduleKey) => (b: ScheduleKey) => a.kind === b.kind && a.target === b.target;
  for (const schedule of existing) if (!entries.some(same(schedule))) await deleteSchedule(db, schedule);
  for (const { every, startsAtOnce, ...key } of entries) {
    if (!every || existing.find(same(key))?.every === every) continue;
    await saveSchedule(db, key, every, startsAtOnce ? Date.now() : ((await nextRun(every, Date.now())) ?? NEVER));
  }
}

/** A status beside an operation would slow it, and be out of date when it ends. So it is put off. */
export async function mayCheckNow(installation: Installation, site: string): Promise<boolean> {
  const { repo } = await getSite(installation, site);
  if (!(await unfinishedOperations(installation.db)).some((operation) => operation.repo === repo)) return true;
  await makeDue(installation.db, { kind: 'status', target: site }, Date.now() + STATUS_DELAY_MS);
  return false;
}

/** Brings forward what depends on a repository's branches. */
export async function wakeSites(installation: Installation, repo: string, { status }: { status: boolean }) {
  for (const { name: target } of (await listSites(installation.whole)).filter((site) => site.repo === repo)) {
    await makeDue(installation.db, { kind: 'apply', target });
    if (status) await makeDue(installation.db, { kind: 'status', target }, Date.now() + STATUS_DELAY_MS);
    else await makeDue(installation.db, { kind: 'admin-bar', target });
  }
}
