import { unescape as unescapeUrl } from 'node:querystring';
import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { GalleyError } from '@galley/errors';
import type { Dispatcher } from 'undici';
import type { Remote, Service, TransportOptions } from './remote.ts';
import { cancelled, invalidUrl, networkError, notGit, rateLimited, statusError } from './remote-errors.ts';

const IDLE_TIMEOUT_MS = 120_000;
const MAX_REDIRECTS = 5;
const MAX_RETRIES = 3;
const MAX_WAIT_SECONDS = 30;
const BACKOFF_SECONDS = 0.25;
const MAX_ADVERTISEMENT = 64 * 1024 * 1024;

export type Response = Dispatcher.ResponseData;
/** A function, so that a retry can start the stream again. */
type Body = Buffer | (() => Iterable<Buffer> | AsyncIterable<Buffer>);

export interface Request {
  method: 'GET' | 'POST' | 'PUT';
  headers?: Record<string, string>;
  body?: Body;
  /** Sends no token, even to the remote's own origin. */
  anonymous?: boolean;
}

/** The HTTP side of talking to a remote: credentials, redirects, retries, timeouts and statuses. */
export class Connection {
  /** Never holds credentials, so it is safe to show. Follows the redirects of discovery. */
  url: string;
  private readonly origin: string;
  private readonly authorization: string | undefined;
  private readonly secrets: string[] = [];

  constructor(
    remote: Remote,
    readonly options: TransportOptions,
  ) {
    const url = httpUrl(remote.url);
    if (!url) throw invalidUrl();
    this.origin = url.origin;
    this.url = url.origin + url.pathname.replace(/\/+$/, '');
    const token = remote.token || unescapeUrl(url.password || url.username);
    if (token) {
      const username = remote.username || unescapeUrl(url.username) || 'x-access-token';
      const encoded = Buffer.from(`${username}:${token}`).toString('base64');
      this.authorization = `Basic ${encoded}`;
      this.secrets = [encoded, token, encodeURIComponent(token.toWellFormed())];
    }
  }

