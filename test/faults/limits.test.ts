import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { MAX_DEPTH, MAX_ITEM_BYTES, MAX_MEDIA_BYTES } from '@galley/content';
import { expect, it } from 'vitest';
import { deployedPair } from '../harness/deployment.ts';
import { CLEAN, type TestGalley } from '../harness/galley.ts';
import { snapshot } from '../harness/snapshot.ts';

const REFUSAL = { seconds: 10, mebibytes: 350 };
const WORK = { seconds: 40, mebibytes: 350 };
const settings = { domains: ['core'], attachments: 'all' as const };

async function capped(galley: TestGalley, line: string, { seconds, mebibytes }: typeof WORK) {
  const env = {
    NODE_OPTIONS: `--require ${JSON.stringify(join(import.meta.dirname, 'caps.cjs'))} --max-old-space-size=256`,
    CAP_SECONDS: String(seconds),
  };
  const { stdout, stderr } = await galley.cli([...line.split(' '), '--json'], '', env);
  expect(Number(/peak MiB: (\d+)/.exec(stderr)?.[1]), `${line}: ${stderr}`).toBeLessThan(mebibytes);
  return JSON.parse(stdout);
}

/** MariaDB takes 16 MB in a statement, so a long text is made there, in two columns. */
const longPage = (bytes: number) => `
  $id = make_post(['post_title' => 'Long']);
  $wpdb->query("UPDATE $wpdb->posts SET post_content = REPEAT('Some text ', ${Math.floor(bytes / 20)}), post_content_filtered = post_content WHERE ID = $id");`;
const deepPage = (depth: number) => `
  $wpdb->insert($wpdb->postmeta, ['post_id' => make_post(['post_title' => 'Deep']), 'meta_key' => 'deep',
    'meta_value' => str_repeat('a:1:{i:0;', ${depth}) . 'i:1;' . str_repeat('}', ${depth})]);`;
const FILM = `make_file('2024/01/film.mp4', 'x');`;
const FILM_PATH = 'wordpress/attachments/2024/01/film-mp4';

it('names each item of a site that is past a limit, and commits the rest', async () => {
  const { staging, galley } = await deployedPair({ settings });
  await staging.php(
    `${longPage(MAX_ITEM_BYTES + 2 ** 20)} ${deepPage(100_000)} ${FILM} make_post(['post_title' => 'Fine']);`,
  );
  truncateSync(join(staging.contentDir, 'uploads/2024/01/film.mp4'), 20 * MAX_MEDIA_BYTES);

  const { error } = await capped(galley, 'commit staging', REFUSAL);
  const failed = Object.fromEntries(error.details.failed.map(({ path, message }) => [path, message]));
  expect(failed).toEqual({
    'wordpress/pages/long.json': expect.stringMatching(/long.json.*16 MB/),
    'wordpress/pages/deep.json': expect.stringMatching(/deep.json.*200 levels/),
    [`${FILM_PATH}/attachment.json`]: expect.stringMatching(/film.*100 MB/),
  });
  expect(error.details.changes).toMatchObject([{ path: 'wordpress/pages/fine.json' }]);
}, 600_000);

it('names a file of the branch that is past a limit, and writes nothing', async () => {
  const { production, galley } = await deployedPair({
    settings,
    fill: `make_post(['post_title' => 'About']); ${FILM}`,
  });
  const [files, before] = [await galley.files(), await snapshot(production)];
  const about = 'wordpress/pages/about.json';
  const withMeta = (json: string) => (text: string) => text.replace('{', `{"meta": {"key": ${json}},`);

  for (const [path, edit, named] of [
    [about, withMeta(`"${'x'.repeat(MAX_ITEM_BYTES)}"`), /about.json.*16 MB/],
    [about, withMeta('['.repeat(MAX_DEPTH) + ']'.repeat(MAX_DEPTH)), /about.json.*200 levels/],
    [about, withMeta('['.repeat(2 ** 22) + ']'.repeat(2 ** 22)), /about.json.*200 levels/],
    [`${FILM_PATH}/film.mp4`, Buffer.alloc(MAX_MEDIA_BYTES + 1), /film.*100 MB/],
  ] as const) {
    await galley.editFiles({ [path]: edit });
    expect((await capped(galley, 'apply production', REFUSAL)).error.message).toMatch(named);
    await galley.editFiles({ [path]: files.get(path) });
  }
  expect(await snapshot(production)).toEqual(before);
}, 600_000);

it('carries what is just within each limit', async () => {
  const { staging, production, galley } = await deployedPair({ settings });
  await staging.php(`${longPage(MAX_ITEM_BYTES - 2 ** 20)} ${deepPage(MAX_DEPTH - 2)} ${FILM}`);
  truncateSync(join(staging.contentDir, 'uploads/2024/01/film.mp4'), MAX_MEDIA_BYTES);

  expect((await capped(galley, 'commit staging', WORK)).changes).toHaveLength(3);
  expect((await capped(galley, 'apply production', WORK)).changes).toHaveLength(3);
  expect(await galley.differences(production)).toEqual(CLEAN);
  const hashes = `return [md5(find_post('long')->post_content), md5(find_post('long')->post_content_filtered),
    md5(serialize(get_post_meta(find_post('deep')->ID, 'deep'))), md5_file(WP_CONTENT_DIR . '/uploads/2024/01/film.mp4')];`;
  expect(await production.php(hashes)).toEqual(await staging.php(hashes));
}, 600_000);
