import type { Item } from '../items/codec.ts';
import { mask } from '../local/value-mask.ts';
import type { Value } from '../php/serialized.ts';
import type { Profile } from '../profiles/profile.ts';
import { matchesPath } from './rules.ts';

export type SharedNames = NonNullable<Profile['sharedNames']>[number];

/** The names that an item defines for others to use, such as a page builder's classes and colours. */
export function namesDefinedIn(item: Item | undefined, places: SharedNames[]): Set<string> {
  const names = new Set<string>();
  for (const place of places) {
    // Masking visits every part of a value, also inside JSON text. With no verdicts, it changes nothing.
    mask((item?.meta as Record<string, Value> | undefined)?.[place.postMeta] ?? null, (path, value) => {
      const name = place.key ? path.at(-1) : value;
      if (typeof name === 'string' && matchesPath(place, path)) names.add(name);
      return undefined;
    });
  }
  return names;
}

/** The words in an item's meta. A name that it uses is among them. */
export const wordsInMeta = (item: Item | undefined): Set<string> =>
  new Set(JSON.stringify(item?.meta ?? {}).match(/[\w-]+/g));
