import {
  cachesOf,
  customOptionSection,
  type Domain,
  LocalValues,
  Profiles,
  type Project,
  type Section,
} from '@galley/content';
import { cli, GalleyError, guidance } from '@galley/errors';
import { Bridge, type Collection, type Credentials, type ListedObject } from '@galley/wordpress';
import { Branch } from '../../branch/branch.ts';
import type { OperationContext } from '../../operations/context.ts';
import type { SiteBridge } from '../../state/index-rows.ts';
import { passwordOf, type Site } from '../../state/sites.ts';
import {
  canServe,
  isAvailable,
  isNewerThanBridge,
  isUnconfirmed,
  type SiteCapabilities,
  signsToCheck,
  withoutInternalTypes,
} from './availability.ts';
import { definedDomainsOf } from './defined-domains.ts';

export interface Connection extends SiteCapabilities {
  site: Site;
  bridge: SiteBridge;
  /** The enabled domains that the site has, and those of their sections that its bridge serves. */
  domains: Domain[];
  sections: Set<Section>;
  /** The enabled domains that it lacks. */
  lacking: Domain[];
  project: Project;
  local: LocalValues;
}

export function bridgeTo(context: OperationContext, credentials: Credentials): SiteBridge {
  return new Bridge(credentials, {
    signal: context.caller.signal,
    onNoise: (text) =>
      context.warnings.add('site_noise', `A plugin or theme prints into the site's replies: "${text}"`),
  });
}

/** What a site tells only when it is asked. */
interface InfoWanted {
  counts?: boolean | undefined;
  plugins?: boolean | undefined;
}

export async function capabilitiesOf(
  bridge: SiteBridge,
  profiles: Profiles,
  { counts = false, plugins = false }: InfoWanted = {},
): Promise<SiteCapabilities> {
  const info = await bridge.info({ counts, plugins, signs: signsToCheck(profiles) });
  return { info: withoutInternalTypes(info, profiles), profiles };
}

/** For setting a site up, which has to work while its repository is still to be made, or has a faulty profile. */
export async function profilesFor(context: OperationContext, site: Pick<Site, 'repo' | 'branch'>): Promise<Profiles> {
  try {
    return (await Branch.open(context, site)).snapshot.profiles();
  } catch (error) {
    if (!(error instanceof GalleyError)) throw error;
    if (error.kind !== 'missing') context.warnings.add(error.code, error.message);
    return Profiles.builtIn;
  }
}

export async function connect(
  context: OperationContext,
  site: Site,
  options: InfoWanted & { project?: Project; profiles?: Profiles } = {},
): Promise<Connection> {
  const bridge = bridgeTo(context, { ...site, password: await passwordOf(context.installation, site.name) });
  const { project = { references: [] }, profiles = Profiles.of(project) } = options;
  const capabilities = await capabilitiesOf(bridge, profiles, options);
  const { info } = capabilities;
  const enabled = site.domains.flatMap((id) =>
    isUnconfirmed(id, site, capabilities) ? [] : (profiles.domain(id) ?? []),
  );
  const defined = await definedDomainsOf(context, site, bridge, capabilities);
  const domains = [
    ...enabled,
    ...defined.flatMap((id) => (site.domains.includes(id) ? [] : (profiles.domain(id) ?? []))),
  ].filter((domain) => isAvailable(domain, info));
  // A site has one language for each item. One translation plugin's tables may be left over from before another.
  const overlays = domains.filter(
    (domain) =>
      domain.overlay &&
      !isNewerThanBridge(domain, capabilities) &&
      domains.find(({ overlay }) => overlay === domain.overlay) === domain,
  );
  const local = new LocalValues(project, info.countedMeta);
  bridge.view = {
    ignoreMeta: local.ignoredMeta,
    overlays: overlays.map(({ id }) => id),
    plugins: domains.flatMap(({ id }) => (id.startsWith('plugin_') ? id : [])),
    ...(profiles.tables.size > 0 && { tables: [...profiles.tables.values()].map(({ table }) => table) }),
    ...(profiles.ofBranch.length > 0 && { caches: cachesOf(profiles.ofBranch) }),
  };
  const sections = new Set(
    domains.flatMap(({ sections }) => sections).filter((section) => canServe(section, capabilities)),
  );
  return {
    profiles,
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
    const further = connection.profiles.furtherOptionsOf(section);
    if (further.length > 0) return { ...collectionOf(section), names: [...(section.names ?? []), ...further] };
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

export function missingTypeError(site: Site, { kind, type }: Section, domain: string): GalleyError {
  return new GalleyError({
    code: 'missing_type',
    message: `${site.name} has no ${kind === 'post' ? 'post type' : 'taxonomy'} ${type}. Nothing was changed.`,
    hint: guidance({
      advice: 'Activate the plugin, theme or WordPress version that has it, or turn that domain off.',
      hint: cli`Activate the plugin, theme or WordPress version that has it, or run ${{ action: 'disable_domains', site: site.name, domains: [domain] }}.`,
    }),
  });
}
