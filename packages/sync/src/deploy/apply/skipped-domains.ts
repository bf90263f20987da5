import { domainOf, groupBy, pathOf } from '@galley/content';
import { cli, combine, guidance } from '@galley/errors';
import { listOf } from '../../messages/wording.ts';
import type { Comparison } from '../../site/compare/comparison.ts';
import { definitionsOn } from '../../site/compare/defined-types.ts';
import { isAvailable } from '../../site/connection/availability.ts';

/** Warns of the branch's items of custom types and of plugins that the site has not enabled. Returns their domains. */
export function warnOfSkippedDomains({ branch, connection, context }: Comparison): string[] {
  const { site, info, profiles, local } = connection;
  const enabled = new Set([...site.domains, ...connection.domains.map(({ id }) => id)]);
  const defined = definitionsOn(branch.snapshot, connection);
  const off = new Map<string, string[]>();
  for (const [id = '', all] of groupBy([...branch.snapshot.items.keys()], (reference) => domainOf(reference)?.id)) {
    const domain = enabled.has(id) ? undefined : profiles.domain(id);
    if (domain?.group !== 'discovered' && domain?.group !== 'plugins') continue;
    const references = all.filter((reference) => !local.ignores(reference));
    if (isAvailable(domain, info)) {
      // A repository's profile has a warning of its own.
      const isWarnedOf = profiles.ofBranch.some((own) => id === `plugin_${own.id}`);
      if (references.length > 0 && !isWarnedOf) off.set(id, references);
    } else if (domain.group === 'discovered' && !defined.has(id)) {
      const message = `${site.name} has not registered the type ${domain.label}, so it skips ${id}.`;
      for (const reference of references) context.warnings.add('domain_skipped', message, pathOf(reference));
    }
  }
  const domains = [...off.keys()];
  const enable = guidance({
    advice: `Turn on ${listOf(domains)}`,
    hint: cli`Run ${{ action: 'enable_domains', site: site.name, domains }}`,
  });
  const message = combine`${site.name} skips the branch's items of domains that are off. ${enable}, and apply again.`;
  for (const reference of [...off.values()].flat()) context.warnings.add('domain_off', message, pathOf(reference));
  return domains;
}
