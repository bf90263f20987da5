import type { Bridge, IndexRow } from '@galley/wordpress';
import type { Version } from './version.ts';

/**
 * What Galley keeps in each row of a site's index. With neither version, the row only remembers which object an item
 * was before its removal, or will be once it is written.
 */
export interface IndexState {
  applied?: Version | undefined;
  exported?: Version | undefined;
  /** The commit that `applied` came from, and its branch. On a branch without that commit, see `ForeignRowBase`. */
  commit: string;
  branch?: string | undefined;
  /** When that commit was made, in seconds. */
  time?: number | undefined;
  /** The site that this one was copied from, where `exported` holds edits which that site had not committed. */
  inherited?: string | undefined;
  /** A digest of the settings that shaped the export. Under others, an unchanged object may export differently. */
  rules?: string | undefined;
  /**
   * A profile has since taught Galley to translate more of the item, and this site is where its numbers are right.
   * `requested` if that profile is the repository's.
   */
  retranslated?: 'requested' | 'upgraded' | undefined;
  /** References that were written as "none". */
  unresolved?: string[] | undefined;
  /** Digests of the secrets that were written, by name. */
  secrets?: Record<string, string> | undefined;
  /** The write went through, and what the site made of it is not recorded yet. */
  pending?: true | undefined;
  /** The row's fingerprint is not that of `exported`. */
  stale?: true | undefined;
}

export type SiteIndexRow = IndexRow<IndexState>;
export type SiteBridge = Bridge<IndexState>;

/** Stands in `unresolved` for terms that were not set, since their taxonomy's domain is off. */
export const taxonomyMarker = (taxonomy: string): string => `taxonomy:${taxonomy}`;

/** The same for a field that a plugin's domain adds. */
export const overlayMarker = (field: string): string => `field:${field}`;
