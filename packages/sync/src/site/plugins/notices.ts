import { fitsAny, groupBy, PROJECT_PATH } from '@galley/content';
import { cli, combine, type Guidance, guidance, joinGuidance } from '@galley/errors';
import type { PluginRecord, SitePlugins } from '../../branch/history/plugin-trailer.ts';
import type { Warnings } from '../../messages/warnings.ts';
import { listOf } from '../../messages/wording.ts';
import type { Comparison } from '../compare/comparison.ts';
import { holdingsOf, isDeclared, NAMES_KEPT, type PluginSite } from './holdings.ts';
import { isUnmanagedSetting } from './names.ts';
import { pluginsOnRecord } from './record.ts';

type Target = PluginSite & { site: { name: string } };
/** A plugin as one site has it. */
type Sighting = PluginRecord & { site: string };

/** Says what plugins keep that stays behind, and how this site's plugins differ from those of the sites that commit. */
export function warnOfPlugins({ context, connection, branch }: Comparison, domainsWarnedOf: string[] = []): void {
  if (connection.info.plugins) addPluginNotices(context.warnings, connection, pluginsOnRecord(branch), domainsWarnedOf);
}

export function addPluginNotices(
  warnings: Warnings,
  target: Target,
  onRecord: Map<string, Pick<SitePlugins, 'plugins'>>,
  domainsWarnedOf: string[] = [],
): void {
  const { info, project, site } = target;
  if (!info.plugins) return;
  const { holdings, strayTables } = holdingsOf(target, info.plugins);
  const here = holdings.map(({ record }) => ({ ...record, site: site.name }));
  const elsewhere = [...onRecord].flatMap(([site, { plugins }]) => plugins.map((record) => ({ ...record, site })));
  const counterparts = groupBy(elsewhere, (other) => counterpartOf(other, here));
  const isQuiet = ({ id, profile = id }: Pick<PluginRecord, 'id' | 'profile'>) =>
    [id, profile].some((name) => fitsAny(project.quiet ?? [], name));
  const noteWhatStays = (plugin: Sighting, sources: Sighting[]) => {
    const kept = !isQuiet(plugin) && staysBehind(target, plugin, sources);
    if (kept) warnings.addLast('stays_behind', kept, { quiet: [plugin.id] });
  };

  const unused: string[] = [];
  for (const sightings of groupBy(counterparts.get(undefined) ?? [], ({ id }) => id).values()) {
    const source = sightings.find(({ used }) => used) ?? sightings.find((other) => other.site !== site.name);
    if (source?.used) {
      warnings.add('plugin_missing', missing(source, site.name));
      if (source.site !== site.name) noteWhatStays(source, []);
    } else if (source && !isQuiet(source)) unused.push(`${source.id} is active on ${source.site} and not here`);
  }
  for (const own of here) {
    const sources = (counterparts.get(own) ?? []).filter((other) => other.site !== site.name);
    const differing = sources.filter(({ major }) => major !== undefined && (own.major ?? major) !== major);
    const source = differing.find(({ used }) => used) ?? differing[0];
    if (source?.used) warnings.add('plugin_version', otherVersion(source, own));
    else if (source && !isQuiet(own))
      unused.push(`${own.id} is version ${source.major} on ${source.site} and ${own.major} here`);

    noteWhatStays({ ...own, domains: own.domains?.filter((id) => !domainsWarnedOf.includes(id)) }, sources);
  }

  if (unused.length > 0) {
    const list = unused.slice(0, 5).join('; ') + (unused.length > 5 ? `; and ${unused.length - 5} more` : '');
    const message = `Plugins that the branch does not seem to use differ on ${site.name}: ${list}. ${toSilence('their names')}`;
    warnings.addLast('plugins_differ', message);
  }
  const stray = strayTables.filter((id) => !isQuiet({ id }));
  if (stray.length > 0 && here.some(({ profile }) => !profile)) {
    const message = `No active plugin seems to own ${some('table', stray)} on ${site.name}, whose rows stay behind.`;
    warnings.addLast('stays_behind', `${message} ${toSilence(stray.length > 1 ? 'their names' : 'its name')}`, {
      quiet: stray,
    });
  }
}

