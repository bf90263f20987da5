import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, readFileSync, watch, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { setImmediate as breathe } from 'node:timers/promises';
import { describe, expect, it, onTestFinished } from 'vitest';
import { hasGit, runGit } from '../../../../test/harness/git-server.ts';
import { blobId, type Repository } from '../index.ts';
import { commitFiles, filesIn, fsck, git, MAIN, noise, openRepository, page, pages } from '../repository.fixture.ts';

const packsOf = (repo: Repository) => filesIn(repo, 'objects/pack').filter((file) => file.endsWith('.pack'));
const inPacks = (repo: Repository, file: string) => join(repo.dir, 'objects/pack', file);
const allObjects = (repo: Repository) => git(repo, 'cat-file', '--batch-all-objects', '--batch');

function commitForever(repo: Repository) {
  const args = ['--import', 'tsx', join(import.meta.dirname, '../disk/process.fixture.ts'), 'repack', repo.dir];
  const child = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'inherit'] });
  const exited = once(child, 'exit');
  const kill = () => {
    child.kill('SIGKILL');
    return exited;
  };
  onTestFinished(async () => void (await kill()));
  return { started: once(child.stdout, 'data'), kill };
}

describe.skipIf(!hasGit)('repacking', () => {
  it('keeps packs few as commits pile up, and does not rewrite a large one for them', async () => {
    const repo = await openRepository();
    await commitFiles(repo, { 'photo.jpg': noise(1_000_000) });
    const [large] = packsOf(repo);
    for (let version = 0; version < 60; version++) {
      await commitFiles(repo, { 'page.json': page(version) });
      expect(packsOf(repo).length).toBeLessThanOrEqual(16);
    }
    expect(packsOf(repo)).toContain(large);
    expect([fsck(repo), git(repo, 'rev-list', '--count', 'main')]).toEqual(['', '61']);
  });

  it("keeps native Git's deltas, objects that are in two packs, and unreachable ones", async () => {
    const repo = await openRepository();
    const versions = [];
    for (let n = 0; n < 12; n++) versions.push(await commitFiles(repo, { a: page(n), [n]: noise(20_000, n) }));
    git(repo, 'repack', '-adf', '--write-midx');
    const packed = (revision: string, ...flags: string[]) =>
      runGit(repo.dir, ['pack-objects', '--revs', '--no-reuse-delta', ...flags, 'objects/pack/pack'], `${revision}\n`);
    packed(versions[5] as string);
    packed(versions[8] as string, '--delta-base-offset');
    // The largest pack is copied first, so this one gives the others' deltas their bases at new distances.
    const draft = repo.draft();
    for (const content of [noise(900_000, 99), page(11), noise(20_000, 3), page(4)]) draft.addBlob(content);
    await draft.save();
    const blobs = [page(11), noise(20_000, 3), noise(900_000, 99)].map((content) => `${blobId(content)}\n`);
    runGit(repo.dir, ['pack-objects', 'objects/pack/pack'], blobs.join(''));

    const before = allObjects(repo);
    await repo.repack();
    expect(filesIn(repo, 'objects/pack')).toHaveLength(2);
    expect(git(repo, 'verify-pack', '-v', inPacks(repo, packsOf(repo)[0] as string))).toContain('chain length');
    expect([fsck(repo), allObjects(repo) === before]).toEqual(['', true]);
    expect(versions.map((commit) => repo.readBlob(repo.fileAt(commit, 'a') as string).toString())).toEqual(
      versions.map((_, n) => page(n)),
    );
  });

  it('finishes one that was cut off before it had removed the old packs', async () => {
    const repo = await openRepository();
    for (const n of [1, 2, 3]) await commitFiles(repo, { a: page(n) });
    const old = filesIn(repo, 'objects/pack');
    for (const file of old) copyFileSync(inPacks(repo, file), join(repo.dir, file));
    await repo.repack();
    const combined = packsOf(repo);
    for (const file of old) copyFileSync(join(repo.dir, file), inPacks(repo, file));
    await repo.repack();
    expect([packsOf(repo), fsck(repo)]).toEqual([combined, '']);
  });

  it('leaves a kept pack alone, and removes nothing if a pack is damaged', async () => {
    const repo = await openRepository();
    for (const n of [1, 2, 3]) await commitFiles(repo, { a: page(n) });
    const [kept, damaged] = packsOf(repo) as [string, string];
    writeFileSync(inPacks(repo, kept.replace(/pack$/, 'keep')), '');
    const bytes = readFileSync(inPacks(repo, damaged));
    writeFileSync(inPacks(repo, damaged), Buffer.from(bytes).fill(0, 100, 110));
    await expect(repo.repack()).rejects.toMatchObject({ code: 'repository_corrupt' });
    expect([packsOf(repo).length, filesIn(repo, 'galley-tmp')]).toEqual([3, []]);
    writeFileSync(inPacks(repo, damaged), bytes);
    await repo.repack();
    expect(packsOf(repo)).toEqual(expect.arrayContaining([kept]));
    expect(packsOf(repo)).toHaveLength(2);
  });

  it('lets a stream finish whose pack is removed', async () => {
    const repo = await openRepository();
    const photo = noise(3_000_000);
    await commitFiles(repo, { photo });
    await commitFiles(repo, { a: 'a' });
    const chunks = repo.draft().media.read(blobId(photo))[Symbol.asyncIterator]();
    const start = (await chunks.next()).value;
    await (await openRepository(repo.dir)).repack();
    const rest = await buffer({ [Symbol.asyncIterator]: () => chunks });
    expect(Buffer.concat([start, rest]).equals(photo)).toBe(true);
  });

  it('hides no object from readers, old or new, while two other processes commit and repack', async () => {
    const repo = await openRepository();
    await commitFiles(repo, pages(100));
    const writers = [commitForever(repo), commitForever(repo)];
    await Promise.all(writers.map(({ started }) => started));
    for (const heads = new Set<string>(); heads.size < 40; await breathe()) {
      const head = (await repo.readRef(MAIN)) as string;
      heads.add(head);
      const fresh = await openRepository(repo.dir);
      for (const reader of [fresh, repo]) {
        expect(reader.has(head)).toBe(true);
        expect(reader.readBlob(reader.fileAt(head, 'pages/7.json') as string).toString()).toBe('{"page": 7}\n');
      }
      fresh.close();
    }
    for (const { kill } of writers) expect(await kill()).toEqual([null, 'SIGKILL']);
    expect(fsck(repo)).toBe('');
  });

  it.each([3, 5, 7, 8])('loses nothing to a kill at change %i of the pack folder', async (count) => {
    const repo = await openRepository();
    for (const n of [1, 2, 3]) await commitFiles(repo, { [n]: page(n) });
    const writer = commitForever(repo);
    await new Promise((resolve) => {
      let changes = 0;
      const watcher = watch(inPacks(repo, ''), () => ++changes === count && resolve(writer.kill()));
      onTestFinished(() => watcher.close());
    });
    expect(fsck(repo)).toBe('');
    await commitFiles(repo, { after: 'after' });
    await repo.repack();
    expect([fsck(repo), git(repo, 'show', 'main:1')]).toEqual(['', page(1).trimEnd()]);
  });
});
