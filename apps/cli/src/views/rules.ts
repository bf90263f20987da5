import { counted, type OutputOf } from '@galley/sync';
import { withoutControlCodes } from '../terminal.ts';
import { shortCommit, warningLines } from './changes.ts';

const entryLines = (rules: Record<string, unknown>, mark: string): string[] =>
  Object.entries(rules).flatMap(([field, entries]) =>
    [entries].flat().map((entry) => `${mark}${field}: ${JSON.stringify(entry)}`),
  );

export function rulesView({ branch, rules, profiles }: OutputOf<'listRules'>): string[] {
  const lines = [...entryLines(rules, '  '), ...profiles.map(({ path }) => `  profile: ${path}`)];
  if (lines.length > 0) return [`The rules of ${branch}:`, ...lines].map(withoutControlCodes);
  return [withoutControlCodes(`${branch} has no rules of its own. \`galley discover SITE\` proposes some.`)];
}

export function rulesChangeView({ branch, commit, added, removed, warnings }: OutputOf<'addRules'>): string[] {
  if (!commit) return [withoutControlCodes(`Nothing was committed, since ${branch} is that way already.`)];
  const lines = [
    `Committed ${shortCommit(commit)} to ${branch}.`,
    ...entryLines(added, '+ '),
    ...entryLines(removed, '- '),
  ];
  if (added.references) lines.push('Next, deploy from the site where these IDs are right, or commit that site first.');
  return [...lines.map(withoutControlCodes), ...warningLines(warnings)];
}

export function allowancesView({ site, allowances }: OutputOf<'listAllowances'>): string[] {
  if (allowances.length === 0) return [withoutControlCodes(`${site} allows nothing beyond its domains.`)];
  return [`${site} allows:`, ...allowances.map((allowance) => `  ${allowance}`)].map(withoutControlCodes);
}

export function discoveryView({ site, options, references, tables, tags }: OutputOf<'discover'>): string[] {
  const optionLines = options.flatMap(({ plugin, rule }) => [
    `  ${plugin}`,
    `    "options": ${JSON.stringify(rule.options)}`,
  ]);
  const referenceLines = references.flatMap(({ rule, further, otherwise, items, example }) => [
    `  ${JSON.stringify({ ...rule, ...further })}`,
    `    In ${counted(items, 'item')}, such as ${example.path}. ${example.id} ${example.meaning}${otherwise.map((entity) => `, or a ${entity}`).join('')}.`,
  ]);
  const tableLines = tables.map(
    ({ name, rows, profile }) =>
      `  ${name}: ${counted(rows, 'row')}, ${profile ? `in the profile ${profile}` : 'stays on this site'}`,
  );
  const tagLines = tags.map(
    ({ place, name, items, example }) =>
      `  ${place === 'shortcode' ? `[${name}]` : name}: in ${counted(items, 'item')}, such as ${example}`,
  );
  return [
    ...(options.length === 0
      ? ['No further options were found.']
      : [
          `Unmanaged options. Name them in galley.json, then run \`galley site allow ${site} option:NAME\`:`,
          ...optionLines,
        ]),
    '',
    ...(references.length === 0
      ? ['No further IDs were found.']
      : ['Likely IDs. Add those that are IDs to "references" in galley.json:', ...referenceLines]),
    ...(options.length + references.length > 0
      ? ['', `\`galley discover ${site} --accept NAME\` commits the rule for an option, a key, a block or a shortcode.`]
      : []),
    ...(tables.length > 0 ? ['', "Plugins' tables. Only a profile can carry one:", ...tableLines] : []),
    ...(tags.length > 0 ? ['', 'Shortcodes and blocks with no rule. They travel as they are:', ...tagLines] : []),
  ].map(withoutControlCodes);
}
