import { pathOf, sectionOf } from '@galley/content';
import type { Commit } from '@galley/repository';
import { z } from 'zod';
import type { Branch } from '../branch/branch.ts';
import { splitTrailer } from '../branch/history/editors.ts';

export const logResult = z.object({
  branch: z.string(),
  ahead: z.int(),
  behind: z.int(),
  commits: z.array(
    z.object({
      id: z.string(),
      parents: z.array(z.string()),
      message: z.string(),
      author: z.object({ name: z.string(), email: z.string() }),
      time: z.string(),
      site: z.string().optional().describe('The site that it was committed from.'),
      where: z
        .enum(['shared', 'local', 'remote'])
        .describe('Whether it is on both the branch and its remote, or on one.'),
    }),
  ),
  more: z.boolean(),
});

/** The commits of a branch and of its remote, newest first; with a path, those that changed that file or folder. */
export async function log(
  branch: Branch,
  { path, limit, offset }: { path?: string | undefined; limit: number; offset: number },
): Promise<z.infer<typeof logResult>> {
  const { repository, head } = branch;
  const remoteHead = await branch.remoteHead();
  const touches = path === undefined ? () => true : touching(branch, path);
  const found: Commit[] = [];
  for (const commit of repository.history([head, remoteHead].filter((id) => id !== undefined))) {
    if (touches(commit) && found.push(commit) > offset + limit) break;
  }
  const page = found.slice(offset, offset + limit);
  const ids = page.map(({ oid }) => oid);
  const [local, remote] = [repository.inHistory(head, ids), repository.inHistory(remoteHead, ids)];
  return {
    branch: branch.name,
    ...repository.aheadBehind(head, remoteHead),
    commits: page.map((commit) => ({
      id: commit.oid,
      parents: commit.parents,
      ...splitTrailer(commit),
      author: { name: commit.author.name, email: commit.author.email },
      time: commit.author.time.toISOString(),
      where: !local.has(commit.oid) ? 'remote' : remote.has(commit.oid) ? 'shared' : 'local',
    })),
    more: found.length > offset + limit,
  };
}

/** As in Git, a merge counts only if the result differs from every parent. */
function touching({ repository }: Branch, choice: string): (commit: Commit) => boolean {
  const given = choice.replaceAll('\\', '/').replace(/^\.\/|\/$/g, '');
  const roots = [given, `wordpress/${given}`, ...(sectionOf(given) ? [pathOf(given)] : [])].map((root) =>
    root.replace(/\/attachment\.json$/, ''),
  );
  return ({ oid, parents }) => {
    const ids = roots.map((root) => repository.idAt(oid, root));
    return (parents.length > 0 ? parents : [undefined]).every((parent) =>
      roots.some((root, at) => (parent && repository.idAt(parent, root)) !== ids[at]),
    );
  };
}
