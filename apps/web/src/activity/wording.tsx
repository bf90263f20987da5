import type { Operation } from '@galley/sync';
import { Tag, type Tone } from '../parts/Tag.tsx';
import { capitalized } from '../parts/wording.ts';
import { placeName } from '../shell/paths.ts';

export const STATES: Record<Operation['state'], [Tone, string]> = {
  queued: ['plain', 'Queued'],
  running: ['ours', 'Running'],
  succeeded: ['added', 'Done'],
  conflicted: ['notice', 'Stopped for a decision'],
  failed: ['removed', 'Failed'],
  cancelled: ['plain', 'Cancelled'],
};

export function StateTag({ state }: Pick<Operation, 'state'>) {
  const [tone, text] = STATES[state];
  return <Tag tone={tone}>{text}</Tag>;
}

export function describe({ type, site, repo, input }: Operation): string {
  if (type === 'apply') return `${input.dryRun ? 'Plan an apply' : 'Apply'} to ${site}`;
  if (type === 'rollback') return `${input.dryRun ? 'Plan a rollback of' : 'Roll back'} ${site}`;
  if (type === 'deploy') return `${input.dryRun ? 'Plan a deploy of' : 'Deploy'} ${input.from} to ${input.to}`;
  if (type === 'collect-requests') return `Collect what was sent from ${site}`;
  if (type === 'proof') return `Prove ${input.to} against ${input.from}`;
  if (type.endsWith('-release')) return `${capitalized(type.replace('-', ' '))} ${input.id}`;
  if (type === 'import')
    return `${input.dryRun ? 'Preview an import' : 'Import'} into ${placeName({ repo, branch: String(input.branch ?? 'main') })}`;
  const verb = input.abort
    ? 'Abort a merge'
    : input.continue
      ? 'Finish a merge'
      : capitalized(type.replaceAll('-', ' '));
  if (!repo) return [verb, input.name].filter(Boolean).join(' ');
  return site
    ? `${verb} ${site}`
    : `${verb} on ${input.branch ? placeName({ repo, branch: String(input.branch) }) : repo}`;
}
