import { guidance } from '@galley/errors';
import { BadValue, quoted, refusal } from '../refusal.ts';

export type DateOrder = 'dmy' | 'mdy' | 'ymd';

/** A time as a clock shows it, in the milliseconds that it would be in UTC, and the clock's offset if it is stated. */
export interface Moment {
  clock: number;
  offset?: number | undefined;
}

export const NO_DATE = '0000-00-00 00:00:00';

const MINUTE = 60_000;
const LANGUAGES = ['en', 'de', 'fr', 'es', 'it', 'pt', 'nl', 'sv', 'da', 'pl', 'ru'];
const ZONES: Record<string, number> = {
  z: 0,
  utc: 0,
  gmt: 0,
  cet: 60,
  cest: 120,
  est: -300,
  edt: -240,
  pst: -480,
  pdt: -420,
};
const TIME =
  /(?:^|[\st,])(\d{1,2})(?:[:h](\d\d)(?::(\d\d)(?:[.,]\d+)?)?|(?=\s?[ap]\.?m))\s?(?:([ap])\.?m\b\.?)?\s?(z|utc|gmt|ces?t|[ep][sd]t)?\s?(?:([+-])(\d\d?):?(\d\d)?)?(?=\s|$)/;
const NUMERIC = /^(\d{1,4}) ?([-/. ]) ?(\d{1,2}) ?\2 ?(\d{1,4})\.?$/;

let months: Map<string, number> | undefined;

function monthNamed(word: string): number | undefined {
  months ??= new Map(
    LANGUAGES.toReversed().flatMap((language) =>
      (['long', 'short'] as const).flatMap((month) =>
        [{ month }, { month, day: 'numeric' as const }].flatMap((style) => {
          const format = new Intl.DateTimeFormat(language, { ...style, timeZone: 'UTC' });
          return Array.from({ length: 12 }, (_, at): [string, number] => {
            const name = format.formatToParts(Date.UTC(2024, at, 15)).find(({ type }) => type === 'month');
            return [name?.value.toLowerCase().replace('.', '') ?? '', at + 1];
          });
        }),
      ),
    ),
  );
  return months.get(word);
}

function split(value: string): { day: string; time: RegExpExecArray | null } {
  const text = value
    .slice(0, 100)
    .normalize('NFKC')
    .toLowerCase()
    .replace(/^(\d{4})(\d\d)(\d\d)(?:t(\d\d)(\d\d)(\d\d)|$)/, (_, y, m, d, ...time) =>
      time[0] ? `${y}-${m}-${d} ${time.slice(0, 3).join(':')}` : `${y}-${m}-${d}`,
    )
    .replace(/[年月]\s*/g, '-')
    .replace('日', ' ')
    .replace(/\(.*\)|\b(at|um|uhr)\b| à /g, ' ')
    .replace(/\s+/g, ' ')
    .trim();
  const time = TIME.exec(text);
  return { day: text.replace(TIME, ' ').replace(/^[\s,]+|[\s,-]+$/g, ''), time };
}

/** The orders in which a value is a date, if its order is in question. */
function possibleOrders(value: string): DateOrder[] | undefined {
  const [, first = '', mark, second = ''] = NUMERIC.exec(split(value).day) ?? [];
  if (!mark || first.length > 2 || Number(first) === Number(second)) return undefined;
  if (Number(first) > 31) return ['ymd'];
  // Nobody writes the month first with dots.
  if (Number(second) > 12) return ['mdy'];
  return Number(first) > 12 || mark === '.' ? ['dmy'] : ['dmy', 'mdy'];
}

/** Learns from all the dates of a source whether they put the day or the month first. */
export class DateOrderSurvey {
  readonly #certain = new Map<DateOrder, string>();
  #open: string | undefined;

