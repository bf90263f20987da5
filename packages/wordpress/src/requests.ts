import { combine, RETRY, upstream } from '@galley/errors';
import type { View } from './protocol.ts';
import type { Transport } from './transport.ts';

const ROWS_AT_ONCE = 4000;

/** The site that "Send to live" deploys to. */
export interface Destination {
  name: string;
  home: string;
  /** The post types that both sites track. */
  types: string[];
  /** The sending site's, under which it computes fingerprints by itself. */
  view: View;
}

/** What a user has sent in wp-admin, for as long as it has not ended. */
export interface SiteRequest {
  id: string;
  /** `sent` until Galley reports its release's. */
  state: string;
  /** Empty if the user gave none. */
  message: string;
  needsApproval: boolean;
  /** The name and the email are empty once the account is gone. */
  user: { login: string; name: string; email: string };
  /** `edited` is whether it has changed since it was sent. */
  posts: { id: number; edited: boolean }[];
}

export interface OpenRequests {
  /** With the stamp of the last comparison that the site was given, and its age in seconds. */
  destination: { name: string; stamp: string; age: number } | null;
  /** Oldest first. */
  requests: SiteRequest[];
}

export interface RequestReport {
  id: string;
  /** By default, all that are still open. */
  posts?: number[];
  /** A release's, or `sent` for one that is to be collected again. */
  state: string;
  /** The site has words for each, in its user's language. */
  reason?: 'edited' | 'untracked' | 'held' | 'conflict' | 'unreachable' | 'blocked' | 'proof' | 'proved' | undefined;
  details?: string[];
}

/**
 * What the destination has of a post. `fingerprint` is the one that the post has on the sending site when it is as the
 * destination got it, or empty. `liveId` is 0 if the destination lacks it.
 */
export type LivePost = [id: number, fingerprint: string, liveId: number, remark: '' | 'edited' | 'ignored'];

/** The routes behind "Send to live". Each is safe to repeat. */
export class RequestRoutes {
  constructor(private readonly transport: Transport) {}

  /** Null takes "Send to live" away. Either that or another name drops the site's requests. */
  async setDestination(destination: Destination | null): Promise<void> {
    await this.transport.call('destination', { destination });
  }

  /** With `collecting`, the site notes that somebody collects. */
  open({ collecting = false } = {}): Promise<OpenRequests> {
    return this.transport.call('requests', { collecting });
  }

  async report(reports: RequestReport[]): Promise<void> {
    if (reports.length > 0) await this.transport.call('report', { reports });
  }

  /** Makes the site's list of live posts this one, by sending what differs. */
  async replaceLivePosts(posts: LivePost[], stamp: string): Promise<void> {
    const stored = await this.#readLivePosts();
    const rows = posts.filter((post) => stored.get(post[0]) !== post.join());
    for (const [id] of posts) stored.delete(id);
    for (let start = 0; start < rows.length; start += ROWS_AT_ONCE)
      await this.transport.call('record-live', { rows: rows.slice(start, start + ROWS_AT_ONCE), drop: [] });
    await this.transport.call('record-live', { rows: [], drop: [...stored.keys()], stamp });
  }

  async #readLivePosts(): Promise<Map<number, string>> {
    type Page = { rows: LivePost[]; next: number | null };
    const stored = new Map<number, string>();
    for (let from: number | null = 0; from !== null; ) {
      const { rows, next }: Page = await this.transport.call('live-posts', { from });
      for (const row of rows) stored.set(row[0], row.join());
      if (next !== null && next <= from)
        throw upstream('no_progress', 'The bridge made no progress.', combine`${RETRY}.`);
      from = next;
    }
    return stored;
  }
}
