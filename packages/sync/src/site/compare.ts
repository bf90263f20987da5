import { createHash } from 'node:crypto';
import { attachmentSection, groupBy, pathOf, printItem, type Section, sectionOf } from '@galley/content';
import { blobId } from '@galley/repository';
import { Branch } from '../branch/branch.ts';
import { jsonOf, mediaOf, versionOf } from '../branch/version.ts';
import type { Site } from '../state/sites.ts';
import type { Work } from '../work.ts';
import { type Connection, connect } from './connection.ts';
import { Directory } from './directory.ts';
import { findHealable } from './healing.ts';
import type { Row } from './index-rows.ts';
import { type Inventory, takeInventory } from './inventory.ts';
import { type ItemState, statusOf } from './item-state.ts';
import { type Exported, readLive, type Unexportable } from './live.ts';
import { Scope } from './scope.ts';
import { excuseUncarried } from './uncarried.ts';

const UNEXPORTABLE = 'unexportable';

/** A site beside its branch. It reads only the objects whose fingerprints differ from the index, and writes nothing. */
export class Comparison {
  readonly items = new Map<string, ItemState>();
  /** A digest of the settings that shape an export. */
  readonly rules: string;
  readonly directory: Directory;
  readonly #scope: Scope;
  readonly #rows: Map<string, Row>;
  readonly #commits: Set<string>;
  #attachedTo: Map<number | undefined, [string, unknown][]> | undefined;

  private constructor(
    readonly work: Work,
    readonly connection: Connection,
    readonly branch: Branch,
    index: Row[],
    private readonly keepBlobs: boolean,
  ) {
    const { site, project } = connection;
    this.#rows = new Map(index.map((row) => [row.key, row]));
    this.#commits = branch.repository.inHistory(branch.head, new Set(index.map(({ state }) => state.commit)));
    this.directory = new Directory(connection, branch.snapshot, project, index, (row) =>
      this.#commits.has(row.state.commit),
    );
    this.#scope = new Scope(connection, branch.snapshot, project, this.directory, work.warnings);
    const settings = JSON.stringify([project, connection.domains.map(({ id }) => id).sort(), site.attachments]);
    this.rules = createHash('sha1').update(settings).digest('hex').slice(0, 8);
  }

  /** With `keepBlobs`, what it reads goes into the branch's draft. */
  static async of(work: Work, site: Site, options: { keepBlobs?: boolean } = {}): Promise<Comparison> {
    work.progress('Comparing', 0);
    const branch = await Branch.open(work, site);
    const project = branch.snapshot.project();
    const connection = await connect(work, site, { project });
    const { index, listed } = await takeInventory(connection);
    const comparison = new Comparison(work, connection, branch, index, options.keepBlobs ?? false);
    await comparison.#compare(listed);
    return comparison;
  }

  async #compare(listed: Inventory['listed']): Promise<void> {
    const { connection, directory, branch } = this;
    await directory.load(connection.sections, listed);
    for (const reference of [...branch.snapshot.items.keys(), ...this.#rows.keys(), ...directory.objects.keys()]) {
      if (!this.items.has(reference) && this.#isManaged(reference)) this.#add(reference);
    }
    for (let unread = [...this.items.values()]; unread.length > 0; ) {
      const changed = unread.filter((item) => item.object && !this.#isAsExported(item));
      await this.read(changed, this.keepBlobs);
      unread = this.#addReferencedAttachments(changed);
    }
    await excuseUncarried(
      this,
      [...this.items.values()].filter(({ read }) => read),
    );
    for (const item of this.items.values()) item.status = this.#statusOf(item);
    await findHealable(this);
  }

  #isManaged(reference: string): boolean {
    const { site } = this.connection;
    if (!this.#scope.covers(reference)) return false;
    if (sectionOf(reference) !== attachmentSection || site.attachments === 'all') return true;
    const object = this.directory.objects.get(reference);
    const isTracked = this.branch.snapshot.items.has(reference) || this.#baseOf(reference)?.exported !== undefined;
    return !object || isTracked || (site.attachments === 'marked' && object.marked === true);
  }

  #baseOf(reference: string): ItemState['base'] {
    const state = this.#rows.get(reference)?.state;
    return state && this.#commits.has(state.commit) && !this.directory.fresh.has(reference) ? state : undefined;
  }

  #add(reference: string): ItemState {
    const known = this.items.get(reference);
    if (known) return known;
    const section = sectionOf(reference) as Section;
    const object = this.directory.objects.get(reference);
    const branch = this.branch.snapshot.items.get(reference);
    // A setting cannot be removed, so one whose file is gone is merely not committed.
    const base = section.options && branch === undefined ? undefined : this.#baseOf(reference);
    const live = object && base?.exported;
    const item: ItemState = {
      reference,
      section,
      object,
      row: this.#rows.get(reference),
      base,
      live,
      branch,
      status: 'clean',
    };
    this.items.set(reference, item);
    return item;
  }

