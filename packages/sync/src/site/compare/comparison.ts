import { createHash } from 'node:crypto';
import {
  attachmentSection,
  earlierFileSection,
  groupBy,
  pathOf,
  printItem,
  type Section,
  sectionOf,
} from '@galley/content';
import { blobId } from '@galley/repository';
import { Branch } from '../../branch/branch.ts';
import { ItemHistory } from '../../branch/history/item-history.ts';
import { differOnlyInDateAndAuthor } from '../../branch/merge/unrelated-items.ts';
import { spelledLike } from '../../branch/respelling.ts';
import { readItemIfValid } from '../../branch/snapshot.ts';
import type { OperationContext } from '../../operations/context.ts';
import type { IndexState } from '../../state/index-rows.ts';
import type { Site } from '../../state/sites.ts';
import { jsonBlobOf, mediaBlobOf, type Version, versionOf } from '../../state/version.ts';
import { canServe } from '../connection/availability.ts';
import { type Connection, connect } from '../connection/connection.ts';
import { setAsideAutoCreated } from './auto-created.ts';
import { Baseline } from './baseline.ts';
import { Clone } from './clones/clone.ts';
import { holdBackInherited, useInheritedBases } from './clones/inheritance.ts';
import { rereadInherited, undoSearchReplace } from './clones/search-replace.ts';
import { uncommitDroppedWork } from './dropped-commits.ts';
import { type Inventory, takeInventory } from './inventory.ts';
import { ItemLookup } from './item-lookup.ts';
import { type ItemState, isUntouched, statusOf, wasSavedStale } from './item-state.ts';
import { filesReferredTo, itemsLinkingToMovedFiles } from './linked-files.ts';
import { type FailedExport, type LiveExport, outlineOf, readLive } from './live.ts';
import { discountLostReferences } from './lost-references.ts';
import { discountMovedReferences } from './moved-references.ts';
import { markNamesakeRows } from './namesake-rows.ts';
import { discountNonEdits } from './non-edits.ts';
import { PossibleIds } from './possible-ids.ts';
import { markRepairable } from './repairable.ts';
import { discountRespelledFiles } from './respelled-files.ts';
import { retranslate } from './retranslation.ts';
import { Scope } from './scope.ts';

const UNEXPORTABLE = 'unexportable';
const STALE_SAVE = {
  code: 'stale_save',
  message:
    'Somebody saved it from a copy that was opened before the last apply or rollback. Visitors get that version for now.',
};

/** A site beside its branch. It reads only the objects whose fingerprints differ from the index, and writes nothing. */
export class Comparison {
  readonly items = new Map<string, ItemState>();
  /** What WordPress made by itself, which is no item until somebody edits or uses it. */
  autoCreated: ItemState[] = [];
  /** A digest of the settings that shape an export. */
  readonly rules: string;
  readonly lookup: ItemLookup;
  readonly scope: Scope;
  readonly #possibleIds: PossibleIds;
  #attachedTo: Map<number | undefined, [string, unknown][]> | undefined;

  private constructor(
    readonly context: OperationContext,
    readonly connection: Connection,
    readonly branch: Branch,
    readonly history: ItemHistory,
    readonly baseline: Baseline,
    readonly clone: Clone | undefined,
    private readonly keepBlobs: boolean,
  ) {
    const { site, project } = connection;
    this.lookup = new ItemLookup(connection, branch.snapshot, baseline, clone);
    this.scope = new Scope(connection, branch.snapshot, project, this.lookup, context.warnings);
    this.#possibleIds = new PossibleIds(connection, this.lookup.rules);
    const { profiles: _, quiet: __, ...ofProject } = project;
    const settings = JSON.stringify([ofProject, connection.domains.map(({ id }) => id).sort(), site.attachments]);
    // Whether a table is allowed decides whether its numbers can be translated.
    const tables = [...connection.profiles.tables.values()].filter(({ section }) => canServe(section, connection));
    this.rules = `${createHash('sha1').update(settings).digest('hex').slice(0, 8)}.${connection.profiles.digest}${tables.length}`;
  }

