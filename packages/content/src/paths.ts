import { sectionOf } from './domains.ts';
import { attachmentSection, fontFaceSection } from './sections.ts';

const ROOT = 'wordpress/';
const ATTACHMENT_FILE = '/attachment.json';

const WITH_FILES = [attachmentSection, fontFaceSection].map(({ folder }) => `${folder}/`);

/** Whether the item is a folder, with a file beside its JSON. */
export const isAttachment = (reference: string): boolean => WITH_FILES.some((folder) => reference.startsWith(folder));

/** The item's JSON file. */
export function pathOf(reference: string): string {
  return ROOT + reference + (isAttachment(reference) ? ATTACHMENT_FILE : '.json');
}

/** The reference of the item whose JSON file this is, if any domain owns the path. */
export function referenceAt(path: string): string | undefined {
  if (!path.startsWith(ROOT)) return undefined;
  const inner = path.slice(ROOT.length);
  const ending = isAttachment(inner) ? ATTACHMENT_FILE : '.json';
  const reference = inner.slice(0, -ending.length);
  return inner.endsWith(ending) && !reference.endsWith('/') && sectionOf(reference) ? reference : undefined;
}

export const mediaPathOf = (reference: string, fileName: string): string => `${ROOT}${reference}/${fileName}`;
