import { lookup } from 'node:dns';
import { BlockList, isIP, type LookupFunction } from 'node:net';
import { MAX_MEDIA_BYTES } from '@galley/content';
import { type Guidance, guidance, hintFields } from '@galley/errors';
import { looksLike } from '@galley/transfer';
import { Agent, request } from 'undici';

const TIMEOUT_MS = 120_000;
const SILENCE_MS = 20_000;
const MAX_REDIRECTS = 5;

export class DownloadError extends Error {
  constructor(readonly reason: string | Guidance) {
    super(hintFields(reason).hint);
  }
}

export interface DownloadRules {
  /** Each a name, for the usual ports, or a name and a port. */
  hosts: string[];
  allowsPrivate: boolean;
  signal?: AbortSignal | undefined;
  maxBytes?: number;
  timeoutMs?: number;
}

function ranges(...subnets: string[]): (address: string) => boolean {
  const list = new BlockList();
  const familyOf = (address: string) => (address.includes(':') ? 'ipv6' : 'ipv4');
  for (const [address = '', bits] of subnets.map((subnet) => subnet.split('/')))
    list.addSubnet(address, Number(bits), familyOf(address));
  return (address) => list.check(address, familyOf(address));
}

// Cloud hosts hand out credentials at link-local addresses, and no site lives there.
const isLinkLocal = ranges('169.254.0.0/16', 'fe80::/10', 'fd00:ec2::/32');
const isPrivate = ranges(
  '0.0.0.0/8',
  '10.0.0.0/8',
  '100.64.0.0/10',
  '127.0.0.0/8',
  '172.16.0.0/12',
  '192.168.0.0/16',
  '::/127',
  'fc00::/7',
);

export function refusalOfAddress(address: string, allowsPrivate: boolean): string | undefined {
  if (isLinkLocal(address)) return 'its host has a link-local address';
  return !allowsPrivate && isPrivate(address)
    ? 'its host is in a private network, which takes the role admin'
    : undefined;
}

const withoutWww = (host: string): string => host.toLowerCase().replace(/^www\./, '');

/** Fetches media for an import. A file names its own site, so nothing that it says is taken on trust. */
export class Downloader {
  readonly #agent: Agent;
  /** Hosts that did not answer, so that a thousand files do not each wait for one. */
  readonly #failures = new Map<string, number>();

  constructor(private readonly rules: DownloadRules) {
    const checked: LookupFunction = (hostname, options, done) =>
      lookup(hostname, options, (error, found, family) => {
        const addresses = error ? [] : [found].flat().map((one) => (typeof one === 'string' ? one : one.address));
        const reason = addresses.map((address) => refusalOfAddress(address, rules.allowsPrivate)).find(Boolean);
        done(reason ? new DownloadError(reason) : error, found, family);
      });
    this.#agent = new Agent({
      connect: { lookup: checked, timeout: SILENCE_MS },
      headersTimeout: SILENCE_MS,
      bodyTimeout: SILENCE_MS,
    });
  }

  /** Why a URL may not be asked, if it may not. */
  refusalOf(address: string): string | Guidance | undefined {
    const url = URL.canParse(address) ? new URL(address) : undefined;
    if (!url || !/^https?:$/.test(url.protocol)) return 'its address is no HTTP URL';
    if (!this.rules.hosts.some((host) => withoutWww(host) === withoutWww(url.host)))
      return guidance({
        advice: `${url.host} is not the source's own site (add it to the hosts in the import settings)`,
        hint: `${url.host} is not the source's own site (add --media-host ${url.host})`,
      });
    const literal = url.hostname.replace(/^\[|\]$/g, '');
    return isIP(literal) ? refusalOfAddress(literal, this.rules.allowsPrivate) : undefined;
  }

  /** `path` is the name that the file will have, whose type it must be of. */
  async get(address: string, path: string): Promise<Buffer> {
    const { signal, timeoutMs = TIMEOUT_MS } = this.rules;
    const deadline = AbortSignal.timeout(timeoutMs);
    const host = URL.canParse(address) ? new URL(address).host : '';
    if ((this.#failures.get(host) ?? 0) >= 3) throw new DownloadError(`${host} does not answer`);
    try {
      const bytes = await this.#follow(address, AbortSignal.any([deadline, ...(signal ? [signal] : [])]));
      this.#failures.delete(host);
      if (!looksLike(path, bytes)) throw new DownloadError('the server sent something other than a file of that type');
      return bytes;
    } catch (error) {
      signal?.throwIfAborted();
      if (error instanceof DownloadError) throw error;
      this.#failures.set(host, (this.#failures.get(host) ?? 0) + 1);
      throw new DownloadError(
        deadline.aborted ? `it took longer than ${timeoutMs / 1000} seconds` : `${host} does not answer`,
      );
    }
  }

  async #follow(address: string, signal: AbortSignal, redirects = 0): Promise<Buffer> {
    const { maxBytes = MAX_MEDIA_BYTES } = this.rules;
    const reason = this.refusalOf(address) ?? (redirects > MAX_REDIRECTS ? 'it redirects too often' : undefined);
    if (reason) throw new DownloadError(reason);
    const { statusCode, headers, body } = await request(new URL(address), {
      dispatcher: this.#agent,
      signal,
      headers: { 'user-agent': 'Galley' },
    });
    const tooLarge = () => new DownloadError(`it is larger than ${maxBytes / 2 ** 20} MB`);
    try {
      if (statusCode >= 300 && statusCode < 400 && headers.location)
        return this.#follow(new URL(String(headers.location), address).href, signal, redirects + 1);
      if (statusCode !== 200) throw new DownloadError(`the server answered ${statusCode}`);
      if (Number(headers['content-length']) > maxBytes) throw tooLarge();
      const chunks: Buffer[] = [];
      let size = 0;
      for await (const chunk of body) {
        size += chunk.length;
        if (size > maxBytes) throw tooLarge();
        chunks.push(chunk);
      }
      return Buffer.concat(chunks);
    } finally {
      body.on('error', () => {}).destroy();
    }
  }

  close(): Promise<void> {
    return this.#agent.destroy();
  }
}
