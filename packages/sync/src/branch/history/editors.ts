import type { Commit, Oid, Repository } from '@galley/repository';
import type { Editor } from '../../state/merges.ts';
import { PLUGINS_TRAILER } from './plugin-trailer.ts';

const SITE_TRAILER = 'Galley-Site: ';

export function withSiteTrailer(message: string, ...sites: string[]): string {
  const trailers = sites.map((site) => SITE_TRAILER + site).join('\n');
  return trailers ? `${message.trim()}\n\n${trailers}` : message.trim();
}

const namesSite = (line: string): boolean => line.startsWith(SITE_TRAILER);

/** As in Git, trailers are the last paragraph, and never the subject. Others may stand among Galley's. */
function trailersOf({ message }: Commit): { body: string; lines: string[] } {
  const text = message.trimEnd();
  const at = text.lastIndexOf('\n\n');
  const lines = at < 0 ? [] : text.slice(at + 2).split('\n');
  return lines.some(namesSite) && lines.every((line) => /^[\w-]+: |^\(cherry picked from /.test(line))
    ? { body: text.slice(0, at), lines }
    : { body: message, lines: [] };
}

/** The sites whose edits a commit records. One that was folded from several commits may have more than one. */
export function sitesOf(commit: Commit): string[] {
  const names = trailersOf(commit)
    .lines.filter(namesSite)
    .map((line) => line.slice(SITE_TRAILER.length).trim());
  return [...new Set(names)];
}

/** A commit's message without Galley's trailers, and the site that it was committed from if that is a single one. */
export function splitTrailer(commit: Commit): { message: string; site: string | undefined } {
  const { body, lines } = trailersOf(commit);
  const others = lines.filter((line) => !namesSite(line) && !line.startsWith(PLUGINS_TRAILER));
  const sites = sitesOf(commit);
  return {
    message: others.length > 0 ? `${body}\n\n${others.join('\n')}` : body,
    site: sites.length === 1 ? sites[0] : undefined,
  };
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
