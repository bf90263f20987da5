/** Scripts that put no spaces between words count each sign as one. */
const UNSPACED = '\\p{sc=Han}\\p{sc=Hiragana}\\p{sc=Katakana}\\p{sc=Thai}';
const WORD = new RegExp(`[${UNSPACED}]|\\p{N}+|(?:(?![${UNSPACED}])[\\p{L}\\p{M}])+`, 'gu');
/** Nonces, hashes and mail addresses, which each site has its own of. They count as numbers. */
const PER_SITE = /\b[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}\b|\b[\da-f]{8,128}\b|\b[\w.+-]{1,64}@[\w.-]{1,200}/g;
const RUN = 3;

const TIME_WORDS = new Set(
  `january february march april may june july august september october november december jan feb mar apr jun jul aug sep
  oct nov dec monday tuesday wednesday thursday friday saturday sunday mon tue wed thu fri sat sun am pm st nd rd th
  sec secs second seconds min mins minute minutes hour hours day days week weeks month months year years`.split(/\s+/),
);

/** Without case and punctuation, which WordPress changes on the way to the page. */
const wordsOf = (text: string): string[] =>
  text.normalize('NFC').toLowerCase().replace(PER_SITE, '0').match(WORD) ?? [];

export const withoutHashes = (name: string): string => name.replace(/[\da-f]{8,}|\d+/gi, '');

export const plain = (text: string): string => wordsOf(text).join(' ');

export const isFigure = (word: string): boolean => /^\p{N}/u.test(word) || TIME_WORDS.has(word);

/** What stays of a plain text when its counts, dates and times change. */
export const withoutFigures = (text: string): string =>
  text
    .split(' ')
    .filter((word) => !isFigure(word))
    .map((word) => word.replace(/s$/, ''))
    .join(' ');

export const hasPhrase = (text: string, phrase: string): boolean =>
  phrase !== '' && ` ${text} `.includes(` ${phrase} `);

export function quoted(text: string, length = 80): string {
  const signs = [...text];
  return `"${signs.length > length ? `${signs.slice(0, length).join('').trimEnd()}…` : text}"`;
}

/** Plain texts that can be recognised on a page, also when they are cut short or stand inside other text. */
export class Phrases {
  readonly #runs = new Set<string>();

  constructor(phrases: Iterable<string> = []) {
    for (const phrase of phrases) this.add(phrase);
  }

  add(phrase: string): void {
    const words = phrase.split(' ');
    for (let at = 0; at === 0 || at + RUN <= words.length; at++) this.#runs.add(words.slice(at, at + RUN).join(' '));
  }

  /** The words of a plain text that belong to none of the phrases. */
  rest(text: string): string[] {
    const words = text.split(' ');
    const covered = new Set<number>();
    for (let at = 0; at < words.length; at++) {
      for (let length = 1; length <= RUN && at + length <= words.length; length++) {
        if (!this.#runs.has(words.slice(at, at + length).join(' '))) continue;
        for (let inside = at; inside < at + length; inside++) covered.add(inside);
      }
    }
    return words.filter((_, at) => !covered.has(at));
  }

  touch(text: string): boolean {
    return this.rest(text).length < text.split(' ').length;
  }
}

/** The share of their words that two plain texts have in common, from 0 to 1. */
export function resemblance(one: string, other: string): number {
  const [words, others] = [new Set(one.split(' ')), new Set(other.split(' '))];
  return [...words].filter((word) => others.has(word)).length / Math.max(words.size, others.size);
}
