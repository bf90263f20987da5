import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'vitest';
import type { Answer } from './proxy.ts';
import { repo, type Stage } from './stage.ts';

export interface Command {
  args: string[];
  /** The server that it talks to. */
  peer?: keyof Stage['proxies'];
  /** How far it went in a run with no fault. */
  length?: { steps: number; requests: number };
}

export interface Trial extends Stage {
  command: Required<Command>;
  /** The paths of the pages that this round adds. */
  added: string[];
}

interface Fault {
  name: string;
  fits(command: Command): boolean;
  /** Runs the command with the fault, and tells whether the command got as far as meeting it. */
  inflict(trial: Trial): Promise<boolean>;
}

const TRIPWIRE = join(import.meta.dirname, 'tripwire.cjs');

export const withTripwire = (settings: object) => ({
  NODE_OPTIONS: `--require ${JSON.stringify(TRIPWIRE)}`,
  TRIPWIRE: JSON.stringify(settings),
});

/** In a process of its own. One that survives must say in its own words how it ended. */
async function spawn({ galley, command }: Trial, env = {}) {
  const { code, stdout, stderr } = await galley.cli([...command.args, '--json'], '', env);
  const tripped = stderr.includes('tripwire: tripped');
  if (code === -1 && tripped) return { tripped };
  expect([0, 1], stderr).toContain(code);
  const { error } = JSON.parse(stdout);
  if (code === 1) expect.soft(error.code, stdout + stderr).not.toBe('internal_error');
  return { tripped, error };
}

/** The use case behind a command, in this process, which is much quicker. */
export function call({ galley }: Stage, { args: [verb, site] }: Command): Promise<unknown> {
  return galley.call(verb as 'commit' | 'apply' | 'fetch' | 'merge' | 'push', site ? { site } : repo);
}

async function run(trial: Trial) {
  const error = await call(trial, trial.command).then(
    () => undefined,
    (caught) => caught,
  );
  if (error) expect.soft(error.code, error.stack).not.toBe('internal_error');
  return { error };
}

const anything = () => true;
const usesNetwork = ({ peer }: Command) => peer !== undefined;
const isApply = ({ args, peer }: Command) => args[0] === 'apply' && peer === 'production';

function tripping(fault: string, unit: 'steps' | 'requests', amounts = [0]): Fault['inflict'] {
  return async (trial) => {
    const at = trial.random.between(1, trial.command.length[unit]);
    return (await spawn(trial, withTripwire({ fault, at, amount: trial.random.pick(amounts) }))).tripped;
  };
}

/** Spoils one request, and at times every later one too. In an apply, half of them start at a write. */
function spoiling(spoil: (trial: Trial, pass: () => Promise<Answer>) => Promise<Answer | undefined>): Fault['inflict'] {
  return async (trial) => {
    const { random, command, proxies } = trial;
    const atWrite = isApply(command) && random.chance(0.5);
    let [left, met] = [random.between(1, atWrite ? 6 : command.length.requests), false];
    const lasts = random.chance(0.3);
    proxies[command.peer].meddler = (url, pass) => {
      const isDue = met ? lasts : (!atWrite || url.endsWith('/write')) && --left === 0;
      met ||= isDue;
      return isDue ? spoil(trial, pass) : pass();
    };
    await run(trial).finally(() => {
      proxies[command.peer].meddler = undefined;
    });
    return met;
  };
}

const answering = (status: number): Fault => ({
  name: `HTTP ${status}`,
  fits: usesNetwork,
  inflict: spoiling(async ({ random }, pass) => {
    // A gateway may fail after the server behind it has done the work.
    if (random.chance(0.5)) await pass();
    return { status, headers: status === 429 ? { 'retry-after': '1' } : {}, body: Buffer.from('<h1>Sorry</h1>') };
  }),
});

/** Runs the command while production has a plugin that calls `met()` when it strikes. */
async function withPlugin(trial: Trial, code: string) {
  const { production } = trial.sites;
  const flag = join(production.contentDir, 'met');
  await production.muPlugin(
    'fault',
    `<?php function met() { return touch(WP_CONTENT_DIR . '/met'); } if (isset($_GET['rest_route'])) { ${code} }`,
  );
  const { error } = await run(trial);
  await production.muPlugin('fault', undefined);
  const met = existsSync(flag);
  for (const file of [flag, join(production.contentDir, 'writes')]) rmSync(file, { force: true });
  return { met, error };
}

