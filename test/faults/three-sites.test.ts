import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { Random } from '../../bench/merge/random.ts';
import { sharedHost } from '../harness/deployment.ts';
import { type GitServer, startGitServer, type TestRemote } from '../harness/git-server.ts';
import { seeds } from './seeds.ts';
import { Oracle } from './team/oracle.ts';
import { TeamSite } from './team/sites.ts';
import { prepare, Team } from './team/team.ts';

const STEPS = 30;

const host = sharedHost();
const sites: TeamSite[] = [];
let git: GitServer;
let start: TestRemote;
const totals = new Map<string, number>();
const listed = (counts: Map<string, number>) =>
  [...counts]
    .map(([what, count]) => `${what} ${count}`)
    .sort()
    .join(', ');

beforeAll(async () => {
  for (const [at, name] of ['north', 'south', 'west'].entries())
    sites.push(await TeamSite.create(host(), name, (at + 1) * 1_000_000));
  git = await startGitServer();
  start = git.createRemote();
  await prepare(sites, start);
});
afterAll(() => {
  console.log(`In all: ${listed(totals)}.`);
  return git?.stop();
});

it.each(seeds(3, 25, 40, 41, 89, 198))(
  'keeps every edit through each step, and ends with three sites equal (seed %i)',
  async (seed) => {
    const oracle = new Oracle();
    onTestFinished(() => {
      for (const [what, count] of oracle.counts) totals.set(what, (totals.get(what) ?? 0) + count);
    });
    const remote = git.createRemote();
    remote.git('fetch', start.dir, 'main:main');
    const team = await Team.start(sites, remote, oracle, new Random(seed));

    for (let step = 0; step < STEPS; step++) await team.step();

    const { ends, expected } = await team.settle();
    for (const end of ends) expect(end, `The sites differ.\n\n${oracle.story.join('\n')}\n`).toEqual(expected);
    remote.git('fsck', '--strict');
    console.log(`Seed ${seed}: ${listed(oracle.counts)}.`);
  },
);
