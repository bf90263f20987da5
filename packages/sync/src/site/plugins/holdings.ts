import { type Domain, fitsAny, groupBy, type Profile, tablesIn } from '@galley/content';
import type { ActivePlugin, PluginData } from '@galley/wordpress';
import { type PluginRecord, plainName } from '../../branch/history/plugin-trailer.ts';
import { domainsIn, hasPlugin, isHidden } from '../connection/availability.ts';
import type { Connection } from '../connection/connection.ts';
import { isUnmanagedSetting } from './names.ts';
import { ownerFinder, pluginOf } from './owners.ts';

/** One more than a warning shows, so that it can tell that there are more. */
export const NAMES_KEPT = 4;
const DOMAINS_KEPT = 20;

/** Tables of past upgrades, and of the job queue that many plugins bring along. */
const HOUSEKEEPING = /_migrations$|^actionscheduler_/;

export type PluginSite = Pick<Connection, 'info' | 'profiles' | 'project' | 'domains'>;

export interface Holding {
  record: PluginRecord;
  /** Absent if only a profile's signs tell of it, as of a theme. */
  plugin: ActivePlugin | undefined;
}

/** The ID of the profile that a domain belongs to. */
export const profileIdOf = ({ plugin }: Domain): string | undefined => plugin?.partOf ?? plugin?.id;

/** Whether some profile has the table. If its domain is off, that is said instead. */
export const isDeclared = ({ profiles }: Pick<PluginSite, 'profiles'>, table: string): boolean =>
  profiles.all.some(
    ({ tables = [], stores = [] }) =>
      tables.flatMap(tablesIn).includes(table) || stores.some(({ type }) => type === table),
  );

/** These names go into Git. One with a long number in it may be a person's, a session's or a key. */
const isFitForGit = (name: string): boolean => plainName.safeParse(name).success && !/\d{4}|[0-9a-f]{12}/i.test(name);

/** An option that is called a plugin's settings says more than its flags do. */
const settingsFirst = (names: string[]): string[] =>
  names.toSorted((a, b) => +/settings|options/i.test(b) - +/settings|options/i.test(a));

/** What each plugin of a site keeps that nothing carries, and the tables with rows that no plugin seems to own. */
export function holdingsOf(site: PluginSite, data: PluginData): { holdings: Holding[]; strayTables: string[] } {
  const ownerOf = ownerFinder(data.active);
  const tables = groupBy(
    data.tables.filter((name) => !isDeclared(site, name) && !HOUSEKEEPING.test(name)),
    (name) => ownerOf(name),
  );
  const options = groupBy(data.options.filter(isUnmanagedSetting(site.project)).filter(isFitForGit), (name) =>
    ownerOf(name),
  );
  const holdings = pluginsWithProfiles(site, data.active).map(({ plugin, profile }): Holding => {
    const { hidden, domains } = domainsLeftOut(site, data, plugin, profile);
    // A profile that says what stays knows better than a guess from names.
    const guessed = plugin &&
      !profile?.staysBehind && {
        tables: tables.get(plugin),
        options: settingsFirst(options.get(plugin) ?? []),
        hidden,
      };
    const lists = Object.entries({ ...guessed, domains }).flatMap(([kind, names = []]) => {
      const kept = names.filter((name) => plainName.safeParse(name).success);
      return kept.length > 0 ? [[kind, kept.slice(0, kind === 'domains' ? DOMAINS_KEPT : NAMES_KEPT)]] : [];
    });
    const major = /^v?(\d{1,9})/i.exec(plugin?.version ?? '')?.[1];
    const id = plugin?.slug.replace(/[^\w.-]/g, '-').slice(0, 64) ?? (profile as Profile).id;
    const record = {
      id,
      name: (plugin ? shortName(plugin.name) || id : (profile as Profile).label).slice(0, 60),
      ...(major && { major: Number(major) }),
      ...(profile && { profile: profile.id }),
      ...Object.fromEntries(lists),
    };
    return { record, plugin };
  });
  holdings.sort((a, b) => (a.record.id < b.record.id ? -1 : 1));
  return { holdings, strayTables: tables.get(undefined) ?? [] };
}

/** Many plugins have a slogan after their name. */
const shortName = (name: string): string => name.split(/ [-–—|] |: /)[0]?.trim() ?? '';

function pluginsWithProfiles({ info, profiles }: PluginSite, active: ActivePlugin[]) {
  const unclaimed = new Set(active);
  const known = profiles.all
    .filter((profile) => !profile.partOf && hasPlugin(profile, info))
    .map((profile) => {
      const plugin = pluginOf(profile, [...unclaimed]);
      if (plugin) unclaimed.delete(plugin);
      return { plugin, profile: profile as Profile | undefined };
    });
  return [...known, ...[...unclaimed].map((plugin) => ({ plugin, profile: undefined }))];
}

/** A plugin's domains that are off though they have content, and its types that Galley never suggests. */
function domainsLeftOut(site: PluginSite, data: PluginData, plugin?: ActivePlugin, profile?: Profile) {
  const idsOf = ({ postTypes, taxonomies }: Pick<PluginData, 'postTypes' | 'taxonomies'>) => [
    ...postTypes.map((type) => `custom_post_type_${type}`),
    ...taxonomies.map((type) => `custom_taxonomy_${type}`),
  ];
  const [filled, registered] = [idsOf(data), plugin ? idsOf(plugin) : []];
  // A repository's profile has a warning of its own, which names the allowances too.
  const isWarnedOf = (id: string) => site.profiles.ofBranch.some((own) => id === `plugin_${own.id}`);
  const off = domainsIn(site)
    .filter((domain) => (domain.plugin ? profileIdOf(domain) === profile?.id : registered.includes(domain.id)))
    .map(({ id }) => id)
    .filter((id) => (id.startsWith('plugin_') ? !isWarnedOf(id) : filled.includes(id)))
    .filter((id) => !site.domains.some((domain) => domain.id === id));
  const records = registered.filter((id) => filled.includes(id) && site.profiles.namesRecords(id));
  return {
    domains: off.filter((id) => !isHidden(id, site)),
    hidden: [...records, ...off.filter((id) => isHidden(id, site))]
      .map((id) => id.replace(/^custom_(post_type|taxonomy)_/, ''))
      .filter((type) => !fitsAny(profile?.internalTypes ?? [], type)),
  };
}
