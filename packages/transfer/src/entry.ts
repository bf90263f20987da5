import type { Addresses, Item, NaturalKey, Section } from '@galley/content';

export type Rows = Record<string, unknown>;

/** Where the bytes of an attachment may be had. The first that works is taken. */
export interface Media {
  load?: (() => Promise<Buffer>) | undefined;
  urls?: string[] | undefined;
  /** The Git blob ID of the bytes, where the source tells it. */
  blob?: string | undefined;
  /** The source has only WordPress's scaled or rotated copy, which never replaces an original. */
  isCopy?: boolean | undefined;
}

/** Where something stands in its source, for a report. */
export interface Origin {
  /** "row 7", "post 12", "about.md". */
  where: string;
  row?: number | undefined;
  title: string;
  /** Its ID at the source, if it has one there. */
  oldId?: string | undefined;
}

/** One thing that a source holds. */
export interface Entry extends Origin {
  section: Section;
  /** What tells it from the others of its section in this source, today and in a newer file. */
  id: string;
  /** The ID by which the source's rows and markup refer to it. */
  number?: number | undefined;
  /** What the source states, as WordPress rows. A field that is absent is unknown, and an update leaves it alone. */
  rows: Rows;
  /** Rows that only a new item takes. */
  defaults?: Rows | undefined;
  /** Whether `rows` has all of its meta and terms. If not, only the keys that it has or that are `blankMeta` count. */
  isWhole?: boolean | undefined;
  blankMeta?: string[] | undefined;
  /** In place of rows, from a source in Galley's own format. */
  file?: { reference: string; item: Item; heading: NaturalKey } | undefined;
  media?: Media | undefined;
  /** The links without which it is not imported. */
  needs?: { link: number; column: string }[] | undefined;
}

/** Something that a source holds and that is not imported. */
export interface Omission extends Origin {
  reason: string;
  /** Present if the source is at fault, which a strict import does not tolerate. */
  faults?: { column?: string | undefined; message: string }[] | undefined;
}

export const isOmission = (found: Entry | Omission): found is Omission => 'reason' in found;

/**
 * When an entry that no earlier import brought is an item of the branch with the same slug: always, if the two have
 * the same date, or if they also have the same title and text.
 */
export type Matching = 'slug' | 'date' | 'text';

/** A source while it is read. Its facts are final once `entries` has ended. */
export interface Reading {
  entries: AsyncIterable<Entry | Omission>;
  facts: Facts;
}

export interface Facts {
  /** Names the source, for as long as it sends newer versions. */
  name: string;
  /** Whether the name is only that of a file, which the next version may not have. */
  isNamedByFile?: boolean;
  matching: Matching;
  /** Of the site that the content was written for. */
  addresses?: Addresses | undefined;
  /** Logins by user ID. */
  users?: Map<number, string>;
  /** The galley.json that came with it. */
  project?: Buffer | undefined;
}
