import { MAX_ITEM_BYTES, mayBeSpread, parsePrintedItem, printFlatItem } from '@galley/content';
import { GalleyError } from '@galley/errors';
import { blobId } from '@galley/repository';
import { jsonBlobOf, mediaBlobOf, type Version } from '../state/version.ts';
import { type ObjectStore, readItem } from './snapshot.ts';

// Galley 0.1.0 kept long text on one line, where it is now spread over many. So one item can have two blobs, and
// branches, indexes and restore points may have either.

/** An export with each text on one line. */
export const flatten = (reference: string, text: string): string =>
  mayBeSpread(text) ? printFlatItem(reference, parsePrintedItem(reference, text)) : text;

/** An export, spelled as the first of these versions that has the same content. So only an edit changes a blob. */
export function spelledLike(reference: string, text: string, versions: (Version | undefined)[]): string {
  const blobs = versions.flatMap((version) => (version ? jsonBlobOf(version) : []));
  if (blobs.length === 0 || !mayBeSpread(text) || blobId(text) === blobs[0]) return text;
  const spellings = new Map([text, flatten(reference, text)].map((spelling) => [blobId(spelling), spelling]));
  return blobs.map((blob) => spellings.get(blob)).find(Boolean) ?? text;
}

/** A stored file with each text on one line, to search in. An invalid one is as it stands. */
export function flatTextOf(store: ObjectStore, reference: string, version: Version): string {
  const bytes = store.draft.readBlob(jsonBlobOf(version));
  return (mayBeSpread(bytes) && reprinted(store, reference, version)) || bytes.toString();
}

/** Whether two versions are one, or differ only in that one of them spreads its long texts. */
export function isSameButForSpelling(
  store: ObjectStore,
  reference: string,
  one: Version | undefined,
  other: Version | undefined,
): boolean {
  if (one === other) return true;
  if (!one || !other || mediaBlobOf(one) !== mediaBlobOf(other)) return false;
  const blobs = [one, other].map(jsonBlobOf);
  if (!blobs.every((blob) => isReadable(store, blob))) return false;
  if (!blobs.some((blob) => mayBeSpread(store.draft.readBlob(blob)))) return false;
  const text = reprinted(store, reference, one);
  return text !== undefined && text === reprinted(store, reference, other);
}

const isReadable = ({ repository, draft }: ObjectStore, blob: string): boolean =>
  repository.has(blob) ? repository.blobSize(blob) <= MAX_ITEM_BYTES : draft.has(blob);

function reprinted(store: ObjectStore, reference: string, version: Version): string | undefined {
  try {
    return printFlatItem(reference, readItem(store, reference, version));
  } catch (error) {
    if (error instanceof GalleyError) return undefined;
    throw error;
  }
}
