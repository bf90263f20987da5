import { analyse } from 'chardet';
import iconv from 'iconv-lite';

const WESTERN = ['àâæçéèêëîïôœùûüÿ', 'äöüßé', 'áéíñóúü', 'áàâãçéêíóôõúü', 'àèéìíòóùúïüç', 'åäöæøéü', 'áðéíóúýþæö'];
const CENTRAL = ['áčďéěíňóřšťúůýžäôľĺŕ', 'ąćęłńóśźż', 'áéíóöőúüű', 'ăâîşţ', 'čćđšž'];

/** The code pages that Windows, macOS and DOS save text in, likeliest first, with the alphabets of their languages. */
const LATIN: [string, string[]][] = [
  ['windows-1252', WESTERN],
  ['windows-1250', CENTRAL],
  ['iso-8859-2', CENTRAL],
  ['windows-1254', ['çğıöşüâîûi̇']],
  ['macintosh', WESTERN],
  ['cp850', WESTERN],
];

const PUNCTUATION = /[\u00a0\u00ad€£¥©®™°±×÷«»‘’‚“”„–—…•·§¿¡½¼¾²³ºªµ´]/;
// No word has a sign of this kind between two letters, a capital after a small letter, or accented letters alone.
const UNLIKELY = /\p{L}[€£¥©®™°±×÷«»‚„•§¿¡½¼¾²³ºªµ]\p{L}|\p{Ll}(?!\p{ASCII})\p{Lu}|(?:(?!\p{ASCII})\p{L}){4}/gu;

/** The share of a text's non-ASCII characters that are out of place in the language that fits best. */
function strangeness(text: string, alphabets: string[]): number {
  const special = [...text.replace(/\p{ASCII}+/gu, '')];
  const letters = special.filter((char) => !PUNCTUATION.test(char)).map((char) => char.toLowerCase());
  const outside = (alphabet: string) => letters.filter((letter) => !alphabet.includes(letter)).length;
  // A text may name things in several languages of its region, which counts for less than a letter of none.
  const foreign = outside(alphabets.join('')) + Math.min(...alphabets.map(outside)) / 10;
  return (foreign + (text.match(UNLIKELY)?.length ?? 0) * 2) / Math.max(1, special.length);
}

/** The code page in which a sample reads as a language, if one stands out, and otherwise the likeliest. */
export function guessCodePage(sample: Buffer): { name: string; isClear: boolean } {
  const scored = LATIN.map(([name, alphabets]) => ({
    name,
    score: strangeness(iconv.decode(sample, name), alphabets),
  }));
  const best = scored.reduce((a, b) => (b.score < a.score - 0.02 ? b : a));
  if (best.score < 0.1) return { name: best.name, isClear: true };
  const [other] = analyse(sample).filter(({ name }) => !/^(UTF|ASCII)/.test(name) && iconv.encodingExists(name));
  const isLatin = /^(ISO-8859-[129]|windows-125[0247])$/.test(other?.name ?? '');
  if (!other || isLatin) return { name: best.name, isClear: false };
  return { name: other.name.toLowerCase(), isClear: other.confidence >= 50 };
}
