import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { Repository } from '@galley/repository';
import { GIT_ENV, runGit, startGitServer, type TestRemote } from '../test/harness/git-server.ts';
import { Random } from './merge/random.ts';
import { median, printIfMain, secondsOf, startBenchService } from './service.ts';

const ROUNDS = 5;

/** The first push and the cold fetch of a site's posts, by the service and by native Git in turn, to the same server. */
export async function measureTransport(posts = 10_000) {
  const [server, service] = await Promise.all([startGitServer(), startBenchService()]);
  const clones = mkdtempSync(join(tmpdir(), 'galley-clones-'));
  const git = (cwd: string, ...args: string[]) => promisify(execFile)('git', args, { cwd, env: GIT_ENV });
  const withToken = ({ url, token }: TestRemote) => url.replace('://', `://git:${token}@`);
  try {
    const head = await commitPosts(service.repoFolder(), posts);
    const rounds = [];
    for (let round = 0; round < ROUNDS; round++) {
      const [ours, theirs, cold] = [server.createRemote(), server.createRemote(), `cold-${round}`];
      await service.setRemote(ours);
      await service.setRemote(theirs, cold);
      runGit(clones, ['init', '--bare', cold]);
      rounds.push({
        push: await secondsOf(() => service.operate('/repos/default/push')),
        gitPush: await secondsOf(() => git(service.repoFolder(), 'push', withToken(theirs), 'main')),
        fetch: await secondsOf(() => service.operate(`/repos/${cold}/fetch`)),
        gitFetch: await secondsOf(() => git(join(clones, cold), 'fetch', withToken(theirs), 'main:main')),
      });
      const arrived = [ours.git('rev-parse', 'main'), runGit(service.repoFolder(cold), ['rev-parse', 'origin/main'])];
      if (arrived.some((commit) => commit !== head)) throw new Error('The commit did not arrive.');
    }
    const compared = (pairs: [number, number][]) => {
      const [seconds, gitSeconds] = [median(pairs.map(([ours]) => ours)), median(pairs.map(([, native]) => native))];
      return { seconds, gitSeconds, ratio: seconds / gitSeconds };
    };
    return {
      firstPush: compared(rounds.map(({ push, gitPush }) => [push, gitPush])),
      coldFetch: compared(rounds.map(({ fetch, gitFetch }) => [fetch, gitFetch])),
      service: { peakMiB: service.peakMiB() },
    };
  } finally {
    await Promise.all([service.stop(), server.stop()]);
    rmSync(clones, { recursive: true, force: true });
  }
}

/** Posts of about 4 KB, sixty to a month, in words from a vocabulary of 5,000. */
async function commitPosts(folder: string, count: number): Promise<string> {
  const random = new Random(1);
  const next = (below: number) => random.between(0, below - 1);
  const vocabulary = Array.from({ length: 5000 }, () => next(36 ** (2 + next(5))).toString(36));
  const words = (length: number) => Array.from({ length }, () => vocabulary[next(1 + next(5000))]).join(' ');
  const paragraph = () => ['<!-- wp:paragraph -->', `<p>${words(70)}</p>`, '<!-- /wp:paragraph -->', ''];

  const repository = await Repository.open(folder);
  const draft = repository.draft();
  const changes = new Map([['galley.json', draft.addBlob('{"format": 1}\n')]]);
  for (let n = 0; n < count; n++) {
    const month = new Date(Date.UTC(2000, Math.floor(n / 60))).toISOString().slice(0, 7);
    const content = Array.from({ length: 9 }, paragraph).flat();
    const post = { title: words(5), slug: `post-${n}`, status: 'publish', date: `${month}-01 10:00:00`, content };
    changes.set(
      `wordpress/posts/${month.replace('-', '/')}/post-${n}.json`,
      draft.addBlob(JSON.stringify(post, null, 2)),
    );
  }
  const author = { name: 'Benchmark', email: 'bench@example.test' };
  const head = draft.addCommit({ parents: [], base: undefined, changes, message: 'All posts', author });
  await draft.save();
  await repository.updateRef('refs/heads/main', head, undefined);
  repository.close();
  return head;
}

await printIfMain(import.meta.url, measureTransport);
