import { createHash } from 'node:crypto';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { describe, expect, it } from 'vitest';
import { hasGit } from '../../../test/harness/git-server.ts';
import { blobId } from './index.ts';
import { encodePointer } from './lfs/pointer.ts';
import { commitFiles, filesIn, fsck, noise, openRepository, page } from './repository.fixture.ts';

const photo = noise(700_000);
const sha256 = createHash('sha256').update(photo).digest('hex');
const pointer = encodePointer({ oid: sha256, size: photo.length });
const inLfs = `lfs/objects/${sha256.slice(0, 2)}/${sha256.slice(2, 4)}/${sha256}`;

describe.each([{ lfs: false }, { lfs: true }])('with lfs: $lfs', (form) => {
  it('returns files that were added at once, by the blob IDs of their bytes, before and after a save', async () => {
    const repo = await openRepository();
    const draft = repo.draft();
    const files = [photo, Buffer.from(page(1).repeat(200)), Buffer.alloc(0), photo];
    const ids = await Promise.all(files.map((file) => draft.media.add([file.subarray(0, 9), file.subarray(9)], form)));
    expect(ids).toEqual(files.map(blobId));
    const readBy = ({ media }: typeof draft) =>
      Promise.all(ids.map(async (id) => blobId(await buffer(media.read(id)))));
    expect(await readBy(draft)).toEqual(ids);
    await draft.save();
    const later = (await openRepository(repo.dir)).draft();
    expect(await readBy(later)).toEqual(ids);
    expect(ids.map((id) => later.media.size(id))).toEqual(files.map(({ length }) => length));
    if (hasGit) expect(fsck(repo)).toBe('');
  });

  it('keeps nothing of a stream that breaks off', async () => {
    const repo = await openRepository();
    async function* broken() {
      yield photo;
      throw new Error('gone');
    }
    await expect(repo.draft().media.add(broken(), form)).rejects.toThrow('gone');
    expect(repo.draft().media.has(blobId(photo))).toBe(false);
    expect(filesIn(repo, 'galley-tmp')).toEqual([]);
  });

  it('does not take an upload that reads as a pointer for the file that it names', async () => {
    const { media } = (await openRepository()).draft();
    await media.add([photo], { lfs: true });
    const id = await media.add([Buffer.from(pointer)], form);
    const blob = await media.convert(media.blobOf(id), form);
    expect((await buffer(media.read(media.idOf(blob)))).toString()).toBe(pointer);
  });
});

it('moves a file into LFS and back under one ID', async () => {
  const draft = (await openRepository()).draft();
  const id = await draft.media.add([photo], { lfs: false });
  const blob = await draft.media.convert(id, { lfs: true });
  expect([draft.readBlob(blob).toString(), draft.media.idOf(blob)]).toEqual([pointer, id]);
  expect(await draft.media.convert(blob, { lfs: false })).toBe(id);
});

it('never gives out a pointer in place of a file that is not here', async () => {
  const repo = await openRepository();
  await commitFiles(repo, { 'photo.jpg': pointer });
  const { media } = repo.draft();
  const id = media.idOf(blobId(pointer));
  expect([media.has(id), media.size(id), media.blobOf(id)]).toEqual([false, photo.length, blobId(pointer)]);
  await expect(buffer(media.read(id))).rejects.toMatchObject({ code: 'media_missing' });
});

it("works a file's ID out again when the catalog is torn", async () => {
  const repo = await openRepository();
  await repo.draft().media.add([photo], { lfs: true });
  await commitFiles(repo, { 'photo.jpg': pointer });
  writeFileSync(join(repo.dir, 'lfs/galley-blobs'), `${sha256} ${photo.length} 12`);
  expect((await openRepository(repo.dir)).draft().media.idOf(blobId(pointer))).toBe(blobId(photo));
  rmSync(join(repo.dir, inLfs));
  expect((await openRepository(repo.dir)).draft().media.idOf(blobId(pointer))).toBe(blobId(photo));
});

it('sets a damaged file aside, so that it is fetched again', async () => {
  const repo = await openRepository();
  const { media } = repo.draft();
  const id = await media.add([photo], { lfs: true });
  writeFileSync(join(repo.dir, inLfs), noise(photo.length, 1));
  await expect(buffer(media.read(id))).rejects.toMatchObject({ code: 'media_damaged' });
  expect([media.has(id), filesIn(repo, 'lfs/bad')]).toEqual([false, [sha256]]);
});
