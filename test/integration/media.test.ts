import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { deployedPair, sitePair } from '../harness/deployment.ts';
import { CLEAN } from '../harness/galley.ts';
import { snapshot } from '../harness/snapshot.ts';

const uploads = (site, folder = '2024/01') => readdirSync(`${site.contentDir}/uploads/${folder}`).sort();
const bytes = (site, file) => readFileSync(`${site.contentDir}/uploads/${file}`).toString('base64');
const attachmentsIn = async (galley) =>
  [...(await galley.files()).keys()].flatMap((path) => /attachments\/.*\/(.*)\/attachment\.json/.exec(path)?.[1] ?? []);

const LIBRARY = `
  [$byId, $byLink, $featured, $unused] = array_map(fn ($name) => make_image("2024/01/$name.png", 60, 40), ['by-id', 'by-link', 'featured', 'unused']);
  foreach (range(1, 3) as $n) make_post(['post_title' => "Page $n", 'post_content' => "[gallery ids=$byId] " . wp_get_attachment_url($byLink)], ['_thumbnail_id' => $featured]);
  make_image('2024/01/attached.png', 60, 40, ['post_parent' => make_post(['post_title' => 'Album', 'post_content' => '[gallery columns="2"]'])]);
`;

it('manages the referenced attachments by default, each once, and never prunes the others', async () => {
  const { production, galley, deploy } = await sitePair({ fill: LIBRARY });
  await production.php(`make_image('2024/01/own.png', 60, 40);`);
  await deploy({ force: true, prune: true });
  expect(await attachmentsIn(galley)).toEqual(['attached-png', 'by-id-png', 'by-link-png', 'featured-png']);
  expect(uploads(production)).toEqual(['attached.png', 'by-id.png', 'by-link.png', 'featured.png', 'own.png']);
  expect(await galley.differences(production)).toEqual(CLEAN);
});

it("manages the attachments that the media library's checkbox marks", async () => {
  const { staging, galley, commit } = await sitePair({ fill: LIBRARY, settings: { attachments: 'marked' } });
  const form = await staging.php(`
    $id = find_post('unused', 'attachment')->ID;
    apply_filters('attachment_fields_to_save', ['ID' => $id], ['galley_form' => '1', 'galley_marked' => '1']);
    return get_compat_media_markup($id)['item'];`);
  expect(form).toMatch(/galley_marked.*checked/);
  expect((await commit()).warnings.map(({ code }) => code)).toContain('unmanaged_reference');
  expect(await attachmentsIn(galley)).toEqual(['unused-png']);
});

it('carries the original of a scaled picture, and makes every size that content links to', async () => {
  const { staging, production, galley, commit } = await deployedPair({
    fill: `
      add_image_size('only-here', 333, 222, true);
      $big = make_image('2024/01/big.jpg', 3000, 1000);
      add_filter('big_image_size_threshold', '__return_false');
      $whole = make_image('2024/01/whole.jpg', 2700, 100);
      make_post(['post_title' => 'Home', 'post_content' => wp_get_attachment_image_url($big, 'only-here') . ' ' . wp_get_attachment_url($whole)]);`,
  });
  expect(await snapshot(production)).toEqual(await snapshot(staging));
  expect(uploads(production).filter((name) => !/\dx\d/.test(name))).toEqual(['big-scaled.jpg', 'big.jpg', 'whole.jpg']);
  expect(
    await production.php(
      `return array_slice(getimagesize(wp_get_upload_dir()['basedir'] . '/2024/01/big-333x222.jpg'), 0, 2);`,
    ),
  ).toEqual([333, 222]);
  expect((await commit(production)).commit).toBeNull();
  expect(await attachmentsIn(galley)).toEqual(['big-jpg', 'whole-jpg']);
});

