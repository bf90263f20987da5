import type { Circumstances } from './circumstances.ts';
import type { Gap } from './gaps.ts';
import type { Fact, Page } from './page.ts';
import { isAtWork, type StrayId } from './stray-ids.ts';
import { hasPhrase, isFigure, resemblance, withoutFigures } from './words.ts';

const STAGING_NOTICE = /\b(staging|(test|development|dev|preview|local|demo) (site|environment|copy|server|mode))\b/;
const PRICE = /\p{Sc}\s?\d|\d\s?\p{Sc}|\d\s?(EUR|USD|GBP|CHF)\b/u;
const TAKINGS = /\b(raised|donated|donations?|collected|pledged|total|subtotal|so far|bids?|balance|sales)\b/;
const TALLY = /\b(comments?|repl(y|ies)|responses?|reviews?|(in|out of) stock|sold out|views|visitors?|votes?)\b/;
const TALLY_LENGTH = 50;
/** Stylesheets that come and go with the blocks on a page, or with the plugins that only one site needs. */
const PASSING_STYLESHEET = /\/(wp-includes|plugins|cache)\//;

/** Counts and dates differ between sound sites. A price does not, and neither does whether there is a number at all. */
function differsInFigures({ fact, instead }: Gap): boolean {
  if (fact.kind !== 'text' || (PRICE.test(fact.shown) && !TAKINGS.test(fact.key))) return false;
  if (!instead) return withoutFigures(fact.key) === '' && fact.isAroundContent;
  return withoutFigures(instead.key) === withoutFigures(fact.key) && /\d/.test(instead.key) === /\d/.test(fact.key);
}

/** Whether an edit that only one site has accounts for the gap. `words` are those on the target's page. */
function followsFromEdit({ fact, instead }: Gap, { divergence }: Circumstances, words: Set<string>): boolean {
  if (fact.kind !== 'text') {
    const name = fact.url?.pathname.split('/').findLast(Boolean) ?? '';
    const isOfItem = divergence.namedBySource.has(fact.key) || divergence.references.has(fact.key);
    return isOfItem || (name.length > 3 && divergence.isWrittenOnlyOn('source', name));
  }
  const isAccountedFor = (rest: string[]) => rest.every((word) => words.has(word) || isFigure(word));
  if (divergence.ofSource.touch(fact.key) && isAccountedFor(divergence.ofSource.rest(fact.key))) return true;
  if (!instead || !divergence.ofTarget.touch(instead.key)) return false;
  // Words that the target put in push others out of an excerpt.
  const opening = fact.key.split(' ').slice(0, 3).join(' ');
  return hasPhrase(instead.key, opening) && (isAccountedFor(fact.key.split(' ')) || /…|\.\.\./.test(fact.shown));
}

/** Whether the source has reworded a text, and the target shows its own wording of that text no more than the source's. */
function lacksOwnWording({ fact }: Gap, { written, writtenOnSource }: Circumstances, theirs: Page): boolean {
  if (fact.kind !== 'text' || fact.entry || fact.region !== 'content' || fact.key.split(' ').length < 5) return false;
  const own = [...written].find((text) => !writtenOnSource.has(text) && resemblance(text, fact.key) >= 0.7);
  const shows = ({ kind, key }: Fact) =>
    kind === 'text' && own && (resemblance(key, own) >= 0.5 || hasPhrase(key, own));
  return own !== undefined && !theirs.facts.some(shows);
}

/** The stray ID that is seen at work in a gap. What the page itself says is no work of an ID. */
export const culpritOf = (gap: Gap, { strayIds, writtenOnSource }: Circumstances): StrayId | undefined =>
  writtenOnSource.has(gap.fact.key) ? undefined : strayIds.find((stray) => isAtWork(stray, gap));

