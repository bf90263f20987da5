import type { Item } from '../items/codec.ts';
import type { Sidebar } from '../items/sidebar.ts';
import type { TableRow } from '../items/table-row.ts';
import type { Value } from '../php/serialized.ts';
import type { ValuePlace } from '../references/rules.ts';
import { type Section, typeOf } from '../sections.ts';

/** One of the PHP values in an item. */
export interface NamedValue {
  /** The same in every version of the item. */
  id: string;
  place: ValuePlace;
  name: string;
  value: Value;
  /** In a table of meta, the key of the cell's row. */
  rowKey?: string | undefined;
}

/** By child table, the column that tells one parent's rows apart. */
export type ChildKeys = ReadonlyMap<string, string | undefined>;

const META_PLACES: Partial<Record<Section['kind'], ValuePlace>> = { post: 'postMeta', comment: 'commentMeta' };

/** The item with each of its values changed. It is the very same item if none is; undefined removes a meta key. */
export function mapValues(
  section: Section,
  reference: string,
  item: Item,
  map: (held: NamedValue) => Value | undefined,
  childKeys: ChildKeys = new Map(),
): Item {
  if (section.kind === 'sidebar') {
    const { widgets } = item as Sidebar;
    const seen = new Map<string, number>();
    const mapped = widgets.map(({ type, settings }) => {
      const id = `${type} ${seen.set(type, (seen.get(type) ?? 0) + 1).get(type)}`;
      return { type, settings: map({ id, place: 'widget', name: type, value: settings }) ?? null };
    });
    return mapped.every(({ settings }, at) => settings === widgets[at]?.settings) ? item : { ...item, widgets: mapped };
  }
  if (section.kind === 'table') return mapCells(section.type, item as TableRow, map, childKeys);
  if ('value' in item) {
    const name = String(item.name ?? typeOf(section, reference));
    const place = section.kind === 'mod' ? 'themeMod' : 'option';
    const value = map({ id: '', place, name, value: item.value as Value }) ?? null;
    return value === item.value ? item : { ...item, value };
  }
  const place = META_PLACES[section.kind] ?? 'termMeta';
  const entries = Object.entries((item.meta ?? {}) as Record<string, Value>);
  const mapped = entries.map(([name, value]) => [name, map({ id: name, place, name, value })] as const);
  if (mapped.every(([, value], at) => value === entries[at]?.[1])) return item;
  return { ...item, meta: Object.fromEntries(mapped.filter(([, value]) => value !== undefined)) };
}

function mapCells(
  table: string,
  item: TableRow,
  map: (held: NamedValue) => Value | undefined,
  childKeys: ChildKeys,
): Item {
  let hasChanged = false;
  const seen = new Map<string, number>();
  const mapRow = (of: string, row: TableRow['columns']) => {
    const ownKey = row[childKeys.get(of) ?? ''];
    const key = `${of} ${JSON.stringify(ownKey)}`;
    const at = `${key} ${seen.set(key, (seen.get(key) ?? 0) + 1).get(key)}`;
    const cells = Object.entries(row).flatMap(([column, value]) => {
      const rowKey = typeof ownKey === 'string' && ownKey !== value ? ownKey : undefined;
      const mapped = map({ id: `${at} ${column}`, place: 'column', name: `${of}.${column}`, value, rowKey });
      hasChanged ||= mapped !== value;
      return mapped === undefined ? [] : [[column, mapped] as const];
    });
    return Object.fromEntries(cells);
  };
  const columns = mapRow(table, item.columns);
  const children = Object.entries(item.childRows ?? {}).map(([child, rows]) => [
    child,
    rows.map((row) => mapRow(child, row)),
  ]);
  return hasChanged ? { ...item, columns, childRows: Object.fromEntries(children) } : item;
}

export function valuesOf(section: Section, reference: string, item: Item, childKeys?: ChildKeys): NamedValue[] {
  const found: NamedValue[] = [];
  const note = (held: NamedValue) => {
    found.push(held);
    return held.value;
  };
  mapValues(section, reference, item, note, childKeys);
  return found;
}
