import { type Item, parseItem, referencesIn } from '@galley/content';
import { GalleyError } from '@galley/errors';
import { titleOfItem } from '@galley/merge';
import { z } from 'zod';
import { readItem, type Snapshot } from '../branch/snapshot.ts';
import { mediaBlobOf, type Version } from '../state/version.ts';
import type { LiveChanges } from './live-copy.ts';

/** All items as one side of a comparison has them. */
export interface DiffSide {
  version(reference: string): Version | undefined;
  item(reference: string): Item | undefined;
}

export const committedSide = ({ items, store }: Snapshot): DiffSide =>
  sideOf(store, (reference) => items.get(reference));

export function sideOf(store: Snapshot['store'], versionOf: DiffSide['version']): DiffSide {
  return {
    version: versionOf,
    item(reference) {
      const version = versionOf(reference);
      return version === undefined ? undefined : readItem(store, reference, version);
    },
  };
}

export function liveSide(copy: LiveChanges, rest: DiffSide): DiffSide {
  return {
    version: (reference) => (copy.has(reference) ? copy.get(reference)?.version : rest.version(reference)),
    item(reference) {
      if (!copy.has(reference)) return rest.item(reference);
      const live = copy.get(reference);
      return live && parseItem(reference, live.json);
    },
  };
}

/** An invalid file must not hide the items around it. Opening it reports what is wrong. */
function ifValid<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof GalleyError) return undefined;
    throw error;
  }
}

export function titleIn(editions: DiffSide[], reference: string): string | undefined {
  for (const edition of editions) {
    const item = ifValid(() => edition.item(reference));
    if (item) return titleOfItem(reference, item);
  }
  return undefined;
}

export const mentions = z
  .record(z.string(), z.object({ title: z.string(), media: z.string().optional() }))
  .describe('The items that it refers to, by reference, each with its title and the blob of its media file.');

export function mentionsOf(reference: string, items: (Item | undefined)[], editions: DiffSide[]) {
  const named = items.flatMap((item) => [...((item && ifValid(() => referencesIn(reference, item))) ?? [])]);
  return Object.fromEntries(
    [...new Set([reference, ...named])].flatMap((other) => {
      const title = titleIn(editions, other);
      const media = editions.map((edition) => mediaBlobOf(edition.version(other))).find(Boolean);
      return title === undefined ? [] : [[other, { title, media }]];
    }),
  ) satisfies z.infer<typeof mentions>;
}
