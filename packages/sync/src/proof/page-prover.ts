import { setTimeout as sleep } from 'node:timers/promises';
import { pathOf, type Section, sectionOf } from '@galley/content';
import type { Warnings } from '../messages/warnings.ts';
import { bareShortcodes, failureOf, pageFailure, phpErrors, sourceAddresses } from './breakage.ts';
import { deadEnds } from './dead-ends.ts';
import { Divergence, isSiteWide } from './divergence.ts';
import { type Circumstances, isAllowed } from './excuses.ts';
import type { Finding } from './finding.ts';
import { findingsOf } from './gap-findings.ts';
import { type Gap, gapsBetween, idOf } from './gaps.ts';
import { screenIn } from './gate.ts';
import { outlineOf } from './outline.ts';
import type { Stop } from './sample.ts';
import type { Sides } from './side.ts';
import { type StrayId, strayIdsIn } from './stray-ids.ts';
import { isOk, textOf, type View, visit } from './view.ts';

/** A gap counts if every one of these further visits finds it too. One of two texts, chosen by chance, passes once in 2,000. */
const REVISITS = 5;
/** Once this many pages have lasting gaps, chance is not the likely reason, and one further visit does. */
const PAGES_REVISITED = 10;
const PAUSE_MS = 1000;
const SHARED_ITEMS_READ = 300;

export interface Verdict {
  url: URL;
  sourceUrl: URL | undefined;
  findings: Finding[];
}

interface Setting {
  /** Whether visitors get past the source's door. */
  isSourceOpen: boolean;
  /** The items that a deploy changed. Undefined for a proof that stands alone. */
  deployed: Set<string> | undefined;
  warnings: Warnings;
}

