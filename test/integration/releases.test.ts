import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';
import { Galley, Worker } from '@galley/sync';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { getRelease, heldReleases, saveRelease } from '../../packages/sync/src/state/releases.ts';
import { sharedHost } from '../harness/deployment.ts';
import { codesOf, contentOf, edit, pagePath, picturesIn, reword, summaryOf } from '../harness/editing.ts';
import { CLEAN, type TestGalley } from '../harness/galley.ts';
import { LAYOUTS, releasePair } from '../harness/releases.ts';

const host = sharedHost();
const PATIENCE = { timeout: 120_000, interval: 200 };

/** Brings a release's hour forward, so that no test waits for a clock. */
async function makeDue({ galley: { installation } }: TestGalley, id: number): Promise<void> {
  const release = (await heldReleases(installation.db, 'default')).find((one) => one.id === id);
  await saveRelease(installation.db, {
    ...(release ?? (await getRelease(installation.db, id))),
    at: new Date().toISOString(),
  });
}

async function startWorker({ options }: TestGalley): Promise<void> {
  const galley = await Galley.open(options);
  const worker = new Worker(galley, { email: 'worker@example.test', onError: () => {} });
  await worker.start();
  onTestFinished(() => worker.stop().then(() => galley.close()));
}

describe.each(LAYOUTS)('with %s', (layout) => {
  it('holds a scheduled release as it was chosen, and ships it once', async () => {
    const { staging, production, galley, deploy, states } = await releasePair(host(), layout);
    await edit(staging, `$page('Sale', $text('Half price.') . $picture(make_image('2024/05/tag.png')));`);
    await reword(staging, 'about', 'hiring', 'on sale');
    const start = await deploy({ message: 'Summer sale', at: '2099-06-01 09:00' });
    expect(start).toMatchObject({
      release: { state: 'scheduled', at: '2099-06-01T00:00:00.000Z' },
      clock: { zone: 'Asia/Tokyo', time: '2099-06-01 09:00' },
    });
    expect(codesOf(start)).toContain('no_service');

    await reword(staging, 'about', 'on sale', 'back to normal');
    const end = await deploy({ message: 'End of the sale', at: '2099-07-01 09:00' });
    expect(summaryOf(end)).toEqual(['modified about']);

    await reword(staging, 'sale', 'Half price.', 'A later draft.');
    await edit(staging, `$change('sale', ['post_name' => 'offer']);`);
    await edit(
      staging,
      `$page('Hub', '<!-- wp:navigation-link {"id":' . find_post('offer')->ID . ',"kind":"post-type","type":"page"} /-->');`,
    );
    await reword(staging, 'services', 'We design', 'We draw');
    await reword(production, 'about', 'forty', 'fifty');
    await expect(deploy({ only: [pagePath('about')] })).rejects.toMatchObject({ code: 'held_by_release' });
    const rest = await deploy();
    expect([summaryOf(rest), codesOf(rest)]).toEqual([
      ['modified services'],
      expect.arrayContaining(['held_by_release']),
    ]);
    await galley.call('commit', { site: 'staging' });
    expect((await galley.call('apply', { site: 'production' })).changes).toEqual([]);
    expect([...(await galley.files()).values()].join()).not.toMatch(/Half price|on sale|later draft/);

    await makeDue(galley, start.release?.id ?? 0);
    await Promise.all([startWorker(galley), startWorker(galley)]);
    await vi.waitFor(async () => expect(await states()).toEqual(['deployed', 'scheduled', 'deployed']), PATIENCE);
    expect(await contentOf(production, 'sale')).toContain('Half price.');
    expect(await picturesIn(production, 'sale')).toEqual([expect.any(Buffer)]);
    expect(await contentOf(production, 'about')).toMatch(/fifty.*on sale/s);
    expect((await galley.call('listOperations', { type: 'ship-release' })).operations).toHaveLength(1);

    await galley.call('shipRelease', { id: end.release?.id });
    expect(await contentOf(production, 'about')).toMatch(/fifty.*back to normal/s);
    expect(summaryOf(await deploy())).toEqual(['added hub', 'modified sale']);
    expect(await contentOf(production, 'offer')).toContain('A later draft.');
    expect(await galley.differences(production)).toEqual(CLEAN);
    expect((await galley.differences(staging)).uncommitted).toEqual([]);
  });
});

it('waits at a conflict, says so, and ships once that is resolved', async () => {
  const { staging, production, galley, deploy, states } = await releasePair(host());
  const notifications: unknown[] = [];
  const chat = createServer((request, reply) => json(request).then((body) => reply.end(void notifications.push(body))));
  await once(chat.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void chat.close());
  await galley.call('setAutomation', {
    site: 'production',
    notifyUrl: `http://127.0.0.1:${(chat.address() as AddressInfo).port}/`,
  });

  // What was committed before it was scheduled is held too.
  await reword(staging, 'services', 'We design', 'We draw');
  await galley.call('commit', { site: 'staging' });
  await reword(staging, 'about', 'garage', 'basement');
  const cancelled = await deploy({ at: '2099-06-01 09:00' });
  expect((await galley.call('apply', { site: 'production' })).changes).toEqual([]);
  await galley.call('cancelRelease', { id: cancelled.release?.id });

  const id = (await deploy({ message: 'History <b>', at: '2099-06-01 09:00' })).release?.id ?? 0;
  await reword(production, 'about', 'garage', 'shed');
  await galley.call('commit', { site: 'production' });
  await makeDue(galley, id);
  await startWorker(galley);
  await vi.waitFor(() => expect(notifications).toHaveLength(1), PATIENCE);
  expect(notifications).toMatchObject([
    {
      event: 'conflicted',
      release: { id, state: 'waiting' },
      text: expect.stringContaining('"History &lt;b&gt;", waits'),
    },
  ]);
  expect(await contentOf(production, 'services')).toContain('We design');

  await galley.call('resolveConflicts', { repo: 'default', ids: ['all'], take: 'theirs' });
  await vi.waitFor(async () => expect(await states()).toEqual(['deployed', 'cancelled']), PATIENCE);
  expect(await contentOf(production, 'about')).toContain('basement');
  expect(await contentOf(production, 'services')).toContain('We draw');
  expect(notifications).toHaveLength(1);

  await reword(staging, 'services', 'We host', 'We serve');
  await reword(production, 'services', 'We host', 'We rent');
  await expect(deploy({ at: '2099-06-01 09:00' })).rejects.toMatchObject({ code: 'release_would_stop' });

  await edit(staging, `$page('Notice');`);
  await deploy({ only: [pagePath('notice')], at: '2099-06-01 09:00' });
  await galley.call('removeSite', { site: 'production' });
  expect(await states()).toEqual(['cancelled', 'deployed', 'cancelled']);
});
