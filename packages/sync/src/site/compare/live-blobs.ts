import { pathOf } from '@galley/content';
import { GalleyError } from '@galley/errors';
import { mediaPathFor } from '../../branch/snapshot.ts';
import { jsonBlobOf, mediaBlobOf, type Version, versionOf } from '../../state/version.ts';
import type { Comparison } from './comparison.ts';
import type { ItemState } from './item-state.ts';

/** Brings the items' live versions into the branch's draft, with their media files unless `withMedia` is false. */
export async function keepLiveBlobs(comparison: Comparison, items: ItemState[], withMedia = true): Promise<void> {
  const { context, branch, connection } = comparison;
  const present = items.filter(({ live, problem }) => live !== undefined && !problem);
  const lacksMedia = ({ live }: ItemState) =>
    withMedia && mediaBlobOf(live) !== undefined && !branch.draft.media.has(mediaBlobOf(live) as string);
  const unread = present.filter(
    (item) =>
      !branch.draft.has(jsonBlobOf(item.live as Version)) || (withMedia && mediaBlobOf(item.live) && !item.read),
  );
  await comparison.read(unread, true);

  const downloads = present.filter((item) => !item.problem && lacksMedia(item));
  for (const [done, item] of downloads.entries()) {
    context.progress('Downloading media', done, downloads.length);
    const [blob, size] = [mediaBlobOf(item.live) as string, item.read?.mediaSize];
    if (size === undefined) {
      item.live = jsonBlobOf(item.live as Version);
    } else if (!branch.draft.media.has(blob)) {
      try {
        const path = mediaPathFor(branch, item.reference, item.live as Version);
        await branch.addMedia(path, connection.bridge.stream(item.object?.id as string, { blob, size }));
      } catch (error) {
        if (!(error instanceof GalleyError) || !error.code.startsWith('file_')) throw error;
        item.problem = new GalleyError({ ...error.toJSON(), message: `${pathOf(item.reference)}: ${error.message}` });
      }
    }
  }
}

/**
 * Brings the items' `exported` versions into the draft, and returns them. Where that blob is not in Git, the index has
 * its text; failing that, `applied` is the nearest thing.
 */
export async function keepBaseBlobs(
  { branch, connection }: Comparison,
  items: ItemState[],
): Promise<Map<string, Version | undefined>> {
  const isHere = (version?: Version) => version !== undefined && branch.draft.has(jsonBlobOf(version));
  const lacking = items.filter(({ base }) => base?.exported !== undefined && !isHere(base.exported));
  const texts = await connection.bridge.readBases(lacking.map(({ reference }) => reference));
  for (const text of [...texts, ...items.map(({ text }) => text)]) if (text !== undefined) branch.draft.addBlob(text);
  return new Map(
    items.map(({ reference, base }) => {
      const found = [base?.exported, base?.applied].find(isHere);
      return [reference, found && versionOf(jsonBlobOf(found), mediaBlobOf(base?.exported))];
    }),
  );
}
