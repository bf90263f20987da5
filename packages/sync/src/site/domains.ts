import { builtInDomains, type Domain, domainById, entityOf, plugins, type Section } from '@galley/content';
import { GalleyError } from '@galley/errors';
import type { SiteInfo } from '@galley/wordpress';
import { z } from 'zod';
import { didYouMean } from '../did-you-mean.ts';
import { getSite, passwordOf, type Site, saveSite } from '../state/sites.ts';
import type { Work } from '../work.ts';
import { domainsIn } from './availability.ts';
import { type Connection, collectionOf, connect } from './connection.ts';

export const domainList = z.object({
  domains: z.array(
    z.object({
      id: z.string(),
      label: z.string(),
      group: z.enum(['core', 'site', 'plugins', 'discovered']).describe('"site" is the rest of what WordPress keeps.'),
      plugin: z.string().optional().describe('The name of the plugin that it belongs to.'),
      grantsAccess: z.boolean().describe('Whether it lets the repository decide who may do what on the site.'),
      folder: z.string(),
      enabled: z.boolean(),
      available: z.boolean().describe('False for an enabled domain whose plugin or type the site lacks now.'),
      count: z.int().describe('How many objects of it the site has.'),
    }),
  ),
});
type DomainList = z.infer<typeof domainList>;

/** Turns `core`, `all`, plugins' names and IDs into IDs. `alsoKnown` are accepted though the site lacks them. */
export function expandDomains(choices: string[], site: string, info: SiteInfo, alsoKnown: string[] = []): string[] {
  const present = domainsIn(info);
  const known = [...present, ...builtInDomains, ...alsoKnown.flatMap((id) => domainById(id) ?? [])];
  const idsOf = (domains: Domain[]) => [...new Set(domains.map(({ id }) => id))];
  const chosen = choices.flatMap((choice) => {
    if (choice === 'core') return idsOf(present.filter(({ group }) => group === 'core'));
    if (choice === 'all') return [...idsOf(present.filter(({ onlyByName }) => !onlyByName)), ...alsoKnown];
    const meant = known.filter(({ id, plugin }) => id === choice || plugin?.id === choice);
    if (meant.length > 0 || plugins.some(({ id }) => id === choice)) return idsOf(meant);
    const names = ['core', 'all', ...new Set(present.flatMap(({ plugin }) => plugin?.id ?? [])), ...idsOf(present)];
    throw new GalleyError({
      code: 'unknown_domain',
      kind: 'usage',
      message: `${site} has no domain ${choice}.`,
      hint: `${didYouMean(choice, names)}It has: ${names.join(', ')}.`,
    });
  });
  return idsOf(known).filter((id) => chosen.includes(id));
}

/** The site tells the counts of its large tables. What is small is listed. */
async function countsOf({ bridge, info }: Connection, sections: Section[]): Promise<Map<Section, number>> {
  const types = [...info.postTypes, ...info.taxonomies];
  const told = (section: Section): number | undefined => {
    if (section.kind === 'comment') return info.commentCount;
    if (!entityOf(section)) return section.options?.size;
    return (
      (section.kind === 'post' ? info.postTypes : info.taxonomies).find(({ name }) => name === section.type)?.count ?? 0
    );
  };
  const small = sections.filter((section) => told(section) === undefined);
  const lists = await bridge.list(
    small.map((section) => ({
      ...collectionOf(section),
      ...(section.owned && { names: types.map(({ name }) => name) }),
    })),
  );
  return new Map(sections.map((section) => [section, told(section) ?? lists[small.indexOf(section)]?.length ?? 0]));
}

async function describe(site: Site, connection: Connection): Promise<DomainList> {
  const available = domainsIn(connection.info);
  const lacking = site.domains
    .filter((id) => !available.some((domain) => domain.id === id))
    .flatMap((id) => domainById(id) ?? []);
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
      folder: `wordpress/${domain.folder}/`,
      enabled: site.domains.includes(domain.id),
      available: !lacking.includes(domain),
      count: domain.sections.reduce((sum, section) => sum + (counts.get(section) ?? 0), 0),
    })),
  };
}

export async function listDomains(work: Work, name: string): Promise<DomainList> {
  const site = await getSite(work.installation, name);
  return describe(site, await connect(work, site, { counts: true }));
}

/** A disabled domain's files stay on the branch, and its objects on the site. */
export async function switchDomains(
  work: Work,
  name: string,
  enable: string[],
  disable: string[],
): Promise<DomainList> {
  const before = await getSite(work.installation, name);
  const connection = await connect(work, before, { counts: true });
  const { info } = connection;
  const off = expandDomains(disable, name, info, before.domains);
  const domains = expandDomains([...before.domains, ...enable], name, info, before.domains).filter(
    (id) => !off.includes(id),
  );
  const site = { ...before, domains };
  await saveSite(work.installation, site, await passwordOf(work.installation, name));
  return describe(site, connection);
}
