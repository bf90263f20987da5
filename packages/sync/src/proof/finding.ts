import type { ProofProblem } from '../state/proof.ts';
import type { Fact } from './page.ts';

/** A problem, before it is put down to a page. */
export interface Finding extends Omit<ProofProblem, 'path' | 'url'> {
  /** Findings with one code and one subject are the same fault. */
  subject: string;
  /** Whether it stands where pages are alike: in the theme's frame, or in a list of other pages. */
  isOfFrame?: boolean;
}

export const isOfFrame = ({ region, entry }: Fact): boolean => region !== 'content' || entry?.isPost === true;
