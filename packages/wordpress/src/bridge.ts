import { createHash } from 'node:crypto';
import { buffer } from 'node:stream/consumers';
import { combine, GalleyError, RETRY, upstream } from '@galley/errors';
import type {
  Claim,
  Collection,
  Credentials,
  IndexRow,
  IndexUpdate,
  Inherited,
  ListedObject,
  LookUp,
  ReadNotes,
  Refusal,
  SiteInfo,
  Survey,
  View,
  Write,
  WriteOutcome,
} from './protocol.ts';
import { RequestRoutes } from './requests.ts';
import { Transport, type TransportOptions } from './transport.ts';

const READ_BATCH = 500;
const DOWNLOAD_CHUNK = 3 * 2 ** 20;

// One object can cause these, so a batch that meets one is halved until that object stands alone.
const CAUSED_BY_CONTENT = new Set(['firewall', 'site_failed', 'site_timeout', 'reply_cut_off']);

/** The index takes ASCII only, whatever the character set of the site's database. */
const ascii = (value: unknown): string =>
  JSON.stringify(value).replace(/[^ -~]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);

function stall(): never {
  throw upstream('no_progress', 'The bridge made no progress.', combine`${RETRY}.`);
}

/** The client of one site's bridge. `State` is what the caller keeps in each index row. */
export class Bridge<State = unknown> {
  readonly #transport: Transport;
  /** For a bridge with the feature `requests`. */
  readonly requests: RequestRoutes;
  view: View = { ignoreMeta: {}, overlays: [] };

  constructor(site: Credentials, options: TransportOptions = {}) {
    this.#transport = new Transport(site, options);
    this.requests = new RequestRoutes(this.#transport);
  }

  get bodyLimit(): number {
    return this.#transport.bodyLimit;
  }

  #call<T>(route: string, body: object): Promise<T> {
    return this.#transport.call(route, body);
  }

  async info(options: { counts?: boolean; plugins?: boolean; signs?: string[] } = {}): Promise<SiteInfo> {
    const info = await this.#call<SiteInfo>('info', options);
    if (info.maxBodyBytes > 0) this.#transport.lowerBodyLimit(info.maxBodyBytes * 0.9);
    return info;
  }

  lookUp(wanted: {
    posts?: number[];
    terms?: number[];
    users?: number[];
    logins?: string[];
    emails?: string[];
    fields?: string[];
    describe?: boolean;
  }): Promise<LookUp> {
    return this.#call('look-up', wanted);
  }

  lastEdits(ids: number[]): Promise<[id: number, time: string | null, login: string | null][]> {
    return this.#call('last-edits', { ids });
  }

  /** Every object of each collection, or an error: never a part. */
  async list(collections: Collection[]): Promise<ListedObject[][]> {
    type Page = { pages: { collection: number; objects: ListedObject[] }[]; next: unknown };
    const lists: ListedObject[][] = [];
    let from: unknown = null;
    do {
      const { pages, next }: Page = await this.#call('list', { ...this.view, collections, from });
      for (const { collection, objects } of pages) lists[collection] = (lists[collection] ?? []).concat(objects);
      from = next && JSON.stringify(next) === JSON.stringify(from) ? stall() : next;
    } while (from);
    if (collections.some((_, index) => !lists[index])) {
      throw upstream('partial_listing', 'The site listed only a part of its content.', combine`${RETRY}.`);
    }
    return lists;
  }

