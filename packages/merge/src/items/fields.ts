import type { Item } from '@galley/content';
import type { Scope } from '../conflict.ts';
import { asMap, mergeKeyed } from '../values/keyed.ts';
import { mergeValue } from '../values/php-value.ts';
import {
  isRecord,
  mapSides,
  mapVersions,
  type Sides,
  sameValue,
  sideWithAllChanges,
  type Versions,
} from '../versions.ts';
import { fieldName, metaName } from './field-names.ts';

export type FieldMerge = (versions: Versions<unknown>, scope: Scope) => unknown;

export interface FieldRules {
  /** Fields that make sense only together. They merge as one, under the name of the first. */
  together: string[];
  /** How fields with parts merge. The others merge whole. */
  inside: Record<string, FieldMerge>;
  labelOf?(field: string): string;
}

/** An absent field holds its default, so it is a value like any other. */
export function mergeField(versions: Versions<unknown>, scope: Scope, suggestion?: unknown): unknown {
  const side = scope.hasBase || sameValue(versions.ours, versions.theirs) ? sideWithAllChanges(versions) : undefined;
  return side ? versions[side] : scope.settle({ kind: 'field', ...versions, suggestion });
}

export function mergeFields(items: Sides<Item>, scope: Scope, rules: FieldRules): Item {
  const { together, inside, labelOf = fieldName } = rules;
  const [group = ''] = together;
  const fields = mapSides(items, (item) => {
    const all = Object.entries(item).filter(([, value]) => value !== undefined);
    const members = together.flatMap((name) => all.filter(([field]) => field === name));
    const map = new Map(all.filter(([field]) => !together.includes(field)));
    return members.length > 0 ? map.set(group, Object.fromEntries(members)) : map;
  });
  const merged = mergeKeyed(fields, (versions, field) => {
    const here = scope.key(field, labelOf(field));
    const value = (Object.hasOwn(inside, field) ? (inside[field] as FieldMerge) : mergeField)(versions, here);
    if (field !== group || (isRecord(value) && Object.keys(value).every((key) => together.includes(key)))) return value;
    throw here.invalid(`the value must be an object with ${together.join(', ')}`);
  });
  return Object.fromEntries(merged.flatMap((entry) => (entry[0] === group ? [...asMap(entry[1])] : [entry])));
}

export const mergeMeta: FieldMerge = (versions, scope) => {
  const merged = mergeKeyed(mapVersions(versions, asMap), (values, key) =>
    mergeValue(values, scope.key(key, scope.place === 'meta' ? metaName(key) : undefined)),
  );
  return merged.length > 0 ? Object.fromEntries(merged) : undefined;
};
