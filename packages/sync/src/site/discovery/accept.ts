import { GalleyError, guidance } from '@galley/errors';
import { Branch } from '../../branch/branch.ts';
import { changeRules, type RulesResult } from '../../branch/rules.ts';
import { didYouMean } from '../../messages/did-you-mean.ts';
import { listOf } from '../../messages/wording.ts';
import type { OperationContext } from '../../operations/context.ts';
import { getSite } from '../../state/sites.ts';
import { discover } from './discover.ts';

/** Commits those of a site's proposed rules that `names` choose. */
export async function acceptProposals(context: OperationContext, site: string, names: string[]): Promise<RulesResult> {
  const found = await discover(context, site);
  const proposals = [
    ...found.references
      // Only a profile can carry the table that such a rule names.
      .filter(({ rule }) => !rule.to?.startsWith('table:'))
      .map(({ name, rule, further }) => ({ field: 'references', names: [name], entry: { ...rule, ...further } })),
    ...found.options.flatMap(({ plugin, options }) =>
      options.map(({ name }) => ({ field: 'options', names: [name, plugin], entry: name })),
    ),
  ];
  const known = [...new Set(proposals.flatMap((proposal) => proposal.names))];
  const unknown = names.find((name) => !['all', 'references', 'options', ...known].includes(name));
  if (unknown !== undefined) {
    const guess = didYouMean(unknown, known);
    throw new GalleyError({
      code: 'unknown_proposal',
      kind: 'missing',
      message: `No rule is proposed for ${unknown} on ${site}. It may have one already. Nothing was committed.`,
      hint: guidance({
        advice: `${guess}Look again at what is not tracked.`,
        hint: `${guess}--accept takes ${listOf(['all', 'references', 'options', ...known], 20)}.`,
      }),
    });
  }
  const chosen = proposals.filter((one) => ['all', one.field, ...one.names].some((name) => names.includes(name)));
  const entriesOf = (wanted: string) => chosen.filter(({ field }) => field === wanted).map(({ entry }) => entry);
  const branch = await Branch.open(context, await getSite(context.installation, site));
  return changeRules(branch, 'add', { references: entriesOf('references'), options: entriesOf('options') });
}
