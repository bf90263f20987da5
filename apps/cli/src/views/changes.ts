import { counted, type ItemChange, type OutputOf, type Warning } from '@galley/sync';
import { paint, withoutControlCodes } from '../terminal.ts';

const LISTED = 40;
export const CHANGE_COLOURS = { added: 'green', modified: 'yellow', removed: 'red' } as const;

export const inUtc = (time: string): string => `${time.slice(0, 16).replace('T', ' ')} UTC`;
export const shortCommit = (commit: string | null): string => commit?.slice(0, 8) ?? '';

/** Each item; or where they are many, a count for each folder. */
export function changeLines(changes: ItemChange[], note: (change: ItemChange) => string = () => ''): string[] {
  const line = (change: ItemChange['change'], text: string) =>
    `  ${paint(CHANGE_COLOURS[change], change.padEnd(8))}  ${withoutControlCodes(text)}`;
  if (changes.length <= LISTED) return changes.map((item) => line(item.change, item.path) + note(item));
  const groups = new Map<string, ItemChange[]>();
  for (const item of changes)
    groups
      .set(item.domain + item.change, groups.get(item.domain + item.change) ?? [])
      .get(item.domain + item.change)
      ?.push(item);
  return [
    ...[...groups.values()].flatMap((group) => {
      const [{ change, domain }] = group as [ItemChange];
      return group.length <= 5
        ? group.map((item) => line(change, item.path) + note(item))
        : line(change, `${group.length} items in ${domain}`);
    }),
    paint('dim', '  --json lists them all.'),
  ];
}

export function warningLines(warnings: Warning[]): string[] {
  const lines = warnings.slice(0, 20).map(({ message, paths, count }) => {
    const where = paths[0] ? `${paths[0]}${count > 1 ? ` and ${count - 1} more` : ''}: ` : '';
    return `${paint('yellow', 'Warning:')} ${withoutControlCodes(where + message)}`;
  });
  return warnings.length > lines.length
    ? [...lines, `${warnings.length - lines.length} more warnings; --json lists them all.`]
    : lines;
}

export function aheadAndBehind({ ahead, behind }: { ahead: number; behind: number }): string {
  return [ahead && `${counted(ahead, 'commit')} to push`, behind && `${counted(behind, 'commit')} to pull`]
    .filter(Boolean)
    .join(', ');
}

export function statusView(status: OutputOf<'status'>): string[] {
  const { site, branch, uncommitted, unapplied } = status;
  const [onSite, onBranch] = [uncommitted, unapplied].map((changes) => new Set(changes.map(({ path }) => path)));
  const both = ({ path }: ItemChange) =>
    onSite?.has(path) && onBranch?.has(path) ? paint('red', '  (both sides)') : '';
  const section = (title: string, command: string, changes: ItemChange[]) =>
    changes.length > 0
      ? ['', `${title} ${paint('dim', `(galley ${command} ${site})`)}`, ...changeLines(changes, both)]
      : [];
  const remote = [status.hasRemote && aheadAndBehind(status), status.remoteMoved && 'the remote has moved']
    .filter(Boolean)
    .join(', ');
  return [
    `${paint('bold', site)} follows ${withoutControlCodes(branch)}${remote ? `: ${remote}` : ''}.`,
    ...(status.merging ? [`A merge is waiting ${paint('dim', '(galley conflicts)')}.`] : []),
    ...section('Changed on the site', 'commit', uncommitted),
    ...section('Changed on the branch', 'apply', unapplied),
    ...(uncommitted.length + unapplied.length === 0 ? ['Nothing to commit, and nothing to apply.'] : []),
    ...warningLines(status.warnings),
  ];
}

export function commitView({ site, branch, commit, message, changes, warnings }: OutputOf<'commit'>): string[] {
  const headline = commit
    ? `Committed ${counted(changes.length, 'item')} from ${site} to ${branch} as ${shortCommit(commit)}: ${message?.split('\n')[0]}`
    : `${site} has nothing to commit.`;
  return [withoutControlCodes(headline), ...changeLines(changes), ...warningLines(warnings)];
}

export function applyView(
  { site, dryRun, planId, changes, warnings, restorePoint, undoes }: OutputOf<'apply'>,
  verb: 'apply' | 'rollback',
): string[] {
  if (changes.length === 0)
    return [`${site} has nothing to ${verb === 'apply' ? 'apply' : 'roll back'}.`, ...warningLines(warnings)];
  const items = counted(changes.length, 'item');
  const headline = dryRun
    ? `This would change ${items} on ${site}:`
    : verb === 'apply'
      ? `Applied ${items} to ${site}:`
      : `Rolled back ${items} on ${site}:`;
  const next = dryRun
    ? `Nothing was written.${verb === 'apply' ? ` To apply exactly this, replace --dry-run with --plan-id ${planId}` : ''}`
    : verb === 'apply'
      ? `To undo it: galley rollback ${site}`
      : `The branch still has those changes, so the next apply brings them back unless they are reverted.${restorePoint ? `\nWhat was overwritten is kept in commit ${shortCommit(restorePoint)}.` : ''}`;
  const undone = undoes?.commit ? ` of ${shortCommit(undoes.commit)}, "${undoes.subject}",` : '';
  const what = undoes ? [withoutControlCodes(`This undoes the apply${undone} at ${inUtc(undoes.time)}.`)] : [];
  return [...what, headline, ...changeLines(changes), ...warningLines(warnings), paint('dim', next)];
}
