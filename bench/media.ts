import { startDebianHost } from '../test/harness/debian-host.ts';
import { startGitServer } from '../test/harness/git-server.ts';
import type { TestHost, TestSite } from '../test/harness/site.ts';
import { printIfMain, secondsOf, startBenchService } from './service.ts';

/** In MiB: from a photograph to a film at the limit. */
const SIZES = [100, 40, 20, 10, 8, 8, 4, 4, 2, 2, 1, 1];

const FILL = `
  $id = make_file("2024/01/film-{$input['n']}.mp4", '');
  $file = fopen(get_attached_file($id), 'w');
  for ($done = 0; $done < $input['size']; $done++) fwrite($file, random_bytes(1 << 20));`;
const DIGESTS = `return array_map('md5_file', glob(wp_get_upload_dir()['basedir'] . '/2024/01/*.mp4'));`;

/** One service commits and pushes a site's media, and another fetches it and applies it to an empty site. */
export async function measureMedia(mebibytes = 2048, forms: ('lfs' | 'git')[] = ['lfs', 'git']) {
  const host = await startDebianHost();
  try {
    const figures: Record<string, object> = {};
    for (const form of forms) {
      const source = await host.site(`${form}-source`);
      for (let [n, total] = [0, 0]; total < mebibytes; n++) {
        const size = Math.min(SIZES[n % SIZES.length] as number, mebibytes - total);
        await source.php(FILL, { n, size });
        total += size;
      }
      figures[form] = await carry(host, source, form);
    }
    return figures;
  } finally {
    await host.stop();
  }
}

async function carry(host: TestHost, source: TestSite, form: string) {
  const [server, sender, receiver] = await Promise.all([startGitServer(), startBenchService(), startBenchService()]);
  try {
    const [target, remote] = [await host.site(`${form}-target`), server.createRemote()];
    // Random bytes do not shrink, and the server would spend minutes finding that out.
    for (const setting of ['core.compression 0', 'core.bigFileThreshold 512k'])
      remote.git('config', ...setting.split(' '));
    await sender.connect(source, { attachments: 'all' });
    await receiver.connect(target, { attachments: 'all' });
    for (const service of [sender, receiver]) await service.setRemote(remote);
    if (form === 'lfs') await sender.operate('/repos/default/lfs', { enabled: true });

    const seconds = {
      commit: await secondsOf(() => sender.operate(`/sites/${source.name}/commit`, { message: 'Media' })),
      push: await secondsOf(() => sender.operate('/repos/default/push')),
      fetch: await secondsOf(() => receiver.operate('/repos/default/pull')),
      apply: await secondsOf(() => receiver.operate(`/sites/${target.name}/apply`, { force: true })),
      commitAgain: await secondsOf(() => sender.operate(`/sites/${source.name}/commit`)),
    };
    const [sent, arrived] = [await source.php<string[]>(DIGESTS), await target.php<string[]>(DIGESTS)];
    if (sent.join() !== arrived.join()) throw new Error('The files did not arrive as they left.');
    return {
      files: sent.length,
      ...seconds,
      largestPushMiB: Math.max(...remote.exchanges.map(({ bytesIn }) => bytesIn)) / 2 ** 20,
      senderPeakMiB: sender.peakMiB(),
      receiverPeakMiB: receiver.peakMiB(),
    };
  } finally {
    await Promise.all([sender.stop(), receiver.stop(), server.stop()]);
  }
}

await printIfMain(import.meta.url, measureMedia);
