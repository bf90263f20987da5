import { attachmentSection, earlierFileSection, pathOf, sectionOf } from '@galley/content';
import { readItemIfValid, referencesIfValid } from '../../branch/snapshot.ts';
import type { Comparison } from './comparison.ts';
import type { ItemState } from './item-state.ts';
import { itemsMentioning, storedVersionOf } from './stored-uses.ts';

/** The files that these items refer to, and that come under management for it. */
export function filesReferredTo(comparison: Comparison, changed: ItemState[]): string[] {
  const { items, branch, lookup, connection, scope, context } = comparison;
  const isCarried = (reference: string) =>
    sectionOf(reference) === earlierFileSection ||
    (sectionOf(reference) === attachmentSection && connection.site.attachments === 'referenced');
  const files = new Set<string>();
  for (const { reference, read } of changed) {
    for (const needed of read?.needs ?? []) {
      if (items.has(needed) || branch.snapshot.items.has(needed) || !lookup.objects.has(needed)) continue;
      if (isCarried(needed) && scope.covers(needed)) {
        files.add(needed);
      } else {
        const message = `It refers to ${needed}, which this site does not manage. A target needs its own by that name.`;
        context.warnings.add('unmanaged_reference', message, pathOf(reference));
      }
    }
  }
  return [...files];
}

/** The untouched items that link to a picture whose file has changed its name. Their links now mean another file. */
export function itemsLinkingToMovedFiles({ items, branch }: Comparison): ItemState[] {
  const isRefiled = (item: ItemState) => {
    const { section, reference, live, base, object } = item;
    if (live === base?.exported || !base?.exported) return false;
    if (section !== attachmentSection) return section === earlierFileSection && !object;
    return (
      object !== undefined && readItemIfValid(branch, reference, storedVersionOf(branch, item))?.file !== object.slug
    );
  };
  const refiled = [...items.values()].filter(isRefiled).map(({ reference }) => reference);
  const unread = refiled.length > 0 ? [...items.values()].filter(({ object, read }) => object && !read) : [];
  return [...itemsMentioning(branch, unread, refiled)].flatMap(([item, stored]) => {
    const needs = referencesIfValid(item.reference, stored);
    return refiled.some((reference) => needs.has(reference)) ? item : [];
  });
}
