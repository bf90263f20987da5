import { groupBy, type Item, type Section, sectionOf } from '@galley/content';
import { jsonBlobOf, type Version } from '../../state/version.ts';
import { type ObjectStore, readItemIfValid } from '../snapshot.ts';

interface Candidate {
  reference: string;
  version: Version;
  item: Item | undefined;
  section: Section;
}

type Signature = (candidate: Candidate) => unknown[] | undefined;

const SURE_SIGNS: Signature[] = [
  ({ version }) => [jsonBlobOf(version)],
  ({ item, section }) => item && [section.identityOf(section.headingOf(item)), item.language],
  ({ item }) => (item?.slug && item.date ? [item.slug, item.date, item.language] : undefined),
];

/** Enough where one commit took a file away and added another, and a person made it. */
const LIKELY_SIGNS: Signature[] = [
  ({ item }) => (item?.title || item?.name ? [item.title ?? item.name, item.date] : undefined),
  ({ item }) => (wordsOf(item).size > 0 ? [item?.content ?? item?.items ?? item?.description, item?.date] : undefined),
];

function wordsOf(item: Item | undefined): Set<string> {
  const body = item?.content ?? item?.items ?? item?.description ?? '';
  const text = Array.isArray(body) && typeof body[0] === 'string' ? body.join(' ') : JSON.stringify(body);
  return new Set(text.replace(/<[^<>]*>/g, ' ').match(/[\p{L}\p{N}]+/gu));
}

/** Whether two items have at least half of their words in common. */
function readAlike(one: Item | undefined, other: Item | undefined): boolean {
  const [ours, theirs] = [wordsOf(one), wordsOf(other)];
  return [...ours].filter((word) => theirs.has(word)).length * 2 >= Math.max(ours.size, theirs.size);
}

/** Which of the items that came are ones that went, under another key. Only a pair with no rival counts. */
export function pairMoved(
  store: ObjectStore,
  went: Map<string, Version>,
  came: Map<string, Version>,
  byHand: boolean,
): Map<string, string> {
  const pairs = new Map<string, string>();
  const arrivals = groupBy(came, ([reference]) => sectionOf(reference));
  for (const [section, departures] of groupBy(went, ([reference]) => sectionOf(reference))) {
    if (!section || section.options || !arrivals.has(section)) continue;
    const open = (entries: [string, Version][] = []) =>
      new Set(
        entries.map(([reference, version]): Candidate => {
          const item = store.draft.has(jsonBlobOf(version)) ? readItemIfValid(store, reference, version) : undefined;
          return { reference, version, item, section };
        }),
      );
    const [from, to] = [open(departures), open(arrivals.get(section))];
    const pass = (signature: Signature, fits = (_: Candidate, __: Candidate) => true) => {
      const sort = (candidates: Set<Candidate>) => groupBy(candidates, (one) => JSON.stringify(signature(one)));
      const others = sort(to);
      for (const [sign, [one, rival]] of sort(from)) {
        const [other, otherRival] = others.get(sign) ?? [];
        if (sign === undefined || !one || !other || rival || otherRival || !fits(one, other)) continue;
        pairs.set(one.reference, other.reference);
        from.delete(one);
        to.delete(other);
      }
    };
    for (const signature of [...SURE_SIGNS, ...(byHand ? LIKELY_SIGNS : [])]) pass(signature);
    const isEdited = ({ item }: Candidate, other: Candidate) => wordsOf(item).size > 0 && readAlike(item, other.item);
    if (byHand) pass(({ item }) => item && [item.date], isEdited);
  }
  return pairs;
}
