import { existsSync } from 'node:fs';
import { Readable } from 'node:stream';
import { blobId } from '@galley/repository';
import { Bridge } from '@galley/wordpress';
import { expect, it } from 'vitest';
import { deployedPair } from '../harness/deployment.ts';
import { CLEAN } from '../harness/galley.ts';
import { snapshot } from '../harness/snapshot.ts';

const FILL = `make_post(['post_title' => 'About']); make_post(['post_title' => 'Team']); make_post(['post_type' => 'recipe', 'post_title' => 'Rye']); make_image('2024/01/a.png', 60, 40);`;
const ABOUT = 'wordpress/pages/about.json';
const PHOTO = 'wordpress/attachments/2024/01/a-png/attachment.json';
const withFields = (fields: object) => (text: string) => JSON.stringify({ ...JSON.parse(text), ...fields });

it('names a bad file and its cause, and writes none of the good ones', async () => {
  const { production, galley } = await deployedPair({ fill: FILL, settings: { attachments: 'all' } });
  const [files, before] = [await galley.files(), await snapshot(production)];
  await galley.editFiles({ 'wordpress/pages/team.json': withFields({ title: 'A good edit' }) });

  for (const [path, edit, code] of [
    [ABOUT, (text) => text.slice(0, -9), 'invalid_json'],
    [ABOUT, (text) => `<<<<<<< HEAD\n${text}=======\n>>>>>>> other\n`, 'conflict_markers'],
    [ABOUT, withFields({ content: 7 }), 'invalid_item'],
    [ABOUT, withFields({ status: 'trash' }), 'invalid_item'],
    [ABOUT, withFields({ content: ['{{@nonsense}}'] }), 'invalid_token'],
    [ABOUT, withFields({ meta: { a: { $raw: 'a:1:{i:0;O:4:"Evil":0:{}}' } } }), 'php_object'],
    [PHOTO, withFields({ file: '../../plugins/a.png' }), 'unsafe_path'],
    [PHOTO, withFields({ file: '2024/01/a.php' }), 'file_type'],
    ['galley.json', () => '{"format": 2}', 'newer_format'],
    ['galley.json', undefined, 'foreign_format'],
  ] as const) {
    await galley.editFiles({ [path]: edit });
    const error = await galley.refusal('apply', { site: 'production', force: true, prune: true });
    expect([error.code, error.message.includes(path) || code === 'newer_format']).toEqual([code, true]);
    await galley.editFiles({ [path]: files.get(path) });
  }
  expect(await snapshot(production)).toEqual(before);
});

it('leaves alone files that no enabled domain owns, and applies a page written by hand', async () => {
  const { staging, production, galley, commit } = await deployedPair({ fill: FILL });
  const foreign = {
    'README.md': 'Notes',
    'wordpress/configuration/siteurl.json': '{"value": "https://evil.test"}',
    'wordpress/pages/notes.txt': 'x',
  };
  const page = {
    title: 'By hand',
    slug: 'by-hand',
    status: 'publish',
    date: '2024-01-01 10:00:00',
    parent: 'pages/about',
    content: ['Hello'],
  };
  await galley.editFiles({ ...foreign, 'wordpress/pages/By Hand.json': JSON.stringify(page) });
  await galley.call('apply', { site: 'production' });
  expect(await production.php(`return [find_post('about/by-hand')->post_content, get_option('siteurl')];`)).toEqual([
    'Hello',
    production.url,
  ]);
  expect(await galley.differences(production)).toEqual(CLEAN);

  await galley.call('switchDomains', { site: 'staging', disable: ['custom_post_type_recipe'] });
  await staging.php(`wp_delete_post(find_post('rye', 'recipe')->ID, true); wp_trash_post(find_post('team')->ID);`);
  await commit();
  expect([...(await galley.files()).keys()]).toEqual(
    expect.arrayContaining([...Object.keys(foreign), 'wordpress/custom-post-types/recipe/rye.json']),
  );
});

it('never takes a missing post type, a failed query or a cut reply for deletions', async () => {
  const { staging, galley, commit } = await deployedPair({ fill: FILL });
  const onList = (code: string) => `<?php if (str_ends_with($_GET['rest_route'] ?? '', '/list')) { ${code} }`;
  for (const [plugin, code] of [
    [`<?php add_action('init', fn () => unregister_post_type('recipe'), 99);`, 'missing_type'],
    [
      onList(`add_filter('query', fn ($sql) => str_contains($sql, "'page'") ? 'SELECT * FROM nowhere' : $sql);`),
      'database_error',
    ],
    [onList('ob_start(fn ($reply) => substr($reply, 0, 900));'), 'reply_cut_off'],
    [onList(`exit('[]');`), 'not_wordpress'],
  ]) {
    await staging.muPlugin('fault', plugin);
    expect(await galley.refusal('commit', { site: 'staging' })).toMatchObject({ code });
  }
  await staging.muPlugin('fault', undefined);
  expect((await commit()).commit).toBeNull();
});

it('the bridge itself refuses what could take over the server', async () => {
  const { production } = await deployedPair({ fill: FILL, settings: { attachments: 'all' } });
  const bridge = new Bridge(production);
  const rowsOf = async (type: string) => {
    const [[object]] = await bridge.list([{ kind: 'post', type }]);
    return (await bridge.read({ kind: 'post', type }, [object.id]).next()).value[0];
  };
  const [page, photo] = [await rowsOf('page'), await rowsOf('attachment')];
  const file = { ...photo.file, blob: blobId('<?php') };
  await bridge.upload(file.blob, Readable.from([Buffer.from('<?php')]));
  const before = await snapshot(production);

  const attempts = [
    { type: 'customize_changeset', rows: page },
    { type: 'page', rows: { ...page, meta: [['a', 'a:2:{i:0;O:4:"Evil":0:{}i:0;i:1;}']] } },
    { type: 'page', rows: { ...page, meta: [['a', 'a:1:{i:0;C:11:"ArrayObject":0:{}']] } },
    { type: 'page', rows: { ...page, meta: [['_wp_attached_file', '../../wp-config.php']] } },
    ...['a.php', 'a.php.png', '../a.png', '.htaccess', '/a.png'].map((path) => ({
      type: 'attachment',
      rows: { ...photo, file: { ...file, path } },
    })),
    { kind: 'option', type: 'option', id: 'siteurl', rows: { value: 'https://example.org' } },
    { kind: 'option', type: 'named', rows: { name: 'acme_snippets', value: '<?php' } },
  ];
  const outcomes = await bridge.write(
    attempts.map((attempt, at) => ({
      action: 'put',
      key: `try/${at}`,
      kind: 'post',
      id: null,
      expect: null,
      state: {},
      ...attempt,
    })),
  );
  expect(outcomes.map(({ status }) => status)).toEqual(attempts.map(() => 'failed'));
  expect(await snapshot(production)).toEqual(before);
  expect(existsSync(`${production.contentDir}/a.png`)).toBe(false);
});
