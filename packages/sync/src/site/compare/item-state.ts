import { isAttachment, type Section } from '@galley/content';
import { type GalleyError, type Guidance, guidance } from '@galley/errors';
import type { ListedObject } from '@galley/wordpress';
import type { IndexState, SiteIndexRow } from '../../state/index-rows.ts';
import type { Version } from '../../state/version.ts';

/** One item, on the site, in the index and on the branch. */
export interface ItemState {
  reference: string;
  section: Section;
  object: ListedObject | undefined;
  row: SiteIndexRow | undefined;
  /** The ID of an object that a copy removed before it had a row. */
  formerId?: string | undefined;
  /** The row's state, if it is a base for this branch. */
  base: IndexState | undefined;
  live: Version | undefined;
  branch: Version | undefined;
  status: 'clean' | 'uncommitted' | 'unapplied' | 'both';
  /** Set once the object has been read. */
  read?: {
    address: string | undefined;
    blank: boolean;
    isPublished: boolean;
    needs: string[];
    templates: string[];
    mediaSize: number | undefined;
  };
  /** The text of `base.exported`, where the index will have to keep it. */
  text?: string | undefined;
  /** Whether `base` was worked out just now, and could not be worked out again. */
  unsaved?: boolean;
  /** Whether it is uncommitted because the branch went back. */
  reclaimed?: boolean;
  /** Why a commit leaves it out unless it is asked for. */
  held?: { code: string; message: string | Guidance };
  /** Why the live object cannot be exported. */
  problem?: GalleyError;
}

/** With no base, an item that only one side has counts as added there, and any other difference as "both". */
export function statusOf({ base, live, branch }: Pick<ItemState, 'base' | 'live' | 'branch'>): ItemState['status'] {
  if (live === branch) return 'clean';
  const [liveChanged, branchChanged] = [live !== base?.exported, branch !== base?.applied];
  if (liveChanged) return branchChanged ? 'both' : 'uncommitted';
  return branchChanged ? 'unapplied' : 'clean';
}

/** The bridge marks a row that it has put back to what an editor had open. */
export const wasSavedStale = ({ row }: ItemState): boolean => row?.fingerprint.startsWith('rewound ') ?? false;

/** Whether visitors get it at an address of its own, and not as a part of another page. */
export function hasOwnPage({ section, reference }: { section: Section | undefined; reference: string }): boolean {
  return section?.kind === 'post' && !section.undated && section.type !== 'wp_block' && !isAttachment(reference);
}

export const isUncommitted = ({ status }: ItemState): boolean => status === 'uncommitted' || status === 'both';
export const isUnapplied = ({ status }: ItemState): boolean => status === 'unapplied' || status === 'both';

/** For the message of a held item. */
export const LEFT_OUT = guidance({
  advice: 'a commit leaves it out unless you choose it',
  hint: 'a commit leaves it out unless --only names it',
});

/** Whether the object's rows are as they were when its base was recorded. */
export const isUntouched = ({ row, base, object }: ItemState): boolean =>
  Boolean(base?.applied && !base.stale && object && row?.id === object.id && row.fingerprint === object.fingerprint);
