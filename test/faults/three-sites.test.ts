import type { OutputOf } from '@galley/sync';
import { expect, it, onTestFinished } from 'vitest';
import { Random } from '../../bench/merge/random.ts';
import { sharedHost } from '../harness/deployment.ts';
import { CLEAN, TestGalley } from '../harness/galley.ts';
import { startGitServer } from '../harness/git-server.ts';
import { snapshot } from '../harness/snapshot.ts';
import { editAtRandom, fill, marksIn, marksOn } from './random-edits.ts';
import { seeds } from './seeds.ts';

const host = sharedHost();
const repo = { repo: 'default' };
const STEPS = 60;
/** What may rightly stop a command while other sites are at work. */
const STOPS = ['conflicts', 'apply_blocked', 'push_behind'];

type Conflict = OutputOf<'listConflicts'>['conflicts'][number];

/** What must become of each edit's mark. */
class Fates {
  readonly made: string[] = [];
  /** Removed by an editor who had it before them, or on the side that lost a conflict. */
  readonly dropped = new Set<string>();
  /** A resolution may have brought it back, or kept it twice. */
  readonly disputed = new Set<string>();
  conflicts = 0;

  resolved({ ours, theirs }: Conflict, take: 'ours' | 'theirs' | 'both'): void {
    this.conflicts++;
    const marks = { ours: marksIn(ours), theirs: marksIn(theirs) };
    for (const mark of [...marks.ours, ...marks.theirs]) {
      this.disputed.add(mark);
      if (take !== 'both' && !marks[take].includes(mark)) this.dropped.add(mark);
    }
  }

  /** The marks that were lost, doubled or brought back with nobody's say. */
  astray(found: string[]): string[] {
    return this.made.flatMap((mark) => {
      const count = found.filter((one) => one === mark).length;
      const [least, most] = this.dropped.has(mark) ? [0, 0] : [1, 1];
      return count < least || (count > most && !this.disputed.has(mark)) ? `${mark} is there ${count} times` : [];
    });
  }
}

it.each(seeds(1, 2))(
  'ends with three sites equal, and no edit astray (seed %i)',
  { timeout: 900_000 },
  async (seed) => {
    const random = new Random(seed);
    const fates = new Fates();
    const story: string[] = [];
    const git = await startGitServer();
    onTestFinished(() => git.stop());
    const remote = git.createRemote();

    async function join(name: string, firstId: number) {
      const [site, galley] = [await host().site(name, { firstId }), await TestGalley.forThisTest()];
      await galley.connect(site, { domains: ['core'] });
      await galley.call('setRemote', { ...repo, url: remote.url, token: remote.token });

      async function attempt(what: string, work: () => Promise<unknown>): Promise<void> {
        const stop = await work().then(
          () => undefined,
          (error) => error,
        );
        story.push(`${name}: ${what}${stop ? `: ${stop.message}` : ''}`);
        if (stop) expect(STOPS, story.join('\n')).toContain(stop.code);
        if (stop?.code !== 'conflicts') return;
        for (const conflict of (await galley.call('listConflicts', repo)).conflicts) {
          const take = random.pick(['ours', 'theirs', conflict.canKeepBoth ? 'both' : 'ours'] as const);
          story.push(`  ${take} for ${conflict.label}: ${marksIn(conflict.ours)} against ${marksIn(conflict.theirs)}`);
          fates.resolved(conflict, take);
          await galley.call('resolveConflict', { ...repo, id: String(conflict.id), take });
        }
        await attempt('continue', () => galley.call('merge', { ...repo, continue: true }));
      }

      const actions = {
        async edit() {
          const mark = `mark${fates.made.length + 1}`;
          const { what, added, removed } = await editAtRandom(site, random, mark);
          story.push(`${name}: ${what} +${added} -${removed}`);
          fates.made.push(...added);
          for (const gone of removed) fates.dropped.add(gone);
        },
        commit: () => attempt('commit', () => galley.call('commit', { site: name })),
        pull: () => attempt('pull', () => galley.call('pull', repo)),
        push: () => attempt('push', () => galley.call('push', repo)),
        apply: () => attempt('apply', () => galley.call('apply', { site: name })),
        async all() {
          for (const step of [actions.commit, actions.pull, actions.push, actions.apply]) await step();
        },
      };
      return { site, galley, actions };
    }

    const members = [await join('north', 1_000_000), await join('south', 2_000_000), await join('west', 3_000_000)];
    const [first, ...others] = members;
    await fill(first.site);
    await first.actions.all();
    for (const { site, galley } of others) {
      await galley.call('pull', repo);
      await galley.call('apply', { site: site.name, force: true, prune: true });
    }

    for (let step = 0; step < STEPS; step++) {
      await random
        .pick(members)
        .actions[random.weighted({ edit: 10, commit: 2, pull: 2, push: 1, apply: 2, all: 2 })]();
    }
    for (const { actions } of [...members, ...members]) await actions.all();

    const told = story.join('\n');
    const expected = await snapshot(first.site);
    for (const { site, galley } of members) {
      expect(await galley.differences(site), told).toEqual(CLEAN);
      expect(await snapshot(site), told).toEqual(expected);
    }
    expect(fates.astray(await marksOn(first.site)), told).toEqual([]);
    remote.git('fsck', '--strict');
    console.log(`Seed ${seed}: ${fates.made.length} marks, ${fates.conflicts} conflicts.`);
  },
);
