import {
  type AttachmentRows,
  attachmentSection,
  groupBy,
  type Item,
  looksSerialized,
  type PostRows,
  type Section,
} from '@galley/content';
import type { ListedObject } from '@galley/wordpress';
import type { Snapshot } from '../../branch/snapshot.ts';
import type { SiteBridge } from '../../state/index-rows.ts';
import { mediaBlobOf } from '../../state/version.ts';
import { collectionOf } from '../connection/connection.ts';

/** Objects and items with one natural identity. */
export interface Namesakes {
  objects: ListedObject[];
  references: string[];
}

type Signature = (traits: Traits) => string | undefined;

interface Traits {
  slug: string;
  date: string;
  content: string;
  media: string | undefined;
}

const prose = (content: string): string =>
  content
    .split(/\s+/)
    .filter((word) => !/\d|\/\/|\\\/|\{\{@/.test(word))
    .join(' ');

// Each pass pairs what the ones before it left over.
const POST_PASSES: Signature[] = [
  ({ date, content }) => date + content,
  ({ date, content }) => date + prose(content),
  ({ content }) => prose(content),
  ({ date }) => date,
  () => '',
];
const MEDIA_PASSES: Signature[] = [({ media, slug }) => media && media + slug, ({ media }) => media];

/**
 * Pairs objects with the branch's items, and returns references by object ID. Drafts with one title are told apart by
 * their content. Attachments must have the same bytes too, unless `replaced` says that the item's own object is gone.
 */
export async function matchNamesakes(
  namesakes: Namesakes[],
  context: { section: Section; bridge: SiteBridge; snapshot: Snapshot; replaced(reference: string): boolean },
): Promise<Map<string, string>> {
  const { section, bridge, snapshot } = context;
  const isMedia = section === attachmentSection;
  const needsRows = ({ objects, references }: Namesakes) =>
    ['post', 'comment', 'table'].includes(section.kind) && (isMedia || objects.length + references.length > 2);
  const groups = namesakes.flatMap((group) => byLanguage(group, snapshot));
  const live = await readTraits(bridge, section, groups.filter(needsRows));
  const pairs = new Map<string, string>();

  for (const group of groups) {
    const stored = new Map(
      group.references.map((reference) => [
        reference,
        traitsOfItem(
          needsRows(group) ? snapshot.itemIfValid(reference) : undefined,
          mediaBlobOf(snapshot.items.get(reference)),
        ),
      ]),
    );
    for (const signature of !needsRows(group) ? [() => ''] : isMedia ? MEDIA_PASSES : POST_PASSES) {
      const waiting = groupBy(stored, ([, traits]) => signature(traits));
      waiting.delete(undefined);
      for (const { id } of group.objects.filter(({ id }) => !pairs.has(id))) {
        const reference = waiting.get(signature(live.get(id) ?? traitsOfItem(undefined)))?.shift()?.[0];
        if (reference !== undefined && stored.delete(reference)) pairs.set(id, reference);
      }
    }
    for (const { id } of isMedia ? group.objects.filter(({ id }) => !pairs.has(id)) : []) {
      const noBytes = (traits?: Traits) => traits?.media === undefined;
      const found = [...stored].find(
        ([ref, traits]) => context.replaced(ref) || noBytes(traits) || noBytes(live.get(id)),
      );
      if (found && stored.delete(found[0])) pairs.set(id, found[0]);
    }
  }
  return pairs;
}

/** Translations may share a slug. Where only one side tells languages, the other passes decide. */
function byLanguage(group: Namesakes, snapshot: Snapshot): Namesakes[] {
  if (!group.objects.some(({ language }) => language)) return [group];
  const references = groupBy(group.references, (reference) => snapshot.itemIfValid(reference)?.language);
  const objects = groupBy(group.objects, ({ language }) => (references.has(language) ? language : undefined));
  const unmatched = [...references].flatMap(([language, some]) =>
    objects.has(language as string) && language ? [] : some,
  );
  const hasNone = objects.get(undefined)?.some(({ language }) => !language);
  return [...objects].map(([language, some]) => ({
    objects: some,
    references: (language === undefined && hasNone ? unmatched : references.get(language)) ?? [],
  }));
}

/** The plain cells of a table's row and its child rows. Those with structure read differently on a site and in Git. */
function cellsOf({ columns = {}, childRows = {} }: Item = {}): string {
  const rows = [columns, ...Object.values(childRows as Item).flat()] as Item[];
  const isPlain = (cell: unknown) => typeof cell === 'string' && !looksSerialized(cell);
  return rows
    .flatMap((row) => Object.values(row).filter(isPlain))
    .sort()
    .join(' ');
}

function traitsOfItem(item: Item | undefined, media?: string): Traits {
  const content = Array.isArray(item?.content) ? item.content.join('\n') : cellsOf(item);
  return { slug: String(item?.slug), date: String(item?.date), content, media };
}

async function readTraits(bridge: SiteBridge, section: Section, groups: Namesakes[]): Promise<Map<string, Traits>> {
  const ids = groups.flatMap(({ objects }) => objects.map(({ id }) => id));
  const traits = new Map<string, Traits>();
  let at = 0;
  for await (const batch of bridge.read<PostRows & Partial<AttachmentRows>>(collectionOf(section), ids)) {
    for (const rows of batch) {
      const id = ids[at++] as string;
      if (rows && !rows.unreadable)
        traits.set(id, {
          slug: rows.slug,
          date: String(rows.date),
          content: rows.content ?? cellsOf({ ...rows }),
          media: rows.file?.blob,
        });
    }
  }
  return traits;
}
