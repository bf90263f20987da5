import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Item, parsePrintedItem, printItem } from '@galley/content';
import { mergeItem, type Versions } from '@galley/merge';

/** The merged markup, or undefined for a stop. */
export type Merger = (versions: Versions<string>) => string | undefined;

export const REFERENCE = 'pages/sample';

export const pageOf = (markup: string): Item => ({
  title: 'Sample',
  slug: 'sample',
  status: 'publish',
  date: '2024-03-01 09:30:00',
  content: markup.split('\n'),
});

export const galley: Merger = ({ base, ours, theirs }) => {
  const { item, conflicts } = mergeItem(REFERENCE, { base: pageOf(base), ours: pageOf(ours), theirs: pageOf(theirs) });
  return item && conflicts.length === 0 ? (item.content as string[]).join('\n') : undefined;
};

export const wholeField: Merger = ({ base, ours, theirs }) =>
  ours === theirs || theirs === base ? ours : ours === base ? theirs : undefined;

/** Merges the item's file as Git would, with one line of content to a line of the file. */
export const gitMergeFile =
  (folder: string): Merger =>
  (versions) => {
    const files = ['ours', 'base', 'theirs'] as const;
    for (const name of files) writeFileSync(join(folder, name), printItem(REFERENCE, pageOf(versions[name])));
    const { status, stdout, stderr, error } = spawnSync('git', ['merge-file', '-p', ...files], {
      cwd: folder,
      encoding: 'utf8',
    });
    if (status === null || status > 127) throw error ?? new Error(stderr);
    if (status > 0) return undefined;
    try {
      return (parsePrintedItem(REFERENCE, stdout).content as string[]).join('\n');
    } catch {
      // Git called it merged, so it is judged, as the wrong result that it is.
      return stdout;
    }
  };