/** PHP that holds `$sql`, from some statement that writes onwards. */
const fromSomeWrite = ({ random }: Trial, code: string) => `
  add_filter('query', function ($sql) {
    if (!preg_match('/^\\s*(INSERT|UPDATE|REPLACE)/i', $sql)) return $sql;
    $file = WP_CONTENT_DIR . '/writes';
    file_put_contents($file, '.', FILE_APPEND);
    clearstatcache();
    $past = filesize($file) - ${random.between(1, 80)};
    ${code}
    return $sql;
  });`;

function failingItem(name: string, failure: string): Fault {
  return {
    name,
    fits: isApply,
    async inflict(trial) {
      const path = trial.random.pick(trial.added);
      const slug = /([^/]+)\.json$/.exec(path)?.[1];
      const hook = trial.random.pick(['save_post', 'wp_after_insert_post']);
      const { met, error } = await withPlugin(
        trial,
        `add_action('${hook}', function ($id, $post) { if ($post->post_name === '${slug}' && met()) { ${failure} } }, 10, 2);`,
      );
      expect(error.details.failed).toMatchObject([{ path }]);
      expect(await trial.galley.differences(trial.sites.production)).toEqual({ uncommitted: [], unapplied: [path] });
      return met;
    },
  };
}

export const FAULTS: Fault[] = [
  { name: 'kill', fits: anything, inflict: tripping('kill', 'steps') },
  { name: 'kill during a request', fits: usesNetwork, inflict: tripping('kill-in-request', 'requests', [10, 30, 80]) },
  { name: 'full disk', fits: anything, inflict: tripping('full-disk', 'steps', [0, 20, 500, 5000]) },
  { name: 'dropped reply', fits: usesNetwork, inflict: spoiling((_, pass) => pass().then(() => undefined)) },
  {
    name: 'cut reply',
    fits: usesNetwork,
    inflict: spoiling(async ({ random }, pass) => {
      const answer = await pass();
      return { ...answer, cutAt: random.between(0, Math.max(0, answer.body.length - 1)) };
    }),
  },
  ...[500, 429, 503].map(answering),
  failingItem('fatal error on one item', `trigger_error('Broken plugin', E_USER_ERROR);`),
  failingItem('timeout on one item', 'set_time_limit(1); while (true);'),
  {
    name: 'fatal error between two statements',
    fits: isApply,
    async inflict(trial) {
      const code = fromSomeWrite(trial, `if ($past === 0 && met()) trigger_error('Broken plugin', E_USER_ERROR);`);
      return (await withPlugin(trial, code)).met;
    },
  },
  {
    name: 'full database',
    fits: isApply,
    async inflict(trial) {
      const refusal = "SIGNAL SQLSTATE 'HY000' SET MYSQL_ERRNO = 1114, MESSAGE_TEXT = 'The table is full'";
      const when = trial.random.pick(['$past === 0', '$past >= 0']);
      return (await withPlugin(trial, fromSomeWrite(trial, `if (${when} && met()) return "${refusal}";`))).met;
    },
  },
  {
    name: 'an editor saves the item',
    fits: isApply,
    async inflict(trial) {
      const { random, proxies, newsroom, sites, galley } = trial;
      let left = random.between(1, 5);
      let save: Promise<void> | undefined;
      proxies.production.meddler = async (url, pass) => {
        if (!url.endsWith('/write') || --left !== 0) return pass();
        save = newsroom.editLive(sites.production);
        await (random.chance(0.5) ? save : sleep(random.between(0, 40)));
        return pass();
      };
      await run(trial);
      proxies.production.meddler = undefined;
      await save;
      await galley.call('commit', { site: 'production' });
      await galley.call('push', repo);
      return save !== undefined;
    },
  },
  {
    name: 'two applies from one installation',
    fits: isApply,
    async inflict(trial) {
      expect(await Promise.all([spawn(trial), spawn(trial)])).toMatchObject([
        { error: undefined },
        { error: undefined },
      ]);
      return true;
    },
  },
  {
    name: 'two applies from two installations',
    fits: isApply,
    async inflict(trial) {
      const { random, proxies, rival } = trial;
      await rival.call('pull', repo);
      let left = random.between(1, trial.command.length.requests);
      let other: Promise<unknown> | undefined;
      proxies.production.meddler = async (_, pass) => {
        if (--left !== 0) return pass();
        other = rival.call('apply', { site: 'production' }).catch((error) => error.code);
        await Promise.race([other, sleep(random.between(0, 600))]);
        return pass();
      };
      await run(trial);
      proxies.production.meddler = undefined;
      expect(await other).not.toBe('internal_error');
      return other !== undefined;
    },
  },
];
