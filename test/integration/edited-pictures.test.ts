import { expect, it } from 'vitest';
import { deployedPair, sharedHost } from '../harness/deployment.ts';
import { BLOCKS, codesOf, edit, picturesIn } from '../harness/editing.ts';
import { CLEAN } from '../harness/galley.ts';

const host = sharedHost();
const ROTATE = `require_once ABSPATH . 'wp-admin/includes/image-edit.php';
  $_REQUEST = ['history' => '[{"r":90}]', 'target' => 'all', 'do' => 'save', 'context' => ''];
  wp_save_image(find_post('team', 'attachment')->ID);`;
const place = (width: number) =>
  `${BLOCKS} $id = make_image('2024/05/team.jpg', ${width}, 400); $page('About', $picture($id, 'medium') . $picture($id));`;

it.each([
  ['before its first deploy', false, 600],
  ['after it was deployed', true, 600],
  ['that WordPress had scaled', true, 2700],
])('shows on both sites the same files of a picture that was edited %s', async (_, isDeployed, width) => {
  const { staging, production, galley, deploy } = await deployedPair({
    host: host(),
    fill: isDeployed ? place(width) : '',
  });
  await staging.php((isDeployed ? '' : place(width)) + ROTATE);
  await edit(staging, `$page('Team now', $picture(find_post('team', 'attachment')->ID));`);
  expect(codesOf(await deploy())).toEqual([]);

  expect(await picturesIn(staging, 'about')).toEqual([expect.any(Buffer), expect.any(Buffer)]);
  for (const slug of ['about', 'team-now'])
    expect(await picturesIn(production, slug)).toEqual(await picturesIn(staging, slug));
  for (const site of [staging, production]) expect(await galley.differences(site)).toEqual(CLEAN);
});

it('follows a picture back to its original, and deletes the earlier files with it', async () => {
  const { staging, production, galley, deploy } = await deployedPair({ host: host(), fill: place(600) + ROTATE });
  await staging.php(
    `require_once ABSPATH . 'wp-admin/includes/image-edit.php'; wp_restore_image(find_post('team', 'attachment')->ID);`,
  );
  await deploy();
  expect(await picturesIn(production, 'about')).toEqual(await picturesIn(staging, 'about'));
  expect([...(await galley.files()).keys()].filter((path) => path.includes('earlier'))).toEqual([]);
  expect(await galley.differences(production)).toEqual(CLEAN);

  await staging.php(
    `wp_delete_post(find_post('about')->ID); wp_delete_attachment(find_post('team', 'attachment')->ID, true);`,
  );
  await deploy();
  expect(await production.php(`return glob(wp_get_upload_dir()['basedir'] . '/2024/05/*');`)).toEqual([]);
});