  #isUntouched({ row, base, object }: ItemState): boolean {
    return Boolean(
      base?.applied && !base.stale && object && row?.id === object.id && row.fingerprint === object.fingerprint,
    );
  }

  #isAsExported(item: ItemState): boolean {
    return this.#isUntouched(item) && item.base?.rules === this.rules && !item.base.pending;
  }

  /** Reads live objects, and sets their items' `live` versions. */
  async read(items: ItemState[], keepBlobs: boolean): Promise<void> {
    const references = items.map(({ reference }) => reference);
    const unread = new Set(references);
    for await (const batch of readLive(this.connection, this.directory, references)) {
      for (const result of batch) {
        unread.delete(result.reference);
        this.#take(this.items.get(result.reference) as ItemState, result, keepBlobs);
      }
      this.work.progress('Reading', references.length - unread.size, references.length);
    }
    // What was deleted after the listing waits for the next run.
    for (const reference of unread) this.items.delete(reference);
  }

  #take(item: ItemState, result: Exported | Unexportable, keepBlobs: boolean): void {
    const path = pathOf(item.reference);
    if ('problem' in result) {
      Object.assign(item, { problem: result.problem, live: UNEXPORTABLE });
      this.work.warnings.add(result.problem.code, result.problem.message, path);
      return;
    }
    const json = keepBlobs ? this.branch.draft.addBlob(result.text) : blobId(result.text);
    // A file that is missing from the site is never a reason to remove it from the branch.
    item.live = versionOf(json, result.media?.blob ?? mediaOf(item.base?.exported ?? item.branch));
    if (item.base?.pending && this.#isUntouched(item)) {
      item.text = result.text;
      item.base = { ...item.base, exported: item.live };
    }
    if (item.live !== item.base?.exported)
      for (const { code, message } of result.notices) this.work.warnings.add(code, message, path);
    const attached = result.showsAttached ? this.#attachmentsOf(item) : [];
    item.read = {
      address: result.address,
      blank: result.blank,
      needs: [...result.needs, ...attached],
      mediaSize: result.media?.size,
    };
  }

  #attachmentsOf({ object }: ItemState): string[] {
    const attachments = () =>
      [...this.directory.objects].filter(([reference]) => sectionOf(reference) === attachmentSection);
    this.#attachedTo ??= groupBy(attachments(), ([, { parent }]) => parent);
    return this.#attachedTo.get(Number(object?.id))?.map(([reference]) => reference) ?? [];
  }

  #addReferencedAttachments(changed: ItemState[]): ItemState[] {
    const { site } = this.connection;
    const added: ItemState[] = [];
    for (const { reference, read } of changed) {
      for (const needed of read?.needs ?? []) {
        const section = sectionOf(needed);
        if (this.items.has(needed) || this.branch.snapshot.items.has(needed) || !this.directory.objects.has(needed))
          continue;
        if (section === attachmentSection && this.#scope.covers(needed) && site.attachments === 'referenced') {
          added.push(this.#add(needed));
        } else {
          const message = `It refers to ${needed}, which this site does not manage. A target needs its own by that name.`;
          this.work.warnings.add('unmanaged_reference', message, pathOf(reference));
        }
      }
    }
    return added;
  }

  #statusOf(item: ItemState): ItemState['status'] {
    const status = statusOf(item);
    if (status !== 'both') return status;
    if (this.#isBranchReformatted(item)) return 'clean';
    if (item.read?.blank && !item.base?.exported) return 'unapplied';
    // Nobody edited it: it only exports differently under new rules.
    return this.#isUntouched(item) && !item.problem ? 'unapplied' : 'both';
  }

  #isBranchReformatted({ reference, live, branch }: ItemState): boolean {
    const stored = live && branch && mediaOf(live) === mediaOf(branch) && this.branch.snapshot.itemIfValid(reference);
    return Boolean(stored && blobId(printItem(reference, stored)) === jsonOf(live));
  }
}
