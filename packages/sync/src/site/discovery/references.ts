import { type Candidate, candidatesIn, parsePrintedItem, pathOf } from '@galley/content';
import { z } from 'zod';
import type { Comparison } from '../compare/comparison.ts';
import { readLive } from '../compare/live.ts';

const NUMBERS_KEPT = 20;
const LOOK_UP_BATCH = 5000;
// Counts, sizes and flags are mostly below this, and on most sites some post has each of those IDs.
const SMALL = 100;

export const likelyReference = z.object({
  rule: z.record(z.string(), z.string()).describe('What to add to "references" in galley.json.'),
  otherwise: z.array(z.string()).describe('What else these IDs could name.'),
  items: z.int().describe('How many items have it.'),
  example: z.object({ path: z.string(), id: z.int(), type: z.string() }),
});

type Tally = Omit<Candidate, 'numbers'> & { numbers: Set<number>; items: Set<string> };

async function tally({ items, connection, lookup, context }: Comparison): Promise<Tally[]> {
  const references = [...items.values()].filter(({ object }) => object).map(({ reference }) => reference);
  const tallies = new Map<string, Tally>();
  let done = 0;
  for await (const batch of readLive(connection, lookup, references)) {
    for (const live of batch) {
      // WordPress's own settings are all known.
      if ('problem' in live || items.get(live.reference)?.section.options) continue;
      for (const candidate of candidatesIn(live.reference, parsePrintedItem(live.reference, live.text))) {
        const id = `${candidate.place} ${candidate.name} ${candidate.path}`;
        const found = tallies.get(id) ?? { ...candidate, numbers: new Set<number>(), items: new Set<string>() };
        for (const number of candidate.numbers) if (found.numbers.size < NUMBERS_KEPT) found.numbers.add(number);
        found.items.add(live.reference);
        tallies.set(id, found);
      }
    }
    done += batch.length;
    context.progress('Reading', done, references.length);
  }
  return [...tallies.values()];
}

function hintedEntity({ name, path }: Tally): string | undefined {
  const words = `${name} ${path}`;
  if (/cat(egor(y|ies))?s?\b|cat_|term|tag|topic|menu/i.test(words)) return 'term';
  return /author|user|owner/i.test(words) ? 'user' : undefined;
}

/** Places with numbers that name objects of the site, where the place's name or the numbers' size says that they mean to. */
export async function likelyReferences(comparison: Comparison): Promise<z.infer<typeof likelyReference>[]> {
  const tallies = await tally(comparison);
  const ids = [...new Set(tallies.flatMap(({ numbers }) => [...numbers]))];
  const types = { post: new Map<number, string>(), term: new Map<number, string>(), user: new Map<number, string>() };
  for (let start = 0; start < ids.length; start += LOOK_UP_BATCH) {
    const some = ids.slice(start, start + LOOK_UP_BATCH);
    const { posts, terms, users } = await comparison.connection.bridge.lookUp({
      posts: some,
      terms: some,
      users: some,
    });
    for (const [id, type] of posts) if (type !== 'revision' && type !== 'nav_menu_item') types.post.set(id, type);
    for (const [id, type] of terms) types.term.set(id, type);
    for (const [id] of users) types.user.set(id, 'user');
  }

  return tallies.flatMap((found) => {
    const { place, name, path, soundsLikeId, items } = found;
    const numbers = [...found.numbers];
    const hinted = hintedEntity(found);
    const isTelling = soundsLikeId || hinted !== undefined || numbers.every((number) => number >= SMALL);
    const fitting = Object.entries(types)
      .map(([entity, known]) => ({ entity, known, named: numbers.filter((number) => known.has(number)) }))
      .filter(({ named }) => named.length >= numbers.length * (soundsLikeId ? 0.5 : 1))
      .sort((a, b) => b.named.length - a.named.length || Number(b.entity === hinted) - Number(a.entity === hinted));
    const [best, ...others] = fitting;
    const id = best?.named[0];
    if (!isTelling || !best || id === undefined) return [];
    return {
      rule: { [place]: name, ...(path && { path }), to: best.entity },
      otherwise: others.map(({ entity }) => entity),
      items: items.size,
      example: { path: pathOf([...items][0] as string), id, type: best.known.get(id) as string },
    };
  });
}
