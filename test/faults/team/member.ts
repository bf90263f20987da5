import type { OutputOf } from '@galley/sync';
import type { Random } from '../../../bench/merge/random.ts';
import { editAtRandom, type Wish } from './edits.ts';
import type { Installation } from './installation.ts';
import { type Change, changed, changeOf, Leeway, type Oracle, show, without } from './oracle.ts';
import { danglingIn, marksIn, read, type Thing } from './reading.ts';
import type { Cloning, TeamSite } from './sites.ts';

type Applied = OutputOf<'apply'>;

/** The warnings by which a commit says that it left an item out. */
const HELD = ['inherited', 'other_branch', 'branch_behind'];
/** What a commit cannot clear away, so that the hint leaves only --force. */
const FOR_FORCE = ['in_use', 'dangling_reference', 'same_slug'];

/** A site, with the people who work on it and what they are owed. */
export class Member {
  branch = 'main';
  things: Thing[] = [];
  /** What people did here and no commit has recorded. What visits, cron, clones and stale copies did is not in it. */
  own: Change = { added: [], removed: [] };
  isEdited = false;
  isClone = false;
  /** A forced removal makes WordPress change what used the item, which then is the site's own edit. */
  hasJustForced = false;
  /** Marks on which a clone may differ from its branch, since it came that way. It must not commit the difference. */
  #inherited: string[] = [];
  /** What the last apply did, and what a failed one before it did, which the same rollback may undo. */
  #lastApply: { change: Change; unsure: string[]; failed: boolean; dangling: string[] } | undefined;
  #tab: { id: number; name: string; content: string } | undefined;

  constructor(
    readonly host: TeamSite,
    readonly installation: Installation,
    private readonly oracle: Oracle,
    private readonly random: Random,
  ) {}

  get name(): string {
    return this.host.site.name;
  }

  get marks(): string[] {
    return marksIn(this.things);
  }

  get openPage(): string | undefined {
    return this.#tab?.name;
  }

  get canRollBack(): boolean {
    return this.#lastApply !== undefined;
  }

