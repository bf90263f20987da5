import type { Database } from './database.ts';

/** What became of a branch's pull requests, and what was decided about the remote's rewrites. */
export interface Proposals {
  /** The last one, until the branch has taken in its merge. */
  open?: { number: number; head: string } | undefined;
  /** The last local commit whose changes the remote took in under another commit, as a squash does. */
  landed?: string | undefined;
  /** The refs of the remote's former heads whose commits this branch keeps, knowingly. */
  kept?: string[] | undefined;
}

type Where = { repo: string; name: string };

export async function proposalsOf(db: Database, { repo, name }: Where): Promise<Proposals> {
  const row = await db
    .selectFrom('proposals')
    .select('state')
    .where('repo', '=', repo)
    .where('branch', '=', name)
    .executeTakeFirst();
  return row ? JSON.parse(row.state) : {};
}

export async function saveProposals(db: Database, where: Where, changes: Proposals): Promise<void> {
  const state = JSON.stringify({ ...(await proposalsOf(db, where)), ...changes });
  await db
    .insertInto('proposals')
    .values({ repo: where.repo, branch: where.name, state })
    .onConflict((conflict) => conflict.columns(['repo', 'branch']).doUpdateSet({ state }))
    .execute();
}

export async function forgetProposals(db: Database, repo: string): Promise<void> {
  await db.deleteFrom('proposals').where('repo', '=', repo).execute();
}
