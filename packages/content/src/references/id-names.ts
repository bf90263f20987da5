import type { Candidate } from './candidates.ts';

/** What a key's name leads one to expect. `content` is any post or term, and `own` a type or a table of that name. */
export type Expected = 'media' | 'page' | 'post' | 'term' | 'menu' | 'user' | 'content' | 'own';

export interface NameReading {
  expected: Expected;
  /** Words that the name of a post type, a taxonomy or a table may share. */
  words: string[];
  /** Whether it says "ID" outright. */
  saysId: boolean;
  /** Whether it is a plain `id` that nothing explains, as a column's or a tab's own number is. */
  isBare: boolean;
  /** Whether it is the `id` of what a shortcode or a block shows. */
  isEmbedded?: boolean;
}

const setOf = (words: string): Set<string> => new Set(words.split(/\s+/));

const NOUNS = new Map(
  Object.entries({
    media: `image img photo picture pic logo thumbnail thumb attachment media gallery avatar poster banner cover favicon
      marker icon background bg video audio file pdf document download upload hero mp4 webm brochure portrait watermark`,
    page: 'page',
    post: 'post article product cart wishlist upsell crosssell',
    term: 'cat category term tag taxonomy topic genre',
    menu: 'menu nav navigation',
    user: 'author user owner',
    content: 'include exclude related parent children original featured linked redirect',
    own: 'form slider template popup table',
  }).flatMap(([expected, nouns]) => [...setOf(nouns)].map((noun) => [noun, expected as Expected] as const)),
);
const ID = setOf('id ref');
/** Endings that change nothing about what a key holds. */
const NEUTRAL = setOf(`desktop tablet mobile retina dark light hover selected select list in not to one two three four
  src url link webp fallback item choice picker before after filter`);
/** Endings of a control with which one picks something, such as one of a plugin's forms. */
const PICKER = setOf('list select selected picker choice');
/** Anywhere in a key, these make it a flag, a count or a measure. */
const MEASURES =
  setOf(`show hide enable disable display has is use per num number no count max min total limit column col
  width height size padding margin gap spacing radius opacity duration delay speed price cost offset depth level order
  layout style zip postcode phone`);
/** What has IDs that mean the same on every site: the parts of a layout, and accounts with other services. */
const NOT_OF_THE_SITE = setOf(`unique block element row column col cell grid tab pane section node field widget css html
  anchor instance step slide client app application account api facebook fb twitter instagram google youtube vimeo
  flickr pixel analytics tracking merchant transaction vat tax next last`);
/** In names of types and tables, these say nothing about what they hold. */
const VAGUE =
  setOf(`wp post type item block data meta content custom id list page widget setting option value group style
  color size layout font text title header footer status class set cat tag category guten`);

const singular = (word: string): string => word.replace(/ies$/, 'y').replace(/(?<=..[^su]|^id)s$/, '');

export function wordsOf(name: string): string[] {
  const spaced = name.slice(-200).replace(/IDs?(?![a-z])/g, (id) => `_${id.toLowerCase()}_`);
  return (spaced.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+/g) ?? []).flatMap((word) => {
    const lower = word.toLowerCase();
    const [, noun = ''] = /^(.+)ids?$/.exec(lower) ?? [];
    return NOUNS.has(noun) ? [noun, 'id'] : singular(lower);
  });
}

export const tellingWordsOf = (name: string): string[] =>
  wordsOf(name).filter((word) => word.length > 2 && !VAGUE.has(word));

export const isMeasure = (name: string): boolean => wordsOf(name).some((word) => MEASURES.has(word));

/** Counts, sizes and flags are mostly small or round, and on most sites some post has each of those IDs. */
export const isLargeAndOdd = (numbers: number[]): boolean =>
  numbers.every((number) => number >= 100) && numbers.some((number) => number % 10 !== 0);

/** The keys that lead to the numbers, the last first, and then the name of their place. */
export function namesOf({ name, path, outer }: Candidate): string[] {
  const keys = [...(outer?.path ?? []), ...path].filter(({ key, varies }) => !varies && key !== 'value');
  return [name, ...keys.map(({ key }) => key)].reverse();
}

/** What the names around some numbers say of them. `typeWords` are the words in the names of the site's own types. */
export function readNames(candidate: Candidate, typeWords: ReadonlySet<string>): NameReading | undefined {
  const { place, prefix, path, numbers } = candidate;
  const names = namesOf(candidate);
  const [key = '', parent = ''] = names;
  const words = wordsOf(prefix ? `${prefix} id` : key);
  while (words.length > 1 && NEUTRAL.has(words.at(-1) as string)) words.pop();
  const saysId = ID.has(words.at(-1) ?? '') || (words.length === 2 && words[0] === 'id');
  const own = words.filter((word) => !ID.has(word));
  const isTag = place === 'shortcode' || place === 'block';
  const around = [...tellingWordsOf(key), ...(own.length === 0 || isTag ? tellingWordsOf(parent) : [])];
  const reading = (expected: Expected, isBare = false) => ({ expected, words: around, saysId, isBare });
  const nounOf = (word = '') => NOUNS.get(word) ?? (typeWords.has(word) ? 'own' : undefined);

  if (saysId) {
    // The rows of repeaters are named so, with random hexadecimal digits.
    if (key === '_id' && path.length > 1) return;
    if (isBesideUpload(candidate, own)) return reading('media');
    const said = own.length > 0 ? own : wordsOf(parent).filter((word) => !NEUTRAL.has(word));
    const isList = /ids$/i.test(key);
    if (said.some((word, at) => NOT_OF_THE_SITE.has(word) && (at === said.length - 1 || word.length > 6))) return;
    const expected = nounOf(said.at(-1));
    const isEmbed = isTag && names.length === 2 && (candidate.isEmbed || isList || expected === 'own');
    if (isEmbed && (own.length === 0 || expected === 'own')) return { ...reading('own'), isEmbedded: true };
    return expected
      ? reading(expected === 'page' ? 'post' : expected)
      : reading('content', own.length === 0 && !isList);
  }

  const expected = nounOf(own.at(-1));
  if (own.some((word) => MEASURES.has(word))) return;
  if (!expected) {
    // `logo_inverted: 5302`, but not `icon_indent: 8`.
    if (!isLargeAndOdd(numbers)) return;
    const mentioned = own.map(nounOf).find(Boolean) ?? (PICKER.has(wordsOf(key).at(-1) ?? '') ? 'own' : undefined);
    return mentioned && reading(mentioned);
  }
  // A link's `page` is that of a long list, and a picture's sizes are kept by their widths.
  if ((place === 'query' && /^(\w+-)?page$/.test(key)) || (candidate.isKey && expected === 'media')) return;
  // `posts: 6` is how many to show.
  const isAlone = numbers.length === 1 && !path.at(-1)?.varies && !candidate.isKey;
  const isCounted = !['media', 'term', 'content'].includes(expected) && /s$/.test(key);
  return isAlone && isCounted && (numbers[0] as number) <= 24 ? undefined : reading(expected);
}

/** `{"id": 12, "url": UPLOAD}`, or `bgImgID` beside `bgImg`. */
function isBesideUpload({ beside = [] }: Candidate, own: string[]): boolean {
  return beside.slice(0, 500).some(([key, value]) => {
    if (typeof value !== 'string' || !/^\{\{@(file|uploads)/.test(value)) return false;
    const words = wordsOf(String(key)).filter((word) => !['url', 'src', 'full'].includes(word));
    return words.join() === own.join();
  });
}
