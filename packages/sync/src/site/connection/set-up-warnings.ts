import { builtInOptions, fitsAny } from '@galley/content';
import { cli, combine, guidance, joinGuidance } from '@galley/errors';
import type { Feature } from '@galley/wordpress';
import type { Warnings } from '../../messages/warnings.ts';
import { listOf } from '../../messages/wording.ts';
import type { Site } from '../../state/sites.ts';
import {
  isAvailable,
  isNewerThanBridge,
  isUnconfirmed,
  type SiteCapabilities,
  unusableTables,
} from './availability.ts';

const NEEDS_NEW_BRIDGE: Record<Feature, string> = {
  editors: 'protect open editors',
  identity: 'notice a copied database',
  'hidden-types': 'keep hidden post types out of "all"',
  counters: 'recognise view counters',
  mentions: 'look through unmanaged posts before a removal',
  check: 'check a dry run',
  profiles: "carry the tables and clear the caches of a repository's profiles",
  'earlier-files': 'carry the earlier files of edited pictures',
  plugins: 'say what plugins keep',
  signatures: "renew page builders' signatures and CSS",
  requests: 'let editors send pages to the live site',
};

/** What the owner of a site should change about its bridge or its domains. */
export function warnOfSetUp(warnings: Warnings, site: Site, capabilities: SiteCapabilities): void {
  const { info, profiles } = capabilities;
  const { name, domains } = site;
  const tooNew = domains.flatMap((id) => {
    const domain = profiles.domain(id);
    return domain && isAvailable(domain, info) && isNewerThanBridge(domain, capabilities) ? `carry ${id}` : [];
  });
  const lacking = Object.entries(NEEDS_NEW_BRIDGE)
    .flatMap(([feature, what]) => (info.features?.includes(feature as Feature) ? [] : what))
    .concat(tooNew);
  if (lacking.length > 0) {
    const install = guidance({
      advice: 'Install the new one.',
      hint: 'Install the one that `galley bridge` writes.',
      steps: [{ action: 'install_bridge' }],
    });
    warnings.add('old_bridge', combine`The bridge on ${name} is too old to ${listOf(lacking)}. ${install}`);
  }
  for (const id of domains.filter((id) => profiles.namesRecords(id))) {
    const disable = guidance({
      advice: 'Turn that domain off.',
      hint: cli`Run ${{ action: 'disable_domains', site: name, domains: [id] }}.`,
    });
    const message = `${id} holds visitors' records, so Galley neither commits, applies nor removes any. What was committed earlier is still in Git.`;
    warnings.add('visitor_records', combine`${message} ${disable}`);
  }
  for (const id of domains.filter((id) => isUnconfirmed(id, site, capabilities))) {
    const message = `${id} is a hidden type, which may hold visitors' records, so Galley leaves it alone.`;
    warnings.add('hidden_type', combine`${message} If editors make it, ${enabling(name, id)}; if not, disable it.`);
  }
  warnOfProfiles(warnings, site, capabilities);
}

/** A repository's profile does nothing on a site until somebody there has enabled and allowed it. */
function warnOfProfiles(warnings: Warnings, { name, domains }: Site, capabilities: SiteCapabilities): void {
  const { info, profiles } = capabilities;
  for (const { id, label, options = [], caches } of profiles.ofBranch) {
    const domain = profiles.domain(`plugin_${id}`);
    if (domain && !isAvailable(domain, info)) continue;
    const isOff = domain && !domains.includes(domain.id);
    const tables = (domain?.sections ?? [])
      .filter(({ kind }) => kind === 'table')
      .map((section) => unusableTables(section, capabilities));
    const wanted = [
      ...tables.flatMap(({ forbidden }) => forbidden.map((table) => `table:${table}`)),
      ...[...options, ...(caches?.options ?? [])]
        .filter((option) => !fitsAny(builtInOptions, option) && !fitsAny(info.allowances, `option:${option}`))
        .map((option) => `option:${option}`),
    ];
    const allowing = guidance({
      advice: `allow ${listOf(wanted)}`,
      hint: `run \`galley site allow ${name} ${wanted.map(forShell).join(' ')}\``,
      steps: wanted.map((allowance) => ({ action: 'allow', site: name, allowance })),
    });
    const steps = [...(isOff ? [enabling(name, id)] : []), ...(wanted.length > 0 ? [allowing] : [])];
    if (steps.length > 0)
      warnings.add(
        'profile_not_allowed',
        combine`${name} skips a part of ${label} until you ${joinGuidance(steps, ' and ')}.`,
      );
    const missing = tables.flatMap(({ missing }) => missing);
    if (missing.length > 0)
      warnings.add('table_missing', `${name} lacks the table ${listOf(missing)} of ${label}, so it skips those rows.`);
  }
}

/** The name comes from a repository, and somebody may paste the command. */
const forShell = (word: string): string => (/^[\w:.-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`);

export const enabling = (site: string, domain: string) =>
  guidance({ advice: `turn on ${domain}`, hint: cli`run ${{ action: 'enable_domains', site, domains: [domain] }}` });