/** Judges one page after another. */
export class PageProver {
  readonly #divergence: Divergence;
  #shared: Promise<{ references: string[]; strayIds: StrayId[] }> | undefined;
  #pagesWithGaps = 0;
  /** The bridges' look-ups learn as they go, so pages take turns at them. */
  #turn: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly sides: Sides,
    private readonly setting: Setting,
  ) {
    this.#divergence = new Divergence(sides);
  }

  /** Undefined if the page cannot be judged. A warning then says why. */
  async judge(stop: Stop): Promise<Verdict | undefined> {
    const { sides, setting } = this;
    const { source, target } = sides;
    let [ours, theirs] = await this.#visitBoth(stop);
    // A host may fail for a moment.
    if (pageFailure(sides, ours, theirs)) {
      await sleep(PAUSE_MS);
      [ours, theirs] = await this.#visitBoth(stop);
    }
    const verdict = (findings: Finding[]) => ({
      url: theirs.answer.url,
      sourceUrl: ours?.answer.url ?? stop.sourceUrl,
      findings,
    });
    const skip = (code: string, message: string) => void setting.warnings.add(code, message, stop.path);

    if (theirs.answer.status === 429) return skip('not_proved', `${target.name} limits how many pages may be loaded.`);
    const failure = pageFailure(sides, ours, theirs);
    if (failure && ours && failureOf(ours) && ours.answer.status === theirs.answer.status)
      return ours.answer.status === 404 ? undefined : skip('fails_on_both', `It fails on ${source.name} too.`);
    // Some types call themselves public and have no pages.
    if (failure && !ours && theirs.answer.status === 404 && /^custom-/.test(stop.reference ?? '')) return undefined;
    if (failure) return verdict([failure]);

    const addresses = sourceAddresses(sides, theirs, this.#divergence, setting.deployed !== undefined);
    const unlike = ours && this.#whyUnlike(ours, theirs);
    if (theirs.answer.leadsTo || (ours && screenIn(theirs, target) && !screenIn(ours, source))) {
      if (addresses.length > 0) return verdict(addresses);
      const isAsOnSource = !ours || ours.answer.leadsTo;
      if (theirs.answer.leadsTo && isAsOnSource) return undefined;
      if (theirs.answer.leadsTo || screenIn(theirs, target)?.includes('coming-soon'))
        return skip(
          'not_proved',
          `${target.name} ${screenIn(theirs, target) ?? 'redirects to another address'} there.`,
        );
    }
    if (unlike) skip('not_compared', `${unlike}, so ${target.name}'s page was checked only for errors.`);
    const model = unlike ? undefined : ours;
    const broken = [
      ...phpErrors(sides, ours, theirs, this.#divergence),
      ...(await bareShortcodes(sides, model, theirs, this.#divergence)),
      ...addresses,
      ...(await this.#deadEnds(stop, model, theirs)),
    ];
    // What a bare shortcode should have shown is missing as a matter of course.
    const isExplained = broken.some(({ code }) => code === 'bare_shortcode');
    return verdict([...broken, ...(model && !isExplained ? await this.#gaps(stop, model, theirs) : [])]);
  }

  #visitBoth({ url, sourceUrl, reference }: Stop): Promise<[View | undefined, View]> {
    const { source, target } = this.sides;
    const ours = sourceUrl && this.setting.isSourceOpen ? visit(source, sourceUrl, reference) : undefined;
    return Promise.all([ours, visit(target, url, reference)]);
  }

  /** Why the source's view is no model for the target's. */
  #whyUnlike(ours: View, theirs: View): string | undefined {
    const { source, target } = this.sides;
    const screen = screenIn(ours, source);
    if (screen && screen !== screenIn(theirs, target)) return `${source.name} ${screen} there`;
    if (!isOk(ours.answer) || failureOf(ours)) return `${source.name} does not show it`;
    return ours.answer.isCut || theirs.answer.isCut ? 'It is too long to compare' : undefined;
  }

  async #deadEnds(stop: Stop, ours: View | undefined, theirs: View): Promise<Finding[]> {
    const { isSourceOpen, deployed, warnings } = this.setting;
    return (await deadEnds(this.sides, ours, theirs, isSourceOpen)).flatMap(({ ownEdit, ...finding }) => {
      const isOlder = ownEdit && deployed && !deployed.has(ownEdit) && !deployed.has(stop.reference ?? '');
      if (isOlder)
        warnings.add(
          'older_fault',
          `${finding.message} ${finding.cause} This deploy did not cause that.`,
          pathOf(ownEdit),
        );
      return isOlder ? [] : finding;
    });
  }

  async #gaps(stop: Stop, ours: View, theirs: View): Promise<Finding[]> {
    if (gapsBetween(ours.page, theirs.page).every(({ fact }) => fact.kind === 'script')) return [];
    const parts = stop.reference ? this.sides.target.partsOf([stop.reference]) : [];
    const turn = this.#turn.then(() => this.#circumstancesOf(stop, parts));
    this.#turn = turn.catch(() => {});
    const circumstances = await turn;
    const unexcused = (one: View, other: View): Gap[] => {
      const words = new Set(textOf(other).split(' '));
      return gapsBetween(one.page, other.page).filter((gap) => !isAllowed(gap, { ...circumstances, words }));
    };

    let gaps = unexcused(ours, theirs);
    const revisits = this.#pagesWithGaps < PAGES_REVISITED ? REVISITS : 1;
    const again = { ...stop, url: theirs.answer.url, sourceUrl: ours.answer.url };
    for (let round = 0; round < revisits && gaps.length > 0; round++) {
      const [one, other] = await this.#visitBoth(again);
      if (!one || !isOk(one.answer) || !isOk(other.answer)) continue;
      const lasting = new Set(unexcused(one, other).map(({ fact }) => idOf(fact)));
      gaps = gaps.filter(({ fact }) => lasting.has(idOf(fact)));
    }
    if (gaps.length === 0) return [];
    this.#pagesWithGaps++;
    return findingsOf(this.sides, gaps, circumstances.strayIds, parts);
  }

  async #circumstancesOf({ reference, path }: Stop, parts: string[]): Promise<Omit<Circumstances, 'words'>> {
    const { source, target } = this.sides;
    const divergence = this.#divergence;
    this.#shared ??= this.#readShared();
    const shared = await this.#shared;
    const embedded = (all: string[]) =>
      all.filter((one) => one === reference || !(target.isPage(one) || source.isPage(one)));
    await divergence.addOwnValuesOf(parts);
    const isReshaped = embedded(parts).some((one) => divergence.reshaped.has(one));
    if (isReshaped) {
      const message = `The two sites' versions differ in more than text, so ${target.name}'s page was checked only for errors.`;
      this.setting.warnings.add('not_compared', message, path);
    }
    return {
      divergence,
      strayIds: [...(await strayIdsIn(this.sides, embedded(parts), true)), ...shared.strayIds],
      isReshaped,
      isFrameReshaped: [...divergence.reshaped].some(
        (one) => isSiteWide(sectionOf(one) as Section) || shared.references.includes(one),
      ),
      written: new Set(embedded(parts).flatMap((one) => [...outlineOf(target.item(one)).phrases])),
    };
  }

  /** What all pages may show: templates, menus, widgets and settings, and their parts. */
  async #readShared(): Promise<{ references: string[]; strayIds: StrayId[] }> {
    const { target } = this.sides;
    const { deployed } = this.setting;
    const all = [...target.comparison.items.values()].flatMap(({ reference, section }) =>
      isSiteWide(section) ? reference : [],
    );
    const first = all
      .sort((a, b) => Number(deployed?.has(b) ?? 0) - Number(deployed?.has(a) ?? 0))
      .slice(0, SHARED_ITEMS_READ);
    const references = target.partsOf(first).filter((one) => !target.isPage(one));
    await this.#divergence.addOwnValuesOf(
      references.filter((one) => /"\$(local|secret)"/.test(JSON.stringify(target.item(one) ?? ''))),
    );
    return { references, strayIds: await strayIdsIn(this.sides, references, false) };
  }
}
