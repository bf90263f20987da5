import { type Meaning, pathOf, sectionOf } from '@galley/content';
import { describeMeaning, namedThings } from '../site/compare/named-things.ts';
import { isLikely, keyOf, PossibleIds, type Sighting } from '../site/compare/possible-ids.ts';
import type { Finding } from './finding.ts';
import type { Gap } from './gaps.ts';
import { outlineOf } from './outline.ts';
import type { Side, Sides } from './side.ts';
import { hasPhrase, Phrases, plain } from './words.ts';

/** A number that no rule translates, and that names one thing on the source and another, or nothing, on the target. */
export interface StrayId {
  sighting: Sighting;
  ours: Meaning | undefined;
  theirs: Meaning | undefined;
  /** Whether its key's name or its size says that it is an ID. */
  isLikely: boolean;
  /** Whether it is in the page or its parts, and not in something that all pages share. */
  isOfPage: boolean;
  /** Whether it is in a shortcode, a block or a builder's layout. A plain meta key may be one that nothing reads. */
  isRendered: boolean;
  /** Whether the source shows what the number names there, where the target has a gap. */
  shows(gap: Gap): boolean;
}

const entityOf = ({ to }: Meaning) => (to === 'post' || to === 'term' || to === 'user' ? to : undefined);

/** Recognises on a page the thing that a number names: by its title, its text, its picture or a link to it. */
function traceOf(side: Side, id: number, meaning: Meaning): (gap: Gap) => boolean {
  const entity = entityOf(meaning);
  const reference = entity && side.comparison.lookup.nameOf(entity, id);
  const item = reference && sectionOf(reference) ? side.item(reference) : undefined;
  const title = plain(
    String(item?.title ?? item?.name ?? meaning.title ?? (entity === 'user' ? (reference ?? '') : '')),
  );
  const phrases = new Phrases([...outlineOf(item).phrases].filter((phrase) => phrase.split(' ').length > 2));
  const slug = reference && side.comparison.lookup.objects.get(reference)?.slug;
  const pictures = reference && item ? side.partsOf([reference]) : [reference];
  const values = [...outlineOf(item?.meta ? { meta: item.meta } : undefined).phrases].filter(
    ({ length }) => length > 1,
  );
  return ({ fact: { kind, key, entry }, instead }) => {
    const listed = entity === 'term' && entry?.key ? side.pageAt(entry.key) : undefined;
    if (listed && JSON.stringify(side.item(listed)?.terms ?? '').includes(`"${reference}"`)) return true;
    if (kind !== 'text') return pictures.includes(key) || (kind === 'link' && key.split(/[/=]/).at(-1) === slug);
    const isLost = (value: string) => hasPhrase(key, value) && !hasPhrase(instead?.key ?? '', value);
    return isLost(title) || values.some(isLost) || phrases.rest(key).length < key.split(' ').length / 2;
  };
}

/** Whether a gap is the ID's doing. Where sound sites differ anyway, as in lists, the number must be more than a guess. */
export function isAtWork(stray: StrayId, gap: Gap): boolean {
  const { fact, list } = gap;
  const isInFlux = fact.isOwnToSite || (fact.entry !== undefined && (list?.overlaps ?? true));
  const isCredible = isInFlux ? stray.isLikely && stray.isRendered : stray.isLikely || stray.isOfPage;
  return isCredible && stray.shows(gap);
}

/** Finds the stray IDs in items, as the target has them. */
export async function strayIdsIn(
  { source, target }: Sides,
  references: string[],
  isOfPage: boolean,
): Promise<StrayId[]> {
  const possibleIds = new PossibleIds(source.comparison.connection, target.comparison.lookup.rules);
  for (const reference of references) {
    const item = sectionOf(reference)?.type === 'attachment' ? undefined : target.item(reference);
    if (item) possibleIds.note(reference, item, 'all');
  }
  const sightings = (await possibleIds.lookUp()).sightings.filter(isLikely);
  const { byId } = await namedThings(
    target.comparison.connection,
    sightings.map(({ id }) => id),
  );
  const named = sightings.flatMap(({ id, meanings }) =>
    meanings.flatMap((one) => (entityOf(one) ? { entity: entityOf(one) as 'post', id } : [])),
  );
  await source.comparison.lookup.learnIds(named);
  await target.comparison.lookup.learnIds(named);
  return sightings.flatMap((sighting): StrayId | StrayId[] => {
    const { id, meanings, suspect } = sighting;
    const stray = {
      sighting,
      isOfPage,
      isLikely: suspect.reading !== undefined || (id >= 100 && id % 10 !== 0),
      isRendered: !suspect.place.endsWith('Meta') || 'path' in suspect.rule,
    };
    if (meanings.length === 0) return { ...stray, ours: undefined, theirs: undefined, shows: () => false };
    return meanings.flatMap((ours) => {
      const entity = entityOf(ours);
      const theirs = byId.get(id)?.find(({ to }) => to === ours.to);
      const [here, there] = [source, target].map(({ comparison }) => entity && comparison.lookup.nameOf(entity, id));
      if (here && (here === there || here === sighting.reference)) return [];
      return { ...stray, ours, theirs, shows: traceOf(source, id, ours) };
    });
  });
}

export function blame({ source, target }: Sides, { sighting, ours, theirs }: StrayId): Pick<Finding, 'cause' | 'rule'> {
  const { id, suspect, reference } = sighting;
  const where = `${pathOf(reference)} holds the ID ${id}, as ${keyOf(suspect)}, and no rule translates it.`;
  if (!ours || !entityOf(ours)) {
    const what = ours ? describeMeaning(ours) : "may be a number from a plugin's own table or settings";
    return { cause: `${where} It ${what}, which only a profile can carry to ${target.name}.` };
  }
  return {
    cause: `${where} On ${source.name} it ${describeMeaning(ours)}, and on ${target.name} it ${theirs ? describeMeaning(theirs) : 'names nothing'}.`,
    rule: { references: [{ ...suspect.rule, to: ours.to }] },
  };
}
