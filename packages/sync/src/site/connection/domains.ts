import { type Domain, domainById, earlierFileSection, entityOf, type Section } from '@galley/content';
import { GalleyError } from '@galley/errors';
import { z } from 'zod';
import { didYouMean } from '../../messages/did-you-mean.ts';
import type { OperationContext } from '../../operations/context.ts';
import { getSite, passwordOf, type Site, saveSite } from '../../state/sites.ts';
import { canServe, domainsIn, isHidden, isUnconfirmed, type SiteCapabilities } from './availability.ts';
import { type Connection, collectionsOf, connect, profilesFor } from './connection.ts';
import { disabledTypes } from './defined-domains.ts';

export const domainList = z.object({
  domains: z.array(
    z.object({
      id: z.string(),
      label: z.string(),
      group: z.enum(['core', 'site', 'plugins', 'discovered']).describe('"site" is the rest of what WordPress keeps.'),
      plugin: z.string().optional().describe('The name of the plugin that it belongs to.'),
      grantsAccess: z.boolean().describe('Whether it lets the repository decide who may do what on the site.'),
      hidden: z
        .boolean()
        .describe('Whether visitors never see its type and Galley does not know it. "all" leaves it out.'),
      folder: z.string(),
      enabled: z.boolean(),
      available: z.boolean().describe('False for an enabled domain whose plugin or type the site lacks now.'),
      count: z.int().describe('How many objects of it the site has.'),
    }),
  ),
});
type DomainList = z.infer<typeof domainList>;

/** Turns `core`, `all`, plugins' names and IDs into IDs. `alsoKnown` are accepted though the site lacks them. */
function expandDomains(
  choices: string[],
  site: string,
  capabilities: SiteCapabilities,
  alsoKnown: string[] = [],
): string[] {
  const { profiles } = capabilities;
  const present = domainsIn(capabilities);
  const known = [
    ...present,
    ...profiles.domains,
    ...alsoKnown.flatMap((id) => profiles.domain(id) ?? domainById(id) ?? []),
  ];
  const idsOf = (domains: Domain[]) => [...new Set(domains.map(({ id }) => id))];
  const chosen = choices.flatMap((choice) => {
    if (choice === 'core') return idsOf(present.filter(({ group }) => group === 'core'));
    if (choice === 'all')
      return [
        ...idsOf(present.filter(({ id, onlyByName }) => !onlyByName && !isHidden(id, capabilities))),
        ...alsoKnown,
      ];
    const meant = known.filter(({ id, plugin }) => id === choice || plugin?.id === choice || plugin?.partOf === choice);
    if (meant.length > 0 || profiles.all.some(({ id }) => id === choice)) return idsOf(meant);
    if (profiles.namesRecords(choice)) {
      const message = `${choice} holds records that visitors or plugins make on each site. They are never content.`;
      throw new GalleyError({ code: 'visitor_records', kind: 'usage', message, hint: 'Leave that domain out.' });
    }
    const names = [
      'core',
      'all',
      ...new Set(present.flatMap(({ plugin }) => plugin?.partOf ?? plugin?.id ?? [])),
      ...idsOf(present),
    ];
    throw new GalleyError({
      code: 'unknown_domain',
      kind: 'usage',
      message: `${site} has no domain ${choice}.`,
      hint: `${didYouMean(choice, names)}It has: ${names.join(', ')}.`,
    });
  });
  return idsOf(known).filter((id) => chosen.includes(id));
}

const switchedOff = (ids: string[]) => Object.fromEntries(ids.map((id) => [id, false]));

type Choice = Pick<Site, 'domains' | 'namedDomains' | 'definedDomains'>;

