import type { Item } from '@galley/content';
import { type ObjectStore, readItemIfValid } from '../../branch/snapshot.ts';
import { jsonBlobOf, type Version } from '../../state/version.ts';
import type { ItemState } from './item-state.ts';

/** Past this many words, searching a file for each is slower than parsing it. */
const WORDS_SEARCHED = 200;

/** The version in Git that is nearest to what the site has of an item that nobody has edited. */
export function storedVersionOf({ draft }: ObjectStore, { base, branch }: ItemState): Version | undefined {
  return [base?.exported, base?.applied, branch].find((version) => version && draft.has(jsonBlobOf(version)));
}

/** Those of the items whose stored files may have any of the words, with those files. */
export function* itemsMentioning(
  store: ObjectStore,
  items: ItemState[],
  words: string[],
): Generator<[ItemState, Item]> {
  for (const item of words.length > 0 ? items : []) {
    const version = storedVersionOf(store, item);
    const bytes = version && words.length <= WORDS_SEARCHED ? store.draft.readBlob(jsonBlobOf(version)) : undefined;
    if (bytes && !words.some((word) => bytes.includes(word))) continue;
    const stored = readItemIfValid(store, item.reference, version);
    if (stored) yield [item, stored];
  }
}
