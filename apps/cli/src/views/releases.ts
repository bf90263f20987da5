import { counted, type OutputOf } from '@galley/sync';
import { paint, table, withoutControlCodes } from '../terminal.ts';
import { changeLines, inUtc, shortCommit, warningLines } from './changes.ts';
import { proofView } from './proof.ts';

type Release = OutputOf<'getRelease'>;

const nameOf = ({ message }: Release): string => message.split('\n')[0] ?? '';
const stateOf = ({ state }: Release): string => state.replace('_', ' ');

function planView({ from, to, changes, conflicts, blocked, failed }: OutputOf<'deploy'>): string[] {
  const stops = [
    ...conflicts.map(({ path, label }) => `  ${path}: both sides changed it (${label}).`),
    ...blocked.map(({ path, reason }) => `  ${path} ${reason}.`),
    ...failed.map(({ path, message }) => `  ${path}: ${message}`),
  ];
  return [
    changes.length > 0
      ? `This would change ${counted(changes.length, 'item')} on ${to}:`
      : `${to} has all of ${from}'s work.`,
    ...changeLines(changes),
    ...(stops.length > 0 ? [paint('red', 'It would stop at:'), ...stops.map(withoutControlCodes)] : []),
  ];
}

const suggestionToSend = (from: string, to: string): string =>
  `If ${to} is the live site, editors can send pages to it from wp-admin: galley automation ${from} --sends-to ${to}`;

export function deployView(result: OutputOf<'deploy'>): string[] {
  const { from, to, dryRun, changes, release, proof, clock } = result;
  const warnings = warningLines(result.warnings);
  if (dryRun) return [...planView(result), ...warnings, paint('dim', 'Nothing was committed or written.')];
  if (!release) return [`Nothing to deploy from ${from} to ${to}.`, ...warnings];

  const { id, state, at } = release;
  const what = `${counted(changes.length, 'item')} from ${from} to ${to} as release ${id}, "${nameOf(release)}"`;
  const when = clock ? `${clock.time} (${clock.zone})` : inUtc(at);
  const [headline, next] =
    state === 'scheduled'
      ? [`Scheduled ${what}, for ${when}:`, `To call it off: galley releases cancel ${id}`]
      : state === 'rolled_back'
        ? [`Deployed and undid ${what}:`, `${to} is as it was before. The next deploy ships these items again.`]
        : [`Deployed ${what}:`, `To undo it: galley rollback ${to}`];
  return [
    withoutControlCodes(headline),
    ...changeLines(changes),
    ...warnings,
    ...(proof ? proofView({ ...proof, warnings: [] }) : []),
    paint('dim', next),
    ...(result.suggestSending ? [paint('dim', suggestionToSend(from, to))] : []),
  ];
}

export function collectView({ site, requests, warnings }: OutputOf<'collectRequests'>): string[] {
  const lines = requests.map(({ author, release }) =>
    release
      ? `${author}: release ${release.id}, "${nameOf(release)}", is ${stateOf(release)}.`
      : `${author}: nothing could be sent. ${site}'s wp-admin says why.`,
  );
  return [
    ...(lines.length > 0 ? lines.map(withoutControlCodes) : [`${site} has no new requests.`]),
    ...warningLines(warnings),
  ];
}

function verdictOf({ proof }: Release): string {
  if (!proof) return '';
  return proof.problems.length > 0
    ? counted(proof.problems.length, 'problem')
    : `${counted(proof.checked, 'page')} sound`;
}

export function releasesView({ releases }: OutputOf<'listReleases'>): string[] {
  if (releases.length === 0) return ['There are no releases yet. `galley deploy SOURCE TARGET` makes one.'];
  const rows = releases.map((release) => {
    const { id, at, from, to, author, items } = release;
    return [
      `${id}`,
      inUtc(at),
      stateOf(release),
      `${from} → ${to}`,
      author,
      `${items.length}`,
      verdictOf(release),
      nameOf(release),
    ];
  });
  return table([['ID', 'Time', 'State', 'Sites', 'By', 'Items', 'Proof', 'Name'], ...rows]);
}

export function releaseView(release: Release): string[] {
  const { id, from, to, at, author, approvedBy, items, proof, error } = release;
  const heading = [
    `Release ${id}, "${nameOf(release)}": ${stateOf(release)}, ${inUtc(at)}`,
    `From ${from} to ${to}, by ${author}${approvedBy ? `, approved by ${approvedBy}` : ''}.`,
  ];
  return [
    ...heading.map(withoutControlCodes),
    ...changeLines(items),
    ...(proof ? proofView(proof) : []),
    ...[error?.message, error?.hint].flatMap((text) => (text ? withoutControlCodes(text) : [])),
  ];
}

export function restorePointsView({ restorePoints }: OutputOf<'listRestorePoints'>): string[] {
  if (restorePoints.length === 0) return ['There is nothing to roll back.'];
  const rows = restorePoints.map(({ id, time, items, release, subject }) => [
    shortCommit(id),
    inUtc(time),
    `${items}`,
    `${release ?? ''}`,
    subject ?? '',
  ]);
  return [
    ...table([['Restore point', 'Time', 'Items', 'Release', 'Name'], ...rows]),
    paint('dim', '--to with a restore point undoes that row and those above it. With a release, that release stays.'),
  ];
}
