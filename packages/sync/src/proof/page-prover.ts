import { setTimeout as sleep } from 'node:timers/promises';
import { pathOf, sectionOf } from '@galley/content';
import type { Warnings } from '../messages/warnings.ts';
import { bareShortcodes, failureOf, pageFailure, phpErrors, sourceAddresses } from './breakage.ts';
import { Inquiry } from './circumstances.ts';
import { deadEnds } from './dead-ends.ts';
import { unexcused } from './excuses.ts';
import type { Finding } from './finding.ts';
import { findingsOf } from './gap-findings.ts';
import { gapsBetween, idOf } from './gaps.ts';
import { detourIn, screenIn } from './gate.ts';
import { outlineOf } from './outline.ts';
import type { Stop } from './sample.ts';
import type { Side, Sides } from './side.ts';
import { isOk, textOf, type View, visit } from './view.ts';
import { hasPhrase } from './words.ts';

/** A gap counts if each of these further visits finds it too. One of two texts, chosen by chance, passes once in 2,000. */
const REVISITS = 5;
/** Once this many pages have lasting gaps, chance is not the likely reason, and fewer visits do. */
const PAGES_REVISITED = 10;
const FEWER_REVISITS = 2;
const PAUSE_MS = 1000;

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

/** Judges one page after another. `ours` is the source's view throughout, and `theirs` the target's. */
export class PageProver {
  readonly #inquiry: Inquiry;
  #pagesWithGaps = 0;

  constructor(
    private readonly sides: Sides,
    private readonly setting: Setting,
  ) {
    this.#inquiry = new Inquiry(sides, setting.deployed);
  }

  /** Undefined if the page cannot be judged. A warning then says why, unless neither site has such a page. */
  async judge(stop: Stop): Promise<Verdict | undefined> {
    let [ours, theirs] = await this.#visitBoth(stop);
    // A host may fail for a moment.
    if (pageFailure(this.sides, ours, theirs) && !(ours && ours.answer.status === 404)) {
      await sleep(PAUSE_MS);
      [ours, theirs] = await this.#visitBoth(stop);
    }
    const findings = await this.#findings(stop, ours, theirs);
    return findings && { url: theirs.answer.url, sourceUrl: ours?.answer.url ?? stop.sourceUrl, findings };
  }

  async #findings(stop: Stop, ours: View | undefined, theirs: View): Promise<Finding[] | undefined> {
    const { sides, setting } = this;
    const { source, target } = sides;
    const { divergence } = this.#inquiry;
    const warn = (code: string, message: string) => void setting.warnings.add(code, message, stop.path);
    const { status } = theirs.answer;
    if (status === 429) return warn('not_proved', `${target.name} limits how many pages may be loaded.`);
    const failure = pageFailure(sides, ours, theirs);
    if (failure) {
      // Some types call themselves public and have no pages.
      if (status === 404 && (ours ? ours.answer.status === 404 : stop.reference?.startsWith('custom-')))
        return undefined;
      const isShared = ours && failureOf(ours) && ours.answer.status === status;
      return isShared ? warn('fails_on_both', `It fails on ${source.name} too.`) : [failure];
    }

    const addresses = sourceAddresses(sides, theirs, divergence, setting.deployed !== undefined);
    const detour = detourIn(theirs, target, stop.reference, ours);
    if (detour)
      return theirs.answer.leadsTo && addresses.length > 0
        ? addresses
        : warn('not_proved', `${target.name} ${detour} there.`);

