import { errorsIn, isWhole } from './breakage.ts';
import type { Side } from './side.ts';
import { factsOf, isOk, textOf, type View, visit } from './view.ts';

const LOGIN_PATH = /log-?in|sign-?in|password|\bsso\b|\bauth|wp-admin/i;
const HOLDING_WORDS =
  /\b(coming soon|(launching|opening) soon|under construction|(under|for|scheduled|in) maintenance|maintenance mode|be (right )?back|site is (private|password protected)|(please|must|need to) (be )?(log|logged|sign|signed) in)\b/;
const HOLDING_MARK = /coming-?_?soon|maintenance-?_?(mode|page)|under-?_?construction/i;
const HOLDING = 'shows a coming-soon or maintenance page';
/** A page that stands in for a whole site is short. */
const HOLDING_LENGTH = 1200;
const NOWHERE = '/?p=2147483646';
const PAGE_MARK = /^(?:page-id|postid)-(\d+)$/;

/** What a view looks like, if it may be a screen in front of the site. A page that is about "coming soon" looks so too. */
export function screenIn(view: View, side: Side): string | undefined {
  const { status, leadsTo, url } = view.answer;
  if (status === 401 || status === 407) return 'asks for a password';
  if (status === 403 || status === 429) return `turns the proof away with HTTP ${status}`;
  if (leadsTo && LOGIN_PATH.test(leadsTo.href)) return 'asks visitors to log in';
  const text = textOf(view);
  const isShort = text.length < HOLDING_LENGTH;
  const asksPassword = factsOf(view, 'field').some(({ key }) => key.startsWith('password '));
  if (asksPassword && (isShort || LOGIN_PATH.test(side.addresses.routeOf(url)))) return 'asks visitors to log in';
  if (view.page.marks.some((mark) => HOLDING_MARK.test(mark))) return HOLDING;
  // A sentence in a whole page of the theme's is that page's own.
  const isThemed = view.page.marks.some((mark) => PAGE_MARK.test(mark) || /^(blog|archive)$/.test(mark));
  const [words] = (isShort && !isThemed && HOLDING_WORDS.exec(text)) || [];
  return words && (words.endsWith(' in') ? 'asks visitors to log in' : HOLDING);
}

/** What a site does instead of showing an item's page: a redirect of its own, or a screen that the other site lacks. */
export function detourIn(
  view: View,
  side: Side,
  reference: string | undefined,
  other: View | undefined,
): string | undefined {
  const { leadsTo, url } = view.answer;
  if (leadsTo) return screenIn(view, side) ?? `redirects to ${leadsTo.host}${leadsTo.pathname}`;
  const isHeld = (one: View) => screenIn(one, side) === HOLDING;
  if (other && isHeld(view) && !isHeld(other)) return HOLDING;
  const id = view.page.marks.map((mark) => PAGE_MARK.exec(mark)?.[1]).find(Boolean);
  const isSingle = reference !== undefined && side.comparison.items.get(reference)?.section.kind === 'post';
  if (!isSingle || !view.answer.isRedirected) return undefined;
  const isElsewhere = id ? id !== side.idOf(reference) : view.page.marks.includes('home');
  return isElsewhere ? `redirects to ${side.addresses.routeOf(url)}` : undefined;
}

/**
 * Why visitors see nothing of a site, or undefined if it is open. A screen answers alike at the front page and at an
 * address where nothing is.
 */
export async function screenBefore(side: Side): Promise<string | undefined> {
  const [front, nowhere] = [await visit(side, side.at('/')), await visit(side, side.at(NOWHERE))];
  const withoutDigits = (view: View) => textOf(view).replace(/\d+/g, '');
  const isSame = withoutDigits(front) === withoutDigits(nowhere);
  const screen = screenIn(nowhere, side);
  // The front page of a closed site may be open. And a footer with a login form is on every page.
  if (screen && (isSame || nowhere.answer.status !== 404) && !nowhere.page.marks.includes('home')) return screen;
  const isStandIn =
    isSame && isOk(front.answer) && textOf(front) !== '' && isWhole(front) && errorsIn(front).size === 0;
  // Some sites send every lost visitor to the front page.
  const isFrontItself =
    nowhere.answer.isRedirected && (!front.answer.isRedirected || front.page.marks.includes('home'));
  return isStandIn && !isFrontItself ? (screen ?? 'shows one and the same page at every address') : undefined;
}
