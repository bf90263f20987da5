import { type DefaultTreeAdapterTypes, parse } from 'parse5';
import { isStaticFile } from './addresses.ts';
import {
  attribute,
  childrenOf,
  classesOf,
  type Element,
  holdsMain,
  isComments,
  isLayoutOf,
  isNavigation,
  isOwnToSite,
  isPost,
  isPostContent,
  type Region,
  regionOf,
  regionsIn,
  signatureOf,
} from './regions.ts';
import { plain, withoutHashes } from './words.ts';

/** One of a list of things that each link to a page, such as a post in an archive. */
export interface Entry {
  /** The place of the list. */
  list: string;
  /** Whether it is marked as a post's. */
  isPost: boolean;
  /** The key of its first link into the site. Without one it is no entry. */
  key?: string;
  /** The plain texts of its links. */
  labels: string[];
  outer: Entry | undefined;
}

interface Position {
  region: Region;
  /** The kinds of the elements around it, which tell where it stands. */
  place: string;
  /** Whether it is of a kind that differs between sound sites, such as a count of comments. */
  isOwnToSite: boolean;
  /** Whether it is outside the post's own content, where a template decides what shows. */
  isAroundContent: boolean;
  isInNavigation: boolean;
  isCode: boolean;
  entry: Entry | undefined;
}

/** One thing that a visitor gets. Its `key` is equal on two sites that show the same. */
export interface Fact extends Position {
  kind: 'text' | 'picture' | 'embed' | 'field' | 'link' | 'stylesheet' | 'script';
  key: string;
  /** The text, a link's words, or the name of a file or field. */
  shown: string;
  url?: URL;
  /** The picture's other sizes. */
  variants?: URL[];
  /** Whether the site itself serves the file. */
  isOwnFile?: boolean;
  /** Whether a link says that it does something. */
  isAction?: boolean;
}

export interface Page {
  title: string;
  facts: Fact[];
  /** The classes of its body, and the names of its meta tags. */
  marks: string[];
  /** The values of attributes, texts and scripts that have an address in them. */
  mentions: string[];
  /** The text of its comments. */
  comments: string;
}

/** How a site's addresses and texts become keys. */
export interface Naming {
  textKey(text: string): string;
  fileKey(url: URL): string;
  /** Undefined for a link out of the site. */
  linkKey(url: URL): string | undefined;
}

const INLINE = new Set(
  'a abbr b bdi bdo big cite code data del dfn em font i ins kbd mark q s samp small span strike strong sub sup tt u var wbr'.split(
    ' ',
  ),
);
const UNSEEN = new Set(['script', 'style', 'template', 'svg', 'title', 'textarea', 'iframe', 'noembed', 'noframes']);
const CODE = new Set(['pre', 'code', 'kbd', 'samp']);
const LAZY_SOURCES = ['data-src', 'data-lazy-src', 'data-orig-src', 'src'];
const CSS_URL = /url\(\s*['"]?([^'")\s]{1,2000})['"]?\s*\)/g;
const PICTURE = /\.(jpe?g|png|gif|webp|avif|svg)$/i;
const MAX_DEPTH = 400;
const PLACE_DEPTH = 4;

type Scope = Position & { isSettled: boolean; depth: number; inForm: boolean };

export const picturesInCss = (css: string, base: URL): URL[] =>
  [...css.matchAll(CSS_URL)]
    .flatMap(([, address = '']) => URL.parse(address, base.href) ?? [])
    .filter(({ protocol, pathname }) => protocol.startsWith('http') && PICTURE.test(pathname));

function textOf(node: DefaultTreeAdapterTypes.Node, depth = 0): string {
  if ('value' in node) return node.value;
  return 'childNodes' in node && depth < MAX_DEPTH ? node.childNodes.map((one) => textOf(one, depth + 1)).join('') : '';
}

const tidy = (text: string): string => text.replace(/\s+/g, ' ').trim();

/** Reads what a page shows. Comments are left out: they are the visitors' own. `id` is the post that the page is about. */
export function readPage(html: string, url: URL, naming: Naming, id?: string): Page {
  return new Reader(url, naming, id).read(html);
}

