import { fitsAny } from '../glob.ts';
import type { Item } from '../items/codec.ts';
import type { Profile } from '../profiles/profile.ts';
import type { Section } from '../sections.ts';

/** Values that travel only when their object is created, such as the stock of a new product. */
export class InitialValues {
  readonly #patterns: Record<'post' | 'term' | 'table', string[]>;

  constructor(profiles: Profile[]) {
    const at = (place: 'postMeta' | 'termMeta' | 'column') =>
      profiles.flatMap(({ initial = [] }) => initial.flatMap((spot) => spot[place] ?? []));
    this.#patterns = { post: at('postMeta'), term: at('termMeta'), table: at('column') };
  }

  /** The item with the initial values of another version, which is asked for only if there can be any. */
  takenFrom({ kind, type }: Section, item: Item, versionOf: () => Item | undefined): Item {
    const patterns = kind === 'post' || kind === 'term' || kind === 'table' ? this.#patterns[kind] : [];
    const other = patterns.length > 0 ? versionOf() : undefined;
    if (!other) return item;
    const [field, prefix] = kind === 'table' ? ['columns', `${type}.`] : ['meta', ''];
    const entries = (version: Item, areInitial: boolean) =>
      Object.entries(version[field] ?? {}).filter(([key]) => fitsAny(patterns, prefix + key) === areInitial);
    if (JSON.stringify(entries(item, true)) === JSON.stringify(entries(other, true))) return item;
    return { ...item, [field]: Object.fromEntries([...entries(item, false), ...entries(other, true)]) };
  }
}
