import type { Changes, Commit, Oid } from '@galley/repository';
import type { Branch } from '../branch.ts';
import { sitesOf, withSiteTrailer } from './editors.ts';
import { pluginsTrailer, recordedPlugins } from './plugin-trailer.ts';

/** The part of a branch's history that some other commits lack. */
export interface OwnWork {
  /** Newest first. */
  commits: Commit[];
  /** The newest commits below them, none of which descends from another. */
  bases: Oid[];
}

export function ownWork({ repository, head }: Branch, others: Oid[]): OwnWork {
  const ids = new Set(repository.beyond(head ? [head] : [], others));
  const commits = [...ids].map((id) => repository.readCommit(id));
  const below = new Set(commits.flatMap(({ parents }) => parents).filter((parent) => !ids.has(parent)));
  const older = new Set(
    [...below].flatMap((base) => [...repository.inHistory(base, below)].filter((other) => other !== base)),
  );
  return { commits, bases: [...below].filter((base) => !older.has(base)) };
}

interface Fold {
  commits: Commit[];
  parents: Oid[];
  /** To the tree of the branch's head. */
  changes: Changes;
  /** Nothing of the folded commits' own messages is repeated, since those quote content. */
  message: string;
}

/** Saves one commit that stands for several, and returns it, or its parent if it would change nothing. */
export async function addSquashCommit(branch: Branch, { commits, parents, changes, message }: Fold): Promise<Oid> {
  const { draft, repository, head, context } = branch;
  const sites = [...new Set(commits.flatMap(sitesOf))].sort();
  const [first, ...others] = commits.filter((commit) => commit.parents.length < 2).map(({ author }) => author);
  const isSole = first && others.every(({ name, email }) => name === first.name && email === first.email);
  const author = isSole ? { name: first.name, email: first.email } : context.caller.actor;
  const plugins = [...recordedPlugins(commits)]
    .filter(([site]) => sites.includes(site))
    .map(([site, record]) => pluginsTrailer(site, record.plugins));
  const text = [withSiteTrailer(message, ...sites), ...plugins].join('\n');
  const fold = draft.addCommit({ parents, base: head, changes, message: text, author });
  await draft.save();
  const only = parents.length === 1 ? parents[0] : undefined;
  return only && repository.readCommit(only).tree === repository.readCommit(fold).tree ? only : fold;
}
