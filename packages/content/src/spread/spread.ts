import { closeJson, openJson } from './json-tree.ts';
import { cutAtSeams, isPacked, JOINED, joinPieces, LONG_TEXT } from './pieces.ts';
import { isRecord, mapInside, SpreadFault, within } from './walk.ts';

/**
 * Page builders and form plugins keep a whole page in one line of text. A file spreads such text over many lines, as
 * `$json` or `$joined`, so that a review shows what changed. An item in memory has the text itself.
 *
 * Each form is an object with one key. Galley 0.1.0 refuses those, and would take one with two keys for a PHP array.
 */
const isTag = (key: string): boolean => key === JOINED || key.startsWith('$json');

const tagOf = (value: unknown): string | undefined => (isRecord(value) ? Object.keys(value).find(isTag) : undefined);

/** A quick look at a file as Galley prints it. If false, nothing in it is spread. */
export const mayBeSpread = (file: string | Buffer): boolean => file.includes('"$json') || file.includes(`"${JOINED}"`);

/** A value with its long texts spread, or the same value if it has none. */
export function spread(value: unknown): unknown {
  if (typeof value !== 'string') return tagOf(value) ? value : mapInside(value, spread);
  if (value.length <= LONG_TEXT) return value;
  return openJson(value) ?? ((isPacked(value) && cutAtSeams(value)) || value);
}

/** The reverse of `spread`. Throws a `SpreadFault`. */
export function gather(value: unknown): unknown {
  const tag = tagOf(value);
  if (tag === undefined) return mapInside(value, gather);
  const { [tag]: inner, ...others } = value as Record<string, unknown>;
  const [other] = Object.keys(others);
  return within(other ?? tag, () => {
    if (other !== undefined) throw new SpreadFault(`stands beside "${tag}", which must be alone in its object`);
    return tag === JOINED ? joinPieces(inner) : closeJson(tag, inner);
  });
}
