import { counted, type OutputOf } from '@galley/sync';
import { paint, table, withoutControlCodes } from '../terminal.ts';
import { aheadAndBehind, changeLines, shortCommit, warningLines } from './changes.ts';

const NO_SITE_CHANGED = 'No site has changed. `galley apply SITE` brings this to one.';

const wayBack = (backup: string | null): string[] => (backup ? [`To go back: galley reset --to ${backup}`] : []);

export function formatTime(time: string | null | undefined): string {
  if (!time) return '';
  const date = new Date(time);
  return new Date(date.getTime() - date.getTimezoneOffset() * 60_000).toISOString().slice(0, 16).replace('T', ' ');
}

export function fetchView(result: OutputOf<'fetch'>): string[] {
  return [
    withoutControlCodes(
      `Fetched ${counted(result.objects, 'object')}. ${result.branch}: ${aheadAndBehind(result) || 'the same as on the remote'}.`,
    ),
    ...warningLines(result.warnings),
  ];
}

export function pushView(result: OutputOf<'push'>): string[] {
  const { branch, commits, objectsSent, objectsReused, pullRequest, warnings } = result;
  const pushed = `Pushed ${counted(commits, 'commit')} of ${branch}${pullRequest ? ` to ${pullRequest.source}` : ''}`;
  return [
    commits === 0
      ? `${branch} has nothing to push.`
      : `${pushed}: ${counted(objectsSent, 'object')} sent, ${objectsReused} reused.`,
    ...(pullRequest ? [`${pullRequest.created ? 'Opened' : 'Updated'} ${pullRequest.url}`] : []),
  ]
    .map(withoutControlCodes)
    .concat(warningLines(warnings));
}

export function mergeView({ branch, outcome, head, changes, warnings }: OutputOf<'merge'>): string[] {
  const headline = {
    unchanged: `${branch} is unchanged; there was nothing to do.`,
    fast_forward: `Moved ${branch} on to ${shortCommit(head)}.`,
    merged: `Merged into ${branch} as ${shortCommit(head)}.`,
    committed: `Committed to ${branch} as ${shortCommit(head)}.`,
    aborted: `Gave up the merge. ${branch} is as it was.`,
  }[outcome];
  const next = changes.length > 0 ? [paint('dim', NO_SITE_CHANGED)] : [];
  return [withoutControlCodes(headline), ...changeLines(changes), ...warningLines(warnings), ...next];
}

export function logView({ branch, commits, more, ...counts }: OutputOf<'log'>): string[] {
  if (commits.length === 0) return [withoutControlCodes(`${branch} has no commits to list.`)];
  const hasRemote = commits.some(({ where }) => where !== 'local');
  const marks = {
    shared: '',
    local: hasRemote ? paint('green', '  not pushed') : '',
    remote: paint('cyan', '  not pulled'),
  };
  return [
    ...(hasRemote && aheadAndBehind(counts) ? [withoutControlCodes(`${branch}: ${aheadAndBehind(counts)}.`)] : []),
    ...commits.map(
      ({ id, time, message, author, site, where }) =>
        `${paint('yellow', shortCommit(id))}  ${formatTime(time)}  ${withoutControlCodes(message.split('\n')[0] ?? '')}  ${paint('dim', site ? `${author.name}, from ${site}` : author.name)}${marks[where]}`,
    ),
    ...(more ? [paint('dim', 'There are older ones: see --limit and --offset.')] : []),
  ];
}

export function branchesView({ branches }: OutputOf<'listBranches'>): string[] {
  if (branches.length === 0) return ['There are no branches yet.'];
  const remote = (branch: (typeof branches)[number]) =>
    !branch.remoteHead ? '-' : !branch.head ? 'only there' : aheadAndBehind(branch) || 'the same';
  return table([
    ['BRANCH', 'HEAD', 'REMOTE', 'SITES'],
    ...branches.map((one) => [one.name, shortCommit(one.head) || '-', remote(one), one.sites.join(', ')]),
  ]);
}

export function resetView({ branch, head, changes, backup }: OutputOf<'reset'>): string[] {
  return [
    withoutControlCodes(head ? `${branch} is at ${shortCommit(head)}.` : `${branch} is empty.`),
    ...changeLines(changes),
    ...wayBack(backup),
  ];
}

export function followView(result: OutputOf<'followRemote'>): string[] {
  const { branch, head, backup, changes, warnings } = result;
  if (!backup)
    return [withoutControlCodes(`${branch} holds no commits that the remote has dropped. Nothing was changed.`)];
  return [
    withoutControlCodes(`${branch} follows the remote again, and is at ${shortCommit(head)}.`),
    ...changeLines(changes),
    ...warningLines(warnings),
    ...(changes.length > 0 ? [paint('dim', NO_SITE_CHANGED)] : []),
    ...wayBack(backup),
  ];
}

export function keepLocalView(result: OutputOf<'keepLocal'>): string[] {
  return [
    withoutControlCodes(`${result.branch} keeps its history. \`galley push\` puts all of it on the remote.`),
    ...(result.outcome === 'unchanged' ? warningLines(result.warnings) : mergeView(result)),
  ];
}

export function squashView({ branch, head, folded, backup, warnings }: OutputOf<'squash'>): string[] {
  const headline = backup
    ? `Folded ${counted(folded, 'commit')}. ${branch} is at ${shortCommit(head)}, with the same files. Next: galley push`
    : `${branch} has no unpushed commits to fold.`;
  return [withoutControlCodes(headline), ...warningLines(warnings), ...wayBack(backup)];
}

export function operationsView({ operations }: OutputOf<'listOperations'>): string[] {
  if (operations.length === 0) return ['There are no such operations.'];
  return table([
    ['ID', 'WHEN', 'WHO', 'WHAT', 'WHERE', 'STATE'],
    ...operations.map(({ id, createdAt, actor, type, site, repo, state, input }) => [
      String(id),
      formatTime(createdAt),
      actor,
      input.dryRun ? `${type} (dry run)` : type,
      site ?? repo,
      state,
    ]),
  ]);
}

export function operationView(operation: OutputOf<'getOperation'>): string[] {
  const { error, result } = operation;
  return [
    ...operationsView({ operations: [operation] }),
    ...(error
      ? [withoutControlCodes(error.message)]
      : result
        ? [withoutControlCodes(JSON.stringify(result, null, 2))]
        : []),
  ];
}
