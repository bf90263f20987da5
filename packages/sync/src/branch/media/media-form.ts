import { combine, guidance } from '@galley/errors';
import { ATTRIBUTES_FILE, type Changes, isRegularFile, LfsAttributes, type Oid } from '@galley/repository';
import type { Branch } from '../branch.ts';
import type { Snapshot } from '../snapshot.ts';
import { isMediaPath } from './media-path.ts';

const LFS_SUGGESTED_FROM = 100 * 2 ** 20;

/** The regular file at a path, once the changes are made. */
function blobAfter({ files }: Snapshot, changes: Changes, path: string): Oid | undefined {
  const change = changes.has(path) ? changes.get(path) : files.get(path);
  if (typeof change !== 'object') return change;
  return isRegularFile(change) ? change.oid : undefined;
}

export function attributesAfter(snapshot: Snapshot, changes: Changes = new Map()): LfsAttributes {
  return new LfsAttributes((path) => {
    const blob = blobAfter(snapshot, changes, path);
    return blob && snapshot.store.draft.readBlob(blob).toString();
  });
}

/**
 * Completes a commit's changes so that each media file is in Git or in LFS as the commit's own .gitattributes say. That
 * holds whatever made the commit: a site, an import, a revert, or a merge of two branches that disagree.
 */
export async function withMediaAsDeclared(
  { snapshot, draft, context }: Branch,
  given: Changes,
  { everyFile = false } = {},
): Promise<Changes> {
  const changes = new Map(given);
  const changed = [...given.keys()].filter((path) => blobAfter(snapshot, given, path) !== snapshot.files.get(path));
  const hasNewRules = changed.some((path) => `/${path}`.endsWith(`/${ATTRIBUTES_FILE}`));
  const attributes = attributesAfter(snapshot, given);
  const everyPath = () => new Set([...snapshot.files.keys(), ...changed]);
  const mediaAt = (paths: Iterable<string>) =>
    [...paths].filter(isMediaPath).flatMap((path) => {
      const blob = blobAfter(snapshot, changes, path);
      return blob ? { path, blob } : [];
    });

  const files = mediaAt(hasNewRules || everyFile ? everyPath() : changed);
  for (const [done, { path, blob }] of files.entries()) {
    context.progress('Storing media', done, files.length);
    const converted = await draft.media.convert(blob, { lfs: attributes.covers(path) });
    if (converted !== blob) changes.set(path, converted);
  }

  const inGit = (paths: Iterable<string>) => mediaAt(paths).filter(({ blob }) => !draft.media.isPointer(blob));
  if (!hasNewRules && inGit(changed).length > 0) {
    const bytes = inGit(everyPath()).reduce((sum, { blob }) => sum + (draft.media.size(blob) ?? 0), 0);
    const advice = guidance({
      advice: "Every clone has to carry all of it for good. You can move it to Git LFS in the remote's settings.",
      hint: 'Every clone has to carry all of it for good. `galley lfs enable` moves it to Git LFS.',
      steps: [{ action: 'set_remote' }],
    });
    if (bytes > LFS_SUGGESTED_FROM)
      context.warnings.add(
        'large_media',
        combine`The branch has ${(bytes / 2 ** 20).toFixed(0)} MB of media in Git. ${advice}`,
      );
  }
  return changes;
}
