import type { Labels } from './labels.ts';
import type { IdTable, SiteTables } from './site-tables.ts';

const RANGE_SIZE = 100_000;

// Escapes are matched first, so that the digits of `%22` or `\u0022` are not taken for the start of a number.
const ESCAPE_OR_NUMBER = /%(?:25)*[0-9a-f]{2}|\\u[0-9a-f]{4}|\d+/gi;

/**
 * Returns a function that replaces this site's address and its own IDs, however deep in a value. What surrounds them
 * stays, so a change of spelling or of type still shows, and so does an ID or address of another site.
 */
export function neutralizer(url: string, firstIds: SiteTables['firstIds'], label: Labels): (value: unknown) => unknown {
  const { hostname, port } = new URL(url);
  const colon = String.raw`:|%(?:25)*3a|\\+u003a|&#0*58;|&#x0*3a;|&colon;`;
  const address = new RegExp(`${hostname.replaceAll('.', '\\.')}(${colon})${port}(?!\\d)`, 'gi');
  const ranges = Object.entries(firstIds) as [IdTable, number][];

  const labelOf = (digits: string) => {
    const range = ranges.find(([, first]) => Number(digits) >= first && Number(digits) < first + RANGE_SIZE);
    return range && label(range[0], digits);
  };

  return function neutralize(value: unknown): unknown {
    if (typeof value === 'string') {
      return value.replace(address, '{host}$1{port}').replace(ESCAPE_OR_NUMBER, (match) => {
        const name = labelOf(match);
        return name ? `{${name}}` : match;
      });
    }
    if (typeof value === 'number') {
      const name = labelOf(String(value));
      return name ? { integer: name } : value;
    }
    if (Array.isArray(value)) return value.map(neutralize);
    if (value === null || typeof value !== 'object') return value;
    return Object.fromEntries(Object.entries(value).map(([key, inner]) => [neutralize(key), neutralize(inner)]));
  };
}
