import type { Commit } from '@galley/repository';
import { z } from 'zod';

export const PLUGINS_TRAILER = 'Galley-Plugins: ';

/** A site that has not committed for this long is no longer a source. */
const COMMITS_SEARCHED = 500;
/** A record is written again after this many commits, so that it stays within reach. */
export const COMMITS_UNTIL_RENEWED = 100;

/** Anybody who can push may have written it, and it is shown to people. */
export const plainName = z.string().regex(/^[\w.-]{1,64}$/);
const names = z.array(plainName).max(20).optional();

const pluginRecord = z.object({
  /** The plugin's folder, or its profile's ID where no folder is known. */
  id: plainName,
  name: z.string().max(60),
  /** The rest of the version stays out of Git, where it would tell of known holes. */
  major: z.int().optional(),
  profile: plainName.optional(),
  /** Whether the branch has had something that needs it. */
  used: z.literal(true).optional(),
  /** The first few of what it keeps and nothing carries. */
  tables: names,
  options: names,
  /** Post types and taxonomies that may hold visitors' records. */
  hidden: names,
  /** Its domains that are off. */
  domains: names,
});

/** What one site had of one plugin. */
export type PluginRecord = z.infer<typeof pluginRecord>;

export interface SitePlugins {
  plugins: PluginRecord[];
  /** How many commits came after the one that says so. */
  age: number;
}

export const pluginsTrailer = (site: string, plugins: PluginRecord[]): string =>
  `${PLUGINS_TRAILER}${site} ${JSON.stringify(plugins)}`;

function parsePlugins(json: string): PluginRecord[] | undefined {
  try {
    return z.array(pluginRecord).max(500).safeParse(JSON.parse(json)).data;
  } catch {
    return undefined;
  }
}

/**
 * Each site's latest record in these commits, which come newest first. A host's squash puts the messages one after
 * another, so a record counts anywhere below the subject, and the last one wins.
 */
export function recordedPlugins(commits: Iterable<Pick<Commit, 'message'>>): Map<string, SitePlugins> {
  const bySite = new Map<string, SitePlugins>();
  let age = 0;
  for (const { message } of commits) {
    const lines = message.includes(PLUGINS_TRAILER) ? message.split('\n').slice(1).reverse() : [];
    for (const line of lines.filter((line) => line.startsWith(PLUGINS_TRAILER))) {
      const [, site, json = ''] = /^([\w.-]{1,100}) (.*)$/.exec(line.slice(PLUGINS_TRAILER.length).trim()) ?? [];
      const plugins = site && !bySite.has(site) && parsePlugins(json);
      if (plugins) bySite.set(site, { plugins, age });
    }
    if (++age === COMMITS_SEARCHED) break;
  }
  return bySite;
}
