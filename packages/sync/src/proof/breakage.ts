import type { Divergence } from './divergence.ts';
import { type Finding, isOfFrame } from './finding.ts';
import type { Sides } from './side.ts';
import { factsOf, isOk, type View } from './view.ts';
import { quoted } from './words.ts';

const PHP_ERROR =
  /(?:<b>)?(Fatal error|Parse error|Warning|Notice|Deprecated|Recoverable fatal error)(?:<\/b>)?: +([^\n]{1,600}?) in (?:<b>)?([^\s<]{1,300}\.php)(?:<\/b>)?(?::\d+| on line )/g;
const OTHER_ERROR = /There has been a critical error on (?:this|your) website|WordPress database error[^\n]{0,200}/g;
const SHORTCODE = /\[([a-z][\w-]{1,63})(?:\s[^[\]]{0,2000})?\/?\]/gi;

/** The PHP errors that a page prints, without the server's folders. Those that its text only quotes are left out. */
export function errorsIn(view: View): Map<string, string> {
  const texts = factsOf(view, 'text');
  const errors = new Map<string, string>();
  const printed = texts.flatMap(({ shown, isCode }) => (isCode ? [] : shown));
  // PHP's own markup shows an error wherever it falls: in an attribute too.
  const marked =
    view.answer.body.match(/<b>(?:Fatal error|Parse error|Warning|Notice|Deprecated)<\/b>: [^\n]{1,1000}/g) ?? [];
  for (const text of [...marked, ...printed]) {
    for (const [, level, what = '', file = ''] of text.matchAll(PHP_ERROR)) {
      const where = /wp-(content|includes|admin)\/.*/.exec(file)?.[0] ?? (file.split('/').at(-1) as string);
      const message = what
        .replace(/<[^>]*>/g, '')
        .replaceAll('&quot;', '"')
        .replaceAll('&#039;', "'")
        .replace(/\S*\/(?=wp-)/g, '');
      if (view.page.comments.includes(`${level}: ${message}`)) continue;
      errors.set(
        `${level} ${where} ${message.replace(/[^a-z]+/gi, '').slice(0, 30)}`,
        `${level}: ${message} in ${where}`,
      );
    }
    for (const [error] of text.matchAll(OTHER_ERROR)) errors.set(error.slice(0, 24), error);
  }
  return errors;
}

/** Why a page is no page, or undefined if it loads. */
export function failureOf({ answer }: View): string | undefined {
  if (answer.leadsTo) return undefined;
  if (answer.status === 0) return answer.failure;
  if (answer.status === 404) return 'it is not found (HTTP 404)';
  if (!isOk(answer)) return `it answers HTTP ${answer.status}`;
  return answer.body.trim() === '' ? 'it is blank' : undefined;
}

export const isWhole = ({ answer }: View): boolean => Boolean(answer.isCut) || /<\/(html|body)>/i.test(answer.body);

/** The page itself fails. `ours` is the source's view, if there is one. */
export function pageFailure({ source, target }: Sides, ours: View | undefined, theirs: View): Finding | undefined {
  const isCutShort = ours && isOk(ours.answer) && isOk(theirs.answer) && isWhole(ours) && !isWhole(theirs);
  const failure = failureOf(theirs) ?? (isCutShort ? 'it breaks off before its end' : undefined);
  if (!failure) return undefined;
  const [error] = errorsIn(theirs).values();
  const cause =
    theirs.answer.status === 404
      ? `${target.name}'s permalink rules may be out of date, or a plugin hides the page. Saving Settings > Permalinks renews the rules.`
      : `Code on ${target.name} fails on this page. Its PHP error log says where. Compare its plugins and theme with ${source.name}'s.`;
  return {
    code: 'page_failed',
    subject: theirs.answer.url.href,
    message: `The page fails: ${failure}.${error ? ` It says ${quoted(error, 200)}.` : ''}`,
    cause,
  };
}

