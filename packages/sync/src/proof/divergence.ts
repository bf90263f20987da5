import { type Item, type Section, sectionOf } from '@galley/content';
import { referencesIfValid } from '../branch/snapshot.ts';
import { readLive } from '../site/compare/live.ts';
import { type Outline, outlineOf } from './outline.ts';
import type { Side, Sides } from './side.ts';
import { Phrases, plain } from './words.ts';

const ITEMS_READ = 2000;
const OWN_VALUES_READ = 40;
const FRAME_TYPES = /^(wp_template|wp_template_part|wp_navigation|wp_global_styles|custom_css)$/;

/** Whether it may show on any page, with no item naming it. */
export const isSiteWide = ({ kind, type }: Section): boolean =>
  ['menu', 'location', 'option', 'mod', 'sidebar', 'language', 'row'].includes(kind) || FRAME_TYPES.test(type);

/** With other `markup`, what both versions hold still shows. With other `settings`, not even that is sure. */
export type Reshaping = 'markup' | 'settings';

const less = <T>(some: Set<T>, others: Set<T>): T[] => [...some].filter((one) => !others.has(one));

const phrasesOnlyIn = (one: Outline, other: Outline): string[] =>
  less(one.occurrences, other.occurrences).map((occurrence) => occurrence.slice(occurrence.lastIndexOf('\t') + 1));

/**
 * Where the two sites are meant to differ: the target's own edits, and the source's that have not been shipped. What
 * follows from these is no fault.
 */
export class Divergence {
  readonly references = new Set<string>();
  /** Texts that only the source's version of an item has. */
  readonly ofSource = new Phrases();
  /** The same by item. The target's version may still have such a text in another place. */
  readonly dropped = new Map<string, Set<string>>();
  /** Texts that only the target's version has, of the items that both sites have. */
  readonly ofTarget = new Phrases();
  /** The plain texts of the posts that only the target has. */
  readonly ofOwnPosts = new Phrases();
  /** The plain titles of the items. */
  readonly titles = new Set<string>();
  /** The items that only the source's versions refer to. */
  readonly namedBySource = new Set<string>();
  /** Items that differ in more than their text and pictures, so that their effect on a page cannot be told. */
  readonly reshaped = new Map<string, Reshaping>();
  readonly #raw: Record<keyof Sides, string[]> = { source: [], target: [] };
  readonly #ownValuesRead = new Set<string>();

  constructor(private readonly sides: Sides) {
    const { source, target } = sides;
    for (const reference of new Set([...source.comparison.items.keys(), ...target.comparison.items.keys()])) {
      if (this.#differs(reference)) this.references.add(reference);
    }
    for (const value of Object.values(source.comparison.connection.site.values ?? {})) this.ofSource.add(plain(value));
    for (const value of Object.values(target.comparison.connection.site.values ?? {})) this.ofTarget.add(plain(value));
    // The newest posts come first, since lists show those.
    const rank = (reference: string) => Number(source.isPage(reference) || target.isPage(reference));
    const ordered = [...this.references].sort((a, b) => rank(a) - rank(b) || (a < b ? 1 : -1));
    for (const reference of ordered.slice(0, ITEMS_READ))
      this.#note(reference, source.item(reference), target.item(reference));
    for (const reference of ordered.slice(ITEMS_READ)) this.reshaped.set(reference, 'settings');
  }

  #differs(reference: string): boolean {
    const { source, target } = this.sides;
    const [ours, theirs] = [source.versionOf(reference), target.versionOf(reference)];
    if (ours === theirs || sectionOf(reference)?.kind === 'comment') return false;
    // What the target has no place for will never arrive, and an upload that one site does not track may be there.
    if (theirs === undefined) return target.comparison.scope.covers(reference) && !target.has(reference);
    return ours !== undefined || !source.has(reference);
  }