  /** Rows in batches, in the order of `ids`; null for an object that is gone. It reads one batch ahead. */
  async *read<Rows>({ kind, type }: Collection, ids: string[]): AsyncGenerator<((Rows & ReadNotes) | null)[]> {
    type Batch = ((Rows & ReadNotes) | null)[];
    const readFrom = async (start: number, count = READ_BATCH): Promise<Batch> => {
      const batch = ids.slice(start, start + count);
      try {
        return await this.#call<Batch>('read', { ...this.view, kind, type, ids: batch });
      } catch (error) {
        if (!CAUSED_BY_CONTENT.has(GalleyError.from(error).code)) throw error;
        if (batch.length > 1) return readFrom(start, Math.ceil(batch.length / 4));
        await this.info();
        return [{ unreadable: GalleyError.from(error).message }] as Batch;
      }
    };
    let done = 0;
    for (let next = ids.length > 0 ? readFrom(0) : undefined; next; ) {
      const batch = await next;
      done += batch.length || stall();
      next = done < ids.length ? readFrom(done) : undefined;
      next?.catch(() => {});
      yield batch;
    }
  }

  async readIndex(): Promise<IndexRow<State>[]> {
    type Page = { rows: [key: string, id: string, fingerprint: string, state: string][]; next: string | null };
    const index: IndexRow<State>[] = [];
    let from: string | null = '';
    while (from !== null) {
      const { rows, next }: Page = await this.#call('index', { from });
      for (const [key, id, fingerprint, state] of rows) {
        // The first bridge writes a zero for an object that is gone.
        index.push({ key: decodeURI(key), id: id === '0' ? '' : id, fingerprint, state: JSON.parse(state) });
      }
      from = next === from ? stall() : next;
    }
    return index;
  }