  /**
   * With `keepBlobs`, what it reads goes into the branch's draft. With `plugins`, the site tells of its plugins too.
   * With `assume`, it compares with a branch that has those versions.
   */
  static async of(
    context: OperationContext,
    site: Site,
    options: { keepBlobs?: boolean; plugins?: boolean; assume?: Map<string, Version | undefined> } = {},
  ): Promise<Comparison> {
    context.progress('Comparing', 0);
    const branch = await Branch.open(context, site);
    const project = branch.snapshot.project();
    if (options.assume) branch.snapshot.assume(options.assume);
    const connection = await connect(context, site, { project, plugins: options.plugins });
    const clone = await Clone.of(context, connection);
    const { index, listed } = await takeInventory(connection);
    const history = new ItemHistory(branch.snapshot);
    const baseline = await Baseline.of(connection, branch, history, index);
    const comparison = new Comparison(
      context,
      connection,
      branch,
      history,
      baseline,
      clone,
      options.keepBlobs ?? false,
    );
    await comparison.#compare(listed);
    return comparison;
  }

  /** What an index row that is written now says of where it came from. */
  get indexStamp(): Pick<IndexState, 'commit' | 'branch' | 'time' | 'rules'> {
    const { head = '', name, time } = this.branch;
    return { commit: head, branch: name, time, rules: this.rules };
  }

  async #compare(listed: Inventory['listed']): Promise<void> {
    const { connection, lookup, branch, baseline, context } = this;
    await lookup.load(connection.sections, listed);
    for (const reference of [...branch.snapshot.items.keys(), ...baseline.rows.keys(), ...lookup.objects.keys()]) {
      if (!this.items.has(reference) && this.#isManaged(reference)) this.#add(reference);
    }
    await this.#readWithFiles([...this.items.values()].filter((item) => item.object && !this.#isAsExported(item)));
    await useInheritedBases(this);
    await rereadInherited(this, this.keepBlobs);
    const relinked = itemsLinkingToMovedFiles(this);
    for (const item of relinked) Object.assign(item, { base: { ...item.base, stale: true }, unsaved: true });
    await this.#readWithFiles(relinked);
    await uncommitDroppedWork(this);
    discountRespelledFiles(this);
    await retranslate(this);
    await discountMovedReferences(this);
    await discountLostReferences(this);
    await discountNonEdits(this);

    for (const item of this.items.values()) item.status = this.#statusOf(item);
    markNamesakeRows(this);
    this.autoCreated = setAsideAutoCreated(this);
    holdBackInherited(this);
    await markRepairable(this);
    await this.#possibleIds.warnAtSource(context.warnings, this.items);
    for (const item of this.items.values()) {
      const note = item.held ?? (wasSavedStale(item) && STALE_SAVE);
      if (note && item.status !== 'clean') context.warnings.add(note.code, note.message, pathOf(item.reference));
    }
  }

  async #readWithFiles(items: ItemState[]): Promise<void> {
    for (let unread = items; unread.length > 0; ) {
      await this.read(unread, this.keepBlobs);
      unread = filesReferredTo(this, unread).map((reference) => this.#add(reference));
    }
  }

