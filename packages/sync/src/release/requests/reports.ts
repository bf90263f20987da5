import type { GalleyError } from '@galley/errors';
import type { RequestReport } from '@galley/wordpress';
import type { Release } from '../../state/releases.ts';

const PROBLEMS_SHOWN = 5;

/** The code of the error for a post that is no longer what was sent. */
export const EDITED = 'edited_after_sending';

/** By an error's code, or else its kind. */
const REASONS: Record<string, RequestReport['reason']> = {
  [EDITED]: 'edited',
  held_by_release: 'held',
  conflicts: 'conflict',
  upstream: 'unreachable',
  decision: 'blocked',
};

type Outcome = Omit<RequestReport, 'id' | 'posts'>;

/** An editor gets the site's words for the reason. The error's own, which may be Git's, are for an administrator. */
export function outcomeOfError({ code, kind, message }: Pick<GalleyError, 'code' | 'kind' | 'message'>): Outcome {
  return { state: 'failed', reason: REASONS[code] ?? REASONS[kind], details: [message] };
}

export function outcomeOfRelease({ state, proof, error }: Release): Outcome {
  const problems = [...new Set(proof?.problems.map(({ message }) => message))];
  if (problems.length > 0) return { state, reason: 'proof', details: problems.slice(0, PROBLEMS_SHOWN) };
  if (state === 'deployed') return { state, reason: proof?.checked ? 'proved' : undefined };
  return error && (state === 'failed' || state === 'waiting') ? { ...outcomeOfError(error), state } : { state };
}
