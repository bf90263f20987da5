import { navigationSection, type Section, sectionOf, tagsIn } from '@galley/content';
import { Divergence, isSiteWide, type Reshaping } from './divergence.ts';
import { outlineOf } from './outline.ts';
import type { Side, Sides } from './side.ts';
import { type StrayId, strayIdsIn } from './stray-ids.ts';
import { Phrases } from './words.ts';

const SHARED_ITEMS_READ = 300;
/** What decides how the main part of a page is laid out. Menus and widgets stand around it. */
const LAYOUT = /^(site-editor\/(templates|theme)|theme-mods|configuration|settings|plugins)\b/;

/** What is known of a page, beside what the two sites showed. */
export interface Circumstances {
  divergence: Divergence;
  /** The page's item, and what it shows or names. */
  parts: string[];
  strayIds: StrayId[];
  /** The plain texts, and the pictures, that the page and its parts hold on the target, less those that an edit touched. */
  written: Set<string>;
  writtenOnSource: Set<string>;
  /** The texts of items that the page names by their slugs, and that have not been shipped. */
  unshipped: Phrases;
  /** How the page, or one of its parts, differs between the sites beyond text and pictures. */
  reshaping: Reshaping | undefined;
  /** Whether something that all pages share differs so, and whether that may change their main parts too. */
  isFrameReshaped: boolean;
  isLayoutReshaped: boolean;
  /** Where no template names a navigation, WordPress picks or makes one on each site. */
  hasChosenNavigation: boolean;
}

const writtenIn = (side: Side, references: string[]): Set<string> =>
  new Set(
    references.flatMap((one) => (sectionOf(one)?.type === 'attachment' ? one : [...outlineOf(side.item(one)).phrases])),
  );

const prefixOf = (name: string): string => /[a-z\d]+/i.exec(name)?.[0].toLowerCase() ?? '';

/** Gathers the circumstances of one page after another. */
export class Inquiry {
  readonly divergence: Divergence;
  #shared: Promise<{ references: Set<string>; strayIds: StrayId[]; hasChosenNavigation: boolean }> | undefined;
  /** The look-ups learn as they go, so pages take turns at them. */
  #turn: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly sides: Sides,
    private readonly deployed: Set<string> | undefined,
  ) {
    this.divergence = new Divergence(sides);
  }

  about(reference: string | undefined): Promise<Circumstances> {
    const turn = this.#turn.then(() => this.#gather(reference));
    this.#turn = turn.catch(() => {});
    return turn;
  }

  async #gather(reference: string | undefined): Promise<Circumstances> {
    const { divergence, sides } = this;
    const { source, target } = sides;
    this.#shared ??= this.#readShared();
    const shared = await this.#shared;
    const partsOn = (side: Side) => (reference ? side.partsOf([reference]) : []);
    const embedded = (all: string[]) =>
      all.filter((one) => one === reference || !(target.isPage(one) || source.isPage(one)));
    const [parts, own] = [partsOn(target), embedded(partsOn(target))];
    await divergence.addOwnValuesOf(parts);

    const raw = own.map((one) => outlineOf(target.item(one)).raw).join('\n');
    const isNamed = (one: string) => !target.has(one) && raw.includes(`="${source.item(one)?.slug}"`);
    const unshipped = [...divergence.references].filter(isNamed);
    const written = writtenIn(target, own);
    for (const one of own) for (const phrase of divergence.dropped.get(one) ?? []) written.delete(phrase);
    const reshaped = [...divergence.reshaped.keys()];
    // A plugin's settings are taken to shape its shortcodes and blocks.
    const plugins = new Set(
      own.flatMap((one) => tagsIn(one, target.item(one) ?? {}).map(({ name }) => prefixOf(name))),
    );
    const isSettingOfPage = (one: string) =>
      sectionOf(one)?.kind === 'option' &&
      one
        .split('/')
        .slice(1)
        .some((segment) => plugins.has(prefixOf(segment)));
    const reshapings = own.map((one) => divergence.reshaped.get(one));
    if (reshaped.some(isSettingOfPage)) reshapings.push('markup');
    return {
      divergence,
      parts: [...parts, ...unshipped],
      strayIds: [...(await strayIdsIn(sides, own, true)), ...shared.strayIds],
      written,
      writtenOnSource: writtenIn(source, embedded(partsOn(source))),
      unshipped: new Phrases(writtenIn(source, unshipped)),
      reshaping: reshapings.includes('settings') ? 'settings' : reshapings.find(Boolean),
      isFrameReshaped: reshaped.some((one) => isSiteWide(sectionOf(one) as Section) || shared.references.has(one)),
      isLayoutReshaped: reshaped.some((one) => isSiteWide(sectionOf(one) as Section) && LAYOUT.test(one)),
      hasChosenNavigation: shared.hasChosenNavigation,
    };
  }

  /** What all pages may show: templates, menus, widgets and settings, and their parts. */
  async #readShared() {
    const { target } = this.sides;
    const isDeployed = (reference: string) => Number(this.deployed?.has(reference) ?? false);
    const first = [...target.comparison.items.values()]
      .flatMap(({ reference, section }) => (isSiteWide(section) ? reference : []))
      .sort((a, b) => isDeployed(b) - isDeployed(a))
      .slice(0, SHARED_ITEMS_READ);
    const references = target.partsOf(first).filter((one) => !target.isPage(one));
    const texts = new Map(references.map((one) => [one, JSON.stringify(target.item(one) ?? '')]));
    await this.divergence.addOwnValuesOf(references.filter((one) => texts.get(one)?.includes('"$local"')));
    return {
      references: new Set(references),
      strayIds: await strayIdsIn(this.sides, references, false),
      hasChosenNavigation: [...texts.values()].some((text) => text.includes(`${navigationSection.folder}/`)),
    };
  }
}