  #note(reference: string, ours: Item | undefined, theirs: Item | undefined): void {
    const [source, target] = [outlineOf(ours), outlineOf(theirs)];
    // All of an item that the target does not show is the source's own.
    const isHidden = ours?.status !== theirs?.status || ours?.password !== theirs?.password;
    const dropped = new Set(isHidden ? source.phrases : phrasesOnlyIn(source, target));
    this.dropped.set(reference, dropped);
    for (const phrase of dropped) this.ofSource.add(phrase);
    if (ours) for (const phrase of phrasesOnlyIn(target, source)) this.ofTarget.add(phrase);
    else if (theirs?.status === 'publish') for (const phrase of target.phrases) this.ofOwnPosts.add(phrase);
    for (const item of [ours, theirs]) if (item) this.titles.add(plain(String(item.title ?? item.name ?? '')));
    this.titles.delete('');
    for (const need of less(referencesIfValid(reference, ours), referencesIfValid(reference, theirs))) {
      this.namedBySource.add(need);
      // A list of terms leaves out those that have no posts.
      if (sectionOf(need)?.kind === 'term') this.titles.add(plain(String(this.sides.source.item(need)?.name ?? need)));
    }
    const [linesOfSource, linesOfTarget] = [source, target].map(({ raw }) => new Set(raw.split('\n'))) as [
      Set<string>,
      Set<string>,
    ];
    this.#raw.source.push(less(linesOfSource, linesOfTarget).join('\n'));
    this.#raw.target.push(less(linesOfTarget, linesOfSource).join('\n'));
    const reshaping = ours && theirs ? reshapingOf(source, target) : 'settings';
    // Plugins add settings of their own accord.
    const isAddedSetting = !ours && sectionOf(reference)?.kind === 'option';
    if (reshaping && !isAddedSetting) this.reshaped.set(reference, reshaping);
  }

  /** Whether a line that only one site has holds this text as it is. */
  isWrittenOnlyOn(side: keyof Sides, text: string): boolean {
    return this.#raw[side].some((raw) => raw.includes(text));
  }

  /** Adds the values that stay on each site, such as stock, for these items. Git has none of them, so the sites are asked. */
  async addOwnValuesOf(references: string[]): Promise<void> {
    const { source, target } = this.sides;
    const unread = references
      .filter(
        (one) =>
          !this.#ownValuesRead.has(one) &&
          source.item(one) &&
          target.item(one) &&
          sectionOf(one)?.type !== 'attachment',
      )
      .slice(0, OWN_VALUES_READ);
    for (const reference of unread) this.#ownValuesRead.add(reference);
    const [ours, theirs] = await Promise.all([ownValuesOf(source, unread), ownValuesOf(target, unread)]);
    for (const [reference, own] of ours) {
      const other = theirs.get(reference) ?? outlineOf(undefined);
      for (const phrase of less(own.phrases, other.phrases)) this.ofSource.add(phrase);
      for (const phrase of less(other.phrases, own.phrases)) this.ofTarget.add(phrase);
      // A count shows as a number. A state, such as "sold out", may change the whole page.
      const isState = (setting: string) => !/\d/.test(setting.slice(setting.indexOf('=')));
      const keys = new Set([...other.settings].map((setting) => setting.split('=')[0]));
      const changed = less(own.settings, other.settings).filter((one) => isState(one) && keys.has(one.split('=')[0]));
      if (changed.length > 0 && !this.reshaped.has(reference)) this.reshaped.set(reference, 'markup');
    }
  }
}

function reshapingOf(source: Outline, target: Outline): Reshaping | undefined {
  if (less(source.settings, target.settings).length + less(target.settings, source.settings).length > 0)
    return 'settings';
  return less(source.dynamic, target.dynamic).length > 0 ? 'markup' : undefined;
}

async function ownValuesOf({ comparison }: Side, references: string[]): Promise<Map<string, Outline>> {
  const outlines = new Map<string, Outline>();
  const { connection, lookup } = comparison;
  // The bridge leaves out each site's own meta. Caches and counters may stay out.
  const ruledOut = connection.project.ignore?.flatMap(({ meta }) => meta ?? []) ?? [];
  const volatile = (connection.local.ignoredMeta['*'] ?? []).filter((key) => !ruledOut.includes(key));
  connection.bridge.view = { ...connection.bridge.view, ignoreMeta: { '*': volatile } };
  for await (const batch of readLive(connection, lookup, references)) {
    for (const live of batch) {
      if ('problem' in live) continue;
      const [whole, shared] = [outlineOf(live.whole), outlineOf(live.item)];
      const [phrases, settings] = [less(whole.phrases, shared.phrases), less(whole.settings, shared.settings)];
      outlines.set(live.reference, { ...whole, phrases: new Set(phrases), settings: new Set(settings) });
    }
  }
  return outlines;
}
