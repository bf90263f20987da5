import type { Oid } from '@galley/repository';
import { type Branch, TRACKING } from '../branch/branch.ts';

/** The remote's branches by name, as of the last fetch or push. */
export async function remoteHeads({ repository }: Branch): Promise<Map<string, Oid>> {
  const heads = [...(await repository.listRefs(TRACKING))].map(([ref, head]) => [ref.slice(TRACKING.length), head]);
  return new Map(heads.filter(([name]) => name !== 'HEAD') as [string, Oid][]);
}

/** The remote's branch that carries a branch's pull request. Later ones may have a number after it. */
export const proposalBranchOf = (name: string): string => `galley/${name}`;

export const isProposalOf = (name: string, source: string): boolean =>
  source.replace(/--\d+$/, '') === proposalBranchOf(name);
