import type { Item } from '@galley/content';

/** What a source says of an item. */
export interface SourceFields {
  /** As it would be created, with defaults for what the source leaves out. */
  item: Item;
  /** The fields that the source states. Undefined if it states all. */
  fields: Set<string> | undefined;
  /** The keys that it states of `meta` and of `terms`. Undefined if it states all. */
  keys: Record<'meta' | 'terms', string[]> | undefined;
}

const isBlank = (value: unknown): boolean =>
  value === undefined || value === '' || (Array.isArray(value) && value.length === 0);

/** An item with what the source states in place of its own. With `filling`, a blank in the source erases nothing. */
export function applySourceFields(onto: Item, { item, fields, keys }: SourceFields, { filling = false } = {}): Item {
  const result = { ...onto };
  for (const field of fields ?? new Set([...Object.keys(onto), ...Object.keys(item)])) {
    if (field !== 'meta' && field !== 'terms') {
      if (!filling || !isBlank(item[field])) result[field] = item[field];
      continue;
    }
    const [before, stated] = [onto[field], item[field]].map((map) => Object.entries(map ?? {})) as [
      string,
      unknown,
    ][][];
    const kept = before?.filter(([key]) => filling || (keys && !keys[field].includes(key))) ?? [];
    result[field] = Object.fromEntries([
      ...kept,
      ...(stated ?? []).filter(([, value]) => !filling || field === 'meta' || !isBlank(value)),
    ]);
  }
  return result;
}
