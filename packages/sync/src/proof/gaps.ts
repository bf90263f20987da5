import { groupBy } from '@galley/content';
import type { Fact, Page } from './page.ts';
import { resemblance, withoutFigures } from './words.ts';

/** Something that the source's page has and the target's lacks. */
export interface Gap {
  fact: Fact;
  /** What the target has in its place. */
  instead: Fact | undefined;
  /** Whether the target has the same at another place on the page, or less often. */
  isShownElsewhere: boolean;
  /** For an entry that the target does not list, or a stylesheet: whether it has others instead, and whether they share any. */
  list: { hasOthers: boolean; overlaps: boolean } | undefined;
}

const LONG_TEXT = 40;
const GAPS_KEPT = 2000;
const STYLESHEETS = 'stylesheets';

export const idOf = ({ kind, key, entry, region }: Fact): string =>
  kind === 'stylesheet' ? key : `${kind}\n${entry?.key ?? (region === 'content' ? region : '')}\n${key}`;

/** Those of `facts` that `others` has not, or not as often. */
function surplus(facts: Fact[], others: Fact[]): Fact[] {
  const counts = new Map<string, number>();
  for (const id of others.map(idOf)) counts.set(id, (counts.get(id) ?? 0) + 1);
  return facts.filter((fact) => {
    const [id, isCounted] = [
      idOf(fact),
      fact.region === 'content' && !fact.entry && !/link|stylesheet/.test(fact.kind),
    ];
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
  const share = resemblance(one.key, other.key);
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

/** The keys of each list's entries. A page's own stylesheets are such a list. */
function listsOf({ facts }: Page): Map<string, Set<string | undefined>> {
  const entries = new Set(facts.flatMap(({ entry }) => entry ?? []));
  const sheets = facts.flatMap(({ kind, key, isOwnFile }) =>
    kind === 'stylesheet' && isOwnFile ? { list: STYLESHEETS, key } : [],
  );
  const lists = groupBy([...entries, ...sheets], ({ list }) => list);
  return new Map([...lists].map(([list, some]) => [list, new Set(some.map(({ key }) => key))]));
}

const nameOf = ({ kind, key }: Fact): string => `${kind}\n${key}`;
const placedNameOf = (fact: Fact): string => `${fact.place}\n${nameOf(fact)}`;

/** What only the target has is never a gap: a live site has banners, comments and posts of its own. */
export function gapsBetween(ours: Page, theirs: Page): Gap[] {
  const [here, there] = [groupBy(ours.facts, placedNameOf), groupBy(theirs.facts, placedNameOf)];
  const gained = surplus(theirs.facts, ours.facts);
  const [shown, moved] = [new Set(theirs.facts.map(nameOf)), new Set(gained.filter(({ entry }) => !entry).map(nameOf))];
  const text = ` ${theirs.facts.flatMap(({ kind, key, entry }) => (kind === 'text' && !entry ? key : [])).join(' ')} `;
  const lost = surplus(ours.facts, theirs.facts)
    // What is an entry on one site may be none on the other, where it stands alone or links elsewhere.
    .filter((fact) => (there.get(placedNameOf(fact))?.length ?? 0) < (here.get(placedNameOf(fact))?.length ?? 0))
    .filter((fact) => fact.entry || !moved.has(nameOf(fact)))
    .slice(0, GAPS_KEPT)
    // A long text may be split otherwise.
    .filter((fact) => fact.key.length <= LONG_TEXT || shown.has(nameOf(fact)) || !text.includes(` ${fact.key} `));

  const [ourLists, theirLists, pairs] = [listsOf(ours), listsOf(theirs), pair(lost, gained)];
  const compare = (list: string) => {
    const [own, other] = [ourLists.get(list), [...(theirLists.get(list) ?? [])]];
    return { hasOthers: other.some((key) => !own?.has(key)), overlaps: other.some((key) => own?.has(key)) };
  };
  return lost.map((fact) => {
    const { entry, kind } = fact;
    const list =
      kind === 'stylesheet'
        ? STYLESHEETS
        : entry && !theirLists.get(entry.list)?.has(entry.key)
          ? entry.list
          : undefined;
    return {
      fact,
      instead: pairs.get(fact),
      isShownElsewhere: shown.has(nameOf(fact)),
      list: list === undefined ? undefined : compare(list),
    };
  });
}
