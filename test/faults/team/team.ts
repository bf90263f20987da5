import type { Random } from '../../../bench/merge/random.ts';
import { CLEAN, TestGalley } from '../../harness/galley.ts';
import type { TestRemote } from '../../harness/git-server.ts';
import { Developer } from './developer.ts';
import { FILLED, fill, runCron } from './edits.ts';
import { Installation } from './installation.ts';
import { Member } from './member.ts';
import type { Oracle } from './oracle.ts';
import { likeness, read } from './reading.ts';
import type { TeamSite } from './sites.ts';

const repo = 'default';
/** Which installation serves each of the three sites. */
const LAYOUTS = [
  [0, 0, 0],
  [0, 0, 1],
  [0, 1, 2],
];
const WEIGHTS = {
  edit: 36,
  commit: 5,
  pull: 3,
  push: 2,
  apply: 3,
  sync: 7,
  visit: 3,
  cron: 2,
  editor: 4,
  clone: 2,
  switch: 4,
  land: 3,
  git: 6,
  'failing apply': 3,
  rollback: 3,
};
type Draw = keyof typeof WEIGHTS;

/** Fills the first site and deploys it through the remote to the others, as every seed finds them. */
export async function prepare(hosts: TeamSite[], { url, token }: TestRemote): Promise<void> {
  const galley = await TestGalley.open();
  try {
    await galley.call('setRemote', { repo, url, token });
    await fill(hosts[0].site);
    for (const host of hosts) {
      const { name, url, user, password } = host.site;
      await galley.call('addSite', { name, url, user, password });
      if (host === hosts[0]) await galley.call('commitPushAll', { site: name });
      else await galley.call('apply', { site: name, force: true, prune: true });
      await host.keep();
    }
  } finally {
    await galley.close();
  }
}

/** Three sites, the installations that serve them, one remote and a developer. */
export class Team {
  #number = FILLED;
  #feature = 1;

  private constructor(
    readonly members: Member[],
    private readonly developer: Developer,
    private readonly oracle: Oracle,
    private readonly random: Random,
  ) {}

  static async start(hosts: TeamSite[], remote: TestRemote, oracle: Oracle, random: Random): Promise<Team> {
    const [installations, members]: [Installation[], Member[]] = [[], []];
    for (const [at, place] of random.pick(LAYOUTS).entries()) {
      const { name, url, user, password } = hosts[at].site;
      await hosts[at].reset();
      if (!installations[place]) {
        installations[place] = new Installation(
          `galley ${place + 1}`,
          await TestGalley.forThisTest(),
          remote,
          oracle,
          random,
        );
        await installations[place].galley.call('setRemote', { repo, url: remote.url, token: remote.token });
        await installations[place].galley.call('pull', { repo });
      }
      const { galley } = installations[place];
      await galley.call('addSite', { name, url, user, password });
      members[at] = new Member(hosts[at], installations[place], oracle, random);
      members[at].see(await read(hosts[at].site));
      oracle.tell(`${name} is served by ${installations[place].name}`);
    }
    return new Team(members, new Developer(remote, oracle, random), oracle, random);
  }

  async step(): Promise<void> {
    const draw = this.random.weighted(WEIGHTS);
    this.oracle.count(draw);
    const member = this.random.pick(this.members);
    await this.#draws(member, this.random.pick(this.members.filter((other) => other !== member)))[draw]();
  }

  /** Several draws set up their own occasion, which chance alone would seldom bring within so few steps. */
  #draws(member: Member, other: Member): Record<Draw, () => Promise<unknown>> {
    const { random, developer } = this;
    const { installation, branch } = member;
    const feature = `feature-${this.#feature}`;
    const news = async () => {
      await other.edit(++this.#number);
      await this.#publish(other);
      await installation.catchUp(branch);
    };
    return {
      edit: () => member.edit(++this.#number),
      commit: () => member.commit(),
      pull: () => installation.pull(branch),
      push: () => installation.push(branch),
      apply: () => member.deploy(),
      sync: () => this.#sync(member),
      visit: () => member.visit(),
      cron: async () => {
        if (!member.things.some(({ status }) => status === 'future')) {
          await other.edit(++this.#number, { kind: 'schedule' });
          await this.#publish(other);
          await installation.catchUp(branch);
          await member.deploy();
        }
        if (random.chance(0.6)) await other.edit(++this.#number, { kind: 'postpone' });
        await this.#cron(member);
        if (random.chance(0.4)) await member.edit(++this.#number, { kind: 'amend' });
      },
      editor: async () => {
        if (!member.openPage) {
          await member.openEditor();
          const kind = random.pick(['reword', 'insert', 'delete', 'upload'] as const);
          await other.edit(++this.#number, { kind, page: member.openPage });
          await this.#publish(other);
          await installation.catchUp(branch);
          await member.deploy();
        }
        if (random.chance(0.7)) await member.saveEditor(++this.#number);
      },
      clone: () =>
        member.cloneFrom(other, {
          index: random.weighted({ copied: 3, kept: 1, dropped: 1 }),
          uploads: random.chance(0.5),
          replace: random.chance(0.7),
        }),
      switch: async () => {
        if (random.chance(0.8)) await member.commit();
        await member.switchTo(branch === 'main' ? feature : 'main');
        if (random.chance(0.8)) await member.deploy();
        if (branch === 'main') await member.edit(++this.#number);
      },
      land: async () => {
        const author = this.members.find((one) => one.branch === feature);
        if (author) await this.#publish(author);
        if (random.chance(0.6)) this.#feature += Number(developer.squash(feature));
        else if (installation.head(feature)) {
          this.oracle.count('merge');
          await installation.mergeIntoMain(feature);
        }
      },
      git: async () => developer[random.pick(['move', 'edit', 'revert'] as const)](++this.#number),
      'failing apply': async () => {
        await news();
        await member.apply({}, random.pick([0, 0, 1]));
      },
      rollback: async () => {
        if (!member.canRollBack) await news().then(() => member.deploy());
        await member.rollBack();
      },
    };
  }

  async #cron(member: Member): Promise<void> {
    this.oracle.tell(`${member.name}: cron`);
    member.see(await runCron(member.host.site));
  }

  async #publish(member: Member): Promise<void> {
    await member.commit();
    await member.installation.catchUp(member.branch);
    await member.installation.push(member.branch);
  }

  async #sync(member: Member): Promise<void> {
    await this.#publish(member);
    await member.deploy();
  }

  /** Brings everybody's work to main, and main to every site. Returns what each site then has. */
  async settle() {
    const { members, oracle } = this;
    oracle.tell('Everybody settles.');
    for (const member of members) {
      await member.saveEditor(++this.#number);
      await member.commit();
      if (member.branch !== 'main') await member.switchTo('main');
    }
    const installations = [...new Set(members.map(({ installation }) => installation))];
    for (const installation of installations) {
      await installation.catchUp('main');
      await installation.push('main');
    }
    for (const installation of installations.slice(0, -1)) await installation.catchUp('main');
    const states = [];
    for (const member of members) {
      // Only --prune takes from a clone what its origin never committed.
      await member.deploy(member.isClone ? { prune: true } : {});
      await this.#cron(member);
      oracle.expectNoDangling(member.name, member.things);
      const differences = await member.installation.galley.differences(member.host.site);
      states.push({ ...differences, ...(member.hasJustForced && { uncommitted: [] }) });
    }
    const ends = states.map((state, at) => ({ ...state, things: likeness(members[at].things, oracle.isAccepted) }));
    return { ends, expected: { ...CLEAN, things: ends[0].things } };
  }
}
