import { type Item, OVERLAYS } from '@galley/content';
import { overlayMarker, taxonomyMarker } from '../../state/index-rows.ts';
import type { ItemLookup } from './item-lookup.ts';

/** The item without the terms and the fields whose domains are off on this site, and a marker for each of those. */
export function withoutDisabledParts(item: Item, lookup: ItemLookup): { item: Item; markers: string[] } {
  const terms = Object.entries(item.terms ?? {});
  const fields = OVERLAYS.filter((field) => item[field] !== undefined && !lookup.overlays.includes(field));
  const taxonomies = terms.map(([taxonomy]) => taxonomy).filter((taxonomy) => !lookup.carries(taxonomy));
  const markers = [...fields.map(overlayMarker), ...taxonomies.map(taxonomyMarker)];
  if (markers.length === 0) return { item, markers };
  const carried = { ...item, terms: Object.fromEntries(terms.filter(([taxonomy]) => lookup.carries(taxonomy))) };
  return { item: { ...carried, ...Object.fromEntries(fields.map((field) => [field, undefined])) }, markers };
}
