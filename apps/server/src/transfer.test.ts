import { readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { importer } from '../../../test/harness/imports.ts';
import { OWN_TOKEN, serve } from '../../../test/harness/test-service.ts';

const wait = { prefer: 'wait=60' };
const bytes = { 'content-type': 'application/octet-stream' };

it('takes a file in parts, maps its columns, previews, commits and reports', async () => {
  const { api, local } = await serve();
  const { id, size } = (await api('POST', 'uploads?name=posts.csv', { body: 'Heading;Size\nH', headers: bytes })).body;
  expect((await api('PATCH', `uploads/${id}?offset=99`, { body: 'x', headers: bytes })).body.code).toBe('upload_gap');
  for (const _ of ['once', 'again'])
    await api('PATCH', `uploads/${id}?offset=${size}`, { body: 'at;S\n', headers: bytes });
  expect((await api('POST', `uploads/${id}/inspect`)).body.table.columns).toEqual([
    { header: 'Heading', field: null, samples: ['Hat'] },
    { header: 'Size', field: null, samples: ['S'] },
  ]);

  const body = { upload: id, type: 'page', mapping: { columns: { Heading: 'title', Size: 'meta:size' } } };
  const preview = await api('POST', 'repos/default/imports', { body: { ...body, dryRun: true }, headers: wait });
  expect([preview.body.result.counts.create, (await local.files()).size]).toEqual([1, 0]);
  const done = await api('POST', 'repos/default/imports', { body, headers: wait });
  expect((await api('GET', `operations/${done.body.id}/report.csv`)).text).toContain('pages/hat,create');

  await api('DELETE', `uploads/${id}`);
  expect(readdirSync(`${local.dataFolder}/uploads`)).toEqual([]);
  expect((await api('POST', `uploads/${id}/inspect`)).status).toBe(404);
});

it('keeps a JSON upload as the bytes that it is, and takes no path in place of an upload', async () => {
  const { api } = await serve();
  expect((await api('POST', 'uploads?name=a.json', { body: '[{"title": "A"} ]' })).body.size).toBe(17);
  expect((await api('POST', 'uploads?name=..%2Fa.json', { body: '[]' })).status).toBe(400);
  expect((await api('POST', 'repos/default/imports', { body: { upload: '../repos' } })).status).toBe(400);
});

it('lets a viewer download a sample and an export, and not upload', async () => {
  const { api, local, url } = await serve();
  await (await importer(local)).take('a.csv', 'Title\nHat\n');
  const { token } = (await api('POST', 'tokens', { body: { name: 'reader', role: 'viewer' } })).body;
  expect((await api('POST', 'uploads?name=a.csv', { token, body: 'x', headers: bytes })).status).toBe(403);
  expect((await api('GET', 'imports/sample.csv?taxonomy=category', { token })).text).toContain('Name,Slug,Parent');
  const posts = await api('GET', 'repos/default/exports?format=json&only=wordpress_posts&siteUrl=https://a.test', {
    token,
  });
  expect(posts.body.posts).toMatchObject([{ title: 'Hat' }]);
  expect((await api('GET', 'repos/default/exports?format=wxr')).body.code).toBe('no_address');

  const download = await fetch(`${url}/api/v1/repos/default/exports`, {
    headers: { authorization: `Bearer ${OWN_TOKEN}` },
  });
  const other = await importer();
  expect((await other.take('a.tar.gz', Buffer.from(await download.arrayBuffer()))).counts.create).toBe(1);
});

it("lets nobody else add to an administrator's upload, or import it", async () => {
  const { api, local } = await serve();
  const { token } = await local.call('createToken', { name: 'other', role: 'editor' });
  const { id, size } = (await api('POST', 'uploads?name=a.csv', { body: 'Title\nHat\n', headers: bytes })).body;
  const added = await api('PATCH', `uploads/${id}?offset=${size}`, { token, body: 'Cap\n', headers: bytes });
  const imported = await api('POST', 'repos/default/imports', { token, body: { upload: id }, headers: wait });
  expect([added.body.code, imported.body.error.code]).toEqual(['unknown_upload', 'unknown_upload']);
});
