import { fromPairs, toPairs, unwrap, type Value } from '@galley/content';
import type { Scope } from '../conflict.ts';
import { mergeString } from '../text/text.ts';
import { mapSides, readSides, type Sides, sameValue, sideWithAllChanges, type Versions } from '../versions.ts';
import { mergeKeyed, mergeWhole } from './keyed.ts';
import { mergeList } from './list.ts';

/** Merges a meta value or an option, as deep as its versions have one shape. Undefined is absent. */
export function mergeValue(versions: Versions<unknown>, scope: Scope): unknown {
  const side = sideWithAllChanges(versions);
  if (side) return versions[side];
  if (versions.ours === undefined || versions.theirs === undefined) return mergeWhole(versions, scope);
  const sides = versions as Sides<Value>;

  const strings = readSides(sides, (value) => (typeof value === 'string' ? value : undefined));
  if (strings) return mergeString(strings, scope);

  if (Object.values(sides).some((value) => Array.isArray(inside('$rows', value)))) return mergeRows(sides, scope);
  for (const tag of ['$serialized', '$object']) {
    const inner = readSides(sides, (value) => inside(tag, value));
    if (!inner) continue;
    const merged = mergeValue(inner, scope);
    if (merged === undefined) return undefined;
    return { [tag]: tag === '$object' && sameValue(merged, []) ? {} : merged };
  }

  const lists = readSides(sides, (value) => (Array.isArray(value) ? value : undefined));
  if (lists) return mergeValueList(lists, scope);

  const maps = readSides(sides, (value) => (isRenumbered(value, sides.base) ? undefined : byKey(value)));
  if (!maps) return mergeWhole(versions, scope);
  const pairs = mergeKeyed(maps, (entry, key) => mergeValue(entry, scopeOfKey(key, maps, scope)));
  return fromPairs(pairs.map(([key, value]) => [JSON.parse(key), value as Value]));
}

function inside(tag: string, value: Value | undefined): Value | undefined {
  const [found, inner] = unwrap(value ?? null) ?? [];
  return found === tag ? inner : undefined;
}

/** A key with one row has no wrapper. */
function mergeRows(sides: Sides<Value>, scope: Scope): unknown {
  const lists = mapSides(sides, (value) => {
    const rows = inside('$rows', value);
    return Array.isArray(rows) ? rows : [value];
  });
  const rows = mergeValueList(lists, scope);
  return rows.length > 1 ? { $rows: rows } : rows[0];
}

function mergeValueList(lists: Sides<unknown[]>, scope: Scope): unknown[] {
  return mergeList(lists, scope, {
    print: (value) => JSON.stringify(value),
    show: (value) => value,
    read: (value) => value,
    merge: mergeValue,
  });
}

/** A list whose elements may have shifted cannot be compared key by key with an array that kept its keys. */
function isRenumbered(value: Value, base: Value | undefined): boolean {
  if (!Array.isArray(value) || value.length === 0 || !Array.isArray(base)) return false;
  return !sameValue(value.slice(0, base.length), base);
}

/** Keys are in JSON, which keeps 1 apart from "1". Undefined for what is no array, or repeats a key. */
function byKey(value: Value): Map<string, Value> | undefined {
  const pairs = toPairs(value);
  const map = new Map(pairs?.map(([key, entry]) => [JSON.stringify(key), entry]));
  return map.size === pairs?.length ? map : undefined;
}

function scopeOfKey(key: string, maps: Sides<Map<string, Value>>, scope: Scope): Scope {
  const name: unknown = JSON.parse(key);
  if (typeof name === 'string') return scope.key(name);
  const hasTwin = maps.ours.has(JSON.stringify(key)) || maps.theirs.has(JSON.stringify(key));
  return hasTwin ? scope.key(key).at('number', `${scope.label} › ${key}`) : scope.key(key);
}