    const unlike = ours && this.#whyUnlike(stop, ours, theirs);
    if (unlike) warn('not_compared', `${unlike}, so ${target.name}'s page was checked only for errors.`);
    const model = unlike ? undefined : ours;
    const raw = outlineOf(stop.reference ? target.item(stop.reference) : undefined).raw;
    const broken = [
      ...phpErrors(sides, ours, theirs, (text) => raw.includes(text) || divergence.isWrittenOnlyOn('target', text)),
      ...(await bareShortcodes(sides, model, theirs, divergence)),
      ...addresses,
      ...(await this.#deadEnds(stop, model, theirs)),
    ];
    // What a bare shortcode should have shown is missing as a matter of course.
    const isExplained = broken.some(({ code, isOfFrame }) => code === 'bare_shortcode' && !isOfFrame);
    return [...broken, ...(model && !isExplained ? await this.#gaps(stop, model, theirs) : [])];
  }

  #visitBoth({ url, sourceUrl, reference }: Stop): Promise<[View | undefined, View]> {
    const { source, target } = this.sides;
    const ours = sourceUrl && this.setting.isSourceOpen ? visit(source, sourceUrl, reference) : undefined;
    return Promise.all([ours, visit(target, url, reference)]);
  }

  /** Why the source's view is no model for the target's. */
  #whyUnlike({ reference }: Stop, ours: View, theirs: View): string | undefined {
    const { source, target } = this.sides;
    const screen = screenIn(ours, source);
    const reason = screen && screen !== screenIn(theirs, target) ? screen : detourIn(ours, source, reference, theirs);
    if (reason) return `${source.name} ${reason} there`;
    const hasTitle = (view: View, side: Side) => {
      const title = side.textKey(String((reference && side.item(reference)?.title) ?? ''));
      return title === '' || hasPhrase(`${side.textKey(view.page.title)} ${textOf(view)}`, title);
    };
    const isOtherPage =
      !hasTitle(ours, source) && hasTitle(theirs, target) && ours.page.marks.length < theirs.page.marks.length;
    if (failureOf(ours) || isOtherPage) return `${source.name} does not show it`;
    return ours.answer.isCut || theirs.answer.isCut ? 'It is too long to compare' : undefined;
  }

  async #deadEnds(stop: Stop, ours: View | undefined, theirs: View): Promise<Finding[]> {
    const { isSourceOpen, deployed, warnings } = this.setting;
    return (await deadEnds(this.sides, ours, theirs, isSourceOpen)).flatMap(({ ownEdit, ...finding }) => {
      const isInDeployedPage = deployed?.has(stop.reference ?? '') && !finding.isOfFrame;
      if (!ownEdit || !deployed || deployed.has(ownEdit) || isInDeployedPage) return finding;
      warnings.add(
        'older_fault',
        `${finding.message} ${finding.cause} This deploy did not cause that.`,
        pathOf(ownEdit),
      );
      return [];
    });
  }

  async #gaps(stop: Stop, ours: View, theirs: View): Promise<Finding[]> {
    if (gapsBetween(ours.page, theirs.page).every(({ fact }) => fact.kind === 'script')) return [];
    // Where only the target has posts for an archive, the source says that nothing was found.
    const listsPosts = ({ page }: View) =>
      page.facts.some(({ entry, region }) => entry?.isPost && region === 'content');
    if (sectionOf(stop.reference ?? '')?.kind === 'term' && !listsPosts(ours) && listsPosts(theirs)) return [];
    const circumstances = await this.#inquiry.about(stop.reference);
    if (circumstances.reshaping) {
      const message = "The two sites' versions of it differ in more than text, so it was compared only in part.";
      this.setting.warnings.add('not_compared', message, stop.path);
    }
    const faultsIn = (one: View, other: View) =>
      unexcused(gapsBetween(one.page, other.page), circumstances, other.page);

    let gaps = faultsIn(ours, theirs);
    const revisits = this.#pagesWithGaps < PAGES_REVISITED ? REVISITS : FEWER_REVISITS;
    const again = { ...stop, url: theirs.answer.url, sourceUrl: ours.answer.url };
    for (let round = 0; round < revisits && gaps.length > 0; round++) {
      const [one, other] = await this.#visitBoth(again);
      if (!one || !isOk(one.answer) || !isOk(other.answer)) continue;
      const lasting = new Set(faultsIn(one, other).map(({ fact }) => idOf(fact)));
      gaps = gaps.filter(({ fact }) => lasting.has(idOf(fact)));
    }
    if (gaps.length > 0) this.#pagesWithGaps++;
    return findingsOf(this.sides, gaps, circumstances);
  }
}
