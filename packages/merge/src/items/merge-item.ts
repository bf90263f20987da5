import { type Item, Profiles, parseItem, printItem, referencesIn, sectionOf } from '@galley/content';
import { GalleyError } from '@galley/errors';
import { type Conflict, type Resolution, type Resolutions, Scope } from '../conflict.ts';
import { conflictPlaceholderFor } from '../conflict-placeholders.ts';
import { withDocumentsMerged } from '../documents/in-item.ts';
import { mergeWhole } from '../values/keyed.ts';
import { mapVersions, sideWithAllChanges, type Versions } from '../versions.ts';
import { mergeFields } from './fields.ts';
import { itemFields } from './item-fields.ts';

export interface MergedItem {
  /** Undefined if the item is deleted. A conflict that has no resolution holds ours. */
  item: Item | undefined;
  /** All of them, resolved or not. */
  conflicts: Conflict[];
}

const collator = new Intl.Collator('en', { numeric: true });
// In a tree, the gap "+6" comes after the third child and all that is in it.
const sortKey = ({ place }: Conflict): string => place.replace(/(?<=[:.])\+(\d+)/g, (_, gap) => `${gap >> 1}z`);
const byPlace = (a: Conflict, b: Conflict): number => collator.compare(sortKey(a), sortKey(b));

const tidy = (reference: string, item: Item | undefined): Item | undefined =>
  item && (sectionOf(reference)?.codec.tidy(item) ?? item);

/** WordPress publishes a scheduled post by itself, so a status that a person set on the other side wins over that. */
function withoutCron(base: Item | undefined, side: Item | undefined, other: Item | undefined): Item | undefined {
  if (base?.status !== 'future' || side?.status !== 'publish' || side.date !== base.date || !other) return side;
  return other.date !== base.date || other.status !== 'future' ? { ...side, status: base.status } : side;
}

/** Without `base`, the sides have no common ancestor. `profiles` say where page builders keep their documents. */
export function mergeItem(
  reference: string,
  versions: Versions<Item | undefined>,
  resolutions: Resolutions = new Map(),
  profiles = Profiles.builtIn,
): MergedItem {
  const items = mapVersions(versions, (item) => tidy(reference, item));
  const side = sideWithAllChanges(items);
  if (side) return { item: versions[side], conflicts: [] };

  const { base } = items;
  const [ours, theirs] = [withoutCron(base, items.ours, items.theirs), withoutCron(base, items.theirs, items.ours)];
  const scope = Scope.root('The whole item', base !== undefined, resolutions);
  const fields = ours && theirs && withDocumentsMerged({ base, ours, theirs }, scope, profiles);
  const merged = fields ? mergeFields(fields, scope, itemFields) : mergeWhole(items, scope);
  const item = (merged ?? undefined) as Item | undefined;
  const edited = scope.conflicts.some(({ place }) => /value|both/.test(resolutions.get(place)?.take ?? ''));
  if (edited && item !== undefined) check(reference, item, scope);
  return { item: tidy(reference, item), conflicts: scope.conflicts.sort(byPlace) };
}

function check(reference: string, item: Item, scope: Scope): void {
  try {
    const parsed = parseItem(reference, Buffer.from(JSON.stringify(item)));
    printItem(reference, parsed);
    referencesIn(reference, parsed);
  } catch (error) {
    if (!(error instanceof GalleyError)) throw error;
    throw scope.at('', 'The conflict').invalid(error.message, error);
  }
}

/**
 * Merges two merge bases into a virtual one. What conflicts keeps its older value, which differs from both, so sides
 * that settled it in different ways conflict again.
 */
export function mergeBaseItems(
  reference: string,
  versions: Versions<Item | undefined>,
  profiles = Profiles.builtIn,
): Item | undefined {
  const { item, conflicts } = mergeItem(reference, versions, new Map(), profiles);
  const { base } = versions;
  if (conflicts.length === 0) return item;
  if (!base || conflicts.some(({ place }) => place === '')) return base;

  // These span several places, so their whole field goes back.
  const spreads = ({ kind, place }: Conflict) => kind === 'move' || (kind === 'edit_delete' && place.includes(':'));
  const older = conflicts
    .filter((conflict) => !spreads(conflict))
    .map((conflict): [string, Resolution] => [
      conflict.place,
      { take: 'value', value: conflictPlaceholderFor(conflict) },
    ]);
  const fields = conflicts.filter(spreads).map(({ place }) => place.split(/[.:]/, 1)[0] as string);
  try {
    const merged = mergeItem(reference, versions, new Map(older), profiles).item;
    return tidy(reference, { ...merged, ...Object.fromEntries(fields.map((field) => [field, base[field]])) });
  } catch (error) {
    // An older value need not be valid: it may be the malformed markup that both sides repaired.
    if (error instanceof GalleyError && error.code === 'invalid_resolution') return base;
    throw error;
  }
}