export function phpErrors(
  { source, target }: Sides,
  ours: View | undefined,
  theirs: View,
  isWritten: (text: string) => boolean,
): Finding[] {
  const shared = ours ? errorsIn(ours) : new Map();
  return [...errorsIn(theirs)].flatMap(([subject, error]) => {
    if (shared.has(subject) || isWritten(error.split(' in ')[0] as string)) return [];
    const [, folder, name] = /wp-content\/(plugins|mu-plugins|themes)\/([^/\s]+)/.exec(error) ?? [];
    const code = name ? `The ${folder === 'themes' ? 'theme' : 'plugin'} ${name}` : 'Code';
    const cause = `${code} on ${target.name} lacks something that it expects, or is of another version than on ${source.name}.`;
    return { code: 'php_error', subject, message: `The page prints a PHP error: ${quoted(error, 200)}.`, cause };
  });
}

const shortcodesIn = (view: View) =>
  factsOf(view, 'text').flatMap((fact) =>
    [...fact.shown.matchAll(SHORTCODE)].map(([text, name = '']) => ({ text, name, fact })),
  );

export async function bareShortcodes(
  sides: Sides,
  ours: View | undefined,
  theirs: View,
  divergence: Divergence,
): Promise<Finding[]> {
  const { source, target } = sides;
  const shared = new Set(ours ? shortcodesIn(ours).map(({ name }) => name) : []);
  const bare = shortcodesIn(theirs).filter(({ name }) => !shared.has(name));
  if (bare.length === 0) return [];
  const [ofSource, ofTarget] = await Promise.all([source.shortcodes(), target.shortcodes()]);
  return bare.flatMap(({ text, name, fact }) => {
    const isLacking = ofSource?.includes(name) && !ofTarget?.includes(name);
    // Some plugins register theirs only for visitors, where the bridge does not see it.
    const isUnexplained =
      ours && !fact.isCode && !fact.entry?.isPost && !divergence.isWrittenOnlyOn('target', `[${name}`);
    if (!isLacking && !isUnexplained) return [];
    const cause = `The plugin or theme that provides [${name}] on ${source.name} is not active on ${target.name}.`;
    return {
      code: 'bare_shortcode',
      subject: name,
      isOfFrame: isOfFrame(fact),
      message: `The page shows the shortcode ${quoted(text)} as text.`,
      cause,
    };
  });
}

/** The addresses in a text, in any of the spellings that WordPress and its plugins store. */
function* addressesIn(text: string, homes: string[]): Generator<URL> {
  const spelledOut = text.replace(/\\+\/|%2F|%252F|\\u002F|&#x2F;|&#0?47;/gi, '/').replace(/%3A|%253A/gi, ':');
  for (const host of new Set(homes.map((home) => `//${home.split('/')[0]}`))) {
    for (let at = spelledOut.indexOf(host); at >= 0; at = spelledOut.indexOf(host, at + 1)) {
      const [address = ''] = /^[^\s"'<>()\\,;&]+/.exec(spelledOut.slice(at, at + 300)) ?? [];
      const url = URL.parse(`http:${address.replace(/[.:]+$/, '')}`);
      if (url) yield url;
    }
  }
}

/** `isOwnEditAllowed` lets pass an address that somebody typed in on the target. */
export function sourceAddresses(
  { source, target }: Sides,
  theirs: View,
  divergence: Divergence,
  isOwnEditAllowed: boolean,
): Finding[] {
  const { leadsTo } = theirs.answer;
  const found = [...theirs.page.mentions, leadsTo?.href ?? '']
    .flatMap((text) => [...addressesIn(text, source.addresses.homes)])
    .filter((url) => source.addresses.owns(url) && !target.addresses.owns(url))
    .map(({ host, pathname }) => host + pathname.replace(/\/$/, ''))
    .filter((address) => !isOwnEditAllowed || !divergence.isWrittenOnlyOn('target', address));
  return [...new Set(found)].slice(0, 3).map((address) => ({
    code: 'source_address',
    subject: address,
    message: `The page ${leadsTo ? 'redirects' : 'points'} to ${source.name}: ${address}.`,
    cause: divergence.isWrittenOnlyOn('target', address)
      ? `Somebody entered that address on ${target.name}.`
      : 'The address is stored in a form that Galley does not translate, or in a setting, cache or file that it does not carry.',
  }));
}
