import { GalleyError } from '@galley/errors';
import { MAX_DEPTH, tooDeep } from '../limits.ts';

/**
 * A PHP value as JSON. Lists and arrays with plain string keys are themselves; the rest is an object with one key:
 * `$entries` (key and value pairs), `$object` (a stdClass), `$int`, `$float`, `$serialized` (a string that is
 * serialized in turn).
 */
export type Value = null | boolean | number | string | Value[] | { [key: string]: Value };

const PHP_SPACE = /^[ \t\n\r\0\v]+|(?<![ \t\n\r\0\v])[ \t\n\r\0\v]+$/g;
const INTEGER = /^(0|-?[1-9]\d{0,18})$/;
const FLOAT = /^(-?(\d+(\.\d*)?|\.\d+)(E[+-]?\d+)?|-?INF|NAN)$/i;

/** Whether WordPress would try to unserialize this text. */
export function looksSerialized(raw: string): boolean {
  if (!/^[ \t\n\r\0\v]*[saOEbidN][:;]/.test(raw)) return false;
  return /^(N;|s:\d+:.*"[;}]|[aOE]:\d+:.*[;}]|[bid]:[0-9.E+-]+;)$/s.test(raw.replace(PHP_SPACE, ''));
}

/** The tag and the content of a `$…` wrapper. */
export function unwrap(value: Value): [string, Value] | undefined {
  if (value === null || typeof value !== 'object' || Array.isArray(value)) return undefined;
  const entries = Object.entries(value);
  return entries.length === 1 && entries[0]?.[0].startsWith('$') ? entries[0] : undefined;
}

/** Opens serialized text, but only if `serialize` gives the very same text back. */
export function unserialize(raw: string, depth = 0): { value: Value } | undefined {
  if (!looksSerialized(raw)) return undefined;
  const value = parse(Buffer.from(raw), depth);
  return value !== undefined && serialize(value) === raw ? { value } : undefined;
}

function parse(bytes: Buffer, outerDepth: number): Value | undefined {
  let at = 0;

  const until = (char: string): string => {
    const end = bytes.indexOf(char, at);
    const text = bytes.toString('latin1', at, end < 0 ? bytes.length : end);
    at = end < 0 ? bytes.length : end + 1;
    return text;
  };

  const quoted = (): string | undefined => {
    const start = bytes.indexOf(':', at) + 2;
    const end = start + Number(until(':'));
    if (!(end >= start && bytes[end] === 0x22)) return undefined;
    at = end + 2;
    return bytes.toString('utf8', start, end);
  };

  const entries = (depth: number, isObject: boolean): Value | undefined => {
    const count = Number(until(':'));
    const pairs: [Value, Value][] = [];
    for (at++; pairs.length < count; ) {
      const key = bytes[at] === 0x69 || bytes[at] === 0x73 ? read(depth, false) : undefined;
      const value = key === undefined ? undefined : read(depth, true);
      if (key === undefined || value === undefined) return undefined;
      pairs.push([key, value]);
    }
    at++;
    return isObject && pairs.length === 0 ? {} : fromPairs(pairs);
  };

  const read = (depth: number, open: boolean): Value | undefined => {
    if (depth > MAX_DEPTH) throw tooDeep('A serialized value');
    const type = String.fromCharCode(bytes[at] ?? 0);
    at += 2;
    if (type === 'N') return null;
    if (type === 'b') return until(';') === '1';
    if (type === 'i') return fromInteger(until(';'));
    if (type === 'd') return fromFloat(until(';'));
    if (type === 'a') return entries(depth + 1, false);
    if (type === 'O') {
      const properties = quoted() === 'stdClass' ? entries(depth + 1, true) : undefined;
      return properties === undefined ? undefined : { $object: properties };
    }
    const text = type === 's' ? quoted() : undefined;
    const inner = open && text !== undefined ? unserialize(text, depth + 1) : undefined;
    return inner ? { $serialized: inner.value } : text;
  };

  return read(outerDepth, true);
}

function fromInteger(text: string): Value | undefined {
  if (!INTEGER.test(text)) return undefined;
  return Number.isSafeInteger(Number(text)) ? Number(text) : { $int: text };
}

function fromFloat(text: string): Value | undefined {
  if (!FLOAT.test(text)) return undefined;
  return /^-?\d+\.\d+$/.test(text) && String(Number(text)) === text ? Number(text) : { $float: text };
}

/** The plainest JSON that keeps these keys, their types and their order. */
export function fromPairs(pairs: [Value, Value][]): Value {
  if (pairs.every(([key], index) => key === index)) return pairs.map(([, value]) => value);
  const plain = pairs.every(([key]) => typeof key === 'string' && !/^(\$|-?\d+$|__proto__$)/.test(key));
  return plain ? Object.fromEntries(pairs) : { $entries: pairs };
}

/** The keys and values of a PHP array in any of its JSON forms. */
export function toPairs(value: Value): [Value, Value][] | undefined {
  if (Array.isArray(value)) return value.map((element, index) => [index, element]);
  if (value === null || typeof value !== 'object') return undefined;
  const [tag, pairs] = unwrap(value) ?? [];
  if (tag === undefined) return Object.entries(value);
  const wellFormed =
    tag === '$entries' && Array.isArray(pairs) && pairs.every((p) => Array.isArray(p) && p.length === 2);
  return wellFormed ? (pairs as [Value, Value][]) : undefined;
}

export function serialize(value: Value): string {
  if (value === null) return 'N;';
  if (typeof value === 'boolean') return `b:${Number(value)};`;
  if (typeof value === 'number') return Number.isSafeInteger(value) ? `i:${value};` : `d:${value};`;
  if (typeof value === 'string') return `s:${Buffer.byteLength(value)}:"${value}";`;
  const [tag, inner = null] = unwrap(value) ?? [];
  if (tag === '$int' && typeof inner === 'string' && INTEGER.test(inner)) return `i:${inner};`;
  if (tag === '$float' && typeof inner === 'string' && FLOAT.test(inner)) return `d:${inner};`;
  if (tag === '$serialized') return serialize(serialize(inner));
  const pairs = toPairs(tag === '$object' ? inner : value);
  if (!pairs) throw invalidValue(value);
  const body = pairs.map(([key, entry]) => serializeKey(key) + serialize(entry)).join('');
  return `${tag === '$object' ? 'O:8:"stdClass"' : 'a'}:${pairs.length}:{${body}}`;
}

function serializeKey(key: Value): string {
  const text = serialize(key);
  if (!/^[is]:/.test(text)) throw invalidValue(key);
  return text;
}

export function invalidValue(value: Value): GalleyError {
  return new GalleyError({
    code: 'invalid_value',
    message: `${JSON.stringify(value).slice(0, 80)} is not a value that PHP can store.`,
    hint: 'docs/format.md lists the forms of $entries, $object, $int, $float, $serialized, $raw and $rows.',
  });
}