/** A plugin's paid edition or its fork has another folder, and the same profile. */
const counterpartOf = (other: Sighting, here: Sighting[]): Sighting | undefined =>
  here.find(({ id }) => id === other.id) ??
  here.find(({ profile, name }) => (profile !== undefined && profile === other.profile) || name === other.name);

const missing = ({ name, site }: Sighting, target: string): string =>
  `${name} is missing or inactive on ${target}, and the branch uses it. It was active when ${site} last committed. ` +
  'Activate it, or what needs it will not work.';

const otherVersion = (source: Sighting, own: Sighting): string =>
  `${own.name} is version ${own.major} on ${own.site}, and was version ${source.major} when ${source.site} last committed. ` +
  'One may not read what the other stores, so bring both to the same version.';

const toSilence = (what: string): string => `To silence this, add ${what} to "quiet" in ${PROJECT_PATH}.`;

/** "the tables a, b, c and more" */
function some(noun: string, names: string[]): string {
  const shown = names.length < NAMES_KEPT ? names : [...names.slice(0, NAMES_KEPT - 1), 'more'];
  return `the ${noun}${names.length > 1 ? 's' : ''} ${listOf(shown)}`;
}

/** One warning for a plugin, whichever of the sites keep something of it. */
function staysBehind(target: Target, own: Sighting, sources: Sighting[]): Guidance | undefined {
  const sightings = [own, ...sources];
  const stated = target.profiles.all.find(({ id }) => id === own.profile)?.staysBehind;
  // The branch may have got a rule or a profile since another site committed.
  const found = (stated ? [] : sightings).map(({ site, tables = [], options = [], hidden = [] }) => ({
    site,
    table: tables.filter((name) => !isDeclared(target, name)),
    option: options.filter(isUnmanagedSetting(target.project)),
    'hidden type': hidden,
  }));
  const nouns = ['table', 'hidden type', 'option'] as const;
  const parts = nouns.flatMap((noun) => {
    const names = [...new Set(found.flatMap((kept) => kept[noun]))];
    return names.length > 0 ? some(noun, names) : [];
  });
  const keepers = found.filter((kept) => nouns.some((noun) => kept[noun].length > 0)).map(({ site }) => site);
  const sentences: (string | Guidance)[] = [];
  if (stated) sentences.push(`These stay on each site: ${stated}.`);
  if (parts.length > 0) {
    const learnMore = guidance({
      advice: 'A profile or a rule can carry tables and options.',
      hint: `See \`galley discover ${keepers.at(-1)}\`.`,
    });
    sentences.push(combine`Nothing carries these, on ${listOf(keepers)}: ${parts.join('; ')}. ${learnMore}`);
  }
  for (const { site, domains = [] } of sightings)
    if (domains.length > 0) sentences.push(switchedOff(target, site, domains));
  if (sentences.length === 0) return undefined;
  return combine`${own.name}: ${joinGuidance(sentences, ' ')} ${toSilence(`"${own.id}"`)}`;
}

/** Another site may belong to another installation, so it gets no button. */
function switchedOff(target: Target, site: string, domains: string[]): Guidance {
  const isThisSite = site === target.site.name;
  const labels = domains.map((id) => `"${target.profiles.domain(id)?.label ?? id}"`);
  const command = cli`run ${{ action: 'enable_domains', site, domains }}`;
  const until = guidance({
    advice: `turn on ${listOf(domains, 3)}`,
    hint: isThisSite ? command : command.hint,
  });
  const state = isThisSite ? `${site} leaves out` : `At its last commit, ${site} left out`;
  return combine`${state} ${listOf(labels, 3)}; to carry that, ${until}.`;
}
