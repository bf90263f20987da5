import type { DefaultTreeAdapterTypes } from 'parse5';

export type Element = DefaultTreeAdapterTypes.Element;

/** `content` is what the page is about, `frame` what the theme puts around it, and `outside` what is hooked in beside the theme. */
export type Region = 'content' | 'frame' | 'outside';

const CONTENT_CLASS = /^(entry-content|wp-block-post-content|post-content|page-content)$/;
const FRAME_TAGS = new Set(['header', 'footer', 'nav', 'aside']);
const FRAME_NAME = /^(site-header|site-footer|masthead|colophon|sidebar|secondary|widget-area|wp-block-template-part)$/;

/** What visitors write. */
const COMMENTS =
  /^(comments|respond|reviews|comments-area|comment-?list|comment-respond|wp-block-(latest-comments|comments(-query-loop)?|comment-template|post-comments(-form)?)|widget_recent_(comments|reviews)|recentcomments)$/;

/** What follows from a site's own posts, accounts, sales and visitors. */
const OWN_TO_SITE =
  /(^|[-_])(author|byline|avatar|stock|availability|cart|rating|ratings|count|views|comments?|date|updated|modified|pagination|pager|(tag)?cloud|calendar|archives|related|popular|trending|captcha|quiz|countdown)($|[-_])|post-navigation|^nav-(links|previous|next)$|no-results|page-numbers|^(wp-block-embed|wp-embedded-content|twitter-tweet|instagram-media)/i;
/** WordPress and themes put such classes on a whole post or layout, to describe it. */
const DESCRIBING = /^(category|tag|has|is|no|with|show|hide|product_cat|product_tag)[-_]/;
const POST_CLASS = /^(hentry|wp-block-post|type-[\w-]+|post-\d+)$/;

export const attribute = ({ attrs }: Element, name: string): string | undefined =>
  attrs.find((one) => one.name === name)?.value;

export const classesOf = (element: Element): string[] =>
  attribute(element, 'class')?.split(/\s+/).filter(Boolean) ?? [];

const namesOf = (element: Element): string[] => [...classesOf(element), attribute(element, 'id') ?? ''];

export const childrenOf = ({ childNodes }: DefaultTreeAdapterTypes.ParentNode): Element[] =>
  childNodes.filter((node): node is Element => 'tagName' in node);

/** What elements of one kind share, also across sites. */
export const signatureOf = (element: Element): string =>
  `${element.tagName}.${(classesOf(element).find((name) => !/\d/.test(name)) ?? '').slice(0, 40)}`;

export const isComments = (element: Element): boolean =>
  element.tagName !== 'body' && namesOf(element).some((name) => COMMENTS.test(name));

export const isNavigation = (element: Element): boolean => classesOf(element).includes('wp-block-navigation');

export const isPost = (element: Element): boolean =>
  element.tagName === 'article' || classesOf(element).some((name) => POST_CLASS.test(name));

export function isOwnToSite(element: Element): boolean {
  if (/^(html|body|main)$/.test(element.tagName) || isPost(element)) return false;
  if (element.tagName === 'time' || /^(prev|next|author)$/.test(attribute(element, 'rel') ?? '')) return true;
  return classesOf(element).some((name) => OWN_TO_SITE.test(name) && !DESCRIBING.test(name)) && !holdsMain(element);
}

/** Page builders wrap a post's layout in an element that is named after its ID. A small number may be a column's width. */
export const isLayoutOf = (element: Element, id: string | undefined): boolean =>
  element.tagName === 'div' &&
  Number(id) > 12 &&
  !isPost(element) &&
  namesOf(element).some((name) => name.endsWith(`-${id}`));

export const isPostContent = (element: Element): boolean => classesOf(element).some((name) => CONTENT_CLASS.test(name));

const isMain = (element: Element): boolean => element.tagName === 'main' || isPostContent(element);

/** `isSettled` is true inside the main part of a page, where a `<header>` is the post's and not the site's. */
export function regionOf(element: Element, isSettled: boolean): { region: Region; isSettled: boolean } | undefined {
  if (isMain(element)) return { region: 'content', isSettled: true };
  if (isSettled) return undefined;
  const isFrame = FRAME_TAGS.has(element.tagName) || namesOf(element).some((name) => FRAME_NAME.test(name));
  return isFrame ? { region: 'frame', isSettled: false } : undefined;
}

function* within(element: Element): Generator<Element> {
  for (const waiting = [element]; waiting.length > 0; ) {
    const next = waiting.pop() as Element;
    yield next;
    for (const child of childrenOf(next)) waiting.push(child);
  }
}

/** Whether the element is or holds the main part of a page. */
export function holdsMain(element: Element): boolean {
  for (const one of within(element)) if (isMain(one)) return true;
  return false;
}

/** The region of each child of `<body>`. Where nothing is marked as the main part, it is the one that holds the most. */
export function regionsIn(body: Element): Map<Element, Region> {
  const children = childrenOf(body);
  if (holdsMain(body)) return new Map(children.map((child) => [child, holdsMain(child) ? 'frame' : 'outside']));
  const sizes = children.map((child) =>
    /^(script|style|link)$/.test(child.tagName) || regionOf(child, false) ? 0 : [...within(child)].length,
  );
  const main = sizes.findIndex((size) => size > sizes.reduce((sum, one) => sum + one, 0) * 0.75);
  return new Map(children.map((child, at) => [child, main < 0 || at === main ? 'content' : 'outside']));
}
