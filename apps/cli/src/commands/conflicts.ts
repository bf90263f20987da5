import { readFileSync } from 'node:fs';
import { GalleyError, type OutputOf } from '@galley/sync';
import type { Command } from 'commander';
import type { Session } from '../session.ts';
import { conflictsView, resolvedView } from '../views/conflicts.ts';
import { command, onBranch, usageError } from './options.ts';

type Conflict = OutputOf<'listConflicts'>['conflicts'][number];

const TAKES = {
  ours: 'ours',
  theirs: 'theirs',
  both: 'both',
  suggestion: 'suggestion',
  file: 'value',
  reopen: 'none',
} as const;

/** Text for a conflict between texts, and JSON for any other. An editor's final newline is not part of the value. */
function valueIn(file: string, conflict: Conflict | undefined): unknown {
  const invalid = (reason: string) =>
    new GalleyError({
      code: 'invalid_resolution',
      kind: 'usage',
      message: `${file} ${reason}.`,
      hint: 'Correct it, and resolve again.',
    });
  const bytes = readFileSync(file === '-' ? 0 : file);
  let text: string;
  try {
    text = new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    throw invalid('is not UTF-8 text');
  }
  const sides = [conflict?.ours, conflict?.theirs].filter((side) => side !== undefined && side !== null);
  if (sides.every((side) => typeof side === 'string')) {
    if (!sides.some((side) => side.includes('\r'))) text = text.replaceAll('\r\n', '\n');
    return sides.some((side) => side.endsWith('\n')) ? text : text.replace(/\r?\n$/, '');
  }
  try {
    return JSON.parse(text);
  } catch {
    throw invalid('is not valid JSON, which this conflict takes');
  }
}

export function addConflictCommands(program: Command, session: Session): void {
  onBranch(
    command(program, 'conflicts', 'Show the conflicts of the merge that is waiting.', 'galley conflicts'),
  ).action((options) => session.run('listConflicts', options, conflictsView));
  onBranch(
    command(
      program,
      'resolve <id...>',
      'Resolve conflicts, given by ID, by path or as "all". A resolution can be changed until `merge --continue`.',
      'galley resolve 3 --theirs',
      'galley resolve 4 --file paragraph.html',
      'galley resolve all --ours',
    ),
  )
    .option('--ours', 'take the local branch; in a commit, the live site')
    .option('--theirs', 'take what is being merged; in a commit, the branch')
    .option('--both', 'keep both: ours first, or as two items if they are unrelated')
    .option('--suggestion', 'take the merge word by word')
    .option('--file <file>', 'take an edited value from this file, or from standard input with -')
    .option('--reopen', 'withdraw the resolution')
    .action(async (ids: string[], { repo, branch, ...flags }) => {
      const [flag, ...others] = Object.keys(flags) as (keyof typeof TAKES)[];
      if (!flag || others.length > 0)
        throw usageError(
          'Choose one way to resolve it.',
          'Give one of --ours, --theirs, --both, --suggestion, --file or --reopen.',
        );
      const { conflicts } = flag === 'file' ? await session.call('listConflicts', { repo, branch }) : { conflicts: [] };
      const conflict = conflicts.find(({ id, path }) => [String(id), path, 'all'].includes(ids[0] as string));
      const value = flag === 'file' ? valueIn(flags.file, conflict) : undefined;
      await session.run('resolveConflicts', { repo, branch, ids, take: TAKES[flag], value }, resolvedView);
    });
}
