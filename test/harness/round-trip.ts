import { expect } from 'vitest';
import { fillSampleSite } from '../../demo/sample-site.ts';
import { CLEAN, TestGalley } from './galley.ts';
import type { TestHost } from './site.ts';
import { snapshot } from './snapshot.ts';

/** The main job, which every kind of host must do alike. */
export async function expectRoundTrip(host: TestHost): Promise<void> {
  const [staging, production] = await Promise.all([
    host.site('staging', { firstId: 1_000_000 }),
    host.site('production', { firstId: 2_000_000, tablePrefix: 'live_' }),
  ]);
  await fillSampleSite(staging);
  const galley = await TestGalley.forThisTest();
  for (const site of [staging, production]) await galley.connect(site, { attachments: 'all' });

  await galley.call('commit', { site: 'staging' });
  const applied = await galley.call('apply', { site: 'production', force: true, prune: true });
  expect(await snapshot(production)).toEqual(await snapshot(staging));
  expect(applied.warnings).toEqual([]);
  expect([await galley.differences(staging), await galley.differences(production)]).toEqual([CLEAN, CLEAN]);
  expect(await production.outgoing()).toEqual([]);
  expect(
    [...(await galley.files())].filter(
      ([path, text]) => path.endsWith('.json') && /127\.0\.0\.1|\b1[0-3]000\d\d\b/.test(text),
    ),
  ).toEqual([]);

  await production.php(`update_post_meta(find_post('about')->ID, 'note', ['from' => home_url('/live/')]);`);
  const back = await galley.call('commit', { site: 'production' });
  await galley.call('apply', { site: 'staging' });
  expect(back.changes.map(({ path }) => path)).toEqual(['wordpress/pages/about.json']);
  expect(await snapshot(staging)).toEqual(await snapshot(production));
}
