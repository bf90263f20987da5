import { readFileSync, renameSync } from 'node:fs';
import { describe, expect, it, onTestFinished } from 'vitest';
import { type PairOptions, sitePair } from '../harness/deployment.ts';
import { CLEAN, TestGalley } from '../harness/galley.ts';
import { startGitServer } from '../harness/git-server.ts';
import { hasGitLfs, lfsClone } from '../harness/lfs-clone.ts';
import type { TestSite } from '../harness/site.ts';

const repo = { repo: 'default' };
const PHOTO = 'wordpress/attachments/2024/01/photo-png/photo.png';
const FILM = 'wordpress/attachments/2024/01/film-mp4/film.mp4';
const LIBRARY: PairOptions = {
  fill: `make_image('2024/01/photo.png', 60, 40); make_file('2024/01/film.mp4', "\\0\\0\\0\\x18ftypmp42" . random_bytes(7 << 20));`,
  settings: { attachments: 'all' },
};

const upload = (site: TestSite, name: string) => readFileSync(`${site.contentDir}/uploads/2024/01/${name}`);

/** Staging on one installation and production on another, with a remote between them. */
async function acrossRemote() {
  const { staging, production, galley, commit } = await sitePair(LIBRARY);
  const server = await startGitServer();
  onTestFinished(() => server.stop());
  const remote = server.createRemote();
  const elsewhere = await TestGalley.forThisTest();
  await elsewhere.connect(production, LIBRARY.settings);
  for (const one of [galley, elsewhere]) await one.call('setRemote', { ...repo, url: remote.url, token: remote.token });
  const deploy = async () => {
    await elsewhere.call('pull', repo);
    return elsewhere.call('apply', { site: 'production', force: true });
  };
  return { staging, production, galley, elsewhere, remote, commit, deploy };
}

describe.skipIf(!hasGitLfs)('with the real git-lfs', () => {
  it("media goes from a site to a developer's clone and another site, and an edit comes back", async () => {
    const { staging, production, galley, elsewhere, remote, commit, deploy } = await acrossRemote();
    expect((await galley.cli(['lfs', 'enable'])).stdout).toContain('main keeps new media in Git LFS');
    await commit();
    await galley.call('push', repo);
    await deploy();
    expect(upload(production, 'film.mp4').equals(upload(staging, 'film.mp4'))).toBe(true);
    expect(await elsewhere.differences(production)).toEqual(CLEAN);
    expect((await elsewhere.call('getStorage', repo)).packs.bytes).toBeLessThan(50_000);

    const clone = await lfsClone(remote);
    expect(clone.read(FILM).equals(upload(staging, 'film.mp4'))).toBe(true);
    expect((await clone.git('lfs', 'ls-files', '--name-only')).split('\n')).toEqual([FILM, PHOTO]);
    expect([await clone.git('status', '--short'), await clone.git('lfs', 'fsck')]).toEqual(['', 'Git LFS fsck OK']);

    const [original, cut] = [clone.read(FILM), clone.read(FILM).subarray(0, 1 << 20)];
    await clone.push({ [FILM]: cut });
    expect((await deploy()).changes.map(({ key }) => key)).toEqual(['2024/01/film-mp4']);
    expect(upload(production, 'film.mp4').equals(cut)).toBe(true);
    await elsewhere.call('rollback', { site: 'production' });
    expect(upload(production, 'film.mp4').equals(original)).toBe(true);
  });

  it("Galley follows a developer's own `git lfs track`", async () => {
    const { staging, galley, remote, commit } = await acrossRemote();
    await commit();
    await galley.call('push', repo);
    const clone = await lfsClone(remote);
    await clone.git('lfs', 'track', '*.mp4');
    await clone.git('add', '--renormalize', '.');
    await clone.push({});

    expect((await galley.call('pull', repo)).changes).toEqual([]);
    expect(await galley.differences(staging)).toEqual(CLEAN);
    await staging.php(`make_file('2024/01/second.mp4', random_bytes(5000)); make_image('2024/01/second.png', 60, 40);`);
    await commit();
    await galley.call('push', repo);
    await clone.git('pull');
    expect(await clone.git('lfs', 'ls-files', '--name-only')).toBe(`${FILM}\n${FILM.replaceAll('film', 'second')}`);
    expect(await clone.git('lfs', 'fsck')).toBe('Git LFS fsck OK');
  });
});

it('applies the rest when the remote lacks one file, and that one once it is there', async () => {
  const { staging, production, galley, elsewhere, remote, commit, deploy } = await acrossRemote();
  await commit();
  await galley.call('setLfs', { ...repo, enabled: true });
  expect(await galley.differences(staging)).toEqual(CLEAN);
  await galley.call('push', repo);
  const file = remote.lfs.fileOf(upload(staging, 'film.mp4'));
  renameSync(file, `${file}.away`);

  expect((await elsewhere.call('pull', repo)).warnings).toMatchObject([{ code: 'media_missing', paths: [FILM] }]);
  expect((await elsewhere.refusal('apply', { site: 'production', force: true })).message).toMatch(/film-mp4.*Git LFS/);
  expect(upload(production, 'photo.png')).toEqual(upload(staging, 'photo.png'));
  expect(() => upload(production, 'film.mp4')).toThrow('ENOENT');

  renameSync(`${file}.away`, file);
  await deploy();
  expect(upload(production, 'film.mp4').equals(upload(staging, 'film.mp4'))).toBe(true);
  expect(await elsewhere.differences(production)).toEqual(CLEAN);
});
