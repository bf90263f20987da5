import { combine, GalleyError, guidance, thenRetry } from '@galley/errors';
import { z } from 'zod';
import { errorCode } from '../disk/files.ts';
import type { Pointer } from '../lfs/pointer.ts';
import { type Connection, header, httpUrl, type Request, type Response } from './connection.ts';
import { remoteFailed, statusError } from './remote-errors.ts';

const JSON_TYPE = 'application/vnd.git-lfs+json';
const MAX_ANSWER = 16 * 1024 * 1024;
const MAX_REDIRECTS = 5;
/** Git has just accepted the same token, so these are about LFS itself. */
const NO_LFS = [403, 404, 405, 406, 501];
/** The HTTP client sets these itself. GitLab asks for a chunked upload, and takes one of a stated length too. */
const OWN_HEADERS = ['connection', 'content-length', 'expect', 'host', 'transfer-encoding'];

const action = z.object({ href: z.string(), header: z.record(z.string(), z.string()).nullish() }).nullish();
const offer = z.object({
  oid: z.string(),
  authenticated: z.boolean().nullish(),
  actions: z.object({ download: action, upload: action, verify: action }).nullish(),
  error: z.object({ code: z.number(), message: z.string().default('') }).nullish(),
});
const batchAnswer = z.object({ transfer: z.enum(['basic', '']).nullish(), objects: z.array(offer) });

/** What the server says to do about one file. */
export type BatchEntry = z.infer<typeof offer>;
export type Direction = 'download' | 'upload';

/** The batch API and the basic transfers of the LFS server that belongs to a remote. */
export class LfsApi {
  readonly url: string;

  constructor(
    private readonly connection: Connection,
    private readonly ref?: string,
  ) {
    this.url = `${connection.url.replace(/\.git$/, '')}.git/info/lfs`;
  }

  /** Keyed by the files' IDs. */
  async batch(operation: Direction, files: Pointer[]): Promise<Map<string, BatchEntry>> {
    const objects = files.map(({ oid, size }) => ({ oid, size }));
    const request = asJson({ operation, transfers: ['basic'], ...(this.ref && { ref: { name: this.ref } }), objects });
    const response = await this.connection.send(`${this.url}/objects/batch`, request);
    if (response.statusCode === 413 && files.length > 1) {
      await response.body.dump();
      const half = Math.ceil(files.length / 2);
      const first = await this.batch(operation, files.slice(0, half));
      return new Map([...first, ...(await this.batch(operation, files.slice(half)))]);
    }
    await this.check(response, this.url, NO_LFS);
    const answer = batchAnswer.safeParse(parseJson(await this.connection.collect(response, MAX_ANSWER))).data;
    const offers = new Map(answer?.objects.map((one) => [one.oid, one]));
    if (files.every(({ oid }) => offers.has(oid))) return offers;
    throw remoteFailed(this.url, 'its answer does not follow the Git LFS protocol.');
  }

  /** Undefined if the server offered a file that its storage has lost. */
  async download(offered: BatchEntry): Promise<AsyncIterable<Buffer> | undefined> {
    try {
      return this.connection.stream(await this.act(offered, 'download', { method: 'GET' }));
    } catch (error) {
      if (errorCode(error) === 'remote_not_found') return undefined;
      throw error;
    }
  }

  async upload(offered: BatchEntry, { oid, size }: Pointer, body: () => AsyncIterable<Buffer>): Promise<void> {
    const headers = { 'content-type': 'application/octet-stream', 'content-length': String(size) };
    await (await this.act(offered, 'upload', { method: 'PUT', headers, body })).body.dump();
    if (offered.actions?.verify) await (await this.act(offered, 'verify', asJson({ oid, size }))).body.dump();
  }

  /** Files often lie on another host, which gets the headers that the server issued for it and never the token. */
  private async act(offered: BatchEntry, name: Direction | 'verify', request: Request): Promise<Response> {
    const { href = '', header: given } = offered.actions?.[name] ?? {};
    const issued = Object.entries(given ?? {})
      .map(([key, value]) => [key.toLowerCase(), value] as const)
      .filter(([key]) => !OWN_HEADERS.includes(key));
    let address = this.safe(href, this.url);
    const { origin } = address;
    for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      const headers = { ...request.headers, ...(address.origin === origin && Object.fromEntries(issued)) };
      const response = await this.connection.send(address.href, {
        ...request,
        headers,
        anonymous: offered.authenticated ?? false,
      });
      const location = header(response, 'location');
      const redirectsKept = request.method === 'GET' ? [301, 302, 303, 307, 308] : [307, 308];
      if (!location || !redirectsKept.includes(response.statusCode)) return this.check(response, address.origin);
      await response.body.dump();
      address = this.safe(location, address.href);
    }
    throw remoteFailed(this.url, 'it redirects in a loop.');
  }

  private safe(href: string, base: string): URL {
    const url = href ? httpUrl(href, base) : undefined;
    if (!url) throw remoteFailed(this.url, 'it gave no HTTP address for a file.');
    if (this.url.startsWith('https:') && url.protocol === 'http:')
      throw remoteFailed(this.url, 'it leads to plain HTTP.');
    return url;
  }

  /** `shown` is never a file's own address, whose query may be a credential. */
  private async check(response: Response, shown: string, meansNoLfs: number[] = []): Promise<Response> {
    const { statusCode } = response;
    if (statusCode >= 200 && statusCode < 300) return response;
    const said = await this.said(response);
    if ([507, 509].includes(statusCode) || /quota|budget/i.test(said)) throw overQuota(this.connection.url, said);
    if (meansNoLfs.includes(statusCode)) throw noLfs(this.connection.url, said);
    throw statusError(shown, statusCode, said, false);
  }

  private async said(response: Response): Promise<string> {
    const body = await this.connection.collect(response, 64 * 1024).catch(() => Buffer.alloc(0));
    return this.connection.quote(z.object({ message: z.string() }).safeParse(parseJson(body)).data?.message ?? '');
  }
}

function asJson(body: object): Request {
  const headers = { accept: JSON_TYPE, 'content-type': JSON_TYPE };
  return { method: 'POST', headers, body: Buffer.from(JSON.stringify(body)) };
}

function parseJson(bytes: Buffer): unknown {
  try {
    return JSON.parse(bytes.toString());
  } catch {
    return undefined;
  }
}

function noLfs(url: string, said: string): GalleyError {
  return new GalleyError({
    code: 'lfs_unavailable',
    kind: 'upstream',
    message: `Media is kept in Git LFS, which ${url} does not offer${said && ` (${said})`}.`,
    hint: guidance({
      advice: "Turn on Git LFS for the repository on its host, or move media back into Git in the remote's settings.",
      hint: 'Turn on Git LFS for the repository on its host, or run `galley lfs disable` to keep media in Git.',
      steps: [{ action: 'set_remote' }],
    }),
  });
}

function overQuota(url: string, said: string): GalleyError {
  return new GalleyError({
    code: 'lfs_quota',
    kind: 'upstream',
    message: `${url} has no Git LFS storage or bandwidth left${said && ` (${said})`}.`,
    hint: combine`${thenRetry('Raise the quota on the host')} It goes on from where it stopped.`,
  });
}
