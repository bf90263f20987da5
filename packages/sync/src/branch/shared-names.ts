import { namesDefinedIn, type Profiles, sectionOf, wordsInMeta } from '@galley/content';
import type { Version } from '../state/version.ts';
import { type ObjectStore, readItemIfValid } from './snapshot.ts';

export const DEFINES_A_NAME =
  'It comes along with all its changes, since a chosen item uses a style that is new in it.';

const placesIn = (profiles: Profiles) => profiles.all.flatMap(({ sharedNames = [] }) => sharedNames);

/** Those of the items that are of a type that may define names for others. */
export function possibleDefiners(profiles: Profiles, references: Iterable<string>): string[] {
  const types = new Set<string | undefined>(placesIn(profiles).map(({ postType }) => postType));
  return [...references].filter((reference) => types.has(sectionOf(reference)?.type));
}

/** An item in the version that a destination has, and in the one that could go there. */
interface Change {
  reference: string;
  present: Version | undefined;
  coming: Version | undefined;
}

/**
 * A page uses a builder's classes and colours by name, so no reference leads to the item that defines them. This finds the
 * changes that an item cannot do without: each adds a name that it uses.
 */
export class NewNames {
  readonly #definers: { reference: string; names: string[] }[];

  constructor(
    private readonly store: ObjectStore,
    profiles: Profiles,
    changes: Change[],
  ) {
    this.#definers = changes.flatMap(({ reference, present, coming }) => {
      if (!present || !coming) return [];
      const places = placesIn(profiles).filter(({ postType }) => postType === sectionOf(reference)?.type);
      const namesIn = (version: Version) => namesDefinedIn(readItemIfValid(store, reference, version), places);
      const known = namesIn(present);
      const names = [...namesIn(coming)].filter((name) => !known.has(name));
      return names.length > 0 ? { reference, names } : [];
    });
  }

  get isEmpty(): boolean {
    return this.#definers.length === 0;
  }

  neededBy(user: string, version: Version | undefined): string[] {
    if (this.isEmpty) return [];
    const words = wordsInMeta(readItemIfValid(this.store, user, version));
    return this.#definers.flatMap(({ reference, names }) => (names.some((name) => words.has(name)) ? reference : []));
  }
}
