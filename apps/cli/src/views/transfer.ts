import { counted, type Export, type ImportResult } from '@galley/sync';
import { paint, withoutControlCodes } from '../terminal.ts';
import { shortCommit, warningLines } from './changes.ts';

const LISTED = 30;
const COLOURS = { create: 'green', update: 'yellow', unchanged: 'dim', duplicate: 'cyan', skip: 'red' } as const;
const WORDS = { create: 'new', update: 'updated', unchanged: 'unchanged', duplicate: 'duplicate', skip: 'skipped' };

type Line = ImportResult['items'][number];

/** Each item; or where they are many, a count for each outcome and reason, with faults first. */
function itemLines({ items, faults }: ImportResult): string[] {
  const line = ({ outcome }: Line, text: string) =>
    `  ${paint(COLOURS[outcome], outcome.padEnd(9))}  ${withoutControlCodes(text)}`;
  const one = (item: Line) =>
    line(item, `${item.path ?? item.where}${item.reason === 'It is new.' ? '' : `: ${item.reason}`}`);
  const shown = items.filter(({ outcome }) => outcome !== 'unchanged');
  if (shown.length <= LISTED) return shown.map(one);
  const groups = new Map<string, Line[]>();
  for (const item of shown) {
    const key = item.outcome + item.reason;
    groups
      .set(key, groups.get(key) ?? [])
      .get(key)
      ?.push(item);
  }
  const faulty = new Set(faults.map(({ where }) => where));
  const isFaulty = ([item]: Line[]) => Number(faulty.has(item?.where ?? ''));
  const lines = [...groups.values()]
    .sort((a, b) => isFaulty(b) - isFaulty(a) || b.length - a.length)
    .flatMap((group) => {
      const [first] = group as [Line];
      return group.length <= 2
        ? group.map(one)
        : line(first, `${first.path ?? first.where} and ${group.length - 1} more: ${first.reason}`);
    });
  return [...lines.slice(0, LISTED), paint('dim', '  --report FILE.csv and --json list them all.')];
}

export function importView(result: ImportResult): string[] {
  const { format, source, branch, dryRun, commit, counts, warnings } = result;
  const tally = Object.entries(WORDS).flatMap(([outcome, word]) => {
    const count = counts[outcome as keyof typeof WORDS];
    return count > 0 ? `${count} ${word}` : [];
  });
  const what = `${source} (${format})`;
  const headline = dryRun
    ? `Importing ${what} into ${branch} would give`
    : commit
      ? `Imported ${what} into ${branch} as ${shortCommit(commit)}`
      : `${branch} takes nothing new from ${what}`;
  const next = dryRun
    ? 'Nothing was committed.'
    : commit && 'No site has changed yet. Next: galley apply SITE --dry-run';
  return [
    withoutControlCodes(`${headline}: ${tally.join(', ')}.`),
    ...itemLines(result),
    ...warningLines(warnings),
    ...(next ? [paint('dim', next)] : []),
  ];
}

export type Exported = Pick<Export, 'commit' | 'items' | 'warnings'> & { file: string; bytes: number };

export function exportView({ file, commit, items, bytes, warnings }: Exported): string[] {
  const size = bytes < 2 ** 20 ? `${Math.ceil(bytes / 1024)} kB` : `${(bytes / 2 ** 20).toFixed(1)} MB`;
  return [
    withoutControlCodes(`Exported ${counted(items, 'item')} of ${shortCommit(commit)} to ${file} (${size}).`),
    ...warningLines(warnings),
  ];
}
