import {
  attachmentSection,
  type Item,
  isTemplateType,
  pathOf,
  printItem,
  type Section,
  sectionOf,
} from '@galley/content';
import { mediaBlobOf, type Version } from '../../state/version.ts';
import { type ObjectStore, readItemIfValid, storeItem } from '../snapshot.ts';
import type { ConflictLedger, Side } from './conflict-ledger.ts';

/** WordPress finds these by their slugs, so a second one would never be shown. */
const hasRoomForOne = ({ type }: Section): boolean =>
  isTemplateType(type) || ['wp_global_styles', 'custom_css', 'wp_font_family', 'wp_font_face'].includes(type);

/**
 * Merges two items that have one key and no common version, where that is no matter of their fields: WordPress made one
 * by itself, or they have nothing to do with each other. Undefined otherwise.
 */
export function mergeUnrelatedItems(
  store: ObjectStore,
  reference: string,
  versions: Record<Side, Version>,
  ledger: ConflictLedger,
): Version | undefined {
  const section = sectionOf(reference) as Section;
  const [ours, theirs] = [versions.ours, versions.theirs].map((version) => readItemIfValid(store, reference, version));
  if (section.kind !== 'post' || !ours || !theirs) return undefined;
  if (section.isBlank?.(ours) || differOnlyInDateAndAuthor(reference, section, ours, theirs)) return versions.theirs;
  if (section.isBlank?.(theirs)) return versions.ours;
  if (hasRoomForOne(section) || !areUnrelated(section, versions, ours, theirs)) return undefined;

  const resolution = ledger.add(pathOf(reference), {
    place: '',
    label: `Each side made its own item with this ${section === attachmentSection ? 'file name' : ours.slug ? 'slug' : 'title'}`,
    kind: 'unrelated',
    base: undefined,
    ours,
    theirs,
    canKeepBoth: ledger.apart !== undefined,
    canEdit: true,
  });
  if (resolution?.take === 'both') ledger.apart?.push(reference);
  if (resolution?.take !== 'value') return versions[resolution?.take === 'theirs' ? 'theirs' : 'ours'];
  return storeItem(store, reference, resolution.value as Item, versions.ours);
}

/** A copy keeps its date, and most of its paragraphs. */
function areUnrelated(section: Section, versions: Record<Side, Version>, ours: Item, theirs: Item): boolean {
  const [ourFile, theirFile] = [mediaBlobOf(versions.ours), mediaBlobOf(versions.theirs)];
  if (section === attachmentSection) return Boolean(ourFile && theirFile && ourFile !== theirFile);
  const substanceOf = ({ content, meta }: Item) => JSON.stringify([content, meta]);
  const [ourLines, theirLines] = [linesOf(ours), linesOf(theirs)];
  const shared = [...ourLines].filter((line) => theirLines.has(line)).length;
  return (
    shared * 2 < Math.min(ourLines.size, theirLines.size) ||
    (ours.date !== theirs.date && substanceOf(ours) !== substanceOf(theirs))
  );
}

function linesOf({ content }: Item): Set<string> {
  const lines: string[] = Array.isArray(content) ? content : [];
  return new Set(lines.map((line) => line.replace(/<[^<>]*>/g, '').trim()).filter(Boolean));
}

/** Whether two items are the same but for when WordPress made each, and for whom. */
export function differOnlyInDateAndAuthor(reference: string, section: Section, one?: Item, other?: Item): boolean {
  if (!section.undated || !one || !other) return false;
  const { date, dateGmt, author } = other;
  return printItem(reference, { ...one, date, dateGmt, author }) === printItem(reference, other);
}
