import { type Item, OVERLAYS } from '@galley/content';
import type { Directory } from './directory.ts';
import { overlayMarker, taxonomyMarker } from './index-rows.ts';

/** The item without the terms and the fields whose domains are off on this site, and a marker for each of those. */
export function withoutUncarried(item: Item, directory: Directory): { item: Item; markers: string[] } {
  const terms = Object.entries(item.terms ?? {});
  const fields = OVERLAYS.filter((field) => item[field] !== undefined && !directory.overlays.includes(field));
  const taxonomies = terms.map(([taxonomy]) => taxonomy).filter((taxonomy) => !directory.carries(taxonomy));
  const markers = [...fields.map(overlayMarker), ...taxonomies.map(taxonomyMarker)];
  if (markers.length === 0) return { item, markers };
  const carried = { ...item, terms: Object.fromEntries(terms.filter(([taxonomy]) => directory.carries(taxonomy))) };
  return { item: { ...carried, ...Object.fromEntries(fields.map((field) => [field, undefined])) }, markers };
}
