import { afterEach, expect, it } from 'vitest';
import { sharedHost } from '../harness/deployment.ts';
import { type Command, call, FAULTS, type Trial, withTripwire } from './faults.ts';
import { seeds } from './seeds.ts';
import { setStage } from './stage.ts';

const host = sharedHost();
const ROUNDS = Number(process.env.FAULT_ROUNDS ?? 2);
const met = new Map<string, Record<string, number>>();

afterEach(() => {
  const total = [...met.values()].flatMap(Object.values).reduce((sum, count) => sum + count, 0);
  console.log(`${total} faults have been met:`, Object.fromEntries(met));
});

it.each(seeds(100, 101))(
  'converges when each command is run again after a fault (seed %i)',
  { timeout: (ROUNDS + 1) * 400_000 },
  async (seed) => {
    const stage = await setStage(host(), seed);
    const { random, galley, newsroom, local } = stage;
    const commands: Command[] = [
      { args: ['commit', 'staging'], peer: 'staging' },
      { args: ['fetch'], peer: 'remote' },
      { args: ['merge'] },
      { args: ['push'], peer: 'remote' },
      { args: ['apply', 'production'], peer: 'production' },
      { args: ['apply', 'staging'], peer: 'staging' },
    ];
    const story: string[] = [];
    const tellStory = (cause: Error) => {
      throw new Error([...story, cause.message].join('\n'), { cause });
    };

    // The first round has no faults. It measures each command, so that a fault can fall anywhere in it.
    for (let round = 0; round <= ROUNDS; round++) {
      const added = await newsroom.editStaging(stage.sites.staging);
      newsroom.editRemote(stage.remote);
      const before = local('rev-parse', 'main');

      for (const command of commands) {
        const [verb] = command.args as [string];
        if (round > 0) {
          const fitting = FAULTS.filter(({ fits }) => fits(command));
          // Faults that only an apply can meet have one chance in a round, and the others five.
          const rare = fitting.filter(({ fits }) => commands.filter(fits).length === 1);
          const { name, inflict } = random.pick(rare.length > 0 && random.chance(0.6) ? rare : fitting);
          story.push(`round ${round}: ${name} in ${command.args.join(' ')}`);
          const wasMet = await inflict({ ...stage, command, added } as Trial).catch(tellStory);
          if (wasMet) met.set(name, { ...met.get(name), [verb]: (met.get(name)?.[verb] ?? 0) + 1 });
          local('fsck', '--strict');
          await call(stage, command).catch(tellStory);
        } else {
          const { code, stderr } = await galley.cli(command.args, '', withTripwire({}));
          expect(code, stderr).toBe(0);
          command.length = JSON.parse(/tripwire: (.*)/.exec(stderr)?.[1] as string);
        }
        local('fsck', '--strict');
      }
      await stage.expectConverged().catch(tellStory);
      // A commit that could not read one item takes the rest, so a round may have two. None may change nothing.
      const trees = local('log', '--format=%T', `${before}..main`).split('\n');
      expect(trees, story.join('\n')).toEqual([...new Set(trees)]);
    }
  },
);
