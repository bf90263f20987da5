import { danglingIdsIn, groupBy, type NamedThings, pathOf } from '@galley/content';
import { readItem } from '../../branch/snapshot.ts';
import { listOf } from '../../messages/wording.ts';
import type { Comparison } from '../../site/compare/comparison.ts';
import { describeMeaning } from '../../site/compare/named-things.ts';
import { entityByName, PossibleIds, warnOfSightings } from '../../site/compare/possible-ids.ts';
import type { Step } from './step.ts';

type Dangling = ReturnType<typeof danglingIdsIn>[number] & { reference: string };

/**
 * Says what the numbers that arrive untranslated name on this site. Git does not know what they named at their source,
 * so here the name of a key is enough for a warning.
 */
export async function warnOfUntranslatedIds(comparison: Comparison, steps: Step[]): Promise<void> {
  const { branch, connection, lookup, context } = comparison;
  const possibleIds = new PossibleIds(connection, lookup.rules);
  const dangling: Dangling[] = [];
  for (const { item, version } of steps) {
    if (version === undefined) continue;
    const { reference } = item;
    const stored = readItem(branch, reference, version);
    possibleIds.note(reference, stored);
    for (const one of danglingIdsIn(reference, stored, lookup)) dangling.push({ ...one, reference });
  }
  const { sightings, things } = await possibleIds.lookUp(dangling.map(({ id }) => id));
  warnOfSightings(context.warnings, connection.site.name, sightings, ({ id, meanings, suspect }) => {
    const meaning = meanings[0] ?? things.byId.get(id)?.find(({ to }) => to === entityByName(suspect));
    if (meaning) return describeMeaning(meaning);
    return suspect.reading?.isEmbedded ? "names no post, and may be a plugin's own number" : 'names nothing';
  });
  await warnOfDangling(comparison, dangling, things);
}

async function warnOfDangling(comparison: Comparison, dangling: Dangling[], { byId }: NamedThings): Promise<void> {
  const { lookup, connection, context } = comparison;
  // These are the rows of tables, and the numbers that plugins give.
  await lookup.learnIds(dangling.filter(({ entity }) => entity.includes(':')));
  const mistaken = dangling.flatMap(({ entity, id, reference }) => {
    const meaning = byId.get(id)?.find(({ to }) => to === entity);
    const name = lookup.nameOf(entity, id);
    const what = meaning ? describeMeaning(meaning) : name && `is ${pathOf(name)}`;
    return what ? { reference, what: `${id} ${what}` } : [];
  });
  for (const [reference, own] of groupBy(mistaken, ({ reference }) => reference)) {
    const named = listOf([...new Set(own.map(({ what }) => what))], 3);
    const message = `It has an ID that named nothing where it was committed. On ${connection.site.name}, ${named}. Correct or remove it at its source.`;
    context.warnings.add('unknown_id', message, pathOf(reference));
  }
}
