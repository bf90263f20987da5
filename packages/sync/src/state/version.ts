import type { Oid } from '@galley/repository';

/** The state of one item: the blob of its JSON and, after a colon, the ID of its media file. */
export type Version = string;

export const versionOf = (json: Oid, media?: Oid): Version => (media ? `${json}:${media}` : json);
export const jsonBlobOf = (version: Version): Oid => version.split(':')[0] as Oid;
export const mediaBlobOf = (version: Version | undefined): Oid | undefined => version?.split(':')[1];

export type Change = 'added' | 'modified' | 'removed';

export function changeBetween(before: unknown, after: unknown): Change {
  if (before === undefined) return 'added';
  return after === undefined ? 'removed' : 'modified';
}
