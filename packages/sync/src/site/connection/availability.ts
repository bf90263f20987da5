import {
  bridgeGrants,
  type Domain,
  domainOf,
  earlierFileSection,
  fitsAny,
  type Profile,
  type Profiles,
  type Section,
  tablesIn,
} from '@galley/content';
import type { Feature, SiteInfo } from '@galley/wordpress';
import type { Site } from '../../state/sites.ts';

/** A site, as far as the profiles of its branch make sense of it. */
export interface SiteCapabilities {
  info: SiteInfo;
  profiles: Profiles;
}

const BUILT_IN = bridgeGrants();

export const hasFeature = ({ info }: Pick<SiteCapabilities, 'info'>, feature: Feature): boolean =>
  info.features?.includes(feature) ?? false;

/** The signs that only the bridge can see. */
export function signsToCheck({ all, tables }: Profiles): string[] {
  const ofTables = [...tables.values()].flatMap(({ table }) => tablesIn(table).map((name) => `table:${name}`));
  const ofPlugins = all.flatMap(({ signs }) => signs).filter((sign) => !/^(postType|taxonomy):/.test(sign));
  return [...new Set([...ofPlugins, ...ofTables])];
}

export function hasPlugin({ signs }: Profile, info: SiteInfo): boolean {
  const shown = new Set([
    ...info.signs,
    ...info.postTypes.map(({ name }) => `postType:${name}`),
    ...info.taxonomies.map(({ name }) => `taxonomy:${name}`),
  ]);
  return signs.some((sign) => shown.has(sign));
}

/** The info without the types in which the site's plugins keep what their own domains carry. */
export function withoutInternalTypes(info: SiteInfo, profiles: Profiles): SiteInfo {
  const present = profiles.all.filter((plugin) => hasPlugin(plugin, info));
  const isShown = ({ name }: { name: string }) => !present.some(({ internalTypes }) => internalTypes?.includes(name));
  const ofTypes = present.flatMap(({ signs }) => signs).filter((sign) => !sign.startsWith('table:'));
  return {
    ...info,
    signs: [...info.signs, ...ofTypes],
    postTypes: info.postTypes.filter(isShown),
    taxonomies: info.taxonomies.filter(isShown),
  };
}

/** Whether the site has the section's post type or taxonomy, if it needs one. */
export function isRegistered({ kind, type }: Section, info: SiteInfo): boolean {
  if (kind !== 'post' && kind !== 'term' && kind !== 'menu') return true;
  return (kind === 'post' ? info.postTypes : info.taxonomies).some(({ name }) => name === type);
}

/** The tables behind a section that the site lacks, and those that it has not allowed. */
export function unusableTables(
  { type }: Section,
  { info, profiles }: SiteCapabilities,
): { missing: string[]; forbidden: string[] } {
  const declared = profiles.tables.get(type)?.table;
  const names = declared ? tablesIn(declared) : [type];
  return {
    missing: names.filter((name) => !declared || !info.signs.includes(`table:${name}`)),
    forbidden: names.filter((name) => !BUILT_IN.tables.includes(name) && !fitsAny(info.allowances, `table:${name}`)),
  };
}

/** Whether the domain is of a built-in profile that came after the site's bridge, which would refuse its options. */
export function isNewerThanBridge({ id, plugin }: Domain, { info }: SiteCapabilities): boolean {
  const isBuiltIn = plugin && id.startsWith('plugin_') && BUILT_IN.profiles.includes(plugin.id);
  return Boolean(isBuiltIn && !plugin.inFirstRelease && !info.profiles?.includes(plugin.id));
}

/** Whether the site's bridge can and may serve a section. */
export function canServe(section: Section, capabilities: SiteCapabilities): boolean {
  if (section === earlierFileSection) return hasFeature(capabilities, 'earlier-files');
  const domain = domainOf(`${section.folder}/`);
  if (domain && isNewerThanBridge(domain, capabilities)) return false;
  if (section.kind !== 'table') return true;
  const { missing, forbidden } = unusableTables(section, capabilities);
  const isDeclared = capabilities.profiles.tables.get(section.type)?.section === section;
  return isDeclared && hasFeature(capabilities, 'profiles') && missing.length + forbidden.length === 0;
}

export function isAvailable(domain: Domain, info: SiteInfo): boolean {
  // An older WordPress has patterns though it lacks their categories.
  if (domain.group === 'core') return true;
  if (domain.id.startsWith('plugin_')) return domain.plugin !== undefined && hasPlugin(domain.plugin, info);
  return domain.sections.every((section) => isRegistered(section, info));
}

/** Whether a domain is of a type that visitors never see and Galley does not know. Plugins keep form entries in such. */
export function isHidden(id: string, capabilities: SiteCapabilities): boolean {
  const { info, profiles } = capabilities;
  const domain = profiles.domain(id);
  const [section] = domain?.group === 'discovered' ? domain.sections : [];
  if (!section || profiles.isEdited(section.type)) return false;
  const type = (section.kind === 'post' ? info.postTypes : info.taxonomies).find(({ name }) => name === section.type);
  if (type?.public !== false) return false;
  const owners = type.objectTypes ?? [];
  const isOfHidden = (owner: string) =>
    profiles.holdsRecords(owner) || isHidden(`custom_post_type_${owner}`, capabilities);
  return section.kind === 'post' || (owners.length > 0 && owners.every(isOfHidden));
}

/** Whether `all` may have enabled a hidden domain, with nobody naming it. */
export const isUnconfirmed = (id: string, site: Pick<Site, 'namedDomains'>, capabilities: SiteCapabilities): boolean =>
  isHidden(id, capabilities) && !site.namedDomains?.includes(id);

/** Every domain that the site has. A type counts as a plugin's only where that plugin runs. */
export function domainsIn({ info, profiles }: SiteCapabilities): Domain[] {
  const discovered = [
    ...info.postTypes.map((type) => ({ ...type, id: `custom_post_type_${type.name}` })),
    ...info.taxonomies.map((type) => ({ ...type, id: `custom_taxonomy_${type.name}` })),
  ].flatMap(({ id, builtIn, label, name }): Domain[] => {
    const domain = builtIn ? undefined : profiles.domain(id);
    if (!domain) return [];
    const { plugin, ...rest } = domain;
    if (plugin && hasPlugin(plugin, info)) return [domain];
    const isTelling = label && !['Posts', 'Tags', 'Categories', 'Pages'].includes(label);
    return [{ ...rest, group: 'discovered', label: isTelling ? label : name }];
  });
  const all = [...profiles.domains.filter((domain) => isAvailable(domain, info)), ...discovered];
  const ofPlugins = profiles.all.flatMap(({ id }) => all.filter(({ plugin }) => plugin?.id === id));
  const ofGroups = (...groups: Domain['group'][]) => all.filter(({ group }) => groups.includes(group));
  return [...ofGroups('core', 'site'), ...ofPlugins, ...ofGroups('discovered')];
}
