import { type Meaning, pathOf } from '@galley/content';
import { z } from 'zod';
import { describeMeaning } from '../compare/named-things.ts';
import { byRule, entitiesOf, isLikely, type PossibleIds } from '../compare/possible-ids.ts';

export const likelyReference = z.object({
  name: z.string().describe('Of the meta key, option, block or shortcode. It chooses the rule when accepting.'),
  rule: z.record(z.string(), z.string()).describe('What to add to "references" in galley.json, with `further`.'),
  further: z
    .object({ key: z.boolean().optional(), encoding: z.array(z.string()).optional() })
    .describe('The fields of the rule that are not text.'),
  otherwise: z.array(z.string()).describe('What else these IDs could name.'),
  items: z.int().describe('How many items have it.'),
  example: z.object({
    path: z.string(),
    id: z.int(),
    type: z.string(),
    meaning: z.string().describe('What follows the ID in a sentence, as: is the page "About".'),
  }),
});

/** A rule for each place whose numbers name objects of the site, where its name or the numbers' size says that they mean to. */
export async function likelyReferences(possibleIds: PossibleIds): Promise<z.infer<typeof likelyReference>[]> {
  return byRule((await possibleIds.lookUp()).sightings).flatMap((group) => {
    const [to, ...otherwise] = entitiesOf(group);
    const fitting = group.filter(({ meanings }) => meanings.some((meaning) => meaning.to === to));
    const [first] = fitting;
    // Under a key that says nothing, every number has to name something.
    if (!first || !to || (!first.suspect.reading && fitting.length < group.length)) return [];
    const meaning = first.meanings.find((one) => one.to === to) as Meaning;
    const { key, encoding, ...rule } = first.suspect.rule;
    return {
      name: String(first.suspect.rule[first.suspect.place]),
      rule: { ...(rule as Record<string, string>), to },
      further: { ...(key && { key: true }), ...(Array.isArray(encoding) && { encoding }) },
      otherwise,
      items: new Set(group.filter(isLikely).map(({ reference }) => reference)).size,
      example: { path: pathOf(first.reference), id: first.id, type: meaning.type, meaning: describeMeaning(meaning) },
    };
  });
}
