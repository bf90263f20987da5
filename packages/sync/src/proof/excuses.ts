import type { Divergence } from './divergence.ts';
import type { Gap } from './gaps.ts';
import type { Fact } from './page.ts';
import type { StrayId } from './stray-ids.ts';
import { hasPhrase, isFigure, withoutFigures } from './words.ts';

/** What is known of a page, beside what the two sites showed. */
export interface Circumstances {
  divergence: Divergence;
  strayIds: StrayId[];
  /** Whether the page or one of its parts differs between the sites in more than text and pictures. */
  isReshaped: boolean;
  /** The same for something that all pages share. */
  isFrameReshaped: boolean;
  /** The plain texts that the page and its parts hold on the target. */
  written: Set<string>;
  /** Every word on the target's page. */
  words: Set<string>;
}

const STAGING_NOTICE = /\b(staging|(test|development|dev|preview|local|demo) (site|environment|copy|server|mode))\b/;
const PRICE = /\p{Sc}\s?\d|\d\s?\p{Sc}/u;

const differsInFigures = ({ fact, instead }: Gap): boolean =>
  fact.kind === 'text' &&
  (instead ? withoutFigures(instead.key) === withoutFigures(fact.key) : withoutFigures(fact.key) === '');

const isOfDivergentEntry = ({ entry }: Fact, { titles }: Divergence): boolean =>
  entry?.labels.some((label) => titles.has(label)) ?? false;

/** Whether an edit that only one site has accounts for the gap. */
function followsFromEdit({ fact, instead }: Gap, { divergence, words }: Circumstances): boolean {
  if (fact.kind !== 'text') {
    const name = fact.url?.pathname.split('/').findLast(Boolean) ?? fact.shown;
    return (
      divergence.namedBySource.has(fact.key) ||
      divergence.references.has(fact.key) ||
      divergence.isWrittenOnlyOn('source', name)
    );
  }
  const isAccountedFor = (rest: string[]) => rest.every((word) => words.has(word) || isFigure(word));
  if (divergence.ofSource.touch(fact.key) && isAccountedFor(divergence.ofSource.rest(fact.key))) return true;
  // Words that the target put in push others out of an excerpt.
  const opening = fact.key.split(' ').slice(0, 3).join(' ');
  return (
    instead !== undefined &&
    divergence.ofTarget.touch(instead.key) &&
    hasPhrase(instead.key, opening) &&
    (isAccountedFor(fact.key.split(' ')) || /…|\.\.\./.test(fact.shown))
  );
}

/** The stray ID that is seen at work in a gap. */
export const culpritOf = (gap: Gap, strayIds: StrayId[]): StrayId | undefined =>
  strayIds.find(
    (stray) => stray.shows(gap) && (stray.isLikely || (stray.isOfPage && !gap.fact.entry && !gap.fact.isOwnToSite)),
  );

/** Whether sound sites may differ so. */
export function isAllowed(gap: Gap, circumstances: Circumstances): boolean {
  const { divergence, strayIds, isReshaped, isFrameReshaped, written } = circumstances;
  const { fact, instead, list } = gap;
  const culprit = culpritOf(gap, strayIds);
  if (culprit && (culprit.isOfPage ? fact.region === 'content' : !isOfDivergentEntry(fact, divergence))) return false;
  if (fact.isOwnToSite || fact.kind === 'script' || fact.region === 'outside') return true;
  if (fact.region === 'content' ? isReshaped : isFrameReshaped || STAGING_NOTICE.test(fact.key)) return true;
  if (fact.kind === 'stylesheet') return true;
  if (fact.kind === 'text' && fact.region === 'content' && written.has(fact.key) && !fact.entry && !isFrameReshaped)
    return followsFromEdit(gap, circumstances);

  const isSuspect = fact.region === 'content' && strayIds.some(({ isLikely, isOfPage }) => isLikely && isOfPage);
  if (isOfDivergentEntry(fact, divergence) && !(isSuspect && list && !list.overlaps)) return true;
  if (followsFromEdit(gap, circumstances)) return true;
  // A list shows the newest or the best sold, and each site has its own.
  if (list?.hasOthers) return list.overlaps || !isSuspect;
  // A product's button follows its stock.
  if (gap.isEntryThere && fact.entry?.list.endsWith('*') && fact.kind !== 'picture') return true;
  if (fact.kind === 'link') return !(isSuspect && instead);
  if (differsInFigures(gap)) return !isSuspect && !(PRICE.test(fact.shown) && !instead);
  return isFrameReshaped && !isSuspect && fact.isAroundContent;
}
