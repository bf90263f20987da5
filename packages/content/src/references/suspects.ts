import type { Item } from '../items/codec.ts';
import { type Candidate, candidatesIn, type Step } from './candidates.ts';
import {
  type Expected,
  isLargeAndOdd,
  isMeasure,
  type NameReading,
  namesOf,
  readNames,
  tellingWordsOf,
} from './id-names.ts';
import { declaredIds, type Encoding, matchesPath, type Place, type ReferenceRules } from './rules.ts';

/** Numbers of one item that no rule covers, and that may be IDs. */
export interface Suspect {
  place: Place;
  name: string;
  /** The rule that would cover them and their like in other items, less what they name. */
  rule: Record<string, string | boolean | Encoding[]>;
  /** Undefined if their key's name says nothing either way. */
  reading: NameReading | undefined;
  numbers: number[];
}

/** One thing that a number is on a site. `type` is a post type, a taxonomy or a table. */
export interface Meaning {
  to: 'post' | 'term' | 'user' | `table:${string}`;
  type: string;
  title?: string | undefined;
}

export interface NamedThings {
  byId: ReadonlyMap<number, Meaning[]>;
  /** Those of plugins, without the site's prefix. */
  tables: readonly string[];
}

/** Above this are time stamps, and other services' numbers. */
const LARGEST_ID = 99_999_999;
/** Nothing refers to these. */
const NEVER_MEANT = ['revision', 'nav_menu_item', 'customize_changeset', 'oembed_cache'];
const CORE_TYPES = ['post', 'page', 'attachment'];

/** Finds what may be IDs by the names of their keys. It needs only an item's file, so it works wherever Git does. */
export class SuspectFinder {
  readonly #typeWords: Set<string>;

  /** `types` are the post types and taxonomies of a site's plugins. */
  constructor(
    private readonly rules: ReferenceRules,
    types: readonly string[],
  ) {
    this.#typeWords = new Set(types.flatMap((type) => tellingWordsOf(type).slice(-1)));
  }

  /** `withNameless` adds large numbers under keys that say nothing, which only a person can judge; `all`, small ones too. */
  in(reference: string, item: Item, withNameless: boolean | 'all' = false): Suspect[] {
    return this.among(candidatesIn(reference, item), withNameless);
  }

