import type { Item } from '../items/codec.ts';
import type { Sidebar } from '../items/sidebar.ts';
import type { Value } from '../php/serialized.ts';
import type { ValuePlace } from '../references/rules.ts';
import { type Section, typeOf } from '../sections.ts';

/** One of the PHP values in an item. */
export interface Held {
  /** The same in every version of the item. */
  id: string;
  place: ValuePlace;
  name: string;
  value: Value;
}

const META_PLACES: Partial<Record<Section['kind'], ValuePlace>> = { post: 'postMeta', comment: 'commentMeta' };

/** The item with each of its values changed. It is the very same item if none is; undefined removes a meta key. */
export function mapValues(
  section: Section,
  reference: string,
  item: Item,
  map: (held: Held) => Value | undefined,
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

export function valuesOf(section: Section, reference: string, item: Item): Held[] {
  const found: Held[] = [];
  mapValues(section, reference, item, (held) => {
    found.push(held);
    return held.value;
  });
  return found;
}
