import type { SiteInfo } from '@galley/wordpress';

/** The parameter that takes a request past a page cache. */
export const CACHE_BUSTER = 'galley-proof';

/** WordPress's own ways of naming a page. Any other parameter may be an order to a plugin. */
const NAMING_PARAMETERS =
  /^(p|page_id|attachment_id|name|pagename|post_type|cat|category_name|tag|taxonomy|term|author|m|paged|page|lang)$/;
const ACTION_WORDS =
  'log-?(out|off|in)|sign-?(out|off)|(un)?subscribe|opt-?(out|in)|delete|remove|trash|cancel|confirm|approve|(de)?activate|' +
  'verify|reset|(up|down)?vote|(un)?like|(un)?follow|add-to|add_to|empty|clear|purge|flush|toggle|buy|checkout|redeem|rsvp';
const ACTION_PATH = new RegExp(`(^|[/_-])(${ACTION_WORDS})([/_-]|$)`, 'i');
const NO_PAGE = /\/(wp-admin|wp-json|wc-api|trackback|feed|cdn-cgi)(\/|$)|(?<!\/index)\.php(\/|$)/i;
const STATIC_FILE =
  /\.(jpe?g|png|gif|webp|avif|svg|ico|bmp|css|m?js|woff2?|ttf|mp[34]|m4[av]|og[gv]|wav|webm|mov|pdf|zip|docx?|xlsx?|pptx?|csv|txt)$/i;

export const isStaticFile = ({ pathname }: URL): boolean => STATIC_FILE.test(pathname) && !NO_PAGE.test(pathname);

export function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

const baseOf = (url: URL): string => `${url.host}${url.pathname.replace(/\/+$/, '')}/`;

/** Tells which addresses are a site's own, and which of those a proof may ask for. */
export class SiteAddresses {
  readonly #connected: URL;
  readonly #home: URL;
  readonly #bases: string[];
  readonly #uploads: string;
  readonly #types: Set<string>;
  #inner: string[] = [];

  /** `url` is the address that the site was connected by. No other host is ever asked, whatever the site calls itself. */
  constructor(
    readonly url: string,
    { addresses, postTypes, taxonomies }: Pick<SiteInfo, 'addresses' | 'postTypes' | 'taxonomies'>,
  ) {
    this.#connected = new URL(url);
    this.#home = URL.parse(addresses.home) ?? this.#connected;
    const folders = [addresses.uploads, addresses.content, addresses.includes].flatMap((one) => URL.parse(one) ?? []);
    const own = folders.filter(({ host }) => host === this.#home.host || host === this.#connected.host);
    this.#bases = [...new Set([this.#connected, this.#home, ...own].map(baseOf))];
    this.#uploads = `${(URL.parse(addresses.uploads)?.pathname ?? '').replace(/\/+$/, '')}/`;
    this.#types = new Set([...postTypes, ...taxonomies].map(({ name }) => name));
  }

  /** Host and path, as in `example.com/shop`. */
  get homes(): string[] {
    return [...new Set([this.#home, this.#connected].map((url) => baseOf(url).slice(0, -1)))];
  }

  /** A staging site may live in a folder of the live one. */
  exclude(other: SiteAddresses): void {
    const isInner = (base: string) => !this.#bases.includes(base) && this.#bases.some((own) => base.startsWith(own));
    this.#inner = other.#bases.filter(isInner);
  }

  owns(url: URL): boolean {
    const lengthIn = (bases: string[]) =>
      Math.max(0, ...bases.filter((base) => baseOf(url).startsWith(base)).map(({ length }) => length));
    return /^https?:$/.test(url.protocol) && lengthIn(this.#bases) > lengthIn(this.#inner);
  }

  isUpload(url: URL): boolean {
    return this.owns(url) && url.pathname.startsWith(this.#uploads);
  }

  /** The path and query of one of the site's addresses, from its home. */
  routeOf(url: URL): string {
    const homes = [this.#home, this.#connected].map(({ pathname }) => pathname.replace(/\/+$/, ''));
    const home = homes.find((path) => `${url.pathname}/`.startsWith(`${path}/`)) ?? '';
    return (url.pathname.slice(home.length) || '/') + url.search;
  }

  /** One of the site's addresses, on the host that the site was connected by. */
  reachable(url: URL): URL {
    return new URL(this.#connected.origin + url.pathname + url.search);
  }

  /** Whether an address only shows something, as far as an address tells. */
  isHarmless(url: URL): boolean {
    if (isStaticFile(url)) return true;
    return this.namesPage(url) && !ACTION_PATH.test(decoded(this.routeOf(url).split('?')[0] as string));
  }

  /** The same, for where WordPress itself sends a visitor: a page may well be called "cancel". */
  namesPage(url: URL): boolean {
    const isNaming = (key: string) => NAMING_PARAMETERS.test(key) || this.#types.has(key) || key === CACHE_BUSTER;
    return !NO_PAGE.test(decoded(url.pathname)) && [...url.searchParams.keys()].every(isNaming);
  }
}
