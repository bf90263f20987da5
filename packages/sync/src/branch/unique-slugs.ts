import { attachmentSection, type Item, sectionOf } from '@galley/content';

const NEEDS_NO_SLUG = new Set(['draft', 'pending']);

/** What no two items may share, since WordPress could show only one of them. Undefined if it takes no such place. */
export function uniqueSlugOf(reference: string, item: Item): string | undefined {
  const section = sectionOf(reference);
  const heading = section?.headingOf(item);
  if (
    !section ||
    section === attachmentSection ||
    section.owned ||
    section.kind === 'table' ||
    !heading?.slug ||
    NEEDS_NO_SLUG.has(String(item.status))
  )
    return undefined;
  return `${section.folder} ${section.identityOf(heading)} ${item.language ?? ''}`;
}