it('never overwrites another file at the same path, and each page shows its own', async () => {
  const page = (title: string) => `
    $id = make_image('2024/01/a.png', 800, 600, [], '${title}');
    make_post(['post_title' => '${title}', 'post_content' => wp_get_attachment_image_url($id, 'medium')]);`;
  const { staging, production, galley, deploy, commit } = await sitePair({ fill: page('Theirs') });
  await production.php(page('Ours'));
  const before = uploads(production).map((name) => [name, bytes(production, `2024/01/${name}`)]);
  expect((await deploy({ force: true })).warnings.map(({ code }) => code)).toContain('file_renamed');
  expect(before.map(([name]) => [name, bytes(production, `2024/01/${name}`)])).toEqual(before);

  await commit(production);
  await galley.call('apply', { site: 'staging' });
  const shown = (site, slug) =>
    site.php(`return md5_file(str_replace(content_url(), WP_CONTENT_DIR, find_post($input)->post_content));`, slug);
  expect([await shown(production, 'theirs'), await shown(production, 'ours')]).toEqual([
    await shown(staging, 'theirs'),
    await shown(staging, 'ours'),
  ]);
  expect(await shown(production, 'theirs')).not.toBe(await shown(production, 'ours'));
  expect([await galley.differences(staging), await galley.differences(production)]).toEqual([CLEAN, CLEAN]);
});

it('recognises an attachment that both sites already have, and keeps equal names in two folders apart', async () => {
  const fill = `make_image('2024/01/a.png', 60, 40); make_image('2024/02/a.png', 60, 40);`;
  const { production, galley, commit } = await sitePair({ fill, settings: { attachments: 'all' } });
  await production.php(fill);
  await commit();
  expect(await galley.differences(production)).toEqual(CLEAN);
  expect(bytes(production, '2024/01/a.png')).not.toBe(bytes(production, '2024/02/a.png'));
});

it('sees a file that was replaced on disk, renews its sizes, and can roll that back', async () => {
  const { staging, production, galley, deploy } = await deployedPair({
    fill: `make_image('2024/01/a.png');`,
    settings: { attachments: 'all' },
  });
  const files = () => ['a.png', 'a-150x150.png'].map((name) => bytes(production, `2024/01/${name}`));
  const before = files();
  await staging.php(
    `$other = make_image('2024/03/b.png', 700, 500); copy(get_attached_file($other), str_replace('03/b', '01/a', get_attached_file($other))); wp_delete_attachment($other);`,
  );
  await deploy();
  expect(files()[0]).toBe(bytes(staging, '2024/01/a.png'));
  expect(files()[1]).not.toBe(before[1]);
  await galley.call('rollback', { site: 'production' });
  expect(files()).toEqual(before);
});

it('keeps the file on the branch when it goes missing from a site, and carries an attachment that has none', async () => {
  const { staging, production, galley, deploy, commit } = await deployedPair({
    fill: `make_image('2024/01/a.png', 60, 40);`,
    settings: { attachments: 'all' },
  });
  await staging.php(`
    unlink(get_attached_file($id = find_post('a', 'attachment')->ID));
    update_post_meta($id, '_wp_attachment_image_alt', 'Changed');
    make_post(['post_type' => 'attachment', 'post_status' => 'inherit', 'post_title' => 'Remote'], ['_wp_attached_file' => 'https://cdn.test/x.png']);`);
  expect((await commit()).warnings.map(({ code }) => code)).toEqual(['file_missing']);
  expect((await deploy()).changes).toHaveLength(2);
  expect([...(await galley.files()).keys()]).toContain('wordpress/attachments/2024/01/a-png/a.png');
  expect(uploads(production)).toEqual(['a.png']);
  expect([await galley.differences(staging), await galley.differences(production)]).toEqual([CLEAN, CLEAN]);
});

it('names a file over the limit, and commits the rest', async () => {
  const { galley } = await sitePair({
    fill: `ftruncate(fopen(get_attached_file(make_file('2024/01/film.mp4', 'x')), 'r+'), 101 << 20); make_post(['post_title' => 'About']);`,
    settings: { attachments: 'all' },
  });
  expect(await galley.refusal('commit', { site: 'staging' })).toMatchObject({
    code: 'too_large',
    message: expect.stringMatching(/film\.mp4.*limit is 100 MB/),
  });
  expect([...(await galley.files()).keys()]).toContain('wordpress/pages/about.json');
});
