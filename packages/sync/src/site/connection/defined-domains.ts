import { definesTypes, domainDefinedBy, type Item } from '@galley/content';
import type { OperationContext } from '../../operations/context.ts';
import type { SiteBridge } from '../../state/index-rows.ts';
import { type Site, saveDefinedDomains } from '../../state/sites.ts';
import { domainsIn, isHidden, type SiteCapabilities } from './availability.ts';

/** The domains of the site's custom types that are not enabled. */
export const disabledTypes = (enabled: string[], capabilities: SiteCapabilities): string[] =>
  domainsIn(capabilities)
    .map(({ id }) => id)
    .filter((id) => /^custom_(post_type|taxonomy)_/.test(id) && !enabled.includes(id));

/**
 * The domains that are on because an item of an enabled domain defines their type, as a new product attribute does.
 * A type that the site had when its domains were chosen was left out on purpose, and stays off.
 */
export async function definedDomainsOf(
  { installation }: OperationContext,
  site: Site,
  bridge: SiteBridge,
  capabilities: SiteCapabilities,
): Promise<string[]> {
  const unseen = disabledTypes(site.domains, capabilities).filter((id) => site.definedDomains?.[id] === undefined);
  const defined = site.definedDomains && unseen.length > 0 ? await readDefinitions(site, bridge, capabilities) : [];
  const seen = Object.fromEntries(unseen.map((id) => [id, defined.includes(id) && !isHidden(id, capabilities)]));
  if (unseen.length > 0 || !site.definedDomains) await saveDefinedDomains(installation, site.name, seen);
  return Object.entries({ ...site.definedDomains, ...seen }).flatMap(([id, isOn]) => (isOn ? id : []));
}

async function readDefinitions(site: Site, bridge: SiteBridge, capabilities: SiteCapabilities): Promise<string[]> {
  const sections = domainsIn(capabilities)
    .flatMap(({ id, sections }) => (site.domains.includes(id) ? sections : []))
    .filter(definesTypes);
  const defined: string[] = [];
  for (const section of sections) {
    const collection = { kind: section.kind, type: section.type };
    const [objects = []] = await bridge.list([collection]);
    for await (const batch of bridge.read<Item>(
      collection,
      objects.map(({ id }) => id),
    ))
      defined.push(...batch.flatMap((rows) => (rows && domainDefinedBy(section, rows)) ?? []));
  }
  return defined;
}
