import { type Item, referencesIn } from '@galley/content';
import { GalleyError } from '@galley/errors';
import { readItemIfValid, type Store } from '../branch/snapshot.ts';
import { jsonOf, type Version } from '../branch/version.ts';
import type { ItemState } from './item-state.ts';

/** Past this many words, searching a file for each is slower than parsing it. */
const WORDS_SEARCHED = 200;

/** The version in Git that is nearest to what the site has of an item that nobody has edited. */
export function storedVersionOf({ draft }: Store, { base, branch }: ItemState): Version | undefined {
  return [base?.exported, base?.applied, branch].find((version) => version && draft.has(jsonOf(version)));
}

/** Those of the items whose stored files may have any of the words, with those files. */
export function* mentioning(store: Store, items: ItemState[], words: string[]): Generator<[ItemState, Item]> {
  for (const item of words.length > 0 ? items : []) {
    const version = storedVersionOf(store, item);
    const bytes = version && words.length <= WORDS_SEARCHED ? store.draft.readBlob(jsonOf(version)) : undefined;
    if (bytes && !words.some((word) => bytes.includes(word))) continue;
    const stored = readItemIfValid(store, item.reference, version);
    if (stored) yield [item, stored];
  }
}

/** What an item refers to, or nothing if it is invalid: whatever has to use it reports that. */
export function referencesIfValid(reference: string, item: Item | undefined): Set<string> {
  try {
    return item ? referencesIn(reference, item) : new Set();
  } catch (error) {
    if (error instanceof GalleyError) return new Set();
    throw error;
  }
}