  /** A redirected POST would arrive as a GET, so the final address is settled here and used from then on. */
  async advertisement(service: Service): Promise<Buffer> {
    for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      const address = `${this.url}/info/refs?service=${service}`;
      const response = await this.send(address, { method: 'GET' });
      const location = header(response, 'location');
      if (location && response.statusCode >= 300 && response.statusCode < 400) {
        await response.body.dump();
        this.follow(httpUrl(location, address));
        continue;
      }
      await this.check(response, `application/x-${service}-advertisement`);
      return this.collect(response, MAX_ADVERTISEMENT);
    }
    throw notGit(this.url, 'it redirects in a loop');
  }

  async call(service: Service, body: Body): Promise<AsyncIterable<Buffer>> {
    const accept = `application/x-${service}-result`;
    const headers = { 'content-type': `application/x-${service}-request`, accept };
    const response = await this.send(`${this.url}/${service}`, { method: 'POST', headers, body });
    await this.check(response, accept);
    return this.stream(response);
  }

  /** Makes the remote's own words fit for a message: no token, no terminal escapes, no endless text. */
  quote(text: string): string {
    const printable = text.replace(/\r\n?/g, '\n').replace(/[^\P{Cc}\n]/gu, '');
    const scrubbed = this.secrets.reduce((rest, secret) => rest.replaceAll(secret, '***'), printable);
    return scrubbed.trim().slice(0, 4000);
  }

  report(phase: string, done: number, total?: number): void {
    this.options.onProgress?.({ phase, done, ...(total !== undefined && { total }) });
    if (this.options.signal?.aborted) throw cancelled();
  }

  private follow(target: URL | undefined): void {
    if (!target?.pathname.endsWith('/info/refs'))
      throw notGit(this.url, 'it redirects to a web page, such as a sign-in');
    if (this.url.startsWith('https:') && target.protocol === 'http:')
      throw notGit(this.url, 'it redirects to plain HTTP');
    this.url = target.origin + target.pathname.slice(0, -'/info/refs'.length);
  }

  private isHome(url: string): boolean {
    return new URL(url).origin === this.origin;
  }

  async send(address: string, request: Request): Promise<Response> {
    for (let retries = 0; ; retries++) {
      const response = await this.request(address, request);
      const { statusCode } = response;
      const retryAfter = parseRetryAfter(header(response, 'retry-after'));
      const isLimit = statusCode === 429 || ([403, 503].includes(statusCode) && retryAfter !== undefined);
      // A push may have gone through behind a failing gateway, so only reads are repeated after one.
      const isHiccup =
        [502, 503, 504].includes(statusCode) && typeof request.body !== 'function' && retries < MAX_RETRIES;
      if (!isLimit && !isHiccup) return response;
      await response.body.dump();
      const seconds = retryAfter ?? BACKOFF_SECONDS * 2 ** retries;
      if (retries === MAX_RETRIES || seconds > MAX_WAIT_SECONDS) throw rateLimited(this.url, retryAfter);
      this.report('waiting', retries + 1, MAX_RETRIES);
      await sleep(seconds * 1000, undefined, { signal: this.options.signal }).catch(() => Promise.reject(cancelled()));
    }
  }

  private async request(address: string, { method, headers, body, anonymous }: Request): Promise<Response> {
    const { request } = await import('undici');
    const { signal, idleTimeoutMs = IDLE_TIMEOUT_MS } = this.options;
    const authorization = this.isHome(address) && !anonymous ? this.authorization : undefined;
    try {
      return await request(address, {
        method,
        // Some hosts serve the smart protocol only to agents whose name starts with "git/".
        headers: { 'user-agent': 'git/galley', ...(authorization && { authorization }), ...headers },
        body: typeof body === 'function' ? Readable.from(body(), { objectMode: false }) : body,
        headersTimeout: idleTimeoutMs,
        bodyTimeout: idleTimeoutMs,
        signal,
      });
    } catch (error) {
      throw this.explain(error);
    }
  }

  private async check(response: Response, contentType: string): Promise<void> {
    const type = header(response, 'content-type') ?? '';
    if (response.statusCode === 200 && type.startsWith(contentType)) return;
    const text = await this.collect(response, 64 * 1024).catch(() => '');
    if (response.statusCode === 200) throw notGit(this.url, "it does not answer in Git's smart HTTP protocol");
    const said = type.startsWith('text/plain') ? this.quote(text.toString()) : '';
    throw statusError(this.url, response.statusCode, said, this.authorization !== undefined && !this.isHome(this.url));
  }

  async collect(response: Response, limit: number): Promise<Buffer> {
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of this.stream(response)) {
      size += chunk.length;
      if (size > limit) throw notGit(this.url, `its answer is longer than ${limit} bytes`);
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  }

  async *stream(response: Response): AsyncIterable<Buffer> {
    try {
      yield* response.body;
    } catch (error) {
      throw this.explain(error);
    }
  }

  private explain(error: unknown): GalleyError {
    if (this.options.signal?.aborted) return cancelled();
    return error instanceof GalleyError ? error : networkError(this.url, error);
  }
}

export function header(response: Response, name: string): string | undefined {
  return [response.headers[name]].flat()[0];
}

export function httpUrl(text: string, base?: string): URL | undefined {
  const url = URL.canParse(text, base) ? new URL(text, base) : undefined;
  return url && ['http:', 'https:'].includes(url.protocol) ? url : undefined;
}

function parseRetryAfter(value = ''): number | undefined {
  const seconds = /^\d+$/.test(value) ? Number(value) : Math.ceil((Date.parse(value) - Date.now()) / 1000);
  return Number.isNaN(seconds) ? undefined : Math.max(0, seconds);
}
