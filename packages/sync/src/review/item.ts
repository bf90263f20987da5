import { referenceAt } from '@galley/content';
import { GalleyError } from '@galley/errors';
import { diffItem } from '@galley/merge';
import { z } from 'zod';
import type { Branch } from '../branch/branch.ts';
import { Snapshot } from '../branch/snapshot.ts';
import { mediaBlobOf } from '../state/version.ts';
import { diffResult } from './diff.ts';
import { committedSide, type DiffSide, liveSide, mentions, mentionsOf, titleIn } from './diff-side.ts';
import { recentLiveChanges } from './live-copy.ts';

const state = z
  .object({ item: z.record(z.string(), z.unknown()), media: z.string().optional(), mentions })
  .nullable()
  .describe('Null where the item does not exist.');

export const itemReview = diffResult.shape.items.element
  .pick({ path: true, title: true, summary: true })
  .extend({ before: state, after: state });

interface ItemOptions {
  path: string;
  from?: string | undefined;
  to?: string | undefined;
  site?: string | undefined;
}

export type ItemReview = z.infer<typeof itemReview>;

export async function reviewItem(branch: Branch, { path, from, to, site }: ItemOptions): Promise<ItemReview> {
  return reviewBetween(branch, path, await editionAt(branch, from, site), await editionAt(branch, to, site));
}

export function reviewBetween(branch: Branch, path: string, before: DiffSide, after: DiffSide): ItemReview {
  const reference = referenceAt(path);
  if (reference === undefined || !(before.version(reference) ?? after.version(reference))) {
    const message = `Neither side has an item at ${path}.`;
    throw new GalleyError({ code: 'unknown_item', kind: 'missing', message, hint: 'List the changes again.' });
  }
  const stateIn = (edition: DiffSide, other: DiffSide) => {
    const item = edition.item(reference);
    const media = mediaBlobOf(edition.version(reference));
    return item ? { item, media, mentions: mentionsOf(reference, [item], [edition, other]) } : null;
  };
  const [was, is] = [stateIn(before, after), stateIn(after, before)];
  const titleOf = (other: string) => (is?.mentions[other] ?? was?.mentions[other])?.title;
  const { summary } = diffItem(reference, was?.item, is?.item, titleOf, branch.snapshot.profiles());
  if (was && is && was.media !== is.media) summary.push({ kind: 'field', text: 'Replaced the file' });
  return { path, title: titleIn([after, before], reference) ?? reference, summary, before: was, after: is };
}

async function editionAt(branch: Branch, side: string | undefined, site: string | undefined): Promise<DiffSide> {
  if (side !== 'live' && side !== 'exported' && side !== 'applied')
    return committedSide(new Snapshot(branch, side && (await branch.resolve(side))));
  if (site !== undefined)
    return liveSide((await recentLiveChanges(branch.context, site))[side], committedSide(branch.snapshot));
  const message = `The side "${side}" needs a site.`;
  throw new GalleyError({ code: 'invalid_input', kind: 'usage', message, hint: 'Name it with site=NAME.' });
}
