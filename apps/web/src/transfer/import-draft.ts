import type { InputOf, OutputOf } from '@galley/sync';
import { useSessionStorage } from '@mantine/hooks';

export type ImportInput = InputOf<'import'>;
export type ImportResult = OutputOf<'import'>;
export type Options = Omit<ImportInput, 'repo' | 'branch'>;
export type Mapping = NonNullable<Options['mapping']>;

/** An import that is being prepared. */
export interface ImportDraft {
  /** What to call its source. */
  name: string;
  /** Undefined until a file has been looked at, and for a site. */
  format?: OutputOf<'inspectUpload'>['format'];
  options: Options;
}

export interface ImportStepProps {
  draft: ImportDraft;
  change(options: Options, format?: ImportDraft['format']): void;
}

/** It is kept for the browser's tab, so that a reload loses nothing. */
export const useImportDraft = () =>
  useSessionStorage<ImportDraft | null>({ key: 'galley-import', defaultValue: null, getInitialValueInEffect: false });

export const FORMATS: Record<NonNullable<ImportDraft['format']>, string> = {
  wxr: 'a WordPress export',
  csv: 'a spreadsheet',
  json: 'posts in JSON',
  'content-sync': 'a WP Content Sync package',
  impex: 'an ImpEx export',
  documents: 'HTML or Markdown',
  pushpull: 'a PushPull repository',
  package: 'a Galley package',
};
