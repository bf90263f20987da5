import { attachmentSection, type Entity, type NaturalKey, type TranslationRows } from '@galley/content';
import type { Entry, Rows } from '@galley/transfer';
import type { LastImport } from './provenance.ts';
import type { Place, ScratchFile } from './scratch.ts';

/** An entry while the rest of its source is read: its outline in memory, and its body on disk. */
export interface StagedEntry extends Omit<Entry, 'rows' | 'defaults' | 'file'> {
  place: Place;
  heading: NaturalKey;
  /** The number of its parent, zero for none, and undefined if the source does not say. */
  parent: number | undefined;
  /** What it belongs to, as a comment does to its post. */
  owner: { entity: Entity; id: number } | undefined;
  /** Whether its slug is only made from its title. */
  isSlugImplied: boolean;
  /** Its reference at a source in Galley's own format. */
  wanted?: string | undefined;
  /** Whether the source only mentions it, so that it is added once an imported item needs it. */
  isImplied?: boolean;
  /** Its place in the report. */
  order: number;
  reference?: string;
  traces?: LastImport[];
}

export type Body = Pick<Entry, 'rows' | 'defaults' | 'file'>;

function ownerOf(rows: Rows): StagedEntry['owner'] {
  const { of, members, original } = rows as Partial<TranslationRows>;
  if (!of || !members) return { entity: 'post', id: Number(rows.post) };
  return { entity: of, id: members[original ?? Object.keys(members).sort()[0] ?? ''] ?? 0 };
}

export function stage(
  { rows, defaults, file, media, section, needs, ...rest }: Entry,
  order: number,
  scratch: ScratchFile,
): StagedEntry {
  const all: Rows = { ...defaults, ...rows };
  const text = (value: unknown) => (typeof value === 'string' ? value : undefined);
  const slug =
    section === attachmentSection
      ? (all.file as { path: string } | undefined)?.path
      : (all.slug ?? all.location ?? all.name);
  const heading = file?.heading ?? {
    slug: text(slug) ?? '',
    title: text(all.title ?? all.name),
    date: text(all.date),
    theme: (all.labels as Record<string, string> | undefined)?.wp_theme ?? text(all.theme),
  };
  // A copy, since a parser's strings may be slices that keep whole chunks of the file alive.
  const outline = JSON.parse(JSON.stringify({ ...rest, heading }));
  return Object.assign(outline, {
    ...{ section, media, needs, order },
    place: scratch.put(Buffer.from(JSON.stringify({ rows, defaults, file }))),
    parent: section.nested ? (rows.parent as number | undefined) : undefined,
    owner: section.owned && !file ? ownerOf(rows) : undefined,
    isSlugImplied: !file && rows.slug === undefined,
    wanted: file?.reference,
  });
}
