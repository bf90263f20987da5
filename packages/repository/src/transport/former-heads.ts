import type { Oid } from '../objects/object.ts';
import type { Repository } from '../repository.ts';
import { BRANCHES } from './remote.ts';

const FORMER = 'refs/galley/former/';

/** Where a branch of the remote stood before it was rewritten or deleted. */
export interface FormerHead {
  /** It is new for each time, even if the remote drops the same commit twice. */
  ref: string;
  branch: string;
  head: Oid;
  fate: 'rewritten' | 'deleted';
}

export async function formerHeads(repo: Repository): Promise<FormerHead[]> {
  return [...(await repo.listRefs(FORMER))].map(([ref, head]) => {
    const [fate, , ...branch] = ref.slice(FORMER.length).split('/');
    return { ref, head, branch: branch.join('/'), fate: fate === 'deleted' ? fate : 'rewritten' };
  });
}

/**
 * Called before a tracking ref moves, so that no crash can lose the fact. Hosts rewrite and delete branches all day, so
 * only what concerns a local branch is kept.
 */
export async function recordFormerHead(
  repo: Repository,
  branch: string,
  head: Oid,
  next: Oid | undefined,
): Promise<void> {
  if (!repo.has(head) || repo.inHistory(next, [head]).size > 0) return;
  const local = await repo.listRefs(BRANCHES);
  if (!local.has(BRANCHES + branch)) {
    const dropped = next ? repo.beyond([head], [next]) : [];
    if (![...local.values()].some((tip) => repo.inHistory(tip, dropped).size > 0)) return;
  }
  const ref = `${FORMER}${next ? 'rewritten' : 'deleted'}/${crypto.randomUUID()}/${branch}`;
  await repo.updateRef(ref, head, undefined);
}
