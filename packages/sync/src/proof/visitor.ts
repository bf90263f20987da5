import { randomBytes } from 'node:crypto';
import { CACHE_BUSTER, isStaticFile, type SiteAddresses } from './addresses.ts';

export const LIMITS = {
  requests: 3000,
  /** Those in posts' content, those around it, and of the latter, those that name a page which is published. */
  links: { written: 200, around: 50, known: 20 },
  bytes: 300 * 2 ** 20,
  seconds: 180,
  pageBytes: 5 * 2 ** 20,
  pageSeconds: 30,
  redirects: 5,
};

/** Page caches pass on a request that has one of these cookies. WordPress itself reads neither. */
const HEADERS = {
  'user-agent': 'Mozilla/5.0 (compatible; Galley proof; bot)',
  accept: 'text/html,*/*;q=0.8',
  'cache-control': 'no-cache',
  pragma: 'no-cache',
  cookie: 'wordpress_no_cache=1; comment_author_galley=1',
};

export interface Answer {
  /** The last address that was asked. */
  url: URL;
  /** Zero if the site gave none. */
  status: number;
  type: string;
  body: string;
  /** Whether the body is longer than was read. */
  isCut?: boolean;
  isRedirected?: boolean;
  /** Where a redirect led that was not followed. */
  leadsTo?: URL;
  /** Why there is no status. */
  failure?: string;
}

export class BudgetSpent extends Error {}

/** What one proof may ask of both sites together. */
export class Budget {
  #requests = 0;
  #bytes = 0;
  readonly #links = { written: 0, around: 0, known: 0 };
  readonly #deadline: number;

  constructor(readonly limits = LIMITS) {
    this.#deadline = Date.now() + limits.seconds * 1000;
  }

  takeRequest(): void {
    const { requests, bytes } = this.limits;
    if (++this.#requests > requests || this.#bytes > bytes || Date.now() > this.#deadline) throw new BudgetSpent();
  }

  takeLink(kind: keyof typeof LIMITS.links): boolean {
    return this.#links[kind]++ < this.limits.links[kind];
  }

  takeBytes(count: number): void {
    this.#bytes += count;
  }
}

/** Asks one site for pages and files, signed in as nobody. It only ever sends GET, and only to that site. */
export class Visitor {
  readonly #probed = new Map<string, Promise<Answer>>();
  readonly #stylesheets = new Map<string, Promise<Answer>>();

  constructor(
    private readonly addresses: SiteAddresses,
    readonly budget: Budget,
    private readonly signal?: AbortSignal,
  ) {}

  /** A page as it is now, past any cache. */
  async load(url: URL): Promise<Answer> {
    const answer = await this.#follow(url, { fresh: true, bytes: this.budget.limits.pageBytes });
    if (answer.status === 200)
      this.#probed.set(
        answer.url.pathname + answer.url.search,
        Promise.resolve({ ...answer, body: answer.body.slice(0, 1) }),
      );
    return answer;
  }

  /** Empty unless it loads. Each is read once in a proof. */
  async stylesheet(url: URL): Promise<string> {
    if (!this.#stylesheets.has(url.href)) this.#stylesheets.set(url.href, this.load(url));
    const { status, body } = (await this.#stylesheets.get(url.href)) as Answer;
    return status === 200 ? body : '';
  }

  hasProbed(url: URL): boolean {
    return this.#probed.has(url.pathname + url.search);
  }

  /** How an address answers, with the start of its body. Each is asked once in a proof. */
  probe(url: URL): Promise<Answer> {
    const address = url.pathname + url.search;
    const ask = async () => {
      const answer = await this.#follow(url, { fresh: true, bytes: 1 });
      if (answer.status === 200 || answer.leadsTo) return answer;
      // A redirect may hold only for the exact address.
      const exact = await this.#follow(url, { fresh: false, bytes: 1 });
      return exact.isRedirected || exact.leadsTo ? exact : answer;
    };
    if (!this.#probed.has(address)) this.#probed.set(address, ask());
    return this.#probed.get(address) as Promise<Answer>;
  }

  async #follow(start: URL, how: { fresh: boolean; bytes: number }): Promise<Answer> {
    if (!this.addresses.owns(start)) return { url: start, status: 302, type: '', body: '', leadsTo: start };
    let url = this.addresses.reachable(start);
    for (let hops = 0; hops <= this.budget.limits.redirects; hops++) {
      const answer = { ...(await this.#get(url, how)), isRedirected: hops > 0 };
      const { leadsTo } = answer;
      if (!leadsTo || !this.addresses.owns(leadsTo)) return answer;
      // Only WordPress's redirect from an ID to its page is trusted with any path.
      const isToPermalink = hops === 0 && url.search !== '' && this.addresses.namesPage(leadsTo);
      if (!isToPermalink && !this.addresses.isHarmless(leadsTo)) return answer;
      const next = this.addresses.reachable(leadsTo);
      if (next.href === url.href && leadsTo.origin !== url.origin) return answer;
      url = next;
    }
    return { url, status: 0, type: '', body: '', failure: 'it redirects without end' };
  }

  async #get(url: URL, { fresh, bytes }: { fresh: boolean; bytes: number }): Promise<Answer> {
    this.signal?.throwIfAborted();
    this.budget.takeRequest();
    const buster = `${url.search ? '&' : '?'}${CACHE_BUSTER}=${randomBytes(6).toString('hex')}`;
    const { pageSeconds } = this.budget.limits;
    const stop = new AbortController();
    const abort = () => stop.abort();
    const timer = setTimeout(abort, pageSeconds * 1000);
    this.signal?.addEventListener('abort', abort);
    try {
      const response = await fetch(url.href + (fresh ? buster : ''), {
        headers: isStaticFile(url) ? { ...HEADERS, accept: '*/*' } : HEADERS,
        redirect: 'manual',
        signal: stop.signal,
      });
      const { status, headers } = response;
      const location = status >= 300 && status < 400 ? headers.get('location') : null;
      const leadsTo = location === null ? null : URL.parse(location, url.href);
      if (leadsTo?.searchParams.has(CACHE_BUSTER)) leadsTo.searchParams.delete(CACHE_BUSTER);
      const type = headers.get('content-type') ?? '';
      return { url, status, type, ...(await this.#read(response, bytes, type)), ...(leadsTo && { leadsTo }) };
    } catch (error) {
      this.signal?.throwIfAborted();
      const reason = (((error as Error).cause ?? error) as Error).message;
      const failure = stop.signal.aborted ? `it did not answer in ${pageSeconds} seconds` : `it broke off (${reason})`;
      return { url, status: 0, type: '', body: '', failure };
    } finally {
      clearTimeout(timer);
      this.signal?.removeEventListener('abort', abort);
    }
  }

  async #read(response: Response, limit: number, type: string): Promise<Pick<Answer, 'body' | 'isCut'>> {
    const chunks: Uint8Array[] = [];
    let length = 0;
    for await (const chunk of response.body ?? []) {
      chunks.push(chunk);
      length += chunk.length;
      this.budget.takeBytes(chunk.length);
      if (length >= limit) break;
    }
    const bytes = Buffer.concat(chunks).subarray(0, Math.max(limit, 200));
    return {
      body: bytes.toString(/charset=(iso-8859|windows-125)/i.test(type) ? 'latin1' : 'utf8'),
      isCut: length >= limit,
    };
  }
}
