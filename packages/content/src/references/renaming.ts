import type { Item } from '../items/codec.ts';

/** Fields that hold references, alone or in lists and maps. Everywhere else a reference is inside a token. */
const LINK_FIELDS = new Set(['parent', 'post', 'menu', 'to', 'of', 'editedFrom', 'croppedFrom', 'terms', 'members']);
/** Fields whose keys are a plugin's own, and so say nothing of what they hold. */
const VALUE_FIELDS = new Set(['meta', 'value', 'settings', 'columns', 'childRows', '$serialized']);
/** Inside a base64 token, braces are percent-encoded. */
const NAMING_TOKEN = /(?<=(?:\{\{|%7b%7b)@(?:id|file|number):)[^{}|%\n]+(?=[|}%])/g;

/** The item with other references in place of these. */
export function renameReferences(item: Item, names: ReadonlyMap<string, string>): Item {
  const inText = (text: string) => text.replace(NAMING_TOKEN, (name) => names.get(name) ?? name);
  const rename = (value: unknown, within: 'item' | 'link' | 'value'): unknown => {
    if (typeof value === 'string') return within === 'link' ? (names.get(value) ?? value) : inText(value);
    if (Array.isArray(value)) return value.map((inner) => rename(inner, within));
    if (typeof value !== 'object' || value === null) return value;
    const placeOf = (key: string) =>
      within !== 'item' ? within : LINK_FIELDS.has(key) ? 'link' : VALUE_FIELDS.has(key) ? 'value' : 'item';
    return Object.fromEntries(Object.entries(value).map(([key, inner]) => [inText(key), rename(inner, placeOf(key))]));
  };
  return names.size === 0 ? item : (rename(item, 'item') as Item);
}
