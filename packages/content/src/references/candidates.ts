import { sectionOf } from '../domains.ts';
import type { Item } from '../items/codec.ts';
import { valuesOf } from '../local/item-values.ts';
import { toPairs, unwrap, type Value } from '../php/serialized.ts';
import type { Section } from '../sections.ts';
import { scanJsonDocument } from '../text/json-spans.ts';
import { blocksIn, idsInJson } from './attributes.ts';
import { type Place, soundsLikeId } from './rules.ts';

/** Whole numbers at a place that no rule covers. */
export interface Candidate {
  place: Place;
  name: string;
  /** With * for the places in lists. */
  path: string;
  numbers: number[];
  soundsLikeId: boolean;
}

const NUMBERS = /^[1-9]\d{0,14}(\s*,\s*[1-9]\d{0,14})*$/;

/** What may be IDs in an exported item. Those that a rule covers are tokens by then. */
export function candidatesIn(reference: string, item: Item): Candidate[] {
  const found: Candidate[] = [];
  const collector = (place: Place, name: string) => (text: string, keys: string[]) => {
    if (!NUMBERS.test(text)) return;
    const path = keys.map((key) => (/^\d+$|\./.test(key) ? '*' : key));
    const field = path.findLast((key) => key !== '*') ?? name;
    found.push({
      place,
      name,
      path: path.join('.'),
      numbers: text.split(',').map(Number),
      soundsLikeId: soundsLikeId(field),
    });
  };
  const inBlocks = (text: string) => {
    for (const { name, attributes } of blocksIn(text))
      if (!name.startsWith('core/')) idsInJson(text, attributes, [], [], collector('block', name));
  };
  const visit = (value: Value, path: string[], collect: ReturnType<typeof collector>): void => {
    const [tag, inner = null] = unwrap(value) ?? [];
    if (tag === '$rows' && Array.isArray(inner)) for (const row of inner) visit(row, path, collect);
    else if (tag === '$object' || tag === '$serialized') visit(inner, path, collect);
    else for (const [key, child] of toPairs(value) ?? []) visit(child, [...path, String(key)], collect);
    if (typeof value === 'object') return;
    const text = String(value);
    const json = scanJsonDocument(text);
    if (json) idsInJson(text, json, [], path, collect);
    else collect(text, path);
    inBlocks(text);
  };
  const meta = (item.meta ?? {}) as Record<string, unknown>;
  for (const { place, name, value } of valuesOf(sectionOf(reference) as Section, reference, item)) {
    // A custom field's definition says what it holds.
    if (!String(meta[`_${name}`]).startsWith('field_')) visit(value, [], collector(place, name));
  }
  if (Array.isArray(item.content)) inBlocks(item.content.join('\n'));
  return found;
}