  #isManaged(reference: string): boolean {
    const { attachments } = this.connection.site;
    const section = sectionOf(reference);
    if (!this.scope.covers(reference)) return false;
    if (section !== earlierFileSection && (section !== attachmentSection || attachments === 'all')) return true;
    const object = this.lookup.objects.get(reference);
    const isTracked = this.branch.snapshot.items.has(reference) || this.#baseOf(reference)?.exported !== undefined;
    return !object || isTracked || (attachments === 'marked' && object.marked === true);
  }

  #baseOf(key: string): ItemState['base'] {
    return this.baseline.hasBase({ key }) && !this.lookup.fresh.has(key)
      ? this.baseline.rows.get(key)?.state
      : undefined;
  }

  #add(reference: string): ItemState {
    const section = sectionOf(reference) as Section;
    const object = this.lookup.objects.get(reference);
    const branch = this.branch.snapshot.items.get(reference);
    // A setting cannot be removed, so one whose file is gone is merely not committed.
    const base = section.options && branch === undefined ? undefined : this.#baseOf(reference);
    const moved = this.baseline.moved.get(reference);
    const item: ItemState = {
      reference,
      section,
      object,
      row: this.baseline.rows.get(reference),
      base,
      live: object && base?.exported,
      branch,
      status: 'clean',
      ...(moved && { text: moved.text, unsaved: true }),
    };
    this.items.set(reference, item);
    return item;
  }

  #isAsExported(item: ItemState): boolean {
    const { rules, pending, inherited, retranslated } = item.base ?? {};
    const isForked = 'fork' in (this.baseline.foreignBases.get(item.reference) ?? {});
    return isUntouched(item) && rules === this.rules && !pending && !inherited && !retranslated && !isForked;
  }

  /** Reads live objects, and sets their items' `live` versions. */
  async read(items: ItemState[], keepBlobs: boolean): Promise<void> {
    const unread = new Map(items.map((item) => [item.reference, item]));
    for await (const batch of readLive(this.connection, this.lookup, [...unread.keys()])) {
      for (const result of batch) {
        this.#take(unread.get(result.reference) as ItemState, result, keepBlobs);
        unread.delete(result.reference);
      }
      this.context.progress('Reading', items.length - unread.size, items.length);
    }
    // What was deleted after the listing waits for the next run.
    for (const reference of unread.keys()) this.items.delete(reference);
  }

  #take(item: ItemState, result: LiveExport | FailedExport, keepBlobs: boolean): void {
    const path = pathOf(item.reference);
    if ('problem' in result) {
      Object.assign(item, { problem: result.problem, live: UNEXPORTABLE });
      this.context.warnings.add(result.problem.code, result.problem.message, path);
      return;
    }
    const known = [item.branch, item.base?.exported];
    const text = spelledLike(item.reference, undoSearchReplace(this, item, result.text), known);
    const json = keepBlobs || item.section.undated ? this.branch.draft.addBlob(text) : blobId(text);
    // A file that is missing from the site is never a reason to remove it from the branch.
    item.live = versionOf(json, result.media?.blob ?? mediaBlobOf(item.base?.exported ?? item.branch));
    if (item.base?.pending && isUntouched(item)) {
      item.text = text;
      item.base = { ...item.base, exported: item.live };
    }
    if (item.live !== item.base?.exported) {
      for (const { code, message } of result.notices) this.context.warnings.add(code, message, path);
      this.#possibleIds.note(item.reference, result.item);
    }
    item.read = outlineOf(result);
    if (result.showsAttached) item.read.needs.push(...this.#attachmentsOf(item));
  }

  #attachmentsOf({ object }: ItemState): string[] {
    const attachments = () =>
      [...this.lookup.objects].filter(([reference]) => sectionOf(reference) === attachmentSection);
    this.#attachedTo ??= groupBy(attachments(), ([, { parent }]) => parent);
    return this.#attachedTo.get(Number(object?.id))?.map(([reference]) => reference) ?? [];
  }

  #statusOf(item: ItemState): ItemState['status'] {
    const status = statusOf(item);
    if (status !== 'both' || item.problem) return status;
    if (this.#isBranchReformatted(item)) return 'clean';
    if (!item.base?.exported && item.read && (item.read.blank || this.#wasMadeTwice(item))) return 'unapplied';
    // Nobody edited it: it only exports differently under new rules.
    return isUntouched(item) ? 'unapplied' : 'both';
  }

  #wasMadeTwice({ reference, section, live }: ItemState): boolean {
    const own = section.undated && readItemIfValid(this.branch, reference, live);
    return differOnlyInDateAndAuthor(reference, section, own, own && this.branch.snapshot.itemIfValid(reference));
  }

  #isBranchReformatted({ reference, live, branch }: ItemState): boolean {
    const stored =
      live && branch && mediaBlobOf(live) === mediaBlobOf(branch) && this.branch.snapshot.itemIfValid(reference);
    return Boolean(stored && blobId(printItem(reference, stored)) === jsonBlobOf(live));
  }
}
