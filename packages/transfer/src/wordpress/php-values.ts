import { fromPairs, looksSerialized, MAX_DEPTH, serialize, type Value } from '@galley/content';
import { BadValue } from '../refusal.ts';

/** What PHP's `json_decode` makes of a JSON value, as arrays. */
export function phpValue(json: unknown, depth = 0): Value {
  if (depth > MAX_DEPTH) throw new BadValue(`A value is nested more than ${MAX_DEPTH} levels deep.`);
  if (json === null || typeof json !== 'object') return (json ?? null) as Value;
  return fromPairs(
    Object.entries(json).map(([key, value]) => [
      /^(0|-?[1-9]\d{0,14})$/.test(key) ? Number(key) : key,
      phpValue(value, depth + 1),
    ]),
  );
}

/** The column that WordPress would store for a value. With `isRaw`, text is a column already, and may be serialized. */
export function columnOf(json: unknown, isRaw = false): string {
  if (typeof json === 'string') return !isRaw && looksSerialized(json) ? serialize(json) : json;
  if (typeof json === 'object' && json !== null) return serialize(phpValue(json));
  return json === true ? '1' : String(json === false ? '' : (json ?? ''));
}
