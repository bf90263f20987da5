import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { type Oid, Repository } from '@galley/repository';
import { startDebianHost } from '../test/harness/debian-host.ts';
import { startGitServer } from '../test/harness/git-server.ts';
import { type BenchService, EXECUTABLE, median, printIfMain, secondsOf, startBenchService } from './service.ts';

const POSTS = 500;
const FEW_COMMITS = 50;
const ROUNDS = 15;
const MAIN = 'refs/heads/main';

const cli = ({ env }: BenchService, ...args: string[]) =>
  promisify(execFile)(process.execPath, [EXECUTABLE, ...args], { env });

const STEPS: Record<string, (service: BenchService) => Promise<unknown>> = {
  status: (service) => service.request('GET', '/sites/site/status'),
  log: (service) => service.request('GET', '/repos/default/commits'),
  statusByCli: (service) => cli(service, 'status', 'site'),
  logByCli: (service) => cli(service, 'log'),
};

/**
 * Two installations follow one site, with the same content and a short or a long history, and are timed in turn. The
 * site's index names the first commit, and the branch is one ahead of its remote, so both walk all of it.
 */
export async function measureHistory(commits = 5000) {
  const [host, server] = await Promise.all([startDebianHost(), startGitServer()]);
  const [short, long] = await Promise.all([startBenchService(), startBenchService()]);
  try {
    const site = await host.site('site');
    await site.php(`foreach (range(1, $input) as $n) make_post(['post_title' => "Page $n"]);`, POSTS);
    const remote = server.createRemote();
    for (const service of [short, long]) {
      await service.connect(site);
      await service.setRemote(remote);
    }
    await short.operate('/sites/site/commit', { message: 'First' });
    await short.operate('/repos/default/push');
    await long.operate('/repos/default/pull');
    await grow(short, FEW_COMMITS);
    const packs = await grow(long, commits);

    const figures: Record<string, object> = {};
    for (const [name, step] of Object.entries(STEPS)) {
      const times: [number[], number[]] = [[], []];
      for (let round = 0; round < ROUNDS; round++) {
        times[0].push(await secondsOf(() => step(short)));
        times[1].push(await secondsOf(() => step(long)));
      }
      const [shortSeconds, longSeconds] = [median(times[0]), median(times[1])];
      figures[name] = { shortSeconds, longSeconds, ratio: longSeconds / shortSeconds };
    }
    return { ...figures, repository: { commits, packs } };
  } finally {
    await Promise.all([short.stop(), long.stop(), server.stop(), host.stop()]);
  }
}

/** Each commit edits a page and is saved by itself, as a site's would be. Returns how many packs that leaves. */
async function grow(service: BenchService, count: number): Promise<number> {
  const repository = await Repository.open(service.repoFolder());
  const draft = repository.draft();
  const first = (await repository.readRef(MAIN)) as Oid;
  const pages = [...repository.listFiles(first)].filter(([path]) => path.startsWith('wordpress/pages/'));
  const author = { name: 'Benchmark', email: 'bench@example.test' };
  let [head, parent] = [first, first];
  for (let n = 0; n < count; n++) {
    const [path, blob] = pages[(n >> 1) % pages.length] as [string, Oid];
    const edited = () => draft.addBlob(repository.readBlob(blob).toString().replace('"title": "', `$&${n} `));
    const changes = new Map([[path, n % 2 === 0 ? edited() : blob]]);
    [parent, head] = [head, draft.addCommit({ parents: [head], base: head, changes, message: `Edit ${n}`, author })];
    await draft.save();
  }
  await repository.updateRef(MAIN, head, first);
  await repository.updateRef('refs/remotes/origin/main', parent, first);
  repository.close();
  return repository.packSizes().length;
}

await printIfMain(import.meta.url, measureHistory);
