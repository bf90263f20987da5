import { pathOf } from '@galley/content';
import { selectItems } from '../../branch/selection.ts';
import { DEFINES_A_NAME, NewNames, possibleDefiners } from '../../branch/shared-names.ts';
import type { Comparison } from '../../site/compare/comparison.ts';
import { hasOwnPage, type ItemState, isUncommitted, statusOf } from '../../site/compare/item-state.ts';
import { keepLiveBlobs } from '../../site/compare/live-blobs.ts';
import { templateFinder, templatesBySlug } from '../../site/compare/named-templates.ts';
import { changedParts } from '../../site/compare/row-parts.ts';

/** The chosen edits, and the new items that they refer to. */
export async function itemsToCommit(comparison: Comparison, only: string[] | undefined): Promise<ItemState[]> {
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
  const newNames = only && (await uncommittedNames(comparison));
  if (newNames?.isEmpty === false) await keepLiveBlobs(comparison, [...chosen], false);
  for (const item of chosen) {
    addPartsOf(item.reference);
    if (newNames?.isEmpty === false) await keepLiveBlobs(comparison, [item], false);
    for (const definer of newNames?.neededBy(item.reference, item.problem ? undefined : item.live) ?? []) {
      if (!chosen.has(itemAt(definer))) context.warnings.add('brought_along', DEFINES_A_NAME, pathOf(definer));
      chosen.add(itemAt(definer));
    }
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

/** The names that the site defines for pages to use, and that the branch lacks. */
async function uncommittedNames(comparison: Comparison): Promise<NewNames> {
  const { branch, items, connection } = comparison;
  const definers = possibleDefiners(connection.profiles, items.keys())
    .flatMap((reference) => items.get(reference) ?? [])
    .filter((item) => isUncommitted(item) && item.branch);
  if (definers.length > 0) await keepLiveBlobs(comparison, definers, false);
  const changes = definers.flatMap(({ reference, problem, branch, live }) =>
    problem ? [] : { reference, present: branch, coming: live },
  );
  return new NewNames(branch, connection.profiles, changes);
}

/** Nobody but this site can put it on the branch for now. */
const isInheritedAlone = ({ status, base }: ItemState): boolean =>
  status === 'clean' && base?.inherited !== undefined && base.applied === undefined;
