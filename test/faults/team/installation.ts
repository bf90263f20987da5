import { join } from 'node:path';
import type { EndpointName, GalleyError, InputOf, OutputOf } from '@galley/sync';
import type { Random } from '../../../bench/merge/random.ts';
import type { TestGalley } from '../../harness/galley.ts';
import type { TestRemote } from '../../harness/git-server.ts';
import { changeOf, Leeway, type Oracle, show, without } from './oracle.ts';
import { ask, headOf, marksAt, marksIn } from './reading.ts';

const repo = 'default';

export type Outcome<Name extends EndpointName> =
  { result: OutputOf<Name>; stop?: undefined } | { result?: undefined; stop: GalleyError };

/** One Galley with its repository, which may serve several sites. */
export class Installation {
  readonly dir: string;

  constructor(
    readonly name: string,
    readonly galley: TestGalley,
    private readonly remote: TestRemote,
    private readonly oracle: Oracle,
    private readonly random: Random,
  ) {
    this.dir = join(galley.dataFolder, 'repos', `${repo}.git`);
  }

  head(branch: string): string | undefined {
    return headOf(this.dir, `refs/heads/${branch}`);
  }

  marks(branch: string): string[] {
    return marksAt(this.dir, this.head(branch));
  }

  files(branch: string): string {
    return ask(this.dir, 'ls-tree', '-r', '--name-only', `refs/heads/${branch}`).join(' ');
  }

  /** Any error but those in `stops` is a fault. */
  async attempt<Name extends EndpointName>(
    name: Name,
    input: InputOf<Name>,
    ...stops: string[]
  ): Promise<Outcome<Name>> {
    try {
      return { result: await this.galley.call(name, input) };
    } catch (error) {
      const stop = error as GalleyError;
      if (!stops.includes(stop.code)) this.oracle.fail(`${name} failed with ${stop.code}: ${stop.stack}`);
      this.oracle.tell(`    stops: ${stop.message.replaceAll('\n', ' ')}`);
      return { stop };
    }
  }

  /** Runs a command that merges, and answers its questions at random until it is through. */
  async merging<Name extends 'commit' | 'pull' | 'merge'>(
    name: Name,
    input: InputOf<Name>,
    branch: string,
    leeway: Leeway,
  ) {
    let outcome: Outcome<'commit' | 'merge'> = (await this.attempt(name, input, 'conflicts')) as Outcome<'merge'>;
    for (let round = 1; outcome.stop; round++) {
      if (round > 8) this.oracle.fail(`The conflicts of a ${name} never end.`);
      for (const conflict of (await this.galley.call('listConflicts', { repo, branch })).conflicts) {
        if (conflict.resolution) continue;
        const { id, kind, path, label, ours, theirs, canKeepBoth } = conflict;
        const take = this.random.weighted({ ours: 1, theirs: 1, both: canKeepBoth ? 2 : 0 });
        this.oracle.tell(`    ${take} for ${kind} in ${path} (${label}): [${marksIn(ours)}] or [${marksIn(theirs)}]`);
        this.oracle.count(take === 'both' && kind === 'unrelated' ? 'keep both' : 'conflict');
        this.oracle.resolved(conflict, take, leeway);
        await this.attempt('resolveConflict', { repo, branch, id: String(id), take });
      }
      outcome = await this.attempt('merge', { repo, branch, continue: true }, 'conflicts');
    }
    for (const { code, paths } of outcome.result.warnings) this.oracle.tell(`    warns: ${code} ${paths}`);
    return outcome.result;
  }

  pull(branch: string): Promise<void> {
    this.oracle.tell(`${this.name}: pull ${branch}`);
    return this.#merge('pull', { repo, branch }, branch, headOf(this.remote.dir, `refs/heads/${branch}`));
  }

  /** Pulls only where native Git sees something new, which saves time. */
  async catchUp(branch: string): Promise<void> {
    const tip = headOf(this.remote.dir, `refs/heads/${branch}`);
    if (tip && !ask(this.dir, 'rev-list', `refs/heads/${branch}`).includes(tip)) await this.pull(branch);
  }

  mergeIntoMain(from: string): Promise<void> {
    this.oracle.tell(`${this.name}: merge ${from} into main`);
    return this.#merge('merge', { repo, branch: 'main', from }, 'main', this.head(from));
  }

  /** A merge has the marks that both sides have, and those that one side added since the base that native Git finds. */
  async #merge<Name extends 'pull' | 'merge'>(
    name: Name,
    input: InputOf<Name>,
    branch: string,
    other: string | undefined,
  ) {
    const [head, leeway] = [this.head(branch), new Leeway()];
    await this.merging(name, input, branch, leeway);
    const [ours, theirs, found] = [marksAt(this.dir, head), marksAt(this.dir, other), this.marks(branch)];
    this.oracle.tell(`    ${branch}:${show(changeOf(ours, found))}`);
    const bases = head && other ? ask(this.dir, 'merge-base', '--all', head, other) : [];
    const inBases = bases.map((base) => marksAt(this.dir, base));
    const { added, removed } = changeOf(ours, theirs);
    const gone = [...added, ...removed].filter((mark) => inBases.some((marks) => marks.includes(mark)));
    // Where there are several bases and they disagree, either side may be the one that changed.
    leeway.either(gone.filter((mark) => !inBases.every((marks) => marks.includes(mark))));
    this.oracle.expectMarks(`${this.name}'s ${branch}`, found, without([...ours, ...theirs], gone), leeway);
  }

  /** A push takes the remote to the branch's head, or else the remote was ahead and is left as it was. */
  async push(branch: string): Promise<void> {
    this.oracle.tell(`${this.name}: push ${branch}`);
    const remoteHead = () => headOf(this.remote.dir, `refs/heads/${branch}`);
    const [head, before] = [this.head(branch), remoteHead()];
    const { stop } = await this.attempt('push', { repo, branch }, 'push_behind');
    const after = remoteHead();
    const has = (commit?: string) =>
      commit === undefined || commit === after || this.remote.git('rev-list', String(after)).includes(commit);
    if (stop ? after !== before : !has(before) || !has(head)) this.oracle.fail(`The push left ${branch} at ${after}.`);
  }

  /** Makes sure of a local branch, unless the remote has one that a switch will start it from. */
  async prepare(branch: string): Promise<void> {
    if (this.head(branch)) return;
    if (headOf(this.remote.dir, `refs/heads/${branch}`)) await this.attempt('fetch', { repo });
    else await this.attempt('createBranch', { repo, name: branch });
  }
}
