import { join } from 'node:path';
import { startDebianHost } from '../test/harness/debian-host.ts';
import { median, printIfMain, secondsOf, startBenchService } from './service.ts';

const ROUNDS = 5;
const PHP = `require '${join(import.meta.dirname, 'posts.php')}';`;

/** The service beside WordPress's own export, and beside a loop of wp_insert_post(), on the same posts. */
export async function measureSite(posts = 10_000) {
  const [host, service] = await Promise.all([startDebianHost(), startBenchService()]);
  try {
    const [staging, production] = [await host.site('staging'), await host.site('production')];
    const insert = await secondsOf(() => staging.php(`${PHP} insert_posts($input);`, posts));
    const exportAll = await secondsOf(() => staging.php(`${PHP} export_posts();`));
    for (const site of [staging, production]) await service.connect(site);

    const changing = (count: number, route: string, body?: object) =>
      secondsOf(async () => {
        const { changes } = await service.operate(route, body);
        if (changes.length < count) throw new Error(`${route} changed only ${changes.length} items.`);
      });
    const firstCommit = await changing(posts, '/sites/staging/commit', { message: 'First' });
    const firstApply = await changing(posts, '/sites/production/apply', { force: true, prune: true });
    const rounds = [];
    for (let round = 0; round < ROUNDS; round++) {
      await staging.php(
        `$wpdb->update($wpdb->postmeta, ['meta_value' => 'Edited'], ['meta_value' => "About $input"]);`,
        round + 1,
      );
      rounds.push({
        status: await secondsOf(() => service.request('GET', '/sites/staging/status')),
        commit: await changing(1, '/sites/staging/commit', { message: 'One edit' }),
        apply: await changing(1, '/sites/production/apply'),
      });
    }

    const beside = (baseline: number, seconds: number) => ({ seconds, baseline, ratio: seconds / baseline });
    return {
      firstCommit: beside(exportAll, firstCommit),
      status: beside(exportAll, median(rounds.map(({ status }) => status))),
      commitOfOne: beside(exportAll, median(rounds.map(({ commit }) => commit))),
      applyOfOne: beside(exportAll, median(rounds.map(({ apply }) => apply))),
      firstApply: beside(insert, firstApply),
      service: { peakMiB: service.peakMiB() },
    };
  } finally {
    await Promise.all([service.stop(), host.stop()]);
  }
}

/** The same with ten times the posts, and how much each figure grows. */
export async function measureGrowth(posts = 100_000) {
  const { service: smallService, ...small } = await measureSite(posts / 10);
  const { service: largeService, ...large } = await measureSite(posts);
  const growth = (few: number, many: number) => ({ few, many, growth: many / few });
  return {
    ...Object.fromEntries(
      Object.entries(small).map(([step, { seconds }]) => [
        step,
        growth(seconds, large[step as keyof typeof large].seconds),
      ]),
    ),
    peakMiB: growth(smallService.peakMiB, largeService.peakMiB),
  };
}

await printIfMain(import.meta.url, measureSite);
