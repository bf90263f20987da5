import { referenceAt } from '@galley/content';
import { isRegularFile, type Oid } from '@galley/repository';
import { jsonBlobOf, mediaBlobOf, type Version } from '../../state/version.ts';
import { secondsOf } from '../branch.ts';
import { isMediaPath } from '../media/media-path.ts';
import type { ObjectStore } from '../snapshot.ts';
import { sitesOf } from './editors.ts';

const COMMITS_SEARCHED = 2000;
const ABSENT = '';

const ownerOf = (path: string): string | undefined =>
  referenceAt(path) ?? (isMediaPath(path) ? path.slice('wordpress/'.length, path.lastIndexOf('/')) : undefined);

/** The commits that `head` has and `since` lacks, and what they did to some items. */
export class CommitRange {
  readonly #blobs = new Map<string, Set<Oid>>();
  readonly #times = new Map<string, number>();
  readonly #sites = new Map<string, Set<string>>();

  constructor({ repository, draft }: ObjectStore, head: Oid, since: Oid | undefined, references: ReadonlySet<string>) {
    let left = Math.min(repository.aheadBehind(head, since).ahead, COMMITS_SEARCHED);
    for (const commit of repository.history([head])) {
      if (left === 0) break;
      if (repository.inHistory(since, [commit.oid]).size > 0) continue;
      left--;
      for (const [path, { to }] of repository.changedFiles(commit.parents[0], commit.oid)) {
        const reference = ownerOf(path);
        if (reference === undefined || !references.has(reference)) continue;
        const blobs = this.#blobs.get(reference) ?? new Set();
        if (isRegularFile(to)) blobs.add(isMediaPath(path) ? draft.media.idOf(to.oid) : to.oid);
        else if (!isMediaPath(path)) blobs.add(ABSENT);
        this.#blobs.set(reference, blobs);
        if (!this.#times.has(reference)) this.#times.set(reference, secondsOf(commit));
        this.#sites.set(reference, new Set([...(this.#sites.get(reference) ?? []), ...sitesOf(commit)]));
      }
    }
  }

  /** Whether the item was at this version at some point. `atStart` is its version before these commits. */
  had(reference: string, version: Version | undefined, atStart?: Version): boolean {
    const stood = (blob: Oid | undefined, first: Oid | undefined) =>
      blob === first || Boolean(this.#blobs.get(reference)?.has(blob ?? ABSENT));
    const media = mediaBlobOf(version);
    return (
      stood(version && jsonBlobOf(version), atStart && jsonBlobOf(atStart)) &&
      (!media || stood(media, mediaBlobOf(atStart)))
    );
  }

  changedAfter(reference: string, seconds: number): boolean {
    return (this.#times.get(reference) ?? 0) > seconds;
  }

  hasEditFrom(site: string, reference: string): boolean {
    return this.#sites.get(reference)?.has(site) ?? false;
  }
}
