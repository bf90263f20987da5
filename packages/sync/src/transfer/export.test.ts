import { buffer } from 'node:stream/consumers';
import { gunzipSync, gzipSync } from 'node:zlib';
import { generateIdentity, identityToRecipient } from 'age-encryption';
import { expect, it } from 'vitest';
import { importer, onDisk } from '../../../../test/harness/imports.ts';
import { exportRequest, Uploads, withExport } from './index.ts';
import { documentsFolder, OLD, pushPullRepository } from './sources.fixture.ts';

async function filled() {
  const from = await importer();
  await from.take('repository', pushPullRepository());
  await from.take('docs', documentsFolder(), { sameSlug: 'apart' });
  await from.take(
    'a.csv',
    'Title,Date,Categories,Content,meta:k\nR&D ]]>,2024-10-31,Food > Soups,"a\n]]>",a:1:{i:0;i:5;}\n',
  );
  const exported = (request = {}) =>
    withExport(
      from.galley.galley.installation,
      exportRequest.parse({ repo: 'default', ...request }),
      { actor: { name: 'T', email: 't@example.test' } },
      async (file) => ({
        ...file,
        bytes: await buffer(file.chunks),
      }),
    );
  return { from, to: await importer(), exported };
}

const content = async ({ galley }) =>
  [...(await galley.files())].filter(([path]) => !path.startsWith('.galley/')).sort();

it('carries a branch byte for byte in a package, and a later package updates it', async () => {
  const { from, to, exported } = await filled();
  await from.galley.editFiles({
    'galley.json': '{"format": 1, "references": [{"postMeta": "related", "to": "post"}]}',
  });
  await to.take('first.tar.gz', (await exported()).bytes);
  expect(await content(to)).toEqual(await content(from));

  await from.edit('pages/about', { title: 'From there' });
  await to.edit('pages/about', { excerpt: 'From here' });
  expect((await to.take('second.tar.gz', (await exported()).bytes)).counts).toMatchObject({ create: 0, update: 1 });
  expect((await to.items())['pages/about']).toMatchObject({ title: 'From there', excerpt: 'From here' });
});

it('refers to the keys that the items have here', async () => {
  const { to, exported } = await filled();
  await to.galley.editFiles({
    'galley.json': '{"format": 1}',
    'wordpress/categories/older-key.json': '{"name": "Soups", "slug": "soups"}',
  });
  await to.take('a.tar.gz', (await exported()).bytes);
  expect((await to.items())['posts/2024/10/rd'].terms).toEqual({ category: ['categories/older-key'] });
});

it('refuses a package that was altered', async () => {
  const { to, exported } = await filled();
  const altered = gunzipSync((await exported()).bytes)
    .toString('latin1')
    .replace('We are hiring', 'We are firing');
  expect((await to.refusal('a.tar.gz', gzipSync(Buffer.from(altered, 'latin1')))).code).toBe('wrong_checksum');
});

it('encrypts to a recipient, and opens only whole and with its identity', async () => {
  const { from, to, exported } = await filled();
  const secret = await generateIdentity();
  const { bytes } = await exported({ recipients: [await identityToRecipient(secret)] });
  const offer = (file: Buffer) => new Uploads(to.galley.galley.installation).refer(onDisk('a.age', file));
  expect((await to.refusal('a.age', bytes)).code).toBe('encrypted');
  expect((await to.galley.refusal('unlockUpload', { id: offer(bytes), secret: await generateIdentity() })).code).toBe(
    'wrong_secret',
  );
  expect((await to.galley.refusal('unlockUpload', { id: offer(bytes.subarray(0, -9)), secret })).code).toBe(
    'damaged_archive',
  );
  const { id } = await to.galley.call('unlockUpload', { id: offer(bytes), secret: `# A key\n${secret}\n` });
  await to.galley.call('import', { repo: 'default', upload: id });
  expect(await content(to)).toEqual(await content(from));
});

it('writes WXR that reads back as the same items, and says what has no place in it', async () => {
  const { from, to, exported } = await filled();
  const { bytes, warnings } = await exported({ format: 'wxr', siteUrl: OLD });
  await to.take('a.xml', bytes);
  const carried = Object.entries(await from.items()).filter(
    ([reference]) => !/^(configuration|menus\/locations)/.test(reference),
  );
  expect(await to.items()).toEqual(Object.fromEntries(carried));
  expect(warnings.reduce((sum, { count }) => sum + count, 0)).toBe(4);
});

it('writes the chosen domains as JSON that reads back', async () => {
  const { from, to, exported } = await filled();
  const { bytes, items } = await exported({ format: 'json', siteUrl: OLD, only: ['wordpress_posts'] });
  expect([items, JSON.parse(String(bytes)).posts[0].categories]).toEqual([1, ['Food > Soups']]);
  await to.take('a.json', bytes);
  expect((await to.items())['posts/2024/10/rd']).toEqual((await from.items())['posts/2024/10/rd']);
  await expect(exported({ only: ['wordpress_post'] })).rejects.toMatchObject({ code: 'unknown_item' });
});
