import { type Domain, domainById, type Section, VOLATILE_META } from '@galley/content';
import { GalleyError } from '@galley/errors';
import { Bridge, type Collection, type Credentials, type SiteInfo } from '@galley/wordpress';
import { passwordOf, type Site } from '../state/sites.ts';
import type { Work } from '../work.ts';
import type { SiteBridge } from './index-rows.ts';

export interface Connection {
  site: Site;
  bridge: SiteBridge;
  info: SiteInfo;
  domains: Domain[];
  sections: Set<Section>;
}

export function bridgeTo(work: Work, credentials: Credentials): SiteBridge {
  return new Bridge(credentials, {
    ignoreMeta: VOLATILE_META,
    signal: work.caller.signal,
    onNoise: (text) => work.warnings.add('site_noise', `A plugin or theme prints into the site's replies: "${text}"`),
  });
}

export async function connect(work: Work, site: Site, options: { counts?: boolean } = {}): Promise<Connection> {
  const bridge = bridgeTo(work, { ...site, password: await passwordOf(work.installation, site.name) });
  const domains = site.domains.flatMap((id) => domainById(id) ?? []);
  const info = await bridge.info(options);
  return { site, bridge, info, domains, sections: new Set(domains.flatMap(({ sections }) => sections)) };
}

export const collectionOf = ({ kind, type, options }: Section): Collection => ({
  kind,
  type,
  names: options && [...options.values()],
});

/** Whether the site has the section's post type or taxonomy. */
export function isRegistered({ kind, type }: Section, info: SiteInfo): boolean {
  if (kind === 'option' || kind === 'location') return true;
  return (kind === 'post' ? info.postTypes : info.taxonomies).some(({ name }) => name === type);
}

export function missingType(site: Site, { kind, type }: Section, domain: string): GalleyError {
  return new GalleyError({
    code: 'missing_type',
    message: `${site.name} has no ${kind === 'post' ? 'post type' : 'taxonomy'} ${type}. Nothing was changed.`,
    hint: `Activate the plugin, theme or WordPress version that has it, or run \`galley domains disable ${site.name} ${domain}\`.`,
  });
}
