import { isDeepStrictEqual } from 'node:util';
import { fits } from '../glob.ts';
import type { Item } from '../items/codec.ts';
import type { Profile } from '../profiles/profile.ts';
import type { Section } from '../sections.ts';

type Rule = { pattern: string; againWith: string | undefined };

/** Values that travel only when their object is created, such as the stock of a new product. */
export class InitialValues {
  readonly #rules: Partial<Record<Section['kind'], Rule[]>>;

  constructor(profiles: Profile[]) {
    const at = (place: 'postMeta' | 'termMeta' | 'column') =>
      profiles
        .flatMap(({ initial = [] }) => initial)
        .flatMap(({ [place]: pattern, againWith }) => (pattern ? { pattern, againWith } : []));
    this.#rules = { post: at('postMeta'), term: at('termMeta'), table: at('column') };
  }

  /**
   * The item with the initial values of another version. With `isExport`, an item that has none stays as it is, which
   * spares most exports the reading of that version.
   */
  takenFrom({ kind, type }: Section, item: Item, versionOf: () => Item | undefined, isExport = false): Item {
    const [field, prefix] = kind === 'table' ? ['columns', `${type}.`] : ['meta', ''];
    const valuesOf = (version: Item) => (version[field] ?? {}) as Item;
    const rules = this.#rules[kind] ?? [];
    const isInitial = (key: string, some = rules) => some.some(({ pattern }) => fits(pattern, prefix + key));
    const other = isExport && !Object.keys(valuesOf(item)).some((key) => isInitial(key)) ? undefined : versionOf();
    if (!other) return item;

    const holding = rules.filter(
      ({ againWith }) => !againWith || isDeepStrictEqual(valuesOf(item)[againWith], valuesOf(other)[againWith]),
    );
    const entries = (version: Item, areInitial: boolean) =>
      Object.entries(valuesOf(version)).filter(([key]) => isInitial(key, holding) === areInitial);
    if (isDeepStrictEqual(entries(item, true), entries(other, true))) return item;
    return { ...item, [field]: Object.fromEntries([...entries(item, false), ...entries(other, true)]) };
  }
}