  /** The text kept with each of these index rows. */
  async readBases(keys: string[]): Promise<(string | undefined)[]> {
    const bases = await this.#untilDone<string, string>(keys, (rest) =>
      this.#call('bases', { keys: rest.map(encodeURI) }),
    );
    return bases.map((base) => (base === '' ? undefined : Buffer.from(base, 'base64').toString()));
  }

  async record(updates: IndexUpdate<State>[], drop: string[] = []): Promise<void> {
    const rows = updates.map(({ key, state, base, ...row }) => ({
      ...row,
      key: encodeURI(key),
      state: ascii(state),
      base: base && Buffer.from(base).toString('base64'),
    }));
    let dropped = drop.map(encodeURI);
    for (let start = 0; start < rows.length || dropped.length > 0; dropped = []) {
      const count = this.#fitting(
        rows,
        start,
        (row) => 200 + row.key.length + row.state.length + (row.base?.length ?? 0),
      );
      await this.#call('record', { rows: rows.slice(start, start + count), drop: dropped });
      start += count;
    }
  }

  /** An outcome for each write. One that the site cannot take does not stop the others. */
  write(writes: Write<State>[]): Promise<WriteOutcome[]> {
    const encoded = writes.map((write) => ({ ...write, key: encodeURI(write.key), state: ascii(write.state) }));
    const send = async (batch: typeof encoded): Promise<WriteOutcome[]> => {
      try {
        return await this.#call('write', { ...this.view, writes: batch });
      } catch (caught) {
        const error = GalleyError.from(caught);
        if (!CAUSED_BY_CONTENT.has(error.code)) throw error;
        if (batch.length > 1) return send(batch.slice(0, Math.ceil(batch.length / 2)));
        await this.info();
        return [{ status: 'failed', message: `${error.message} ${error.hint}` }];
      }
    };
    return this.#untilDone(encoded, send);
  }

  /** For each write, why the site would refuse it, or null. Nothing is written. */
  check(writes: Omit<Write<State>, 'state'>[]): Promise<(Refusal | null)[]> {
    const encoded = writes.map((write) => ({ ...write, key: encodeURI(write.key) }));
    return this.#untilDone(encoded, (rest) => this.#call('check', { ...this.view, writes: rest }));
  }

  /** The IDs of the posts and terms of these types that have any of the words, or any of the IDs as a parent or a term. */
  async mentions(wanted: { postTypes: string[]; taxonomies: string[]; ids: number[]; words: string[] }) {
    type Page = { posts: number[]; terms: number[]; next: number | null };
    const found = { posts: [] as number[], terms: [] as number[] };
    for (let from: number | null = 0; from !== null; ) {
      const { posts, terms, next }: Page = await this.#call('mentions', { ...this.view, ...wanted, from });
      [found.posts, found.terms] = [found.posts.concat(posts), found.terms.concat(terms)];
      from = next !== null && next <= from ? stall() : next;
    }
    return found;
  }

  async claim(claim: Claim): Promise<void> {
    await this.#call('claim', { ...this.view, ...claim });
  }

  /** What a copied site inherited, until it is claimed. */
  async readInheritance(): Promise<Inherited[]> {
    type Page = { entries: string[]; next: string | null };
    const entries: Inherited[] = [];
    const asked = new Set<string>();
    for (let from: string | null = ''; from !== null; ) {
      asked.add(from);
      const page: Page = await this.#call('inheritance', { from });
      for (const entry of page.entries) entries.push(JSON.parse(Buffer.from(entry, 'base64').toString()));
      from = page.next !== null && asked.has(page.next) ? stall() : page.next;
    }
    return entries.map((entry) => ({ ...entry, key: entry.key && decodeURI(entry.key) }));
  }

  /** Returns the allowances that the site has afterwards. */
  allow(grant: string[], revoke: string[]): Promise<string[]> {
    return this.#call('allow', { grant, revoke });
  }

  /** Sets options that belong to this site alone, and returns the names of those that had another value. */
  pin(values: Record<string, string>): Promise<string[]> {
    return this.#call('pin', { values: Object.entries(values) });
  }

  survey(): Promise<Survey> {
    return this.#call('survey', {});
  }

  /** Sets the line in the site's admin bar. `checkedAt` is in seconds. */
  async showSummary(summary: { text: string; link: string; checkedAt: number }): Promise<void> {
    await this.#call('summary', summary);
  }

  upload(blob: string, pieces: AsyncIterable<Buffer>): Promise<void> {
    return this.#transport.stage(blob, pieces);
  }

  /** An attachment's original. It throws at the end unless the bytes have the file's Git blob ID. */
  async *stream(id: string, file: { blob: string; size: number }): AsyncIterable<Buffer> {
    const hash = createHash('sha1').update(`blob ${file.size}\0`);
    for (let offset = 0; offset < file.size; ) {
      const { data } = await this.#call<{ data: string }>('file', { id, offset, length: DOWNLOAD_CHUNK });
      const chunk = Buffer.from(data, 'base64');
      if (chunk.length === 0) break;
      hash.update(chunk);
      offset += chunk.length;
      yield chunk;
    }
    if (hash.digest('hex') !== file.blob)
      throw upstream('file_changed', 'Its file changed while it was being read.', combine`${RETRY}.`);
  }

  download(id: string, file: { blob: string; size: number }): Promise<Buffer> {
    return buffer(this.stream(id, file));
  }

  /** Makes the image sizes that are missing, and tells for each whether it exists now. */
  ensureSizes(wanted: { id: string; ending: string }[]): Promise<boolean[]> {
    return this.#untilDone(wanted, (rest) => this.#call('sizes', { wanted: rest.slice(0, 1000) }));
  }

  /** The bridge answers for as many as it had time for. */
  async #untilDone<In, Out>(inputs: In[], send: (rest: In[]) => Promise<Out[]>): Promise<Out[]> {
    let outputs: Out[] = [];
    while (outputs.length < inputs.length) {
      const more = await send(inputs.slice(outputs.length));
      if (more.length === 0) stall();
      outputs = outputs.concat(more);
    }
    return outputs;
  }

  #fitting<T>(rows: T[], start: number, sizeOf: (row: T) => number): number {
    let end = start;
    for (let bytes = 0; end < rows.length; end++) {
      bytes += sizeOf(rows[end] as T);
      if (bytes > this.bodyLimit * 0.8 && end > start) break;
    }
    return end - start;
  }
}
