import { describe, expect, it, onTestFinished } from 'vitest';
import { TestGalley } from '../../../../test/harness/galley.ts';
import { emptyRemote, eventually } from '../../../../test/harness/test-service.ts';
import { Galley } from '../api/galley.ts';
import { nextRun } from '../state/cadence.ts';
import { claimSchedule, makeDue } from '../state/schedules.ts';
import { Worker } from './worker.ts';

const CHECK = { kind: 'check', target: 'default' } as const;

async function watching() {
  const [local, remote] = [await TestGalley.forThisTest(), await emptyRemote()];
  await local.call('setRemote', { repo: 'default', url: remote.url });
  const worker = async () => {
    const galley = await Galley.open(local.options);
    const schedules = new Worker(galley, { email: 'galley@example.test', onError: () => {} });
    onTestFinished(() => schedules.stop().then(() => galley.close()));
    return { schedules, ...galley.installation };
  };
  const check = async () => (await local.call('listSchedules', {})).schedules.find(({ kind }) => kind === 'check');
  return { local, remote, worker, check, db: local.galley.installation.db };
}

describe('a cadence', () => {
  const noon = Date.parse('2025-03-01T12:00:00Z');
  it.each([
    ['1s', '2025-03-01T12:00:01Z'],
    ['90m', '2025-03-01T13:30:00Z'],
    ['2d', '2025-03-03T12:00:00Z'],
    ['0 3 * * MON', '2025-03-03T03:00:00Z'],
    ['@daily', '2025-03-02T00:00:00Z'],
  ])('of %s is next due at %s', async (every, next) => expect(await nextRun(every, noon)).toBe(Date.parse(next)));

  it.each(['', '0s', '500ms', '5', '-1m', 'every day', '0 0 30 2 *', '2030-01-01 10:00:00'])(
    'of "%s" is refused, and the remote stays as it was',
    async (checkEvery) => {
      const { local, remote, check } = await watching();
      const { code } = await local.refusal('setRemote', { repo: 'default', url: remote.url, checkEvery });
      expect([code, (await check())?.every]).toEqual(['invalid_schedule', '5m']);
    },
  );
});

describe('a schedule', () => {
  it('is run by one of the workers that see it due', async () => {
    const { remote, worker } = await watching();
    const workers = [await worker(), await worker(), await worker()];
    await Promise.all(workers.map(({ schedules }) => schedules.runDue()));
    expect(remote.requests).toBe(1);
  });

  it('runs once after a long downtime, and counts on from then', async () => {
    const { db, remote, worker, check } = await watching();
    await makeDue(db, CHECK, Date.now() - 30 * 86_400_000);
    const { schedules } = await worker();
    await schedules.runDue();
    await schedules.runDue();
    const { lastAt, nextAt } = (await check()) ?? {};
    expect(remote.requests).toBe(1);
    expect(Math.round((Date.parse(nextAt as string) - Date.parse(lastAt as string)) / 60_000)).toBe(5);
  });

  it('is left to a living worker, and taken from a dead one', async () => {
    const { remote, worker, check } = await watching();
    const [first, second] = [await worker(), await worker()];
    await claimSchedule(first.db, { ...CHECK, owner: null }, first.presence.announce());
    await second.schedules.runDue();
    expect(remote.requests).toBe(0);
    first.presence.leave();
    await second.schedules.runDue();
    expect([remote.requests, (await check())?.running]).toEqual([1, false]);
  });

  it('is due again at once if a shutdown cuts it short', async () => {
    const { remote, worker } = await watching();
    const [first, second] = [await worker(), await worker()];
    remote.held = true;
    await first.schedules.start();
    await eventually(() => expect(remote.requests).toBe(1));
    await first.schedules.stop();
    remote.held = false;
    await second.schedules.runDue();
    expect(remote.requests).toBe(2);
  });

  it("keeps a failure, and obeys the host's Retry-After even when woken", async () => {
    const { db, remote, worker, check } = await watching();
    Object.assign(remote, { status: 429, headers: { 'retry-after': '3600' } });
    const { schedules } = await worker();
    await schedules.runDue();
    await makeDue(db, CHECK);
    await schedules.runDue();
    expect([remote.requests, (await check())?.error]).toEqual([1, expect.stringContaining('limiting requests')]);
  });

  it('goes with its remote', async () => {
    const { local, check } = await watching();
    await local.call('removeRemote', { repo: 'default' });
    expect(await check()).toBeUndefined();
  });
});
