import {
  type Item,
  importItem,
  MAX_MEDIA_BYTES,
  pathOf,
  renameReferences,
  sectionOf,
  templatesIn,
  tooLarge,
} from '@galley/content';
import { hasBlocks, isWellFormed } from '@galley/merge';
import { describeChange, type ItemChange } from '../../branch/changes.ts';
import { ItemHistory } from '../../branch/history/item-history.ts';
import { readItem, Snapshot } from '../../branch/snapshot.ts';
import { uniqueSlugOf } from '../../branch/unique-slugs.ts';
import type { Comparison } from '../../site/compare/comparison.ts';
import type { ItemState } from '../../site/compare/item-state.ts';
import type { IndexState } from '../../state/index-rows.ts';
import { changeBetween, mediaBlobOf, type Version } from '../../state/version.ts';
import { refuseUnsupported } from './unsupported.ts';

/** One item to write to a site, or with no version, to remove from it. */
export interface Step {
  item: ItemState;
  version: Version | undefined;
  /** What the index says of the item afterwards. Unless it is `stale`, `exported` follows from the write. */
  state: IndexState;
  /** The text of `state.exported`, for a stale state. */
  baseText?: string | undefined;
  needs: string[];
  /** The templates and parts that it names. */
  templates: string[];
  /** The present keys of the moved items that it still names by their old ones. */
  renames: Map<string, string>;
  hasBrokenBlocks: boolean;
  parent: string | undefined;
  address: string | undefined;
  /** Endings of the image sizes that it links to, by attachment. */
  sizes: Map<string, Set<string>>;
}

const NOTHING = {
  needs: [],
  templates: [],
  renames: new Map(),
  hasBrokenBlocks: false,
  parent: undefined,
  address: undefined,
  sizes: new Map(),
};

export function hasBrokenBlocks({ content }: Item): boolean {
  const markup = Array.isArray(content) ? content.join('\n') : '';
  return hasBlocks(markup) && !isWellFormed(markup);
}

/** `git mv` renames a file, and leaves the references to it as they were. */
function followMoved(comparison: Comparison, user: string, needs: Set<string>, commit: string): Map<string, string> {
  const { history, lookup, context } = comparison;
  const renames = new Map<string, string>();
  for (const need of needs) {
    const moved = lookup.objects.has(need)
      ? undefined
      : (history.follow(need) ?? keyBeforeMove(comparison, need, commit));
    if (moved === undefined) continue;
    renames.set(need, moved);
    context.warnings.add('moved_reference', `It names ${need}, which Galley follows to ${moved}.`, pathOf(user));
  }
  return renames;
}

/** A rollback may bring back a version from another branch, which had moved an item that this one has not. */
function keyBeforeMove({ branch, lookup }: Comparison, need: string, commit: string): string | undefined {
  const isElsewhere = commit !== '' && commit !== branch.head && branch.repository.resolveCommit(commit);
  if (!isElsewhere || !sectionOf(need) || branch.snapshot.items.has(need)) return undefined;
  const there = new Snapshot(branch, commit);
  return new ItemHistory(there).formerKeysOf(need).find((key) => lookup.objects.has(key) && !there.items.has(key));
}

/** Reads and checks what a step will write. It keeps only the outline, so that a large plan stays small. */
export function prepareStep(
  comparison: Comparison,
  item: ItemState,
  version: Version | undefined,
  state: IndexState,
): Step {
  const { reference, section } = item;
  const { branch, lookup } = comparison;
  if (version === undefined) return { item, version, state, ...NOTHING };

  const asOnBranch = readItem(branch, reference, version);
  const first = importItem(reference, asOnBranch, lookup);
  const renames = followMoved(comparison, reference, first.importer.needs, state.commit);
  const stored = renameReferences(asOnBranch, renames);
  const { rows, importer } = renames.size > 0 ? importItem(reference, stored, lookup) : first;
  const media = mediaBlobOf(version);
  const size = (media && branch.draft.media.size(media)) || 0;
  if (size > MAX_MEDIA_BYTES) throw tooLarge(`The file of ${pathOf(reference)}`, size, MAX_MEDIA_BYTES);
  refuseUnsupported(comparison, item, stored, rows);
  return {
    item,
    version,
    state,
    needs: [...importer.needs],
    templates: templatesIn(stored),
    renames,
    hasBrokenBlocks: hasBrokenBlocks(stored),
    parent: section.nested ? section.headingOf(stored).parent : undefined,
    address: uniqueSlugOf(reference, stored),
    sizes: importer.sizes,
  };
}

export const describeStep = ({ item, version }: Step): ItemChange =>
  describeChange(item.reference, changeBetween(item.object, version));

/** Which object a step writes to, and what it must still be. */
export function targetOf({ item: { reference, section } }: Step, lookup: Comparison['lookup']) {
  const object = lookup.objects.get(reference);
  return {
    key: reference,
    kind: section.kind,
    type: section.type,
    id: object?.id ?? null,
    expect: object?.fingerprint ?? null,
  };
}
