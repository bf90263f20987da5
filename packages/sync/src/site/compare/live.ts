import { setImmediate as breathe } from 'node:timers/promises';
import {
  type AttachmentRows,
  attachmentSection,
  exportItem,
  groupBy,
  type Item,
  MAX_MEDIA_BYTES,
  type Notice,
  pathOf,
  printItem,
  type Section,
  sectionOf,
  templatesIn,
  tooLarge,
} from '@galley/content';
import { GalleyError, orLeaveOut } from '@galley/errors';
import type { ReadNotes } from '@galley/wordpress';
import { uniqueSlugOf } from '../../branch/unique-slugs.ts';
import { type Connection, collectionOf } from '../connection/connection.ts';
import type { ItemLookup } from './item-lookup.ts';
import type { ItemState } from './item-state.ts';

export interface LiveExport {
  reference: string;
  text: string;
  item: Item;
  /** With the values that stay on the site. */
  whole: Item;
  address: string | undefined;
  blank: boolean;
  needs: Set<string>;
  notices: Notice[];
  media: { blob: string; size: number } | undefined;
  /** Whether it has a gallery of whatever is attached to it. */
  showsAttached: boolean;
}

export interface FailedExport {
  reference: string;
  problem: GalleyError;
}

type Rows = ReadNotes & Partial<AttachmentRows>;

const BARE_GALLERY = /\[(gallery|playlist)(\s(?![^\]]{0,500}\b(ids|include)=)[^\]]{0,500})?\]/;

/** What a comparison keeps of an export. */
export const outlineOf = ({ address, blank, whole, needs, media }: LiveExport): NonNullable<ItemState['read']> => ({
  address,
  blank,
  isPublished: whole.status === 'publish',
  needs: [...needs],
  templates: templatesIn(whole),
  mediaSize: media?.size,
});

/** Reads and exports live objects, a batch at a time. One that vanished since the listing is left out. */
export async function* readLive(
  { bridge }: Connection,
  lookup: ItemLookup,
  references: string[],
): AsyncGenerator<(LiveExport | FailedExport)[]> {
  if (references.length > 0) await lookup.loadFiles();
  for (const [section, group] of groupBy(references, (reference) => sectionOf(reference) as Section)) {
    const ids = group.map((reference) => lookup.objects.get(reference)?.id as string);
    let at = 0;
    for await (const batch of bridge.read<Rows>(collectionOf(section), ids)) {
      const objects = batch.map((rows) => ({ reference: group[at++] as string, rows }));
      yield await exportAll(
        lookup,
        objects.filter(({ rows }) => rows !== null),
      );
    }
  }
}

export async function exportAll(
  lookup: ItemLookup,
  objects: { reference: string; rows: unknown }[],
): Promise<(LiveExport | FailedExport)[]> {
  const attempt = ({ reference, rows }: (typeof objects)[number]) => exportOne(lookup, reference, rows as Rows);
  const first: ReturnType<typeof attempt>[] = [];
  for (const object of objects) {
    first.push(attempt(object));
    // The request for the next batch is on its way, and needs the event loop.
    if (first.length % 10 === 0) await breathe();
  }
  const again = (attempts: typeof first, isIncomplete: (attempt: (typeof first)[number]) => boolean) =>
    attempts.map((one, at) => (isIncomplete(one) ? attempt(objects[at] as (typeof objects)[number]) : one));
  // A field's type says where IDs are, so those are asked for second.
  const hasFields = await lookup.learnFields(first.flatMap(({ fields }) => fields));
  const second = hasFields ? again(first, ({ fields }) => fields.length > 0) : first;
  const hasIds = await lookup.learnIds(second.flatMap(({ unnamed }) => unnamed));
  return (hasIds ? again(second, ({ unnamed }) => unnamed.length > 0) : second).map(({ result }) => result);
}

/** With its files missing, the site names the scaled copy of a picture that is known by its original. */
function asUploaded(rows: Rows, knownAs: string | undefined): Rows {
  const { file } = rows;
  if (!file?.original || file.original !== knownAs) return rows;
  return { ...rows, file: { ...file, path: file.original, scaled: /-scaled\.\w+$/.test(file.path) } };
}

function exportOne(lookup: ItemLookup, reference: string, given: Rows) {
  const rows = asUploaded(given, lookup.fileOf(reference));
  try {
    refuseUnexportable(reference, rows);
    const { item, whole, exporter } = exportItem(reference, rows, lookup);
    for (const key of rows.withheld ?? []) {
      exporter.notice('php_object', `The meta key ${key} holds a PHP object, and stays on this site.`);
    }
    const { blob, size = 0 } = rows.file ?? {};
    if (rows.file && !blob && (rows.file.path || sectionOf(reference) === attachmentSection))
      exporter.notice('file_missing', 'Its file is missing from uploads/ on this site.');
    const result: LiveExport = {
      reference,
      text: printItem(reference, item),
      item,
      whole,
      address: uniqueSlugOf(reference, item),
      blank: sectionOf(reference)?.isBlank?.(item) ?? false,
      needs: exporter.needs,
      notices: exporter.notices,
      media: blob ? { blob, size } : undefined,
      showsAttached: BARE_GALLERY.test(rows.content ?? ''),
    };
    return { result, unnamed: exporter.unnamed, fields: [...exporter.unknownFields] };
  } catch (problem) {
    if (!(problem instanceof GalleyError)) throw problem;
    return { result: { reference, problem }, unnamed: [], fields: [] };
  }
}

function refuseUnexportable(reference: string, { unreadable, file }: Rows): void {
  if (unreadable) {
    const hint = orLeaveOut('Repair it on the site, name it under "ignore" in galley.json');
    throw new GalleyError({
      code: 'unreadable_item',
      message: `${pathOf(reference)} cannot be read: ${unreadable}`,
      hint,
    });
  }
  if (file?.size && file.size > MAX_MEDIA_BYTES) throw tooLarge(`The upload ${file.path}`, file.size, MAX_MEDIA_BYTES);
}
