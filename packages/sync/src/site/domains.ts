import { coreDomains, type Domain, domainById } from '@galley/content';
import { GalleyError } from '@galley/errors';
import type { SiteInfo } from '@galley/wordpress';
import { z } from 'zod';
import { getSite, passwordOf, type Site, saveSite } from '../state/sites.ts';
import type { Work } from '../work.ts';
import { connect } from './connection.ts';

export const domainList = z.object({
  domains: z.array(
    z.object({
      id: z.string(),
      label: z.string(),
      group: z.enum(['core', 'discovered']),
      folder: z.string(),
      enabled: z.boolean(),
      available: z.boolean().describe('False for an enabled domain whose post type or taxonomy the site lacks now.'),
      count: z.int().describe('How many objects of it the site has.'),
    }),
  ),
});
type DomainList = z.infer<typeof domainList>;

function discoveredIn({ postTypes, taxonomies }: SiteInfo): Domain[] {
  return [
    ...postTypes.map((type) => ({ ...type, id: `custom_post_type_${type.name}` })),
    ...taxonomies.map((type) => ({ ...type, id: `custom_taxonomy_${type.name}` })),
  ].flatMap(({ id, builtIn, label, name }) => {
    const domain = builtIn ? undefined : domainById(id);
    return domain
      ? { ...domain, label: label && !['Posts', 'Tags', 'Categories', 'Pages'].includes(label) ? label : name }
      : [];
  });
}

/** Turns `core`, `all` and IDs into IDs. `alsoKnown` are accepted though the site lacks them. */
export function expandDomains(choices: string[], site: string, info: SiteInfo, alsoKnown: string[] = []): string[] {
  const core = coreDomains.map(({ id }) => id);
  const all = [...new Set([...core, ...discoveredIn(info).map(({ id }) => id), ...alsoKnown])];
  const chosen = choices.flatMap((choice) => {
    if (choice === 'core' || choice === 'all') return choice === 'core' ? core : all;
    if (all.includes(choice)) return choice;
    const message = `${site} has no domain ${choice}.`;
    throw new GalleyError({
      code: 'unknown_domain',
      kind: 'usage',
      message,
      hint: `It has: core, all, ${all.join(', ')}.`,
    });
  });
  return all.filter((id) => chosen.includes(id));
}

function describe(site: Site, info: SiteInfo): DomainList {
  const available = [...coreDomains, ...discoveredIn(info)];
  const lacking = site.domains
    .filter((id) => !available.some((domain) => domain.id === id))
    .flatMap((id) => domainById(id) ?? []);
  const countOf = ({ kind, type, options }: Domain['sections'][number]) =>
    options?.size ?? (kind === 'post' ? info.postTypes : info.taxonomies).find(({ name }) => name === type)?.count ?? 0;
  return {
    domains: [...available, ...lacking].map((domain) => ({
      id: domain.id,
      label: domain.label,
      group: coreDomains.includes(domain) ? 'core' : 'discovered',
      folder: `wordpress/${domain.folder}/`,
      enabled: site.domains.includes(domain.id),
      available: !lacking.includes(domain),
      count: domain.sections.reduce((sum, section) => sum + countOf(section), 0),
    })),
  };
}

export async function listDomains(work: Work, name: string): Promise<DomainList> {
  const site = await getSite(work.installation, name);
  return describe(site, (await connect(work, site, { counts: true })).info);
}

/** A disabled domain's files stay on the branch, and its objects on the site. */
export async function switchDomains(
  work: Work,
  name: string,
  enable: string[],
  disable: string[],
): Promise<DomainList> {
  const before = await getSite(work.installation, name);
  const { info } = await connect(work, before, { counts: true });
  const off = expandDomains(disable, name, info, before.domains);
  const domains = expandDomains([...before.domains, ...enable], name, info, before.domains).filter(
    (id) => !off.includes(id),
  );
  const site = { ...before, domains };
  await saveSite(work.installation, site, await passwordOf(work.installation, name));
  return describe(site, info);
}