class Reader {
  readonly #page: Page = { title: '', facts: [], marks: [], mentions: [], comments: '' };
  /** The entries that are items of a list. */
  readonly #listed = new Set<Entry | undefined>();
  #run: { text: string; at: Scope } | undefined;

  constructor(
    private readonly url: URL,
    private readonly naming: Naming,
    private readonly id: string | undefined,
  ) {}

  read(html: string): Page {
    const position = {
      region: 'frame',
      place: '',
      isOwnToSite: false,
      isAroundContent: true,
      isInNavigation: false,
      isCode: false,
      entry: undefined,
    } as const;
    this.#children(parse(html, { scriptingEnabled: false }), {
      ...position,
      isSettled: false,
      depth: 0,
      inForm: false,
    });
    this.#endRun();
    // A list of posts need not link to them.
    for (const { entry, kind, key } of this.#page.facts) {
      if (!entry?.isPost || entry.key || kind !== 'text' || !this.#listed.has(entry)) continue;
      entry.key = key;
      entry.labels.push(key);
    }
    for (const fact of this.#page.facts) while (fact.entry && !fact.entry.key) fact.entry = fact.entry.outer;
    return this.#page;
  }

  #children(parent: DefaultTreeAdapterTypes.ParentNode, at: Scope): void {
    const alike = new Map<string, number>();
    for (const signature of childrenOf(parent).map(signatureOf)) alike.set(signature, (alike.get(signature) ?? 0) + 1);
    const regions = parent.nodeName === 'body' ? regionsIn(parent as Element) : undefined;
    for (const node of parent.childNodes) {
      if ('value' in node) this.#text(node.value, at);
      if (!('tagName' in node) || at.depth > MAX_DEPTH) continue;
      if (isComments(node)) this.#page.comments += tidy(textOf(node));
      // A lazy picture has a copy for visitors without scripts.
      if (isComments(node) || (node.tagName === 'img' && parent.nodeName === 'noscript')) continue;
      const start = regions?.get(node) ?? at.region;
      this.#element(node, this.#scopeOf(node, { ...at, region: start }, (alike.get(signatureOf(node)) ?? 0) > 1));
    }
  }

  #scopeOf(element: Element, at: Scope, isRepeated: boolean): Scope {
    const { tagName } = element;
    const isInline = INLINE.has(tagName);
    const isOwnPost = [...classesOf(element), attribute(element, 'id')].includes(`post-${this.id}`);
    const mayBeEntry = isPost(element)
      ? !isOwnPost
      : tagName === 'li' || (isRepeated && !isInline && tagName !== 'p' && (at.isSettled || !holdsMain(element)));
    return {
      ...at,
      ...regionOf(element, at.isSettled),
      depth: at.depth + 1,
      place: isInline ? at.place : [...at.place.split('>').slice(1 - PLACE_DEPTH), signatureOf(element)].join('>'),
      isOwnToSite: at.isOwnToSite || isOwnToSite(element),
      isAroundContent: at.isAroundContent && !isPostContent(element) && !isLayoutOf(element, this.id),
      isInNavigation: at.isInNavigation || isNavigation(element),
      isCode: at.isCode || CODE.has(tagName),
      inForm: at.inForm || tagName === 'form',
      // All that a post's entry holds belongs to that post.
      entry:
        mayBeEntry && !at.entry?.isPost
          ? { list: at.place, isPost: isPost(element), labels: [], outer: at.entry }
          : at.entry,
    };
  }

  #element(element: Element, at: Scope): void {
    const { tagName } = element;
    if (tagName === 'li' && isPost(element)) this.#listed.add(at.entry);
    const breaksText = !INLINE.has(tagName) || at.isOwnToSite !== (this.#run?.at.isOwnToSite ?? false);
    if (breaksText) this.#endRun();
    for (const { value } of element.attrs) this.#mention(value);
    this.#css(attribute(element, 'style') ?? '', at);
    this.#parts(element, at);
    if (UNSEEN.has(tagName)) this.#mention(textOf(element));
    else this.#children(element, at);
    if (breaksText) this.#endRun();
  }

  #parts(element: Element, at: Scope): void {
    const get = (name: string) => attribute(element, name);
    const { tagName } = element;
    if (tagName === 'title') this.#page.title ||= tidy(textOf(element));
    else if (tagName === 'body') this.#page.marks.push(...classesOf(element));
    else if (tagName === 'meta') this.#page.marks.push(get('name') ?? '');
    else if (tagName === 'style') this.#css(textOf(element), at);
    else if (tagName === 'script') this.#file('script', get('src'), at);
    else if (tagName === 'link' && get('rel') === 'stylesheet') this.#file('stylesheet', get('href'), at);
    else if (tagName === 'a') this.#link(element, at);
    else if (/^(img|iframe|video|audio|source|embed)$/.test(tagName)) this.#medium(element, at);
    else if (/^(input|select|textarea|button)$/.test(tagName) && at.inForm && get('type') !== 'hidden') {
      const type = tagName === 'input' ? (get('type') ?? 'text') : tagName;
      const name = get('name') ?? '';
      this.#add({ kind: 'field', key: `${type} ${withoutHashes(name)}`, shown: name || type }, at);
    }
  }

  #medium(element: Element, at: Scope): void {
    const source = LAZY_SOURCES.map((name) => attribute(element, name)).find((one) => one && !one.startsWith('data:'));
    const sizes = (attribute(element, 'data-srcset') ?? attribute(element, 'srcset') ?? '').split(/,\s+/);
    const variants = sizes.flatMap((size) => this.#address(size.trim().split(/\s/)[0]) ?? []);
    this.#file(element.tagName === 'img' ? 'picture' : 'embed', source, at, variants);
    this.#file('picture', attribute(element, 'poster'), at);
  }

  #link(element: Element, at: Scope): void {
    const href = attribute(element, 'href');
    const url = href?.startsWith('#') ? undefined : this.#address(href);
    const key = url && this.naming.linkKey(url);
    if (!url || key === undefined) return;
    const shown = tidy(textOf(element));
    const isAction =
      /nofollow/.test(attribute(element, 'rel') ?? '') ||
      element.attrs.some(({ name }) => /^(onclick|data-(method|action|nonce|confirm))$/.test(name));
    this.#add({ kind: 'link', key, shown, url, isAction }, at);
    if (!at.entry || isStaticFile(url) || at.isOwnToSite) return;
    at.entry.key ??= key;
    at.entry.labels.push(plain(shown));
  }

  #address(text: string | undefined): URL | undefined {
    const url = text?.trim() ? URL.parse(text, this.url.href) : undefined;
    return url?.protocol.startsWith('http') ? url : undefined;
  }

  #file(kind: Fact['kind'], address: string | undefined, at: Scope, variants: URL[] = []): void {
    const url = this.#address(address);
    if (!url) return;
    const name = this.naming.fileKey(url);
    // The stylesheet that is made for a page has its ID in its name.
    const key = kind === 'stylesheet' ? withoutHashes(name).replace(/\.min$/, '') : name;
    this.#add({ kind, key, shown: url.href, url, variants, isOwnFile: this.naming.linkKey(url) !== undefined }, at);
  }

  #css(css: string, at: Scope): void {
    for (const { href } of picturesInCss(css, this.url)) this.#file('picture', href, at);
  }

  #text(text: string, at: Scope): void {
    this.#mention(text);
    if (!this.#run && text.trim() === '') return;
    this.#run ??= { text: '', at };
    this.#run.text += text;
    if (at.isCode) this.#run.at = { ...this.#run.at, isCode: true };
  }

  #endRun(): void {
    if (!this.#run) return;
    const { text, at } = this.#run;
    this.#run = undefined;
    const key = this.naming.textKey(text);
    if (key !== '') this.#add({ kind: 'text', key, shown: tidy(text) }, at);
  }

  #mention(text: string): void {
    if (/\/\/|\\\/|%2F/i.test(text)) this.#page.mentions.push(text);
  }

  #add(fact: Omit<Fact, keyof Position>, { isSettled: _, depth: __, inForm: ___, ...position }: Scope): void {
    this.#page.facts.push({ ...fact, ...position });
  }
}
