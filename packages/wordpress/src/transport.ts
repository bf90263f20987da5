import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { combine, GalleyError, isAboutCertificate, RETRY, upstream } from '@galley/errors';
import { type Credentials, PROTOCOL } from './protocol.ts';
import { otherVersion, type Reply, readReply } from './reply.ts';

const LARGEST_BODY = 4 * 2 ** 20;
const SMALLEST_BODY = 8 * 2 ** 10;
const TIMEOUT_MS = 120_000;
const RETRY_DELAYS_MS = [250, 1000, 4000];
const LONGEST_WAIT_MS = 60_000;
const PASSING = new Set(['site_unavailable', 'reply_cut_off', 'connection_lost', 'busy', 'damaged_chunk']);

export interface TransportOptions {
  signal?: AbortSignal | undefined;
  /** Hears of what the site printed around a reply. */
  onNoise?: ((text: string) => void) | undefined;
}

/** Carries requests to a bridge within whatever limits its host turns out to have. Every request is safe to repeat. */
export class Transport {
  #bodyLimit = LARGEST_BODY;

  constructor(
    readonly site: Credentials,
    readonly options: TransportOptions,
  ) {}

  /** The largest body that has not been refused. */
  get bodyLimit(): number {
    return this.#bodyLimit;
  }

  lowerBodyLimit(bytes: number): void {
    this.#bodyLimit = Math.max(SMALLEST_BODY, Math.min(this.#bodyLimit, Math.floor(bytes)));
  }

  async call<T>(route: string, body: object): Promise<T> {
    const json = Buffer.from(JSON.stringify(body));
    const direct = json.length <= this.#bodyLimit && (await this.#sendIfItFits(route, json));
    if (direct) return direct.result as T;
    return this.#retrying(async () => {
      const staged = createHash('sha1').update(`blob ${json.length}\0`).update(json).digest('hex');
      await this.stage(staged, [json]);
      return this.#send(route, Buffer.from(JSON.stringify({ staged })));
    }) as Promise<T>;
  }

  /** Uploads bytes in checked chunks. The bridge holds them under their Git blob ID. */
  async stage(blob: string, pieces: AsyncIterable<Buffer> | Buffer[]): Promise<void> {
    const room = () => Math.floor((this.#bodyLimit - 200) * 0.75);
    let [offset, waiting] = [0, [] as Buffer[]];
    const length = () => waiting.reduce((sum, piece) => sum + piece.length, 0);
    const sendChunk = async () => {
      const bytes = waiting.length === 1 ? (waiting[0] as Buffer) : Buffer.concat(waiting);
      const chunk = bytes.subarray(0, room());
      const md5 = createHash('md5').update(chunk).digest('hex');
      const json = Buffer.from(JSON.stringify({ blob, offset, md5, data: chunk.toString('base64') }));
      if (!(await this.#sendIfItFits('stage', json))) return;
      offset += chunk.length;
      waiting = [bytes.subarray(chunk.length)];
    };
    for await (const piece of pieces) {
      waiting.push(piece);
      while (length() > room()) await sendChunk();
    }
    do await sendChunk();
    while (length() > 0);
  }

  async #sendIfItFits(route: string, json: Buffer): Promise<{ result: unknown } | undefined> {
    try {
      return { result: await this.#retrying(() => this.#send(route, json)) };
    } catch (error) {
      const { code } = GalleyError.from(error);
      // Some servers hang up on a large body, and some hand it to PHP empty.
      const refused =
        code === 'body_too_large' || code === 'empty_body' || (code === 'connection_lost' && json.length > 2 ** 19);
      if (!refused || json.length <= SMALLEST_BODY) throw error;
      this.lowerBodyLimit(json.length / 2);
      return undefined;
    }
  }

  async #retrying(attempt: () => Promise<unknown>): Promise<unknown> {
    for (const delay of RETRY_DELAYS_MS) {
      try {
        return await attempt();
      } catch (error) {
        const { code, details } = GalleyError.from(error);
        const wait = Math.max(delay, Number(details?.retryAfterMs ?? 0));
        if (!PASSING.has(code) || wait > LONGEST_WAIT_MS) throw error;
        await sleep(wait, undefined, { signal: this.options.signal });
      }
    }
    return attempt();
  }

  async #send(route: string, json: Buffer): Promise<unknown> {
    const reply = await this.#post(`/galley/v${PROTOCOL}/${route}`, json);
    try {
      const { result, noise } = readReply(reply, this.site);
      if (noise) this.options.onNoise?.(noise);
      return result;
    } catch (error) {
      const report = GalleyError.from(error).toJSON();
      if (report.code === 'bridge_missing') await this.#refuseOtherVersion();
      const retryAfter = reply.headers.get('retry-after') ?? '';
      const retryAfterMs = Number(retryAfter) * 1000 || Date.parse(retryAfter) - Date.now();
      throw retryAfterMs > 0 ? new GalleyError({ ...report, details: { retryAfterMs } }) : error;
    }
  }

  async #refuseOtherVersion(): Promise<void> {
    const { text } = await this.#post('/&_method=GET&_fields=namespaces', Buffer.from('{}'));
    const version = /"galley\\?\/v(\d+)"/.exec(text)?.[1];
    if (version) throw otherVersion(this.site, Number(version) > PROTOCOL);
  }

  /** `?rest_route=` works under every permalink setting, also just after an apply has changed it. */
  async #post(route: string, body: Buffer): Promise<Reply> {
    const { url, user, password } = this.site;
    const { signal } = this.options;
    const authorization = `Basic ${Buffer.from(`${user}:${password}`).toString('base64')}`;
    const stop = new AbortController();
    const abort = () => stop.abort();
    signal?.throwIfAborted();
    const timer = setTimeout(abort, TIMEOUT_MS);
    signal?.addEventListener('abort', abort);
    try {
      const response = await fetch(`${url}/?rest_route=${route}`, {
        method: 'POST',
        headers: {
          authorization,
          'x-galley-authorization': authorization,
          'content-type': 'application/json',
          accept: 'application/json',
          'user-agent': 'Galley',
        },
        body,
        redirect: 'manual',
        signal: stop.signal,
      });
      // On large replies, this takes a fraction of the time of response.text().
      const text = Buffer.from(await response.arrayBuffer()).toString();
      return { status: response.status, headers: response.headers, text };
    } catch (error) {
      signal?.throwIfAborted();
      throw unreachable(url, error as Error, stop.signal.aborted);
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener('abort', abort);
    }
  }
}

function unreachable(url: string, error: Error, timedOut: boolean): GalleyError {
  if (timedOut) {
    return upstream('site_timeout', `${url} did not answer in ${TIMEOUT_MS / 1000} seconds.`, combine`${RETRY}.`);
  }
  const { code = '', message } = (error.cause ?? error) as NodeJS.ErrnoException;
  if (/^(ECONNRESET|EPIPE|UND_ERR_SOCKET|UND_ERR_RES_CONTENT_LENGTH_MISMATCH)$/.test(code)) {
    return upstream('connection_lost', `${url} closed the connection before it had answered.`, combine`${RETRY}.`);
  }
  const hint = isAboutCertificate(code)
    ? "Renew the site's certificate, or name its authority in NODE_EXTRA_CA_CERTS."
    : 'Check the address, and that the site is up.';
  return upstream('site_unreachable', `${url} cannot be reached: ${message || code}.`, hint);
}
