import {
  attachmentSection,
  type Exporter,
  exportSlug,
  type Item,
  type NaturalKey,
  ReferencePool,
  type Section,
} from '@galley/content';
import { mediaBlobOf } from '../../state/version.ts';
import type { ImportJob } from './job.ts';
import { type LinkTargets, referenceOf } from './link-targets.ts';
import { keyOfId } from './provenance.ts';
import type { Body, StagedEntry } from './staged.ts';

/** Whether a site has only one for each name, whichever source brings it. */
const isShared = ({ kind, type }: Section): boolean =>
  kind !== 'post' || /^(wp_template|wp_template_part|wp_global_styles|custom_css)$/.test(type);

/** The words of a text that are the same on every site. */
const prose = (text: unknown): string =>
  String(Array.isArray(text) ? text.join('\n') : (text ?? ''))
    .split(/\s+/)
    .filter((word) => !/\d|\/\/|\\\/|\{\{@/.test(word))
    .join(' ');

/** Gives each entry its item: the one that it was imported as, else one that is the same thing, else a new one. */
export class EntryMatcher {
  /** Entries by the references that they were given. */
  readonly claimed = new Map<string, StagedEntry>();
  readonly #pool = new ReferencePool();

  constructor(
    private readonly job: ImportJob,
    private readonly targets: LinkTargets,
    private readonly exporter: () => Exporter,
  ) {
    for (const reference of [...job.catalog.items.keys(), ...job.provenance.references()])
      this.#pool.reserve(reference);
  }

  placeAll(entries: StagedEntry[]): void {
    const { provenance, source, catalog } = this.job;
    for (const staged of entries) {
      const traces = provenance.find(source, staged.section, staged.id);
      const reference = (traces.find(({ reference }) => catalog.items.has(reference)) ?? traces[0])?.reference;
      if (reference !== undefined && !this.claimed.has(reference)) this.#give(staged, reference);
    }
    for (const staged of entries) {
      const chain: StagedEntry[] = [];
      let at: ReturnType<LinkTargets['parentOf']> = staged;
      for (; typeof at === 'object' && !at.reference && !chain.includes(at); at = this.targets.parentOf(at))
        chain.push(at);
      for (const member of chain.reverse()) this.#place(member);
    }
  }

  #give(staged: StagedEntry, reference: string): void {
    staged.reference = reference;
    staged.traces = this.job.provenance.of(reference).filter(({ source }) => source === this.job.source);
    this.claimed.set(reference, staged);
  }

  #place(staged: StagedEntry): void {
    const { section, wanted } = staged;
    const heading: NaturalKey = wanted
      ? staged.heading
      : {
          ...staged.heading,
          slug:
            section.kind === 'post'
              ? exportSlug(staged.heading.slug, this.exporter(), section.type)
              : staged.heading.slug,
          date: staged.heading.date ?? new Date().toISOString(),
          parent: referenceOf(this.targets.parentOf(staged)),
          owner: referenceOf(this.targets.ownerOf(staged)),
        };
    const own = wanted ?? `${section.folder}/${section.keyOf(heading)}`;
    if (section.options) this.#give(staged, own);
    else this.#give(staged, (staged.isImplied ? undefined : this.#match(staged, heading)) ?? this.#pool.claim(own));
  }

  #match(staged: StagedEntry, heading: NaturalKey): string | undefined {
    const { catalog, facts, options, provenance, source } = this.job;
    const { section, wanted } = staged;
    const isFree = (reference: string) => !this.claimed.has(reference);
    const same = catalog.find(section, 'identity', section.identityOf(heading)).filter(isFree);
    const named =
      section.kind === 'term' && staged.isSlugImplied ? catalog.find(section, 'title', heading.title ?? '') : [];
    if (same.length === 0 && named.length === 1) return named.find(isFree);
    if (isShared(section)) return wanted && same.includes(wanted) ? wanted : same[0];
    if (options.sameSlug === 'apart' && section !== attachmentSection) return undefined;
    // A key never changes, so an item that was renamed here still has the one that it has at the source.
    if (wanted)
      return same.includes(wanted) ||
        (same.length === 0 &&
          isFree(wanted) &&
          catalog.heading(wanted)?.date === heading.date &&
          catalog.items.has(wanted))
        ? wanted
        : same[0];

    const isAnother = (reference: string) =>
      staged.oldId !== undefined &&
      provenance.of(reference).some((trace) => trace.source === source && !this.#isKeyOfSlug(trace.key, reference));
    if (facts.matching === 'slug') return this.#bySlug(staged, same, (one) => isFree(one) && !isAnother(one));
    const isForced = options.sameSlug === 'match';
    const unowned = same.filter(
      (reference) => !isAnother(reference) && (isForced || provenance.of(reference).length === 0),
    );
    return (
      unowned.find((reference) => this.#isSame(staged, reference)) ??
      (isForced && section !== attachmentSection ? unowned[0] : undefined)
    );
  }

  /** Whether an earlier file had no IDs, and went by this item's slug. */
  #isKeyOfSlug(key: string, reference: string): boolean {
    const { slug = '', parent } = this.job.catalog.heading(reference) ?? {};
    const above = parent && this.job.catalog.heading(parent)?.slug;
    return key === keyOfId(slug) || key === keyOfId(`${above}/${slug}`);
  }

  /** A source that does not state a parent may mean an item anywhere in the tree. */
  #bySlug(staged: StagedEntry, same: string[], isOpen: (reference: string) => boolean): string | undefined {
    const { catalog, provenance, source } = this.job;
    const { section, heading, parent, isSlugImplied } = staged;
    const exact = same.find(isOpen);
    if (exact || section === attachmentSection) return exact;
    const hasMoved = (reference: string) =>
      provenance.of(reference).some((trace) => trace.source === source) && this.targets.isOnlyOneCalled(staged);
    const fits = (reference: string) => {
      const { slug, parent: above } = catalog.heading(reference) as NaturalKey;
      const isInPlace =
        parent === undefined ||
        (parent === 0 && !above) ||
        (!slug && above === referenceOf(this.targets.parentOf(staged)));
      return isOpen(reference) && (isInPlace || hasMoved(reference));
    };
    const ways = [
      catalog.find(section, 'slug', heading.slug),
      isSlugImplied ? catalog.find(section, 'title', heading.title ?? '') : [],
    ];
    const found = ways.map((references) => references.filter(fits)).find(({ length }) => length > 0) ?? [];
    return found.length > 1 ? this.#closest(staged, found) : found[0];
  }

  /** The one item whose text is most like the entry's, if it has most of it. */
  #closest(staged: StagedEntry, references: string[]): string | undefined {
    const { catalog, branch } = this.job;
    const wordsOf = ({ title, content }: Item = {}) => new Set(`${prose(title)} ${prose(content)}`.trim().split(' '));
    const own = wordsOf(this.#rowsOf(staged));
    const likeness = (words: Set<string>) =>
      [...own].filter((word) => words.has(word)).length / new Set([...own, ...words]).size;
    const [best, next] = references
      .map((reference) => ({ reference, score: likeness(wordsOf(catalog.item(reference))) }))
      .sort((a, b) => b.score - a.score);
    if (best && best.score >= 0.5 && best.score !== next?.score) return best.reference;
    const message = `Several items have the slug or title of ${staged.where}, and it does not say which it is, so it is added as a new one.`;
    branch.context.warnings.add('ambiguous_slug', message);
    return undefined;
  }

  #rowsOf({ place }: StagedEntry): Body['rows'] {
    return (JSON.parse(this.job.scratch.get(place).toString()) as Body).rows;
  }

  #isSame(staged: StagedEntry, reference: string): boolean {
    const [{ heading, media }, { catalog, facts }] = [staged, this.job];
    const ours = mediaBlobOf(catalog.items.get(reference));
    if (media?.blob && ours) return media.blob === ours;
    if (heading.date !== undefined && catalog.heading(reference)?.date !== heading.date) return false;
    if (facts.matching === 'date' && heading.date !== undefined) return true;
    const [rows, item] = [this.#rowsOf(staged), catalog.item(reference)];
    return prose(rows.title) === prose(item?.title) && prose(rows.content) === prose(item?.content);
  }
}
