import { builtInOptions, fitsAny } from '@galley/content';
import type { Feature } from '@galley/wordpress';
import type { Warnings } from '../../messages/warnings.ts';
import { listOf } from '../../messages/wording.ts';
import type { Site } from '../../state/sites.ts';
import { isAvailable, isUnconfirmed, type SiteCapabilities, unusableTables } from './availability.ts';

const NEEDS_NEW_BRIDGE: Record<Feature, string> = {
  editors: 'protect open editors',
  identity: 'notice a copied database',
  'hidden-types': 'keep hidden post types out of "all"',
  counters: 'recognise view counters',
  mentions: 'look through unmanaged posts before a removal',
  check: 'check a dry run',
  profiles: "carry the tables and clear the caches of a repository's profiles",
  'earlier-files': 'carry the earlier files of edited pictures',
};

/** What the owner of a site should change about its bridge or its domains. */
export function warnOfSetUp(warnings: Warnings, site: Site, capabilities: SiteCapabilities): void {
  const { info, profiles } = capabilities;
  const { name, domains } = site;
  const lacking = Object.entries(NEEDS_NEW_BRIDGE).filter(([feature]) => !info.features?.includes(feature as Feature));
  if (lacking.length > 0) {
    const message = `The bridge on ${name} is too old to ${listOf(lacking.map(([, what]) => what))}. Install the one that \`galley bridge\` writes.`;
    warnings.add('old_bridge', message);
  }
  for (const id of domains.filter((id) => profiles.namesRecords(id))) {
    const message = `${id} holds visitors' records, so Galley neither commits, applies nor removes any. What was committed earlier is still in Git. Run \`galley domains disable ${name} ${id}\`.`;
    warnings.add('visitor_records', message);
  }
  for (const id of domains.filter((id) => isUnconfirmed(id, site, capabilities))) {
    const message = `${id} is a hidden type, which may hold visitors' records, so Galley leaves it alone. If editors make it, run \`galley domains enable ${name} ${id}\`; if not, disable it.`;
    warnings.add('hidden_type', message);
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
    const commands = [
      ...(isOff ? [`\`galley domains enable ${name} ${id}\``] : []),
      ...(wanted.length > 0 ? [`\`galley site allow ${name} ${wanted.map(forShell).join(' ')}\``] : []),
    ];
    if (commands.length > 0)
      warnings.add('profile_not_allowed', `${name} skips a part of ${label} until you run ${listOf(commands)}.`);
    const missing = tables.flatMap(({ missing }) => missing);
    if (missing.length > 0)
      warnings.add('table_missing', `${name} lacks the table ${listOf(missing)} of ${label}, so it skips those rows.`);
  }
}

/** The name comes from a repository, and somebody may paste the command. */
const forShell = (word: string): string => (/^[\w:.-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`);
