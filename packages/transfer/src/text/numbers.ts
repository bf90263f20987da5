import { guidance } from '@galley/errors';
import { BadValue, quoted, refusal } from '../refusal.ts';
import { foldWord } from './slug.ts';

export type DecimalMark = '.' | ',';

/** Without currency signs, spaces and apostrophes between digits, and with a plain minus in front. */
const bare = (value: string): string =>
  value
    .normalize('NFKC')
    .replace(/[\p{Sc}\s'’]|^[A-Z]{3}\b|\b[A-Z]{3}$/gu, '')
    .replace(/^\((.*)\)$|^(.*)-$|^[−–](.*)$/, '-$1$2$3')
    .replace(/^\+/, '');

const SHAPES: Record<DecimalMark, RegExp> = {
  '.': /^-?(?=\.?\d)(\d*|[1-9]\d{0,2}(,\d{2,3})*,\d{3})(\.\d*)?(e[+-]?\d{1,2})?$/i,
  ',': /^-?(?=,?\d)(\d*|[1-9]\d{0,2}(\.\d{3})+)(,\d*)?(e[+-]?\d{1,2})?$/i,
};

const marksOf = (text: string): DecimalMark[] => (['.', ','] as const).filter((mark) => SHAPES[mark].test(text));

/** Learns from all the numbers of a source whether a point or a comma sets off their decimals. */
export class DecimalSurvey {
  readonly #certain = new Set<DecimalMark>();
  #open: string | undefined;

  see(value: string, where: string, isWhole: boolean): void {
    const text = bare(value);
    const [mark, other] = /[.,]/.test(text) ? marksOf(text) : [];
    if (mark && !other) this.#certain.add(mark);
    else if (other && !isWhole) this.#open ??= `${quoted(value)} in ${where}`;
  }

  conclude(): DecimalMark | undefined {
    if (this.#certain.size === 1) return [...this.#certain][0];
    if (!this.#open) return undefined;
    const message = `The number ${this.#open} may have three decimals or a mark for thousands.`;
    throw refusal(
      'ambiguous_number',
      message,
      guidance({
        advice: 'Choose the decimal sign under Numbers.',
        hint: 'Give --decimal point or --decimal comma.',
      }),
    );
  }
}

/** The number with a point, no grouping and no needless zeros. It stays text, so that no digit is rounded. */
export function parseNumber(value: string, decimal?: DecimalMark): string {
  const text = bare(value);
  const marks = marksOf(text);
  // With no mark known, only a whole number gets here in doubt, so its mark is for thousands.
  const mark = marks.length > 1 ? (decimal ?? (text.includes('.') ? ',' : '.')) : marks[0];
  if (!mark) throw new BadValue(`${quoted(value)} is not a number.`);
  const plain = text.replaceAll(mark === '.' ? ',' : '.', '').replace(',', '.');
  if (/e/i.test(plain)) return Number(plain).toLocaleString('en', { useGrouping: false, maximumFractionDigits: 20 });
  const [, sign, whole, fraction] = /^(-?)0*(\d*)\.?(\d*?)0*$/.exec(plain.slice(0, 400)) ?? [];
  return `${whole || fraction ? sign : ''}${whole || '0'}${fraction ? `.${fraction}` : ''}`;
}

export function parseInteger(value: string, decimal?: DecimalMark): string {
  const number = parseNumber(value, decimal);
  if (number.includes('.')) throw new BadValue(`${quoted(value)} is not a whole number.`);
  return number;
}

export function parseBoolean(value: string): boolean {
  if (/^(1|true|yes|y|on|x|open|wahr|ja|vrai|oui|s[ií]|sim|verdadero|vero|waar)$/.test(foldWord(value))) return true;
  if (/^(0|false|no|n|off|closed|falsch|nein|faux|non|não|nee|falso|onwaar)$/.test(foldWord(value))) return false;
  throw new BadValue(`${quoted(value)} is neither yes nor no.`);
}