  #tell(what: string): void {
    this.oracle.tell(`${this.name}: ${what}`);
  }

  /** Takes the site's new state, and returns how its marks changed. */
  see(things: Thing[]): Change {
    const change = changeOf(this.marks, marksIn(things));
    this.things = things;
    if (!things.some(({ id }) => id === this.#tab?.id)) this.#tab = undefined;
    this.oracle.expectNothingEarly(this.name, things);
    return change;
  }

  #owe({ added, removed }: Change): void {
    this.own = {
      added: [...without(this.own.added, removed), ...added],
      removed: [...this.own.removed, ...without(removed, this.own.added)],
    };
    this.isEdited = true;
  }

  async edit(number: number, wish: Wish = {}): Promise<void> {
    const before = this.things;
    const { kind, subject, things } = await editAtRandom(this.host.site, this.random, number, wish);
    const change = this.see(things);
    this.#tell(`${kind} (${subject}, as ${number})${show(change)}`);
    if (JSON.stringify(before) !== JSON.stringify(things)) this.#owe(change);
    this.oracle.accept(without(danglingIn(things), danglingIn(before)));
    // Between two editors of one site it is for WordPress's lock to decide, and the second has taken over.
    const [was, is] = [before, things].map((some) => some.find(({ id }) => id === this.#tab?.id)?.content);
    if (was !== is) this.#tab = undefined;
  }

  #pickPage(): Thing | undefined {
    return this.random.pick(this.things.filter(({ type }) => type === 'page'));
  }

  async visit(): Promise<void> {
    const page = this.#pickPage();
    this.#tell(`a visit to ${page?.name}`);
    await this.host.visit(page?.id ?? 0);
  }

  async openEditor(): Promise<void> {
    const page = this.#pickPage();
    if (!page) return;
    this.#tell(`an editor opens ${page.name}`);
    this.#tab = { id: page.id, name: page.name, content: await this.host.asEditor(page.id) };
  }

  /** The editor means only her own mark, whatever else her old copy undoes. */
  async saveEditor(number: number): Promise<void> {
    if (!this.#tab) return;
    const { id, name, content } = this.#tab;
    this.#tab = undefined;
    const isStale = this.things.find((thing) => thing.id === id)?.content !== content;
    await this.host.asEditor(id, `${content}\n\n<!-- wp:paragraph -->\n<p>mark${number}</p>\n<!-- /wp:paragraph -->`);
    this.#tell(`the editor saves ${name}${show(this.see(await read(this.host.site)))}`);
    this.oracle.count(isStale ? 'stale save' : 'fresh save');
    this.#owe({ added: [`mark${number}`], removed: [] });
  }

  /** A commit changes the branch by the site's own work, all of it and nothing else. With none it changes no file. */
  async commit(only?: string[]): Promise<void> {
    const { installation, branch, oracle } = this;
    this.#tell(`commit to ${branch}${only ? ` only ${only}` : ''}`);
    const [head, before, leeway] = [installation.head(branch), installation.marks(branch), new Leeway()];
    const { warnings, changes } = await installation.merging('commit', { site: this.name, only }, branch, leeway);
    const found = installation.marks(branch);
    oracle.tell(`    ${branch}:${show(changeOf(before, found))} in ${changes.map(({ path }) => path)}`);
    if (!this.isEdited && installation.head(branch) !== head)
      oracle.fail(`Nobody edited ${this.name}, yet it committed.`);

    const pathsOf = (...codes: string[]) => warnings.flatMap(({ code, paths }) => (codes.includes(code) ? paths : []));
    const held = only ? [] : pathsOf(...HELD);
    if (only || pathsOf('inherited_adopted').length > 0) leeway.mayHave.push(...this.#inherited);
    // A path that is given adopts whatever the clone inherited there, also a removal.
    if (only) leeway.mayLack.push(...this.#inherited);
    const owed = { added: without(this.own.added, [...found, ...leeway.mayLack]), removed: [] };
    const waits = held.length > 0 && owed.added.length > 0;
    if (waits) leeway.mayLack.push(...owed.added);
    oracle.expectMarks(`${installation.name}'s ${branch}`, found, changed(before, this.own), leeway);
    this.own = waits ? owed : { added: [], removed: [] };
    this.isEdited = held.length > 0 && this.isEdited;
    if (waits) await this.commit(held);
  }

  /** Where an apply stops, it does what the hint says: a commit, and --force for what that does not settle. */
  async deploy(flags: { prune?: boolean } = {}): Promise<void> {
    this.hasJustForced = false;
    if (!(await this.apply(flags))) return;
    await this.commit();
    const blocked = await this.apply(flags);
    if (!blocked) return;
    const stuck = blocked.filter(({ code }) => !FOR_FORCE.includes(code));
    if (stuck.length > 0 && !this.isClone) this.oracle.fail(`${this.name} is committed, and still blocked.`);
    this.oracle.count('force');
    this.hasJustForced = this.isEdited = true;
    if (await this.apply({ ...flags, force: true })) this.oracle.fail(`${this.name} is blocked in spite of --force.`);
  }

  /**
   * After an apply the site has the branch's marks, changed by its own work. One that stops has changed nothing. One
   * that fails has left each mark as it was or as it should be. Returns what blocked it.
   */
  async apply(flags: { force?: boolean; prune?: boolean } = {}, failAfter?: number) {
    const { installation, oracle, things: before, name } = this;
    this.#tell(
      `apply ${[this.branch, ...Object.keys(flags)].join(' --')}${failAfter === undefined ? '' : ', with a plugin that throws'}`,
    );
    this.host.refuseWrite(failAfter);
    const stops = failAfter === undefined ? ['apply_blocked'] : ['apply_blocked', 'items_failed'];
    const { result, stop } = await installation.attempt('apply', { site: name, ...flags }, ...stops);
    this.host.refuseWrite(undefined);
    const report = result ?? (stop.details as Applied);
    const change = await this.#seeWritten(report, stop?.code === 'apply_blocked');
    if (stop?.code === 'apply_blocked') return report.blocked;

    const onBranch = installation.marks(this.branch);
    const expected = changed(onBranch, this.own);
    const leeway = new Leeway().either(flags.prune ? [] : this.#inherited);
    const { added, removed } = changeOf(marksIn(before), expected);
    if (stop) {
      oracle.count('failed write');
      leeway.either([...added, ...removed]);
    }
    oracle.expectMarks(name, this.marks, expected, leeway);
    if (flags.force) oracle.accept(without(danglingIn(this.things), danglingIn(before)));
    oracle.expectNoDangling(name, this.things, danglingIn(before));

    if (!stop) {
      this.own = {
        added: without(this.own.added, onBranch),
        removed: this.own.removed.filter((mark) => onBranch.includes(mark)),
      };
      this.#inherited = this.#inherited.filter((mark) => this.marks.includes(mark) !== onBranch.includes(mark));
    }
    const last = this.#lastApply;
    const unsure = last?.failed ? [...last.unsure, ...last.change.added, ...last.change.removed] : [];
    const dangling = [...danglingIn(before), ...(last?.failed ? last.dangling : [])];
    if (report.changes.length > 0) this.#lastApply = { change, unsure, failed: Boolean(stop), dangling };
    else if (stop) this.#lastApply = undefined;
    return undefined;
  }

  async #seeWritten({ changes, warnings }: Applied, isBlocked: boolean): Promise<Change> {
    const before = this.things;
    const change = this.see(await read(this.host.site));
    if (isBlocked && JSON.stringify(before) !== JSON.stringify(this.things))
      this.oracle.fail(`${this.name} was written to by a command that stopped.`);
    if (!isBlocked) this.oracle.tell(`    ${this.name}:${show(change)} in ${changes.map(({ path }) => path)}`);
    for (const { code, paths } of warnings) this.oracle.tell(`    warns: ${code} ${paths}`);
    this.oracle.expectSameObjects(this.name, before, this.things);
    return change;
  }

  /** A rollback takes back what the last apply did to the marks, and keeps what people did since. Or else it stops. */
  async rollBack(): Promise<void> {
    if (!this.#lastApply) return;
    const { change, unsure, dangling } = this.#lastApply;
    const before = this.things;
    this.#tell('rollback');
    const { result, stop } = await this.installation.attempt('rollback', { site: this.name }, 'apply_blocked');
    await this.#seeWritten(result ?? (stop.details as Applied), Boolean(stop));
    this.oracle.count(stop ? 'rollback stopped' : 'rollback done');
    if (stop) return;
    const expected = changed(marksIn(before), { added: change.removed, removed: change.added });
    this.oracle.expectMarks(this.name, this.marks, expected, new Leeway().either(unsure));
    this.oracle.expectNoDangling(this.name, this.things, [...danglingIn(before), ...dangling]);
    if (this.isClone) this.#inherited.push(...change.added, ...change.removed);
    this.#lastApply = undefined;
  }

  async switchTo(branch: string): Promise<void> {
    this.#tell(`switch to ${branch}`);
    await this.installation.prepare(branch);
    await this.installation.attempt('changeSite', { site: this.name, branch });
    this.branch = branch;
  }

  /** The site's own work is gone with its tables, and that of the origin is still the origin's. */
  async cloneFrom(origin: Member, how: Cloning): Promise<void> {
    await this.host.cloneFrom(origin.host, how);
    this.#tab = this.#lastApply = undefined;
    this.#tell(`cloned from ${origin.name} ${JSON.stringify(how)}${show(this.see(await read(this.host.site)))}`);
    await this.installation.attempt('changeSite', { site: this.name, password: this.host.passwords.admin });
    const { added, removed } = changeOf(this.installation.marks(this.branch), this.marks);
    // Only Git can make up for the uploads that a copy left behind.
    const files = this.installation.files(this.branch);
    const isGone = (one: string) => one.endsWith('>file') && !files.includes(`/${one.split('>')[0]}.png`);
    this.oracle.accept(danglingIn(this.things).filter(isGone));
    const isKnown = how.index === 'copied' && origin.installation === this.installation;
    this.#inherited = [...origin.#inherited, ...origin.own.added, ...origin.own.removed];
    // Without the index, or without the commits that it names, nothing tells what else the origin had committed.
    if (!isKnown) this.#inherited.push(...added, ...(how.index === 'copied' ? removed : []));
    Object.assign(this, { own: { added: [], removed: [] }, isEdited: false, isClone: true });
  }
}
