import { type Item, referenceAt } from '@galley/content';
import { GalleyError } from '@galley/errors';
import { mergeItem, type Resolution, titleOfItem } from '@galley/merge';
import { z } from 'zod';
import type { Branch } from '../branch/branch.ts';
import { mapTriple } from '../branch/merge/conflict-ledger.ts';
import { readItem, Snapshot } from '../branch/snapshot.ts';
import { type ConflictRow, conflictsOf, pendingMerge } from '../state/merges.ts';
import { committedSide, mentions, mentionsOf, sideOf, titleIn } from './diff-side.ts';

export const conflictPage = z.object({
  title: z.string(),
  mentions,
  merged: z
    .record(z.string(), z.unknown())
    .nullable()
    .describe('The item with the resolutions so far, and ours where there is none. Null if that leaves no item.'),
  around: z
    .object({ before: z.string(), after: z.string() })
    .nullable()
    .describe('The merged content on each side of the conflict. Null for a conflict outside the content.'),
});
type ConflictPage = z.infer<typeof conflictPage>;

export function rowOf(rows: ConflictRow[], id: number): ConflictRow {
  const row = rows.find(({ conflict }) => conflict.id === id);
  if (row) return row;
  const message = `There is no conflict ${id}. Its merge may have been finished or aborted.`;
  throw new GalleyError({ code: 'unknown_conflict', kind: 'missing', message, hint: 'List the conflicts again.' });
}

/** The titles of the items that have conflicts, by path. */
export async function conflictTitles(branch: Branch): Promise<{ titles: Record<string, string> }> {
  const rows = await conflictsOf(branch.context.db, await pendingMerge(branch.context.db, branch));
  const versionsByPath = new Map(rows.map(({ conflict, versions }) => [conflict.path, versions]));
  const local = committedSide(branch.snapshot);
  const titles = [...versionsByPath].map(([path, versions]) => {
    const reference = referenceAt(path);
    const own = sideOf(branch, () => versions?.ours ?? versions?.theirs);
    return [path, (reference && titleIn([own, local], reference)) ?? path];
  });
  return { titles: Object.fromEntries(titles) };
}

/** The item that a conflict is in, merged as far as its resolutions go. */
export async function pageAround(branch: Branch, id: number): Promise<ConflictPage> {
  const pending = await pendingMerge(branch.context.db, branch);
  const rows = await conflictsOf(branch.context.db, pending);
  const { conflict, versions } = rowOf(rows, id);
  const incoming = pending?.request.kind === 'commit' ? undefined : pending?.request.commit;
  const editions = [branch.snapshot, new Snapshot(branch, incoming)].map(committedSide);
  const reference = referenceAt(conflict.path);
  if (reference === undefined || !versions) {
    const title = (reference && titleIn(editions, reference)) ?? conflict.path;
    return { title, mentions: {}, merged: null, around: null };
  }

  const items = mapTriple(versions, (blob) => readItem(branch, reference, blob));
  const resolutions = rows.flatMap(({ conflict: { path, place, resolution }, versions }): [string, Resolution][] =>
    path === conflict.path && versions && resolution ? [[place, resolution as Resolution]] : [],
  );
  const mergedWith = (...more: [string, Resolution][]) =>
    mergeItem(reference, items, new Map([...resolutions, ...more]), branch.snapshot.profiles()).item;
  const taking = (take: 'ours' | 'theirs') => ({
    content: contentOf(mergedWith([conflict.place, { take }])),
    part: conflict[take],
  });
  const merged = mergedWith();
  return {
    title: titleOfItem(reference, merged ?? items.ours ?? items.theirs ?? {}),
    mentions: mentionsOf(reference, Object.values(items), editions),
    merged: merged ?? null,
    around: /^content(:|$)/.test(conflict.place) ? surroundings(taking('ours'), taking('theirs')) : null,
  };
}

const contentOf = (item: Item | undefined): string => (Array.isArray(item?.content) ? item.content.join('\n') : '');

type Outcome = { content: string; part: unknown };

/** A page may repeat a block, so the conflict is the occurrence at which the two outcomes part. */
function surroundings(ours: Outcome, theirs: Outcome): ConflictPage['around'] {
  let parting = 0;
  while (parting < ours.content.length && ours.content[parting] === theirs.content[parting]) parting++;
  for (const { content, part } of [ours, theirs]) {
    if (typeof part !== 'string' || part === '') continue;
    const at = content.indexOf(part, parting - part.length + 1);
    if (at >= 0 && content.slice(parting, at).trim() === '') {
      return { before: content.slice(0, at), after: content.slice(at + part.length) };
    }
  }
  return null;
}
