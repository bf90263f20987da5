import { counted, type OutputOf } from '@galley/sync';
import { withoutControlCodes } from '../terminal.ts';

export function allowancesView({ site, allowances }: OutputOf<'listAllowances'>): string[] {
  if (allowances.length === 0) return [withoutControlCodes(`${site} allows nothing beyond its domains.`)];
  return [`${site} allows:`, ...allowances.map((allowance) => `  ${allowance}`)].map(withoutControlCodes);
}

export function discoveryView({ site, options, references }: OutputOf<'discover'>): string[] {
  const optionLines = options.flatMap(({ plugin, rule }) => [
    `  ${plugin}`,
    `    "options": ${JSON.stringify(rule.options)}`,
  ]);
  const referenceLines = references.flatMap(({ rule, otherwise, items, example }) => [
    `  ${JSON.stringify(rule)}`,
    `    In ${counted(items, 'item')}, such as ${example.path}. ${example.id} is a ${example.type}${otherwise.map((entity) => `, or a ${entity}`).join('')}.`,
  ]);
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
  ].map(withoutControlCodes);
}
