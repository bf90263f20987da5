import { fromPairs, scanJsonDocument, toPairs, unwrap, type Value } from '@galley/content';
import type { Scope } from '../conflict.ts';
import { mergeString } from '../text/text.ts';
import { mergeJson } from '../values/json-document.ts';
import { type JsonContainer, openJson, printJson, readJson, writeJson } from '../values/json-text.ts';
import { mergeValue } from '../values/php-value.ts';
import type { Sides } from '../versions.ts';

export type Pairs<V> = [key: string, value: V][];

/** Takes a stored value apart and puts it together again, so that what is not replaced keeps its bytes. */
export interface Encoding<V = unknown> {
  isValue(stored: unknown): stored is V;
  /** Undefined for what is no list. */
  list(value: V): V[] | undefined;
  /** Undefined for what is neither a list nor a map, or repeats a key. */
  pairs(value: V): Pairs<V> | undefined;
  /** A list that is spelled as `model` is. */
  withList(model: V, values: V[]): V;
  withPairs(model: V, pairs: Pairs<V>): V;
  /** As plain JSON, for reading. */
  plain(value: V): unknown;
  /** As JSON that a person can edit, and `from` turns back. */
  show(value: V): unknown;
  from(shown: unknown): V;
  print(value: V): string;
  parse(text: string): V;
  merge(versions: Sides<V>, scope: Scope): V | undefined;
}

let lastOpened: [text: string, container: JsonContainer | undefined] = ['', undefined];

/** Several fields of one node are read in a row, and each reading would scan all that the node holds. */
function opened(text: string): JsonContainer | undefined {
  if (lastOpened[0] !== text) lastOpened = [text, openJson(text)];
  return lastOpened[1];
}

function rebuilt(model: string, type: JsonContainer['type'], pairs: Pairs<string>): string {
  const old = opened(model);
  const [open, close] = type === 'array' ? ['[', ']'] : ['{', '}'];
  if (pairs.length === 0) return old?.parts.length === 0 ? model : open + close;
  const frame = old?.type === type ? old : { type, open, parts: [], close };
  const known = new Map(frame.parts.map((part) => [part.key, part]));
  const parts = pairs.map(([key, text]) =>
    type === 'array'
      ? { key, heading: '', separator: undefined, text }
      : { key, heading: `${JSON.stringify(key)}:`, separator: undefined, ...known.get(key), text },
  );
  return printJson({ ...frame, parts }, frame.parts[1]?.separator ?? `,${frame.open.trimStart().slice(1)}`);
}

/** JSON is kept as text, since a token may stand in place of a number, and PHP escapes more than JavaScript does. */
const json: Encoding<string> = {
  isValue: (stored): stored is string => typeof stored === 'string' && scanJsonDocument(stored) !== undefined,
  list(text) {
    const container = opened(text);
    return container?.type === 'array' ? container.parts.map(({ text }) => text) : undefined;
  },
  pairs(text) {
    const container = opened(text);
    return container?.parts.map(({ key, text }, index) => [container.type === 'array' ? String(index) : key, text]);
  },
  withList: (model, texts) =>
    rebuilt(
      model,
      'array',
      texts.map((text) => ['', text]),
    ),
  withPairs: (model, pairs) => rebuilt(model, 'object', pairs),
  plain: readJson,
  show: readJson,
  // A token in quotes gives an ID as a string, which PHP takes as it takes a number.
  from: (shown) => writeJson(shown, []),
  print: (text) => text,
  parse: (text) => text,
  merge: (versions, scope) => mergeJson(versions, scope, { mergeString }),
};

const objectIn = (value: Value): Value | undefined => {
  const [tag, inner] = unwrap(value) ?? [];
  return tag === '$object' ? inner : undefined;
};

/** In an array, PHP turns a key that is a whole number into one. */
const arrayKey = (key: string): Value => (/^(0|-?[1-9]\d{0,14})$/.test(key) ? Number(key) : key);

const serialized: Encoding<Value> = {
  isValue: (stored): stored is Value => typeof stored === 'object' && stored !== null,
  list: (value) => (Array.isArray(value) ? value : undefined),
  pairs(value) {
    const pairs = toPairs(objectIn(value) ?? value);
    if (!pairs || !unwrap(objectIn(value) ?? value)) return pairs?.map(([key, entry]) => [String(key), entry]);
    if (pairs.some(([key]) => typeof key === 'object')) return undefined;
    const byKey = new Map(pairs.map(([key, entry]) => [String(key), entry]));
    return byKey.size === pairs.length ? [...byKey] : undefined;
  },
  withList: (_, values) => values,
  withPairs(model, pairs) {
    if (objectIn(model) === undefined) return fromPairs(pairs.map(([key, value]) => [arrayKey(key), value]));
    return { $object: pairs.length > 0 ? fromPairs(pairs) : {} };
  },
  plain(value) {
    if (typeof value !== 'object' || value === null) return value;
    if (Array.isArray(value)) return value.map(serialized.plain);
    const pairs = toPairs(value);
    if (!pairs) return serialized.plain(unwrap(value)?.[1] ?? null);
    return Object.fromEntries(pairs.map(([key, entry]) => [serialized.plain(key), serialized.plain(entry)]));
  },
  show: (value) => value,
  from: (shown) => shown as Value,
  print: (value) => JSON.stringify(value),
  parse: (text) => JSON.parse(text),
  merge: (versions, scope) => mergeValue(versions, scope) as Value | undefined,
};

export const ENCODINGS: Record<'json' | 'serialized', Encoding> = { json, serialized };
