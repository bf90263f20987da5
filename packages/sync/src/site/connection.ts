import {
  customOptionSection,
  type Domain,
  domainById,
  earlierFileSection,
  LocalValues,
  type Project,
  type Section,
} from '@galley/content';
import { GalleyError } from '@galley/errors';
import {
  Bridge,
  type Collection,
  type Credentials,
  type Feature,
  type ListedObject,
  type SiteInfo,
} from '@galley/wordpress';
import { passwordOf, type Site } from '../state/sites.ts';
import type { Work } from '../work.ts';
import { isAvailable, isUnconfirmed, SIGNS, withoutHidden } from './availability.ts';
import type { SiteBridge } from './index-rows.ts';

export interface Connection {
  site: Site;
  bridge: SiteBridge;
  info: SiteInfo;
  /** The enabled domains that the site has, and their sections. */
  domains: Domain[];
  sections: Set<Section>;
  /** The enabled domains that it lacks. */
  lacking: Domain[];
  project: Project;
  local: LocalValues;
}

export const hasFeature = ({ info }: Pick<Connection, 'info'>, feature: Feature): boolean =>
  info.features?.includes(feature) ?? false;

export function bridgeTo(work: Work, credentials: Credentials): SiteBridge {
  return new Bridge(credentials, {
    signal: work.caller.signal,
    onNoise: (text) => work.warnings.add('site_noise', `A plugin or theme prints into the site's replies: "${text}"`),
  });
}

export async function infoFrom(bridge: SiteBridge, counts = false): Promise<SiteInfo> {
  return withoutHidden(await bridge.info({ counts, signs: SIGNS }));
}

export async function connect(
  work: Work,
  site: Site,
  options: { counts?: boolean; project?: Project } = {},
): Promise<Connection> {
  const bridge = bridgeTo(work, { ...site, password: await passwordOf(work.installation, site.name) });
  const info = await infoFrom(bridge, options.counts);
  const enabled = site.domains.flatMap((id) => (isUnconfirmed(id, site, info) ? [] : (domainById(id) ?? [])));
  const domains = enabled.filter((domain) => isAvailable(domain, info));
  // A site has one language for each item. WPML's tables may be left over from before Polylang.
  const overlays = domains.filter(
    (domain) => domain.overlay && domains.find(({ overlay }) => overlay === domain.overlay) === domain,
  );
  const { project = { references: [] } } = options;
  const local = new LocalValues(project, info.countedMeta);
  bridge.view = { ignoreMeta: local.ignoredMeta, overlays: overlays.map(({ id }) => id) };
  const sections = new Set(domains.flatMap(({ sections }) => sections));
  if (!hasFeature({ info }, 'earlier-files')) sections.delete(earlierFileSection);
  return {
    site,
    bridge,
    info,
    domains,
    sections,
    lacking: enabled.filter((domain) => !domains.includes(domain)),
    project,
    local,
  };
}

export const collectionOf = ({ kind, type, options, names }: Section) => ({
  kind,
  type,
  names: options ? [...options.values()] : names && [...names],
});

export function collectionsOf(connection: Connection, sections: Section[]): Collection[] {
  return sections.map((section) => {
    if (section === customOptionSection) return { ...collectionOf(section), names: connection.project.options ?? [] };
    if (!section.owned) return collectionOf(section);
    const mayOwn = ({ kind }: Section) => kind === 'post' || (kind === 'term' && section.kind !== 'comment');
    return { ...collectionOf(section), names: [...connection.sections].filter(mayOwn).map(({ type }) => type) };
  });
}

/** Every object of each of these sections. */
export async function listSections(connection: Connection, sections: Section[]): Promise<Map<Section, ListedObject[]>> {
  const lists = sections.length > 0 ? await connection.bridge.list(collectionsOf(connection, sections)) : [];
  return new Map(sections.map((section, at) => [section, lists[at] ?? []]));
}

export function missingType(site: Site, { kind, type }: Section, domain: string): GalleyError {
  return new GalleyError({
    code: 'missing_type',
    message: `${site.name} has no ${kind === 'post' ? 'post type' : 'taxonomy'} ${type}. Nothing was changed.`,
    hint: `Activate the plugin, theme or WordPress version that has it, or run \`galley domains disable ${site.name} ${domain}\`.`,
  });
}
