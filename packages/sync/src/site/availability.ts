import {
  builtInDomains,
  type Domain,
  domainById,
  entityOf,
  holdsRecords,
  isUnseenContent,
  type Plugin,
  plugins,
  type Section,
} from '@galley/content';
import type { SiteInfo } from '@galley/wordpress';
import type { Site } from '../state/sites.ts';

/** The signs of plugins that only the bridge can see. */
export const SIGNS = plugins.flatMap(({ signs }) => signs).filter((sign) => /^(constant|table):/.test(sign));

function hasPlugin({ signs }: Plugin, info: SiteInfo): boolean {
  const shown = new Set([
    ...info.signs,
    ...info.postTypes.map(({ name }) => `postType:${name}`),
    ...info.taxonomies.map(({ name }) => `taxonomy:${name}`),
  ]);
  return signs.some((sign) => shown.has(sign));
}

/** The info without the types in which the site's plugins keep what their own domains carry. */
export function withoutHidden(info: SiteInfo): SiteInfo {
  const present = plugins.filter((plugin) => hasPlugin(plugin, info));
  const isShown = ({ name }: { name: string }) => !present.some(({ hides }) => hides?.includes(name));
  return {
    ...info,
    signs: present.flatMap(({ signs }) => signs),
    postTypes: info.postTypes.filter(isShown),
    taxonomies: info.taxonomies.filter(isShown),
  };
}

/** Whether the site has the section's post type or taxonomy, if it needs one. */
export function isRegistered(section: Section, info: SiteInfo): boolean {
  const entity = entityOf(section);
  if (entity !== 'post' && entity !== 'term') return true;
  return (entity === 'post' ? info.postTypes : info.taxonomies).some(({ name }) => name === section.type);
}

export function isAvailable(domain: Domain, info: SiteInfo): boolean {
  // An older WordPress has patterns though it lacks their categories.
  if (domain.group === 'core') return true;
  if (domain.plugin && builtInDomains.includes(domain)) return hasPlugin(domain.plugin, info);
  return domain.sections.every((section) => isRegistered(section, info));
}

/** Whether a domain is of a type that visitors never see and Galley does not know. Plugins keep form entries in such. */
export function isHidden(id: string, info: SiteInfo): boolean {
  const domain = domainById(id);
  const [section] = domain?.group === 'discovered' ? domain.sections : [];
  if (!section || isUnseenContent(section.type)) return false;
  const type = (section.kind === 'post' ? info.postTypes : info.taxonomies).find(({ name }) => name === section.type);
  if (type?.public !== false) return false;
  const isOfHidden = (owner: string) => holdsRecords(owner) || isHidden(`custom_post_type_${owner}`, info);
  return section.kind === 'post' || (Boolean(type.objectTypes?.length) && Boolean(type.objectTypes?.every(isOfHidden)));
}

/** Whether `all` may have enabled a hidden domain, with nobody naming it. */
export const isUnconfirmed = (id: string, site: Pick<Site, 'namedDomains'>, info: SiteInfo): boolean =>
  isHidden(id, info) && !site.namedDomains?.includes(id);

/** Every domain that the site has. A type counts as a plugin's only where that plugin runs. */
export function domainsIn(info: SiteInfo): Domain[] {
  const discovered = [
    ...info.postTypes.map((type) => ({ ...type, id: `custom_post_type_${type.name}` })),
    ...info.taxonomies.map((type) => ({ ...type, id: `custom_taxonomy_${type.name}` })),
  ].flatMap(({ id, builtIn, label, name }): Domain[] => {
    const domain = builtIn ? undefined : domainById(id);
    if (!domain) return [];
    const { plugin, ...rest } = domain;
    if (plugin && hasPlugin(plugin, info)) return [domain];
    const isTelling = label && !['Posts', 'Tags', 'Categories', 'Pages'].includes(label);
    return [{ ...rest, group: 'discovered', label: isTelling ? label : name }];
  });
  const all = [...builtInDomains.filter((domain) => isAvailable(domain, info)), ...discovered];
  const ofPlugins = plugins.flatMap((plugin) => all.filter((domain) => domain.plugin === plugin));
  const ofGroups = (...groups: Domain['group'][]) => all.filter(({ group }) => groups.includes(group));
  return [...ofGroups('core', 'site'), ...ofPlugins, ...ofGroups('discovered')];
}
