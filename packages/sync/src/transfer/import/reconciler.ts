import { type Item, isAttachment, parseItem, pathOf, printItem } from '@galley/content';
import { combine, GalleyError, type Guidance, guidance } from '@galley/errors';
import { mergeItem } from '@galley/merge';
import { readItemIfValid } from '../../branch/snapshot.ts';
import { uniqueSlugOf } from '../../branch/unique-slugs.ts';
import { listOf } from '../../messages/wording.ts';
import { mediaBlobOf, type Version, versionOf } from '../../state/version.ts';
import type { ConvertedEntry, EntryConverter } from './entry-converter.ts';
import { hasNoStyles } from './global-styles.ts';
import type { ImportJob } from './job.ts';
import type { ImportedFile } from './media-intake.ts';
import type { NewRows } from './new-rows.ts';
import { type LastImport, mediaMark } from './provenance.ts';
import type { Outcome } from './report.ts';
import { applySourceFields } from './source-fields.ts';
import type { StagedEntry } from './staged.ts';

const CHOICE = guidance({
  advice: 'The import settings can say which side wins.',
  hint: '--on-conflict source or ours settles it.',
});

/** One state of an item: its JSON, and its media file. */
interface Side {
  item: Item;
  media: string | undefined;
}

interface Decision {
  outcome: Outcome;
  reason: string | Guidance;
  /** What the branch has afterwards, if that may differ from what it has. */
  result?: Side;
  /** What to remember as the source's version. Without it, the next import faces the same question. */
  base?: Side;
}

/** Decides what each entry does to its item, and gathers the new versions. */
export class Reconciler {
  readonly versions = new Map<string, Version | undefined>();
  readonly #done = new Set<StagedEntry>();
  readonly #nextNumber = new Map<string, number>();
  #lastChecked = '';

  constructor(
    private readonly job: ImportJob,
    private readonly translation: EntryConverter,
    private readonly newRows: NewRows,
    private readonly claimed: ReadonlyMap<string, StagedEntry>,
  ) {}

