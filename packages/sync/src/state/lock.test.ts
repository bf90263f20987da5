import path from 'node:path';
import { expect, it } from 'vitest';
import { temporaryFolder } from '../maintenance/upkeep.fixture.ts';
import { lock, lockAll, tryLock } from './lock.ts';

it('lets others have the rest while it waits for one of several locks, and then holds them all', async () => {
  const folder = temporaryFolder();
  const [free, busy] = [path.join(folder, 'free'), path.join(folder, 'busy')];
  const releaseBusy = await lock(busy);
  const all = lockAll([free, busy], 50);
  expect(tryLock(free)).toBeUndefined();
  (await lock(free))();

  releaseBusy();
  const release = await all;
  expect([tryLock(free), tryLock(busy)]).toEqual([undefined, undefined]);
  release();
});