  among(candidates: Candidate[], withNameless: boolean | 'all' = false): Suspect[] {
    const byRule = new Map<string, Omit<Suspect, 'numbers'> & { numbers: Set<number> }>();
    for (const candidate of candidates) {
      const { place, name, numbers } = candidate;
      const reading = readNames(candidate, this.#typeWords);
      const isWanted = withNameless === 'all' || (withNameless && isLargeAndOdd(numbers));
      if (!reading && !(isWanted && !isMeasure(namesOf(candidate)[0] ?? ''))) continue;
      if (this.#isCovered(candidate)) continue;
      const rule = ruleFor(candidate);
      const id = JSON.stringify([rule, reading?.expected]);
      const suspect = byRule.get(id) ?? { place, name, rule, reading, numbers: new Set() };
      for (const number of numbers) suspect.numbers.add(number);
      byRule.set(id, suspect);
    }
    return [...byRule.values()].flatMap(({ numbers: all, ...suspect }) => {
      const { saysId, isBare } = suspect.reading ?? {};
      // The parts of a layout are counted from 0 or 1. Elsewhere 1 is a flag that is on.
      if (isBare && (all.has(0) || all.has(1))) return [];
      const largest = isBare ? 999_999 : LARGEST_ID;
      const numbers = [...all].filter((number) => number >= (saysId ? 1 : 2) && number <= largest);
      return numbers.length > 0 ? { ...suspect, numbers } : [];
    });
  }

  #isCovered({ place, name, path, outer, beside = [], numbers, prefix = '', isKey }: Candidate): boolean {
    const targets = this.rules.at(place, name);
    if (targets.length === 0) return false;
    const keys = (steps: Step[]) => steps.map(({ key }) => key);
    if (outer) {
      return targets.some(
        (target) => matchesPath(target, keys(outer.path)) && matchesPath({ path: target.innerPath }, keys(path)),
      );
    }
    const siblings = () =>
      Object.fromEntries(beside.map(([key, value]) => [key, typeof value === 'object' ? '' : `${value}`]));
    const at = { path: [...keys(path), ...(isKey ? [String(numbers[0])] : [])], siblings, isKey };
    return declaredIds(prefix + numbers.join(), 0, targets, at) !== undefined;
  }
}

/** `slide_3_image` has siblings under other numbers. */
const anyNumber = (key: string): string =>
  key.replace(/(?<=^|[_-])\d+(?=$|[_-])|(?<=[_-])(?=[a-f]*\d)[\da-f]{6,}$/g, '*');

/** In a tree a node may be at any depth, so only the keys inside the node count. */
function generalPath(path: Step[]): string {
  const keys = path.map(({ key, varies }) => (varies ? '*' : anyNumber(key)));
  const telling = keys.findLastIndex((key) => !/^(\*|ids?|value)$/i.test(key));
  const lead = keys.slice(0, Math.max(telling, 0));
  const isTree = lead.filter((key) => key === '*').length > 1 || (lead[0] === '*' && lead.length > 1);
  return (isTree ? ['**', ...keys.slice(lead.lastIndexOf('*') + 1)] : keys).join('.');
}

function ruleFor({ place, name, path, outer, prefix, isKey }: Candidate): Suspect['rule'] {
  const inner = generalPath(isKey ? [...path, { key: '', varies: true }] : path);
  const outerPath = outer ? generalPath(outer.path) : inner;
  return {
    [place]: place.endsWith('Meta') || place === 'themeMod' ? anyNumber(name).replace(/^\*$/, name) : name,
    ...(outerPath && { path: outerPath }),
    ...(outer && { encoding: outer.encoding, innerPath: inner }),
    ...(prefix && { prefix }),
    ...(isKey && { key: true }),
  };
}

const FITS: Record<Expected, (meaning: Meaning) => boolean> = {
  media: ({ type }) => type === 'attachment',
  page: ({ type }) => type === 'page',
  post: ({ to }) => to === 'post',
  term: ({ to, type }) => to === 'term' && type !== 'nav_menu',
  menu: ({ type }) => type === 'nav_menu' || type === 'wp_navigation',
  user: ({ to }) => to === 'user',
  content: ({ to }) => to !== 'user',
  own: () => false,
};

/** A key that says "ID" holds one, even if it is not of the kind that the rest of its name suggests. */
const WIDER: Partial<Record<Expected, Expected>> = { own: 'content', media: 'post' };

/** What a suspect's number can mean on a site, the likeliest first. None if nothing there fits its key's name. */
export function meaningsOf({ reading }: Suspect, id: number, { byId, tables }: NamedThings): Meaning[] {
  const named = (byId.get(id) ?? []).filter(({ type }) => !NEVER_MEANT.includes(type));
  if (!reading) return named.filter(FITS.content);
  const { expected, words, saysId, isBare } = reading;
  const likeness = ({ type }: Meaning) => words.filter((word) => type.toLowerCase().includes(word)).length;
  const mayBeRow = expected === 'own' || (saysId && !isBare && (expected === 'content' || expected === 'media'));
  const rows = (mayBeRow ? tables : []).map((table): Meaning => ({ to: `table:${table}`, type: table }));
  // Of a plugin's tables, the one with the shortest name is the one that the others belong to.
  const namesakes = [...named, ...rows.sort((a, b) => a.type.length - b.type.length)]
    .filter((meaning) => likeness(meaning) > 0)
    .sort((a, b) => likeness(b) - likeness(a));
  // A template or a form is a post of some plugin's type, whatever that is called. A small number may be one of its styles.
  const isOfPlugin = ({ to, type }: Meaning) =>
    expected === 'own' && id >= 100 && to === 'post' && !CORE_TYPES.includes(type);
  const fitting = named.filter(
    (meaning) => FITS[(saysId && WIDER[expected]) || expected](meaning) || isOfPlugin(meaning),
  );
  const isVague = expected === 'own' || expected === 'content';
  const [row] = namesakes.filter(({ to }) => to.startsWith('table:'));
  const alike = namesakes.filter((meaning) => meaning === row || !meaning.to.startsWith('table:'));
  return [...new Set(isVague ? [...alike, ...fitting] : [...fitting, ...alike])];
}
