import { GalleyError } from '@galley/errors';
import type { Exporter } from '../exporter.ts';
import type { Importer } from '../importer.ts';
import { isPlaceholder } from '../local/placeholders.ts';
import { type IdTarget, matchesPath, type ValuePosition } from '../references/rules.ts';
import { invalidValue, looksSerialized, serialize, toPairs, unserialize, unwrap, type Value } from './serialized.ts';

const FOREIGN_OBJECT = /(?:^\s*|[;{}])(?:[CE]:\+?\d+:"|O:\+?\d+:"(?!stdClass"))/;

/** A meta value or an option as `get_post_meta` or `get_option` would give it. `$raw` holds what neither could store. */
export function exportColumn(raw: string | null, exporter: Exporter, targets: IdTarget[]): Value {
  if (raw === null) return null;
  if (!looksSerialized(raw)) return exporter.text(raw, targets);
  const value = unserialize(raw)?.value ?? null;
  const tag = unwrap(value)?.[0];
  const storable = typeof value === 'string' ? looksSerialized(value) : typeof value === 'object' && value !== null;
  if (!storable || tag === '$int' || tag === '$float') return { $raw: exporter.verbatim(raw) };
  return exportValue(value, exporter, targets);
}

export function importColumn(value: Value, importer: Importer): string | null {
  if (value === null) return null;
  if (typeof value === 'number') return String(value);
  if (typeof value === 'boolean') return value ? '1' : '';
  const [tag, raw] = unwrap(value) ?? [];
  if (tag === '$raw' && typeof raw === 'string') return withoutObjects(importer.text(raw));
  const imported = importValue(value, importer);
  return typeof imported === 'string' && !looksSerialized(imported) ? imported : serialize(imported);
}

function withoutObjects(raw: string): string {
  if (!looksSerialized(raw) || !FOREIGN_OBJECT.test(raw) || unserialize(raw)) return raw;
  throw new GalleyError({
    code: 'php_object',
    message: 'A $raw value holds a PHP object, and Galley writes none but stdClass.',
    hint: 'Remove the value from the file.',
  });
}

/** Any PHP value, which the bridge has serialized in order to keep its type. */
export function exportSerialized(raw: string, exporter: Exporter, targets: IdTarget[]): Value {
  const opened = unserialize(raw);
  return opened ? exportValue(opened.value, exporter, targets) : { $raw: exporter.verbatim(raw) };
}

export function importSerialized(value: Value, importer: Importer): string {
  const [tag, raw] = unwrap(value) ?? [];
  if (tag === '$raw' && typeof raw === 'string') return withoutObjects(importer.text(raw));
  return serialize(importValue(value, importer));
}

export function exportValue(
  value: Value,
  exporter: Exporter,
  targets: IdTarget[],
  at: ValuePosition = { path: [] },
): Value {
  if (typeof value === 'string') {
    return looksSerialized(value) ? exporter.verbatim(value) : exporter.text(value, targets, at);
  }
  if (typeof value === 'number' && Number.isInteger(value) && targets.some((target) => matchesPath(target, at.path))) {
    const token = exporter.text(String(value), targets, at);
    return token === String(value) ? value : { $int: token };
  }
  let scalars: Record<string, string> | undefined;
  const beside = () => {
    scalars ??= scalarsOf(value);
    return scalars;
  };
  const siblings = Array.isArray(value) ? at.siblings : beside;
  const above = (keys: readonly string[]) => scalarAt(value, keys) ?? at.above?.(keys);
  const exportKey = (key: Value) =>
    exportValue(key, exporter, targets, { path: [...at.path, String(key)], isKey: true, above });
  return mapChildren(
    value,
    (key) =>
      typeof key === 'string' && !targets.some(({ key, prefix }) => key && prefix)
        ? exporter.text(key)
        : exportKey(key),
    (child, key) =>
      exportValue(child, exporter, targets, key === undefined ? at : { path: [...at.path, key], siblings, above }),
  );
}

export function importValue(value: Value, importer: Importer): Value {
  if (typeof value === 'string') return importer.text(value);
  if (isPlaceholder(value)) return '';
  const each = (child: Value) => importValue(child, importer);
  return mapChildren(value, each, each);
}

const scalarsOf = (value: Value): Record<string, string> =>
  Object.fromEntries(
    (toPairs(value) ?? []).map(([key, child]) => [key, typeof child === 'object' ? '' : String(child)]),
  );

function scalarAt(value: Value | undefined, [key, ...rest]: readonly string[]): string | undefined {
  if (value === undefined) return undefined;
  if (key === undefined) return typeof value === 'object' ? '' : String(value);
  const [tag, inner = null] = unwrap(value) ?? [];
  return scalarAt(toPairs(tag === '$object' ? inner : value)?.find(([name]) => name === key)?.[1], rest);
}

/** `map` gets no key for the content of a wrapper. */
function mapChildren(value: Value, mapKey: (key: Value) => Value, map: (child: Value, key?: string) => Value): Value {
  if (value === null || typeof value !== 'object') return value;
  if (Array.isArray(value)) return value.map((child, index) => map(child, String(index)));
  const [tag, inner = null] = unwrap(value) ?? [];
  if (tag === undefined) {
    return Object.fromEntries(Object.entries(value).map(([key, child]) => [mapKey(key), map(child, key)]));
  }
  if (tag !== '$entries') return { [tag]: map(inner) };
  const pairs = toPairs(value);
  if (!pairs) throw invalidValue(value);
  return { $entries: pairs.map(([key, child]) => [mapKey(key), map(child, String(key))]) };
}
