import { counted, type OutputOf } from '@galley/sync';
import { paint, withoutControlCodes } from '../terminal.ts';
import { clipped } from './diff.ts';
import { formatTime } from './history.ts';

type List = OutputOf<'listConflicts'>;
type Conflict = List['conflicts'][number];

function valueLines(value: unknown): string[] {
  if (value === undefined || value === null) return [paint('dim', '    (not there)')];
  const text = typeof value === 'string' ? value : JSON.stringify(value, null, 2);
  const lines = text.split('\n').map(clipped);
  return [...lines.slice(0, 12), ...(lines.length > 12 ? ['… (--json has all of it)'] : [])].map(
    (line) => `    ${withoutControlCodes(line)}`,
  );
}

function conflictLines(conflict: Conflict): string[] {
  const { id, path, label, resolution, changedBy, suggestion } = conflict;
  const side = (name: 'ours' | 'theirs') => {
    const editor = changedBy[name];
    const who =
      editor &&
      [editor.site, editor.name !== editor.site && editor.name, formatTime(editor.time)].filter(Boolean).join(', ');
    return [
      `  ${paint(name === 'ours' ? 'green' : 'cyan', `--${name}`)} ${paint('dim', who ?? '')}`,
      ...valueLines(conflict[name]),
    ];
  };
  const further = [conflict.canKeepBoth && '--both', conflict.canEdit && '--file'].filter(Boolean).join(', ');
  return [
    `${paint('bold', `${id}. ${label}`)} ${paint('dim', path)}${resolution ? paint('green', `  resolved: ${resolution.take}`) : ''}`,
    ...(conflict.base === undefined ? [] : [paint('dim', '  before'), ...valueLines(conflict.base)]),
    ...side('ours'),
    ...side('theirs'),
    ...(suggestion === undefined ? [] : [`  ${paint('yellow', '--suggestion')}`, ...valueLines(suggestion)]),
    ...(further ? [paint('dim', `  or ${further}`)] : []),
    '',
  ];
}

export function resolvedView({ conflicts, unresolved }: List): string[] {
  if (unresolved === 0)
    return ['Every conflict is resolved. Run the deploy again, or finish with: galley merge --continue'];
  return [
    `${unresolved} of ${counted(conflicts.length, 'conflict')} still open. Resolve one with, for example: galley resolve ${conflicts.find(({ resolution }) => !resolution)?.id} --theirs`,
  ];
}

export function conflictsView(list: List): string[] {
  return list.merge ? [...list.conflicts.flatMap(conflictLines), ...resolvedView(list)] : ['No merge is waiting.'];
}
