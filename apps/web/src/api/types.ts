import type { OutputOf } from '@galley/sync';

export type Site = OutputOf<'getSite'>;
export type Summary = OutputOf<'summary'>;
export type ChangeList = OutputOf<'listChanges'>;
export type ChangedItem = ChangeList['items'][number];
export type ItemReview = OutputOf<'reviewItem'>;
export type ItemState = NonNullable<ItemReview['before']>;
export type Mentions = ItemState['mentions'];
export type ConflictList = OutputOf<'listConflicts'>;
export type Conflict = ConflictList['conflicts'][number];
export type ConflictPage = OutputOf<'getConflictPage'>;
export type ApplyResult = OutputOf<'apply'>;
export type DifferenceList = OutputOf<'listDifferences'>;
export type Release = OutputOf<'getRelease'>;
export type Commit = OutputOf<'log'>['commits'][number];
export type Role = OutputOf<'listTokens'>['tokens'][number]['role'];

/** One branch of one repository. */
export interface Place {
  repo: string;
  branch: string;
}