  async reconcile(staged: StagedEntry): Promise<void> {
    if (this.#done.has(staged)) return;
    this.#done.add(staged);
    try {
      for (const needed of await this.#reconcile(staged, staged.reference as string)) {
        const other = this.claimed.get(needed);
        if (other?.isImplied) await this.reconcile(other);
      }
    } catch (error) {
      const isOwn = error instanceof GalleyError && /^(too_(large|deep)|invalid_|php_object)/.test(error.code);
      if (!isOwn) throw error;
      this.job.report.fault(staged, error.message);
    }
  }

  /** Whether an attachment's file is worth fetching: one that the branch has is not downloaded again. */
  wantsMedia({ media, reference = '' }: StagedEntry): boolean {
    const isHere = mediaBlobOf(this.job.catalog.items.get(reference)) !== undefined;
    return isAttachment(reference) && !(isHere && (media?.isCopy || !(media?.load || media?.blob)));
  }

  /** Returns what the item refers to, if it changed. */
  async #reconcile(staged: StagedEntry, reference: string): Promise<Iterable<string>> {
    const { branch, catalog, report, provenance, source } = this.job;
    const [version, item] = [catalog.items.get(reference), catalog.item(reference)];
    if (version !== undefined && !item) {
      report.add(staged, 'skip', 'Its file on the branch is not valid. Correct that first.', reference);
      return [];
    }
    if (this.translation.local.ignores(reference)) {
      report.add(staged, 'skip', 'galley.json says to ignore it.', reference);
      return [];
    }
    const owner = staged.owner && this.translation.nameOf(staged.owner.entity, staged.owner.id);
    if (owner && !catalog.items.has(owner) && !this.versions.has(owner)) {
      report.add(staged, 'skip', 'What it belongs to is not on the branch.');
      return [];
    }
    const ours = item && { item, media: mediaBlobOf(version) };
    const bases = (staged.isImplied ? [] : (staged.traces ?? [])).flatMap((trace) => {
      const base = readItemIfValid(branch, reference, trace.base);
      return base ? { trace, item: base } : [];
    });
    const said = this.translation.translate(staged, bases[0]?.item ?? item);
    const file = this.wantsMedia(staged) ? await this.job.media.take(staged) : {};
    const decision =
      bases.length > 0 ? this.#again(staged, said, file, bases, ours) : this.#first(staged, said, file, ours);
    if (file.isAwaited && decision.outcome === 'unchanged')
      Object.assign(decision, { outcome: 'update', reason: 'Its file would be downloaded.' });

    const changed = decision.result && this.#store(staged, decision, ours);
    if (decision.outcome === 'update' && decision.result && !changed && !file.isAwaited)
      Object.assign(decision, { outcome: 'unchanged', reason: 'The branch has it as the source does.' });
    if (decision.base) {
      const base = branch.draft.addBlob(this.#checked(reference, decision.base.item));
      provenance.record(source, reference, staged.id, base, mediaMark(decision.base.media), staged.traces ?? []);
    }
    report.add(staged, decision.outcome, decision.reason, reference);
    if (file.lack && !ours?.media)
      branch.context.warnings.add('file_missing', combine`It has no file: ${file.lack}.`, pathOf(reference));
    for (const { code, message } of changed
      ? said.notices
      : said.notices.filter(({ code }) => code === 'unresolved_reference'))
      branch.context.warnings.add(code, message, pathOf(reference));
    return changed ? said.needs : [];
  }

  /** For an entry that this source has not brought before. */
  #first(staged: StagedEntry, said: ConvertedEntry, file: ImportedFile, ours: Side | undefined): Decision {
    const { facts, options } = this.job;
    const reference = staged.reference as string;
    const start = ours && !staged.isWhole ? applySourceFields(ours.item, said) : said.item;
    const base = { item: this.newRows.categorized(start, staged), media: file.id };
    if (!ours)
      return {
        outcome: 'create',
        reason: staged.isImplied ? 'An imported item needs it.' : 'It is new.',
        result: base,
        base,
      };

    const result = { item: applySourceFields(ours.item, said, { filling: true }), media: file.id ?? ours.media };
    const isSame =
      printItem(reference, result.item) === printItem(reference, ours.item) &&
      (!ours.media || result.media === ours.media);
    if (isSame) return { outcome: 'update', reason: 'It has its file now.', result, base };
    if (options.onConflict === 'ours')
      return { outcome: 'duplicate', reason: 'The branch has it already, and keeps its own version.', base };
    const [areOursEmpty, areTheirsEmpty] = [hasNoStyles(staged, ours.item), hasNoStyles(staged, result.item)];
    if (areOursEmpty && !areTheirsEmpty)
      return { outcome: 'update', reason: "The branch's global styles for its theme were empty.", result, base };
    if (areTheirsEmpty && !areOursEmpty) {
      const reason = `The global styles of ${staged.where} are empty, so they are left out and the branch's own stay.`;
      this.job.branch.context.warnings.add('styles_left_out', reason, pathOf(reference));
      return { outcome: 'duplicate', reason };
    }
    // A spreadsheet says what an item is to be. Another site's export may well be older than the branch.
    if (options.onConflict === 'source' || facts.matching === 'slug')
      return { outcome: 'update', reason: 'The branch has an item with its slug.', result, base };
    return {
      outcome: 'duplicate',
      reason: combine`The branch has it already, in another version, which stays. ${CHOICE}`,
    };
  }

