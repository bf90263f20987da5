import type { Span } from '../text/tokens.ts';
import type { Entity, IdMatch, IdRule } from './rules.ts';

// Markup also turns up inside JSON strings, so quotes and brackets are matched in their escaped forms too.
const QUOTE = String.raw`(?:\\{0,7}["']|\\u0022|&quot;)`;
const ID = String.raw`([1-9]\d{0,14})(?!\d)`;
const NEARBY = 2000;

const CLASS_PREFIX = 'wp-image-|wp-att-|page-id-|postid-|parent-pageid-|attachmentid-';
// Looking behind only after a prefix has matched is many times faster than doing so at every character.
const CLASS_NAMES = new RegExp(
  String.raw`(?:${CLASS_PREFIX})(?<=(?:^|[^\w-]|\\u0022)(?:${CLASS_PREFIX}))${ID}(?![\w-])`,
  'g',
);
const CAPTION_ID = new RegExp(`\\sid=${QUOTE}attachment_${ID}`, 'g');
const DATA_ID = new RegExp(`\\sdata-id=${QUOTE}${ID}(?=${QUOTE})`, 'g');
const DATA_TYPE = new RegExp(`\\sdata-type=${QUOTE}([\\w-]+)`);

const queryPatterns = new WeakMap<IdRule[], RegExp>();

function queryPatternOf(rules: IdRule[]): RegExp {
  const names = rules.map(({ query }) => query).join('|');
  const pattern =
    queryPatterns.get(rules) ??
    new RegExp(String.raw`(?:[?&]|amp;|#0?38;|\\u0026|%3[Ff]|%26)(${names})(?:=|%3[Dd])${ID}(?![a-zA-Z])`, 'g');
  queryPatterns.set(rules, pattern);
  return pattern;
}

type TypeLookup = (name: string) => Entity | undefined;

const lastId = ({ index, 0: whole }: RegExpExecArray, digits: string, to: IdMatch['to']): IdMatch => ({
  start: index + whole.length - digits.length,
  end: index + whole.length,
  to,
});

/** IDs in class names, CSS selectors and data attributes. */
export function idsInMarkup(text: string, entityOfType: TypeLookup): IdMatch[] {
  const found: IdMatch[] = [];
  for (const pattern of [CLASS_NAMES, CAPTION_ID]) {
    for (const match of text.matchAll(pattern)) {
      // Inside a shortcode the attribute's own rule decides, since the shortcode may be escaped.
      if (pattern === CLASS_NAMES || tagAround(text, match.index)) found.push(lastId(match, match[1] ?? '', 'post'));
    }
  }
  let hasGallery: boolean | undefined;
  for (const match of text.matchAll(DATA_ID)) {
    hasGallery ??= text.includes('wp:gallery');
    const to = meaningOfDataId(tagAround(text, match.index) ?? '', hasGallery, entityOfType);
    if (to) found.push(lastId(match, match[1] ?? '', to));
  }
  return found;
}

function tagAround(text: string, at: number): string | undefined {
  const before = text.slice(Math.max(0, at - NEARBY), at).split(/<|\\u003c/i);
  const start = before.length > 1 ? (before.at(-1) as string) : '>';
  if (/>|\\u003e/i.test(start)) return undefined;
  return start + text.slice(at, at + NEARBY).split(/>|\\u003e/i, 1)[0];
}

function meaningOfDataId(tag: string, hasGallery: boolean, entityOfType: TypeLookup): Entity | undefined {
  if (/^img\s/i.test(tag)) return hasGallery || /wp-image-|data-link=/.test(tag) ? 'post' : undefined;
  if (/^mark\s.*wp-note/is.test(tag)) return 'comment';
  const type = /^a\s/i.test(tag) ? DATA_TYPE.exec(tag)?.[1] : undefined;
  return type === undefined
    ? undefined
    : entityOfType(type === 'tag' ? 'post_tag' : type.replace('post-format', 'post_format'));
}

/** IDs in the query strings of links to this site. Another site's `?p=7` is that site's ID. */
export function idsInLinks(text: string, addresses: Span[], rules: IdRule[]): IdMatch[] {
  const found: IdMatch[] = [];
  let addressEnds: Set<number> | undefined;
  for (const match of text.matchAll(queryPatternOf(rules))) {
    addressEnds ??= new Set(addresses.map(({ end }) => end));
    const to = rules.find(({ query }) => query === match[1])?.to;
    if (typeof to === 'string' && isOwnLink(text, match.index, addressEnds))
      found.push(lastId(match, match[2] ?? '', to));
  }
  return found;
}

function isOwnLink(text: string, at: number, addressEnds: Set<number>): boolean {
  let start = at;
  for (; start > 0 && at - start < NEARBY; start--) {
    if (addressEnds.has(start)) return !/(\/|%2F)\\*(\/|%2F)/i.test(text.slice(start, at));
    if (/[\s"'<>(]/.test(text[start - 1] as string) || text.endsWith('\\u0022', start)) break;
  }
  const quoted = start === 0 || /["'2]/.test(text[start - 1] as string);
  return quoted && /^(\?|\\*\/(?!\\*\/)|index\.php\?)/.test(text.slice(start, at + 1));
}
