import { pipeline } from 'node:stream/promises';
import { operationsCsv } from '@galley/sync';
import { type Command, Option } from 'commander';
import type { Session } from '../session.ts';
import { withoutControlCodes } from '../terminal.ts';
import { operationsView, operationView } from '../views/history.ts';
import { command, usageError, wholeNumber } from './options.ts';

export function addOperationsCommand(program: Command, session: Session): void {
  command(
    program,
    'operations',
    'List what Galley has done, or show one operation.',
    'galley operations --site live',
    'galley operations 12 --json',
    'galley operations --since 2025-03-01 --csv > audit.csv',
  )
    .argument('[id]', 'the operation to show', wholeNumber)
    .option('--site <name>', 'only those of this site')
    .option('--repo <name>', 'only those of this repository')
    .option('--type <type>', 'only those of this type, such as apply')
    .option('--actor <name>', 'only those that this user or token asked for')
    .option('--state <state>', 'only those in this state')
    .option('--since <date>', 'only those from this date or time on')
    .option('--until <date>', 'only those before this date or time')
    .option('--before <id>', 'only those before this one, for the next page', wholeNumber)
    .option('--limit <count>', 'how many to show (default: 50, and all for --csv)', wholeNumber)
    .addOption(new Option('--csv', 'print CSV, with a row for each item').conflicts('cancel'))
    .option('--cancel', 'ask the given operation to stop')
    .action(async (id, { cancel, csv, ...filter }) => {
      if (csv && (session.json || id !== undefined)) {
        throw usageError('--csv goes with neither --json nor an ID.', 'As in: galley operations --site live --csv');
      }
      if (id !== undefined) return session.run(cancel ? 'cancelOperation' : 'getOperation', { id }, operationView);
      if (cancel) throw usageError('--cancel needs the ID of an operation.', 'As in: galley operations 12 --cancel');
      if (!csv) return session.run('listOperations', filter, operationsView);

      const lines = operationsCsv(
        { list: (page) => session.call('listOperations', page), get: (id) => session.call('getOperation', { id }) },
        filter,
      );
      const { stdout } = process;
      await pipeline(
        lines,
        async function* (source) {
          for await (const chunk of source) yield stdout.isTTY ? withoutControlCodes(chunk) : chunk;
        },
        stdout,
        { end: false },
      ).catch((error: NodeJS.ErrnoException) => {
        if (error.code !== 'EPIPE') throw error;
      });
    });
}
