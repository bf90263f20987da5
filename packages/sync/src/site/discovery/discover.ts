import { z } from 'zod';
import type { OperationContext } from '../../operations/context.ts';
import { getSite } from '../../state/sites.ts';
import { Comparison } from '../compare/comparison.ts';
import { optionGroup, unmanagedOptions } from './options.ts';
import { likelyReference, likelyReferences } from './references.ts';

export const discovery = z.object({
  site: z.string(),
  options: z
    .array(optionGroup)
    .describe('Options that no domain or rule manages, less what plugins keep about their running.'),
  references: z.array(likelyReference).describe('Places in managed items that seem to hold IDs, and have no rule.'),
});

/** Reads the whole site, and writes nothing. */
export async function discover(context: OperationContext, name: string): Promise<z.infer<typeof discovery>> {
  const comparison = await Comparison.of(context, await getSite(context.installation, name));
  return {
    site: name,
    options: unmanagedOptions(await comparison.connection.bridge.survey(), comparison.branch.snapshot.project()),
    references: await likelyReferences(comparison),
  };
}