  see(value: string, where: string): void {
    const [order, other] = possibleOrders(value) ?? [];
    if (other) this.#open ??= `${quoted(value)} in ${where}`;
    else if (order && !this.#certain.has(order)) this.#certain.set(order, `${quoted(value)} in ${where}`);
  }

  /** Undefined if every date speaks for itself. */
  conclude(): DateOrder | undefined {
    if (!this.#open) return undefined;
    const [only, ...others] = this.#certain.keys();
    if (only && others.length === 0) return only;
    const why = only ? `the file has both: ${[...this.#certain.values()].join(' and ')}` : 'no other date tells';
    const message = `The date ${this.#open} may have the day or the month first, and ${why}.`;
    throw refusal(
      'ambiguous_date',
      message,
      guidance({
        advice: 'Choose the order under Dates.',
        hint: 'Give --date-order dmy or --date-order mdy.',
      }),
    );
  }
}

function dayOf(text: string, order: DateOrder | undefined): number[] | undefined {
  const [, a = '', mark, b, c] = NUMERIC.exec(text) ?? [];
  if (mark) {
    const used = a.length > 2 ? 'ymd' : (order ?? possibleOrders(text)?.[0] ?? 'dmy');
    return ['y', 'm', 'd'].map((part) => Number([a, b, c][used.indexOf(part)]));
  }
  // The last, since "mar." is also a Tuesday.
  const month = text
    .match(/\p{L}+/gu)
    ?.map(monthNamed)
    .findLast(Boolean);
  const [first, second, extra] = text.match(/\d+/g) ?? [];
  if (!month || !first || !second || extra) return undefined;
  return (first.length > 2 ? [first, month, second] : [second, month, first]).map(Number);
}

export function parseDate(value: string, order?: DateOrder): Moment {
  // A spreadsheet's count of days, and Unix time in seconds or milliseconds.
  if (/^[2-6]\d{4}([.,]\d+)?$/.test(value))
    return { clock: Math.round((Number(value.replace(',', '.')) - 25_569) * 86_400) * 1000 };
  if (/^(\d{9,10}|\d{12,13})$/.test(value)) return { clock: Number(value) * (value.length > 10 ? 1 : 1000), offset: 0 };

  const { day: text, time } = split(value);
  const [short = -1, month = 0, day = 0] = dayOf(text, order) ?? [];
  const year = short < 100 ? short + (short < 69 ? 2000 : 1900) : short;
  const [, hours = '0', minutes = '0', seconds = '0', half, zone, sign, zoneHours, zoneMinutes = '0'] = time ?? [];
  const hour = half ? (Number(hours) % 12) + (half === 'p' ? 12 : 0) : Number(hours);
  const date = new Date(Date.UTC(year, month - 1, day, hour, Number(minutes), Number(seconds)));
  const isReal = date.getUTCMonth() === month - 1 && date.getUTCDate() === day && year >= 1000;
  if (!isReal || Number(hours) > (half ? 12 : 23) || Number(minutes) > 59 || Number(seconds) > 59)
    throw new BadValue(`${quoted(value)} is not a date. Write it like 2024-10-31 09:30.`);
  const offset = sign ? Number(`${sign}1`) * (Number(zoneHours) * 60 + Number(zoneMinutes)) : ZONES[zone ?? ''];
  return { clock: date.getTime(), offset };
}

const formats = new Map<string, Intl.DateTimeFormat>();

function offsetAt(time: number, zone: string | number): number {
  if (typeof zone === 'number') return zone;
  const format = formats.get(zone) ?? new Intl.DateTimeFormat('en', { timeZone: zone, timeZoneName: 'longOffset' });
  formats.set(zone, format);
  const [, sign = '+', hours = 0, minutes = 0] = /GMT([+-])(\d+):(\d+)/.exec(format.format(time)) ?? [];
  return Number(`${sign}1`) * (Number(hours) * 60 + Number(minutes));
}

export const printClock = (clock: number): string => new Date(clock).toISOString().slice(0, 19).replace('T', ' ');

/** The two dates that WordPress keeps, for a site in this zone. */
export function datesAt({ clock, offset }: Moment, zone: string | number): { date: string; dateGmt: string } {
  const utc = clock - (offset ?? offsetAt(clock - offsetAt(clock, zone) * MINUTE, zone)) * MINUTE;
  return {
    date: printClock(offset === undefined ? clock : utc + offsetAt(utc, zone) * MINUTE),
    dateGmt: printClock(utc),
  };
}
