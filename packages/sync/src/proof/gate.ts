import type { Side } from './side.ts';
import { factsOf, isOk, textOf, type View, visit } from './view.ts';

const LOGIN_PATH = /log-?in|sign-?in|password|\bsso\b|\bauth|wp-admin/i;
const HOLDING_WORDS =
  /\b(coming soon|launching soon|under construction|(under|for|scheduled|in) maintenance|maintenance mode|be back (soon|shortly)|site is (private|password protected))\b/;
const HOLDING_MARK = /coming-?_?soon|maintenance-?_?(mode|page)|under-?_?construction/i;
/** A page that stands in for a whole site is short. */
const HOLDING_LENGTH = 1200;
const NOWHERE = '/?p=2147483646';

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
  const isHolding = view.page.marks.some((mark) => HOLDING_MARK.test(mark));
  return isHolding || (isShort && HOLDING_WORDS.test(text)) ? 'shows a coming-soon or maintenance page' : undefined;
}

/**
 * Why visitors see nothing of a site, or undefined if it is open. A screen answers alike at the front page and at an
 * address where nothing is.
 */
export async function screenBefore(side: Side): Promise<string | undefined> {
  const [front, nowhere] = [await visit(side, side.at('/')), await visit(side, side.at(NOWHERE))];
  const [first, second] = [screenIn(front, side), screenIn(nowhere, side)];
  // The front page of a closed site may be open, and a footer with a login form is on every page.
  const isAnsweredAsUsual = nowhere.answer.status === 404 && textOf(front) !== textOf(nowhere);
  if (second && !isAnsweredAsUsual) return second;
  if (first && !isOk(front.answer) && front.answer.status === nowhere.answer.status) return first;
  const withoutDigits = (view: View) => textOf(view).replace(/\d+/g, '');
  const isSame = isOk(nowhere.answer) && withoutDigits(front) === withoutDigits(nowhere) && textOf(front) !== '';
  // Some sites send every lost visitor to the front page.
  const isItsOwn = front.page.marks.includes('home');
  return isSame && !isItsOwn ? 'shows one and the same page at every address' : undefined;
}
