import type { ProofProblem } from '../state/proof.ts';

/** A problem, before it is put down to a page. Findings with one code and one `subject` are the same fault. */
export type Finding = Omit<ProofProblem, 'path' | 'url'> & { subject?: string };