/** Whether the target holds it for this very page, and shows it nowhere. */
function isWrittenAndUnshown(
  { fact, isShownElsewhere }: Gap,
  { written, reshaping, isLayoutReshaped }: Circumstances,
): boolean {
  const isOfPage = written.has(fact.key) && fact.kind !== 'link' && !fact.entry?.isPost && !fact.isOwnToSite;
  return isOfPage && !isShownElsewhere && reshaping !== 'settings' && !(isLayoutReshaped && fact.isAroundContent);
}

/** Whether the gap is in a part of the page that the two sites need not share. */
function isOutOfBounds({ fact, instead, list }: Gap, circumstances: Circumstances): boolean {
  if (fact.isOwnToSite || fact.region === 'outside' || fact.kind === 'script') return true;
  if (fact.isInNavigation && !circumstances.hasChosenNavigation) return true;
  if (fact.kind === 'stylesheet') {
    const isPassing = PASSING_STYLESHEET.test(fact.url?.pathname ?? '') || !fact.isOwnFile;
    return (
      isPassing || Boolean(list?.hasOthers) || circumstances.reshaping !== undefined || circumstances.isFrameReshaped
    );
  }
  if (fact.kind === 'text' && STAGING_NOTICE.test(fact.key)) return true;
  if (instead && [fact, instead].every(({ key }) => key.length < TALLY_LENGTH && TALLY.test(key))) return true;
  return fact.region === 'content' ? circumstances.reshaping !== undefined : circumstances.isFrameReshaped;
}

/** The gaps that sound sites would not have. `theirs` is the target's page. */
export function unexcused(gaps: Gap[], circumstances: Circumstances, theirs: Page): Gap[] {
  const words = new Set(theirs.facts.flatMap(({ kind, key }) => (kind === 'text' ? key.split(' ') : [])));
  // An ID whose work is not to be seen may be behind any gap.
  const suspects = circumstances.strayIds.filter((one) => one.isLikely && one.isOfPage && one.isRendered);
  const seen = new Set(
    suspects.filter((one) => gaps.some((gap) => isAtWork(one, gap))).map(({ sighting }) => sighting),
  );
  const hasSuspect = suspects.some(({ sighting }) => !seen.has(sighting));
  const isFault = (gap: Gap) =>
    !isExcused(gap, circumstances, words, hasSuspect && gap.fact.region === 'content') ||
    (!isOutOfBounds(gap, circumstances) && lacksOwnWording(gap, circumstances, theirs));
  return gaps.filter(isFault);
}

/** The first rule that applies decides. */
function isExcused(gap: Gap, circumstances: Circumstances, words: Set<string>, isSuspect: boolean): boolean {
  const { divergence, unshipped, isLayoutReshaped } = circumstances;
  const { fact, instead, list } = gap;
  const isOfEditedEntry = fact.entry?.labels.some((label) => divergence.titles.has(label)) ?? false;
  const culprit = culpritOf(gap, circumstances);
  if (culprit && (culprit.isOfPage ? fact.region === 'content' : !isOfEditedEntry)) return false;
  if (isWrittenAndUnshown(gap, circumstances) && fact.region === 'content') return false;
  if (isOutOfBounds(gap, circumstances)) return true;
  if (fact.kind === 'text' && !fact.isAroundContent && unshipped.rest(fact.key).length === 0) return false;

  if (isOfEditedEntry || followsFromEdit(gap, circumstances, words)) return true;
  // A list shows the newest or the best sold, and each site has its own.
  if (fact.entry && list?.hasOthers) return list.overlaps || !isSuspect;
  if (instead?.kind === 'text' && !isSuspect && divergence.ofOwnPosts.rest(instead.key).length === 0) return true;
  // A product's button follows its stock.
  if (fact.entry?.isPost && !list && fact.kind !== 'picture') return true;
  if (fact.kind === 'link') return !(isSuspect && instead);
  if (differsInFigures(gap)) return !isSuspect || fact.isAroundContent;
  return isLayoutReshaped && !isSuspect && (fact.isAroundContent || fact.entry !== undefined);
}
