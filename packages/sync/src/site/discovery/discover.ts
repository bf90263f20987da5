import { z } from 'zod';
import type { OperationContext } from '../../operations/context.ts';
import { getSite } from '../../state/sites.ts';
import { Comparison } from '../compare/comparison.ts';
import { readLive } from '../compare/live.ts';
import { PossibleIds } from '../compare/possible-ids.ts';
import { optionGroup, unmanagedOptions } from './options.ts';
import { likelyReference, likelyReferences } from './references.ts';
import { pluginTable, pluginTables } from './tables.ts';
import { TagCount, tagWithoutRule } from './tags.ts';

export const discovery = z.object({
  site: z.string(),
  options: z
    .array(optionGroup)
    .describe('Options that no domain or rule manages, less what plugins keep about their running.'),
  references: z.array(likelyReference).describe('Places in managed items that seem to hold IDs, and have no rule.'),
  tables: z.array(pluginTable).describe("Plugins' own tables. The first bridge reports none."),
  tags: z
    .array(tagWithoutRule)
    .describe("Plugins' shortcodes and blocks that managed items use, and that no rule names."),
});

/** Reads the whole site, and writes nothing. */
export async function discover(context: OperationContext, name: string): Promise<z.infer<typeof discovery>> {
  const comparison = await Comparison.of(context, await getSite(context.installation, name));
  const { connection, lookup, items, branch } = comparison;
  const survey = await connection.bridge.survey();
  const [possibleIds, tags] = [new PossibleIds(connection, lookup.rules), new TagCount()];
  const references = [...items.values()].filter(({ object }) => object).map(({ reference }) => reference);
  let done = 0;
  for await (const batch of readLive(connection, lookup, references)) {
    for (const live of batch) {
      if ('problem' in live) continue;
      possibleIds.note(live.reference, live.item, true);
      tags.note(live.reference, live.item);
    }
    done += batch.length;
    context.progress('Reading', done, references.length);
  }
  return {
    site: name,
    options: unmanagedOptions(survey, branch.snapshot.project()),
    references: await likelyReferences(possibleIds),
    tables: pluginTables(survey, connection),
    tags: tags.withoutRule(survey, [...connection.project.references, ...connection.profiles.references]),
  };
}
