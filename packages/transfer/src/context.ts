import type { Guidance } from '@galley/errors';
import type { Mapping } from './csv/mapping.ts';
import type { Files } from './files/files.ts';
import type { Links } from './links.ts';
import type { DateOrder } from './text/dates.ts';

/** What the user said of a source. */
export interface ReadOptions {
  /** The post type or the taxonomy of what does not state its own. */
  type?: string | undefined;
  taxonomy?: string | undefined;
  status?: string | undefined;
  mapping?: Mapping | undefined;
  encoding?: string | undefined;
  delimiter?: string | undefined;
  dateOrder?: DateOrder | undefined;
  decimal?: '.' | ',' | undefined;
  createTerms?: boolean | undefined;
  siteUrl?: string | undefined;
}

/** What a reader works with. */
export interface Context {
  options: ReadOptions;
  links: Links;
  /** All that came with the source: the files of a folder or an archive, or the one file. */
  files: Files;
  /** An IANA name, or an offset from UTC in minutes. Asked for only where a date depends on it. */
  timeZone(): string | number;
  warn(code: string, message: string | Guidance): void;
}
