import { type Backup, counted, type Moved, type OutputOf, type Restored } from '@galley/sync';
import { paint, withoutControlCodes } from '../terminal.ts';

const COLOURS = { ok: 'green', warning: 'yellow', failed: 'red' } as const;
const INDENT = ' '.repeat(9);

export const doctorView = ({ checks }: OutputOf<'doctor'>): string[] =>
  checks.flatMap(({ state, subject, message, hint }) => [
    paint(COLOURS[state], state.padEnd(INDENT.length)) +
      withoutControlCodes(`${subject}: ${message}`).replaceAll('\n', `\n${INDENT}`),
    ...(hint ? [INDENT + paint('dim', hint)] : []),
  ]);

const repositories = (count: number) => (count === 1 ? '1 repository' : `${count} repositories`);

export const backupView = ({ file, bytes, repos, hasKey }: Backup): string[] => [
  withoutControlCodes(`Wrote ${file}: the state and ${repositories(repos)}, ${(bytes / 2 ** 20).toFixed(1)} MiB.`),
  hasKey
    ? 'It has the key, so whoever gets the file can read the credentials.'
    : 'It does not have the key to the credentials. Keep secret.key or GALLEY_SECRET_KEY somewhere else.',
];

export const restoredView = ({ dataFolder, sites, repos, needsKey }: Restored): string[] => [
  withoutControlCodes(`Restored ${counted(sites, 'site')} and ${repositories(repos)} into ${dataFolder}.`),
  ...(needsKey
    ? ['The credentials need their key: copy secret.key there or set GALLEY_SECRET_KEY, or enter them again.']
    : []),
  'Next: galley doctor',
];

export const movedView = ({ dataFolder, rows, oldFile }: Moved): string[] =>
  (rows === null
    ? [`The state of ${dataFolder} is in that database already.`]
    : [
        `Moved ${counted(rows, 'row')} to PostgreSQL. The old file is now ${oldFile}.`,
        'From now on, every Galley process needs this DATABASE_URL.',
      ]
  ).map(withoutControlCodes);
