import type { OutputOf } from '@galley/sync';
import { table, withoutControlCodes } from '../terminal.ts';
import { warningLines } from './changes.ts';

export function siteView(site: OutputOf<'testSite'>, verb: string): string[] {
  const { wordpress } = site;
  return [
    `${verb} ${site.name} at ${site.url}`,
    ...(wordpress
      ? [
          `  "${wordpress.title}", WordPress ${wordpress.version}, theme ${wordpress.theme}, bridge ${wordpress.bridgeVersion}`,
        ]
      : []),
    `  Follows ${site.branch} in ${site.repo}; mode ${site.mode}; ${site.domains.length} domains; ${site.attachments} attachments`,
    ...Object.entries(site.values ?? {}).map(([name, value]) => `  Keeps ${name} at "${value}"`),
  ]
    .map(withoutControlCodes)
    .concat(warningLines(site.warnings));
}

export function siteListView({ sites }: OutputOf<'listSites'>): string[] {
  if (sites.length === 0) return ['There are no sites yet. `galley site add --help` shows how to connect one.'];
  return table([
    ['SITE', 'ADDRESS', 'REPOSITORY', 'BRANCH', 'MODE'],
    ...sites.map(({ name, url, repo, branch, mode }) => [name, url, repo, branch, mode]),
  ]);
}

export function domainsView({ domains }: OutputOf<'listDomains'>): string[] {
  return table([
    ['DOMAIN', 'CONTENT', 'ITEMS', 'STATE'],
    ...domains.map(({ id, label, plugin, count, enabled, available, hidden }) => [
      id,
      plugin ? `${plugin}: ${label}` : label,
      String(count),
      !available
        ? 'enabled, but missing from the site'
        : enabled
          ? 'enabled'
          : hidden
            ? 'hidden: enable it by name'
            : '-',
    ]),
  ]);
}
