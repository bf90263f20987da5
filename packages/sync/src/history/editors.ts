import type { Commit, Oid, Repository } from '@galley/repository';
import type { Editor } from '../state/merges.ts';

const SITE_TRAILER = 'Galley-Site: ';

export const withSiteTrailer = (message: string, site: string): string => `${message.trim()}\n\n${SITE_TRAILER}${site}`;

/** A commit's message, and the site that it was committed from. */
export function splitTrailer({ message }: Commit): { message: string; site: string | undefined } {
  const at = message.lastIndexOf(`\n\n${SITE_TRAILER}`);
  const site = at < 0 ? undefined : message.slice(at + 2 + SITE_TRAILER.length).trim();
  return site === undefined || site.includes('\n')
    ? { message, site: undefined }
    : { message: message.slice(0, at), site };
}

/** The folder of an attachment stands for both of its files. */
const watchedPath = (path: string): string =>
  path.startsWith('wordpress/attachments/') ? path.slice(0, path.lastIndexOf('/')) : path;

/** Who last changed each path in the history of `head`. */
export function lastEditors(
  repository: Repository,
  head: Oid | undefined,
  paths: string[],
): (path: string) => Editor | undefined {
  const wanted = new Set(paths.map(watchedPath));
  const editors = new Map<string, Editor>();
  for (const commit of repository.history(head ? [head] : [])) {
    if (wanted.size === 0) break;
    if (commit.parents.length > 1) continue;
    const { name, time } = commit.author;
    for (const path of repository.changedFiles(commit.parents[0], commit.oid).keys()) {
      if (!wanted.delete(watchedPath(path))) continue;
      editors.set(watchedPath(path), {
        name,
        time: time.toISOString(),
        site: splitTrailer(commit).site,
        commit: commit.oid,
      });
    }
  }
  return (path) => editors.get(watchedPath(path));
}
