import { z } from 'zod';
import type { Branch } from '../branch.ts';
import { attributesAfter } from './media-form.ts';
import { ATTACHMENTS_FOLDER, isMediaPath } from './media-path.ts';

const amount = z.object({ files: z.int(), bytes: z.int() });

export const storageReport = z.object({
  branch: z.string(),
  lfs: z.boolean().describe('Whether new media goes to Git LFS.'),
  media: z.object({
    inGit: amount,
    inLfs: amount,
    missing: amount.describe('In Git LFS, and not in this repository.'),
  }),
  packs: amount.describe("Git's files for all branches and their history."),
});
type StorageReport = z.infer<typeof storageReport>;

const amountOf = (sizes: number[]) => ({ files: sizes.length, bytes: sizes.reduce((sum, size) => sum + size, 0) });

export function storageOf({ name, snapshot, draft: { media }, repository }: Branch): StorageReport {
  const sizes: Record<keyof StorageReport['media'], number[]> = { inGit: [], inLfs: [], missing: [] };
  for (const [path, blob] of snapshot.files) {
    if (!isMediaPath(path)) continue;
    const id = media.idOf(blob);
    const place = !media.isPointer(blob) ? 'inGit' : media.has(id) ? 'inLfs' : 'missing';
    sizes[place].push(media.size(id) ?? 0);
  }
  return {
    branch: name,
    lfs: attributesAfter(snapshot).covers(`${ATTACHMENTS_FOLDER}/any/file`),
    media: { inGit: amountOf(sizes.inGit), inLfs: amountOf(sizes.inLfs), missing: amountOf(sizes.missing) },
    packs: amountOf(repository.packSizes()),
  };
}

export async function repack(branch: Branch): Promise<StorageReport> {
  await branch.repository.repack();
  return storageOf(branch);
}