  #again(
    staged: StagedEntry,
    said: ConvertedEntry,
    file: ImportedFile,
    bases: { trace: LastImport; item: Item }[],
    ours: Side | undefined,
  ): Decision {
    const { onConflict } = this.job.options;
    const reference = staged.reference as string;
    const print = (item: Item) => printItem(reference, item);
    const options = bases.map(({ trace, item }) => {
      const theirs = this.newRows.categorized(applySourceFields(item, said), staged);
      const isNewFile = file.id !== undefined && mediaMark(file.id) !== trace.media;
      return { trace, item, theirs, isNewFile, isNew: isNewFile || print(theirs) !== print(item) };
    });
    const isAsImported = ({ item }: { item: Item }) => ours !== undefined && print(item) === print(ours.item);
    const last =
      options.find(({ isNew }) => !isNew) ?? options.find(isAsImported) ?? (options[0] as (typeof options)[0]);
    const base = { item: last.theirs, media: file.id ?? last.trace.media };
    const theirs = { item: last.theirs, media: last.isNewFile ? file.id : (ours?.media ?? file.id) };

    if (!ours) {
      if (onConflict === 'source')
        return { outcome: 'create', reason: 'It was deleted here, and the source wins.', result: theirs, base };
      return {
        outcome: 'skip',
        reason: guidance({
          advice:
            'It was deleted here after an earlier import. It comes back if the import settings let the source win.',
          hint: 'It was deleted here after an earlier import. --on-conflict source brings it back.',
        }),
      };
    }
    if (!last.isNew) {
      const reason = isAsImported(last)
        ? 'It has not changed at the source.'
        : 'It has not changed at the source, and its edits here stay.';
      return { outcome: 'unchanged', reason };
    }
    const filesClash =
      last.isNewFile &&
      ours.media !== undefined &&
      ours.media !== file.id &&
      mediaMark(ours.media) !== last.trace.media;
    if (isAsImported(last) && !filesClash)
      return { outcome: 'update', reason: 'It changed at the source.', result: theirs, base };
    if (onConflict === 'ours') return { outcome: 'skip', reason: 'It changed on both sides, and ours stays.', base };
    if (onConflict === 'source')
      return {
        outcome: 'update',
        reason: 'It changed on both sides, and the source wins.',
        result: { ...theirs, item: applySourceFields(ours.item, said) },
        base,
      };

    const versions = { base: last.item, ours: ours.item, theirs: last.theirs };
    const merged = mergeItem(reference, versions, new Map(), this.job.branch.snapshot.profiles());
    const clashes = [...merged.conflicts.map(({ label }) => label), ...(filesClash ? ['The media file'] : [])];
    const result = { item: merged.item as Item, media: filesClash ? ours.media : theirs.media };
    if (clashes.length === 0)
      return { outcome: 'update', reason: 'It changed on both sides, and the changes are merged.', result, base };
    this.job.branch.context.warnings.add(
      'both_changed',
      combine`The source and the branch changed the same part of it, and ours stays. ${CHOICE}`,
      pathOf(reference),
    );
    const reason = combine`Both sides changed the same part, where ours stays: ${listOf(clashes, 3)}. ${CHOICE}`;
    const isOurs = print(result.item) === print(ours.item) && result.media === ours.media;
    return isOurs ? { outcome: 'skip', reason } : { outcome: 'update', reason, result };
  }

  /** True if the item changes. */
  #store(staged: StagedEntry, decision: Decision, ours: Side | undefined): boolean {
    const { catalog, branch } = this.job;
    const [reference, { item: wanted, media }] = [staged.reference as string, decision.result as Side];
    const item = this.#withFreeSlug(staged, wanted, ours?.item);
    const text = this.#checked(reference, item);
    if (ours && media === ours.media && text === printItem(reference, ours.item)) return false;
    if (item !== wanted) decision.reason += ` Another item has its slug, so it gets ${item.slug}.`;
    catalog.move(reference, ours?.item, item);
    this.versions.set(reference, versionOf(branch.draft.addBlob(text), media));
    return true;
  }

  #withFreeSlug(staged: StagedEntry, item: Item, before: Item | undefined): Item {
    const { catalog, facts } = this.job;
    const reference = staged.reference as string;
    const holder = catalog.holderOf(reference, item);
    if (!holder || typeof item.slug !== 'string' || (before && catalog.holderOf(reference, before) === holder))
      return item;
    // Translations may share a slug at their source, and a slug may be passing from one entry to another.
    const other = this.claimed.get(holder);
    const isSourcesOwn =
      other && staged.section.kind === 'post' && (facts.matching !== 'slug' || other.heading.slug !== item.slug);
    if (isSourcesOwn && (!this.#done.has(other) || other.heading.slug === item.slug)) return item;
    if (uniqueSlugOf(reference, { ...item, slug: `${item.slug}-2` }) === uniqueSlugOf(reference, item)) {
      const message = `A site has room for only one of these, and the branch has ${pathOf(holder)}.`;
      throw new GalleyError({ code: 'invalid_place', message, hint: 'Remove one of the two.' });
    }
    for (let number = this.#nextNumber.get(holder) ?? 2; ; number++) {
      this.#nextNumber.set(holder, number);
      const renamed = { ...item, slug: `${item.slug}-${number}` };
      if (!catalog.holderOf(reference, renamed)) return renamed;
    }
  }

  #checked(reference: string, item: Item): string {
    const text = printItem(reference, item);
    if (text !== this.#lastChecked) parseItem(reference, Buffer.from(text));
    this.#lastChecked = text;
    return text;
  }
}
