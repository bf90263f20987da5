import { type Item, importItem, MAX_MEDIA_BYTES, pathOf, tooLarge } from '@galley/content';
import { readItem } from '../branch/snapshot.ts';
import { changeBetween, mediaOf, type Version } from '../branch/version.ts';
import { addressOf } from '../site/addresses.ts';
import type { Comparison } from '../site/compare.ts';
import type { IndexState } from '../site/index-rows.ts';
import { describeChange, type ItemChange, type ItemState } from '../site/item-state.ts';
import { refuseUnsupported } from './support.ts';

/** One item to write to a site, or with no version, to remove from it. */
export interface Step {
  item: ItemState;
  version: Version | undefined;
  /** What the index says of the item afterwards. Unless it is `stale`, `exported` follows from the write. */
  state: IndexState;
  /** The text of `state.exported`, for a stale state. */
  baseText?: string | undefined;
  needs: string[];
  parent: string | undefined;
  address: string | undefined;
  /** Endings of the image sizes that it links to, by attachment. */
  sizes: Map<string, Set<string>>;
}

/** Reads and checks what a step will write. It keeps only the outline, so that a large plan stays small. */
export function prepareStep(
  comparison: Comparison,
  item: ItemState,
  version: Version | undefined,
  state: IndexState,
): Step {
  const { reference, section } = item;
  const { branch, directory } = comparison;
  if (version === undefined)
    return { item, version, state, needs: [], parent: undefined, address: undefined, sizes: new Map() };

  const stored: Item = readItem(branch, reference, version);
  const { rows, importer } = importItem(reference, stored, directory);
  const media = mediaOf(version);
  const size = (media && branch.draft.media.size(media)) || 0;
  if (size > MAX_MEDIA_BYTES) throw tooLarge(`The file of ${pathOf(reference)}`, size, MAX_MEDIA_BYTES);
  refuseUnsupported(comparison, item, stored, rows);
  return {
    item,
    version,
    state,
    needs: [...importer.needs],
    parent: section.nested ? section.headingOf(stored).parent : undefined,
    address: addressOf(reference, stored),
    sizes: importer.sizes,
  };
}

export const describeStep = ({ item, version }: Step): ItemChange =>
  describeChange(item.reference, changeBetween(item.object, version));
