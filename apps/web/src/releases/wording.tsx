import type { Release } from '../api/types.ts';
import { Tag, type Tone } from '../parts/Tag.tsx';
import { Time } from '../parts/Time.tsx';
import { counted } from '../parts/wording.ts';

const STATES: Record<Release['state'], [Tone, string]> = {
  requested: ['notice', 'Needs approval'],
  scheduled: ['ours', 'Scheduled'],
  waiting: ['notice', 'Needs a decision'],
  deployed: ['added', 'Shipped'],
  failed: ['removed', 'Failed'],
  rolled_back: ['plain', 'Undone'],
  cancelled: ['plain', 'Cancelled'],
};

export const isPending = ({ state }: Release): boolean => ['requested', 'scheduled', 'waiting'].includes(state);

export const nameOf = ({ message }: Release): string => message.split('\n')[0] ?? '';

export function StateTag({ release: { state } }: { release: Release }) {
  const [tone, text] = STATES[state];
  return <Tag tone={tone}>{text}</Tag>;
}

export function ProofTag({ release: { proof, state } }: { release: Release }) {
  if (proof?.problems.length) return <Tag tone="removed">{counted(proof.problems.length, 'problem')}</Tag>;
  if (proof?.checked) return <Tag tone="added">{counted(proof.checked, 'page')} checked</Tag>;
  return state === 'deployed' ? <Tag>Not checked</Tag> : null;
}

/** Who sent it where, and when. */
export function Standing({ release: { state, author, approvedBy, from, to, at } }: { release: Release }) {
  return (
    <>
      By {author}, from {from} to {to}
      {approvedBy && `, approved by ${approvedBy}`} · {state === 'scheduled' && 'due '}
      <Time at={at} withZone={state === 'scheduled'} />
    </>
  );
}
