import { pathOf } from '@galley/content';
import { selectItems } from '../../branch/selection.ts';
import type { Comparison } from '../../site/compare/comparison.ts';
import { hasOwnPage, type ItemState, isUncommitted, statusOf } from '../../site/compare/item-state.ts';
import { templateFinder, templatesBySlug } from '../../site/compare/named-templates.ts';
import { changedParts } from '../../site/compare/row-parts.ts';

/** The chosen edits, and the new items that they refer to. */
export function itemsToCommit(comparison: Comparison, only: string[] | undefined): ItemState[] {
  const { items, connection, context } = comparison;
  const itemAt = (reference: string) => items.get(reference) as ItemState;
  // A whole folder or domain is no decision to keep what a copy inherited.
  const isAdopted = ({ reference, status, base, live, branch }: ItemState) =>
    status === 'clean' && base?.inherited && live !== branch && only?.includes(pathOf(reference));
  const isEdit = (item: ItemState) => (isUncommitted(item) && (only !== undefined || !item.held)) || isAdopted(item);
  const chosen = new Set([...selectItems(items.keys(), only, connection.site.domains)].map(itemAt).filter(isEdit));
  const isDue = ({ base }: ItemState) => base?.retranslated === 'requested' || (base?.retranslated && chosen.size > 0);
  for (const item of [...selectItems(items.keys(), only, connection.site.domains)].map(itemAt).filter(isDue)) {
    item.base = item.base && { ...item.base, exported: item.base.applied };
    item.status = statusOf(item);
    if (isUncommitted(item)) chosen.add(item);
  }
  const findTemplate = templateFinder(comparison);
  const parts = only && changedParts(comparison);
  const addPartsOf = (reference: string) => {
    for (const part of parts?.get(reference)?.filter(isEdit) ?? []) chosen.add(part);
  };
  if (only) for (const reference of selectItems(items.keys(), only, connection.site.domains)) addPartsOf(reference);
  for (const item of chosen) {
    addPartsOf(item.reference);
    const { reference, section, object, read, status } = item;
    if (item.held?.code === 'inherited' || status === 'clean') {
      const message = `It came with a copied database, and is committed as this site's own since ${only?.length ? 'it was chosen, or ' : ''}an edit here uses it.`;
      context.warnings.add('inherited_adopted', message, pathOf(reference));
      Object.assign(item, { base: undefined, status: 'uncommitted' });
    }
    const templates = only ? [...(read?.templates ?? []), ...templatesBySlug(section.type, object?.slug)] : [];
    for (const name of [...(read?.needs ?? []), ...templates.flatMap(findTemplate)]) {
      const needed = items.get(name);
      if (!needed?.live || needed.branch !== undefined || chosen.has(needed)) continue;
      if (!isUncommitted(needed) && !isInheritedAlone(needed)) continue;
      chosen.add(needed);
      if (only && hasOwnPage(needed) && String(object?.parent) !== needed.object?.id) {
        const message = 'It is committed too, since a chosen item refers to it. The next apply will publish it.';
        if (needed.read?.isPublished) context.warnings.add('brought_along', message, pathOf(name));
      }
    }
  }
  return [...chosen];
}

/** Nobody but this site can put it on the branch for now. */
const isInheritedAlone = ({ status, base }: ItemState): boolean =>
  status === 'clean' && base?.inherited !== undefined && base.applied === undefined;