/** The domains that these choices enable, and a note of the custom types among them that somebody named. */
export function chooseDomains(
  choices: string[],
  site: string,
  capabilities: SiteCapabilities,
  before?: Choice,
): Choice {
  const kept = (id: string) => before?.domains.includes(id) && capabilities.profiles.namesRecords(id);
  const domains = expandDomains(
    choices.filter((id) => !kept(id)),
    site,
    capabilities,
    before?.domains,
  );
  const named = new Set([...(before?.namedDomains ?? []), ...choices]);
  const namedDomains = domains.filter((id) => named.has(id) && domainById(id)?.group === 'discovered');
  const definedDomains = switchedOff(disabledTypes(domains, capabilities));
  return { domains, namedDomains: namedDomains.length > 0 ? namedDomains : undefined, definedDomains };
}

/** The site tells the counts of its large tables. What is small is listed. */
async function countsOf(connection: Connection, sections: Section[]): Promise<Map<Section, number>> {
  const { bridge, info } = connection;
  const types = [...info.postTypes, ...info.taxonomies];
  const told = (section: Section): number | undefined => {
    if (section === earlierFileSection || !canServe(section, connection)) return 0;
    if (section.kind === 'comment') return info.commentCount;
    if (!entityOf(section) || section.kind === 'table') return section.options?.size;
    return (
      (section.kind === 'post' ? info.postTypes : info.taxonomies).find(({ name }) => name === section.type)?.count ?? 0
    );
  };
  const small = sections.filter((section) => told(section) === undefined);
  const lists = await bridge.list(
    collectionsOf(connection, small).map((collection, at) => ({
      ...collection,
      ...(small[at]?.owned && { names: types.map(({ name }) => name) }),
    })),
  );
  return new Map(sections.map((section) => [section, told(section) ?? lists[small.indexOf(section)]?.length ?? 0]));
}

async function describe(site: Site, connection: Connection): Promise<DomainList> {
  const available = domainsIn(connection);
  const lacking = site.domains
    .filter((id) => !available.some((domain) => domain.id === id))
    .flatMap((id) => connection.profiles.domain(id) ?? domainById(id) ?? []);
  const counts = await countsOf(
    connection,
    available.flatMap(({ sections }) => sections),
  );
  return {
    domains: [...available, ...lacking].map((domain) => ({
      id: domain.id,
      label: domain.label,
      group: domain.group,
      plugin: domain.plugin?.label,
      grantsAccess: domain.grantsAccess ?? false,
      hidden: isHidden(domain.id, connection),
      folder: `wordpress/${domain.folder}/`,
      enabled: site.domains.includes(domain.id)
        ? !isUnconfirmed(domain.id, site, connection)
        : site.definedDomains?.[domain.id] === true,
      available: !lacking.includes(domain),
      count: domain.sections.reduce((sum, section) => sum + (counts.get(section) ?? 0), 0),
    })),
  };
}

export async function listDomains(context: OperationContext, name: string): Promise<DomainList> {
  const site = await getSite(context.installation, name);
  const connection = await connect(context, site, { counts: true, profiles: await profilesFor(context, site) });
  // Connecting may have found new types.
  return describe(await getSite(context.installation, name), connection);
}

/** A disabled domain's files stay on the branch, and its objects on the site. */
export async function switchDomains(
  context: OperationContext,
  name: string,
  enable: string[],
  disable: string[],
): Promise<DomainList> {
  const before = await getSite(context.installation, name);
  const connection = await connect(context, before, { counts: true, profiles: await profilesFor(context, before) });
  const off = chooseDomains(disable, name, connection, before).domains;
  const on = chooseDomains(enable, name, connection, before);
  const isKept = (id: string) => !off.includes(id) && !connection.profiles.namesRecords(id);
  const domains = expandDomains([...before.domains, ...on.domains].filter(isKept), name, connection, before.domains);
  const named = [...new Set([...(before.namedDomains ?? []), ...(on.namedDomains ?? [])])].filter(isKept);
  const definedDomains = {
    ...(await getSite(context.installation, name)).definedDomains,
    ...switchedOff(off.filter((id) => id.startsWith('custom_'))),
  };
  const site = { ...before, domains, namedDomains: named.length > 0 ? named : undefined, definedDomains };
  await saveSite(context.installation, site, await passwordOf(context.installation, name));
  return describe(site, connection);
}
