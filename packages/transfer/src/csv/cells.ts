import { createContext, Script } from 'node:vm';
import { BadValue, quoted } from '../refusal.ts';
import { type DateOrder, parseDate, printClock } from '../text/dates.ts';
import { type DecimalMark, parseBoolean, parseInteger, parseNumber } from '../text/numbers.ts';
import { foldName } from '../text/slug.ts';
import { type ColumnRule, invalidMapping } from './mapping.ts';

export interface Spelling {
  dateOrder: DateOrder | undefined;
  decimal: DecimalMark | undefined;
}

const FIELD_TYPES: Record<string, ColumnRule['type']> = { date: 'date', menuOrder: 'integer', sticky: 'boolean' };
const PATTERN_TIMEOUT_MS = 2000;
const TEST = new Script('pattern.test(value)');

export const typeOf = ({ field, type }: ColumnRule): NonNullable<ColumnRule['type']> =>
  FIELD_TYPES[field] ?? (field.startsWith('terms:') ? 'list' : (type ?? 'text'));

/** Reads the cells of one column by its rule. */
export class CellReader {
  readonly #seen = new Map<string, number>();
  readonly #sandbox: { pattern: RegExp; value?: string } | undefined;
  readonly #bounds: (number | undefined)[];

  constructor(
    readonly header: string,
    readonly rule: ColumnRule,
    private readonly spelling: Spelling,
  ) {
    try {
      if (rule.pattern) this.#sandbox = createContext({ pattern: new RegExp(`^(?:${rule.pattern})$`, 'u') }) as never;
      const measure = (bound: string) =>
        typeOf(rule) === 'date' ? parseDate(bound).clock : Number(parseNumber(bound, '.'));
      this.#bounds = [rule.min, rule.max].map((bound) => (bound === undefined ? undefined : measure(String(bound))));
    } catch (error) {
      throw invalidMapping(`The rule for ${header} is wrong: ${(error as Error).message}`);
    }
  }

  /** The cell's text, or else the default. */
  textOf(cell: string | undefined): string {
    return cell || String(this.rule.default ?? '');
  }

  /** The cell's values in their plain spellings. None if it is empty, and several only in a list. */
  read(cell: string | undefined, row: number): string[] {
    const { rule } = this;
    const text = this.textOf(cell);
    const parts = typeOf(rule) === 'list' ? text.split(rule.separator ?? '|').map((part) => part.trim()) : [text];
    const given = parts.filter(Boolean);
    if (given.length === 0 && rule.required) throw new BadValue('It is empty, and a value is required.');
    if (given.length === 0) return [];
    for (const part of given)
      if (!this.#matches(part)) throw new BadValue(`${quoted(part)} does not match ${rule.pattern}.`);
    const values = given.map((part) => this.#parse(part, cell ? this.spelling.decimal : '.'));
    this.#checkRange(text, values);
    if (rule.unique) {
      const key = foldName(values.join('|'));
      if (this.#seen.has(key))
        throw new BadValue(`${quoted(text)} is in row ${this.#seen.get(key)} too, and must be unique.`);
      this.#seen.set(key, row);
    }
    return values;
  }

  #parse(text: string, decimal: DecimalMark | undefined): string {
    const type = typeOf(this.rule);
    if (type === 'integer') return parseInteger(text, decimal);
    if (type === 'number') return parseNumber(text, decimal);
    if (type === 'boolean') return parseBoolean(text) ? '1' : '0';
    return type === 'date' ? printClock(parseDate(text, this.spelling.dateOrder).clock) : text;
  }

  #checkRange(text: string, values: string[]): void {
    const [min, max] = this.#bounds;
    if (min === undefined && max === undefined) return;
    const [type, value] = [typeOf(this.rule), values[0] as string];
    const counted = type === 'list' ? 'values' : type === 'text' ? 'characters' : '';
    const length = type === 'list' ? values.length : [...value].length;
    const size = counted ? length : type === 'date' ? parseDate(value).clock : Number(value);
    const subject = `${quoted(text)}${counted && `, with ${size} ${counted},`}`;
    if (min !== undefined && size < min) throw new BadValue(`${subject} is below the minimum of ${this.rule.min}.`);
    if (max !== undefined && size > max) throw new BadValue(`${subject} is above the maximum of ${this.rule.max}.`);
  }

  /** A pattern that backtracks without end would otherwise stop the whole service. */
  #matches(value: string): boolean {
    if (!this.#sandbox) return true;
    try {
      return TEST.runInContext(Object.assign(this.#sandbox, { value }), { timeout: PATTERN_TIMEOUT_MS });
    } catch {
      throw invalidMapping(`The pattern for ${this.header} takes too long on ${quoted(value)}.`, 'Make it simpler.');
    }
  }
}
