import { groupBy } from '@galley/content';
import type { Entry, Fact, Page } from './page.ts';
import { hasPhrase, withoutFigures } from './words.ts';

/** Something that the source's page has and the target's lacks. */
export interface Gap {
  fact: Fact;
  /** What the target has in its place. */
  instead: Fact | undefined;
  /** For a fact of an entry: whether the target lists that entry too. */
  isEntryThere: boolean;
  /** For an entry that is not there: whether the target's list holds others instead, and whether the two share any. */
  list: { hasOthers: boolean; overlaps: boolean; isEmpty: boolean } | undefined;
}

const LONG_TEXT = 40;

export const idOf = ({ kind, key, entry, region }: Fact): string =>
  `${kind}\n${entry?.key ?? (region === 'content' ? region : '')}\n${key}`;

/** Those of `facts` that `others` has not, or not as often. */
function surplus(facts: Fact[], others: Fact[]): Fact[] {
  const counts = new Map<string, number>();
  for (const id of others.map(idOf)) counts.set(id, (counts.get(id) ?? 0) + 1);
  return facts.filter((fact) => {
    const [id, isCounted] = [idOf(fact), fact.region === 'content' && !fact.entry && fact.kind !== 'link'];
    const left = counts.get(id) ?? 0;
    if (isCounted) counts.set(id, left - 1);
    return left <= 0;
  });
}

function likeness(one: Fact, other: Fact): number {
  if (one.kind === 'link') return Number(one.shown === other.shown && one.place === other.place);
  const samePlace = Number(one.place === other.place && one.entry?.key === other.entry?.key);
  if (one.kind !== 'text') return samePlace;
  if (withoutFigures(one.key) === withoutFigures(other.key) && (samePlace || withoutFigures(one.key) !== ''))
    return 3 + samePlace;
  const [words, others] = [new Set(one.key.split(' ')), new Set(other.key.split(' '))];
  const share = [...words].filter((word) => others.has(word)).length / Math.max(words.size, others.size);
  return share >= 0.5 || samePlace ? share + samePlace / 2 : 0;
}

/** Gives each lost fact the likest of the target's own. On a page that differs throughout, only the first are paired. */
function pair(lost: Fact[], gained: Fact[]): Map<Fact, Fact> {
  const candidates = lost.slice(0, 300).flatMap((one) =>
    gained.slice(0, 600).flatMap((other) => {
      const score = one.kind === other.kind ? likeness(one, other) : 0;
      return score > 0 ? { one, other, score } : [];
    }),
  );
  const [pairs, taken] = [new Map<Fact, Fact>(), new Set<Fact>()];
  for (const { one, other } of candidates.sort((a, b) => b.score - a.score)) {
    if (pairs.has(one) || taken.has(other)) continue;
    pairs.set(one, other);
    taken.add(other);
  }
  return pairs;
}

function listsOf({ facts }: Page): Map<string, Set<string | undefined>> {
  const entries = new Set(facts.flatMap(({ entry }) => entry ?? []));
  return new Map(
    [...groupBy(entries, ({ list }) => list)].map(([list, some]) => [list, new Set(some.map(({ key }) => key))]),
  );
}

/** What only the target has is never a gap: a live site has banners, comments and posts of its own. */
export function gapsBetween(ours: Page, theirs: Page): Gap[] {
  const [ourLists, theirLists] = [listsOf(ours), listsOf(theirs)];
  const loose = ({ kind, key, place }: Fact) => `${kind}\n${place}\n${key}`;
  const [placed, placedHere] = [theirs, ours].map(({ facts }) => groupBy(facts, loose)) as [
    Map<string, Fact[]>,
    Map<string, Fact[]>,
  ];
  const theirText = theirs.facts.flatMap(({ kind, key, entry }) => (kind === 'text' && !entry ? key : [])).join(' ');
  const gained = surplus(theirs.facts, ours.facts);
  const gainedKeys = new Set(gained.map(({ kind, key }) => `${kind}\n${key}`));
  const lost = surplus(ours.facts, theirs.facts).filter((fact) => {
    // What is an entry on one site may be none on the other, where it stands alone or links elsewhere.
    if ((placed.get(loose(fact))?.length ?? 0) >= (placedHere.get(loose(fact))?.length ?? 0)) return false;
    if (
      !fact.entry &&
      gainedKeys.has(`${fact.kind}\n${fact.key}`) &&
      gained.some((one) => one.key === fact.key && !one.entry)
    )
      return false;
    const isSplitOtherwise = fact.kind === 'text' && fact.key.length > LONG_TEXT && !placed.has(loose(fact));
    return !(isSplitOtherwise && hasPhrase(theirText, fact.key) && !theirs.facts.some(({ key }) => key === fact.key));
  });
  const pairs = pair(lost, gained);
  const describe = ({ list }: Entry) => {
    const [own, other] = [ourLists.get(list) ?? new Set(), [...(theirLists.get(list) ?? [])]];
    return {
      hasOthers: other.some((key) => !own.has(key)),
      overlaps: other.some((key) => own.has(key)),
      isEmpty: other.length === 0,
    };
  };
  return lost.map((fact) => {
    const isEntryThere = Boolean(fact.entry && theirLists.get(fact.entry.list)?.has(fact.entry.key));
    return {
      fact,
      instead: pairs.get(fact),
      isEntryThere,
      list: fact.entry && !isEntryThere ? describe(fact.entry) : undefined,
    };
  });
}
