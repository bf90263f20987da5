import { expect, it } from 'vitest';
import { importer, PIXEL } from '../../../../../test/harness/imports.ts';
import { wxr, wxrItem } from '../sources.fixture.ts';
import { reportCsv } from './report.ts';

const repo = 'default';
const text = (...lines: string[]) => lines.map((line) => `<p>${line}</p>`).join('\n\n');
const site = (content: string, title = 'About') => wxr([wxrItem(1, title, { post_name: 'about', content })]);
const outcomes = ({ items }) => items.map(({ outcome }) => outcome);

async function editedOnBothSides(ours: string) {
  const import_ = await importer();
  await import_.take('a.xml', site(text('One', 'Two', 'Three')));
  await import_.edit('pages/about', { content: ours.split('\n') });
  const content = async () => (await import_.items())['pages/about'].content.join('\n');
  return { ...import_, content, newer: site(text('One', 'Two', 'Three, at the source')) };
}

it('previews without a commit, commits once, and then has nothing to do', async () => {
  const { take, galley } = await importer();
  expect(await take('a.xml', site('x'), { dryRun: true })).toMatchObject({ commit: null, counts: { create: 1 } });
  expect((await galley.files()).size).toBe(0);
  expect((await take('a.xml', site('x'))).commit).toMatch(/^[0-9a-f]{40}$/);
  expect(await take('renamed.xml', site('x'))).toMatchObject({ commit: null, counts: { unchanged: 1 } });
  expect((await galley.call('log', { repo })).commits).toHaveLength(1);
});

it('merges a newer file with the edits made here', async () => {
  const { take, content, newer } = await editedOnBothSides(text('One, here', 'Two', 'Three'));
  expect(outcomes(await take('b.xml', newer))).toEqual(['update']);
  expect(await content()).toBe(text('One, here', 'Two', 'Three, at the source'));
  expect((await take('b.xml', newer)).commit).toBeNull();
});

it('keeps ours where both changed the same part, and says so until a side is chosen', async () => {
  const { take, content, newer } = await editedOnBothSides(text('One', 'Two', 'Three, here'));
  for (const _ of [1, 2]) {
    const { items, warnings, commit } = await take('b.xml', newer);
    expect([items[0].outcome, warnings[0].code, commit]).toEqual(['skip', 'both_changed', null]);
  }
  await take('b.xml', newer, { onConflict: 'ours' });
  expect(outcomes(await take('b.xml', newer))).toEqual(['unchanged']);
  expect(await content()).toBe(text('One', 'Two', 'Three, here'));
});

it('lets the source win on request', async () => {
  const { take, content, newer } = await editedOnBothSides(text('One, here', 'Two', 'Three, here'));
  await take('b.xml', newer, { onConflict: 'source' });
  expect(await content()).toBe(text('One', 'Two', 'Three, at the source'));
});

it('deletes nothing that a newer file lacks, and brings back nothing that was deleted here', async () => {
  const { take, items, galley } = await importer();
  await take('a.xml', wxr([wxrItem(1, 'One'), wxrItem(2, 'Two')]));
  await galley.editFiles({ 'wordpress/pages/one.json': undefined });
  expect(outcomes(await take('a.xml', wxr([wxrItem(1, 'One', { content: 'New' })])))).toEqual(['skip']);
  expect(Object.keys(await items())).toEqual(['pages/two']);
});

it('follows an item whose slug changed on either side', async () => {
  const { take, items, edit } = await importer();
  await take('a.xml', wxr([wxrItem(1, 'One'), wxrItem(2, 'Two')]));
  await edit('pages/one', { slug: 'ours' });
  await take('a.xml', wxr([wxrItem(1, 'One', { content: 'New' }), wxrItem(2, 'Two', { post_name: 'theirs' })]));
  expect(await items()).toMatchObject({
    'pages/one': { slug: 'ours', content: ['New'] },
    'pages/two': { slug: 'theirs' },
  });
});

it('keeps the posts of two sites apart, shares their terms, and is stable afterwards', async () => {
  const { take, items } = await importer();
  const more = '<category domain="category" nicename="news">News</category>';
  const from = (home: string) =>
    wxr([wxrItem(1, 'Hello', { post_type: 'post', content: home.slice(8, 9), more })], { home });
  for (const home of ['https://a.test', 'https://b.test']) await take('x.xml', from(home));
  const all = await items();
  expect(Object.keys(all)).toEqual(
    expect.arrayContaining(['categories/news', 'posts/2024/03/hello', 'posts/2024/03/hello-2']),
  );
  expect(all['posts/2024/03/hello-2']).toMatchObject({
    slug: 'hello-2',
    content: ['b'],
    terms: { category: ['categories/news'] },
  });
  expect((await take('x.xml', from('https://b.test'))).commit).toBeNull();
});

it("does not let a site's older export overwrite the branch unless asked", async () => {
  const { take, items, galley } = await importer();
  const page = {
    title: 'About',
    slug: 'about',
    status: 'publish',
    date: '2024-03-01 09:30:00',
    meta: { own: '1' },
    content: ['Newer'],
  };
  await galley.editFiles({ 'galley.json': '{"format": 1}', 'wordpress/pages/about.json': JSON.stringify(page) });
  expect(await take('a.xml', site('Older'))).toMatchObject({ commit: null, counts: { duplicate: 1 } });
  await take('a.xml', site('Older'), { onConflict: 'source' });
  expect((await take('a.xml', site('Older'))).commit).toBeNull();
  expect((await items())['pages/about']).toMatchObject({ content: ['Older'], meta: { own: '1' } });
});

it('merges two branches that imported different versions, and imports on from there', async () => {
  const { take, items, galley } = await importer();
  await take('a.xml', site(text('One', 'Two')));
  await galley.call('createBranch', { repo, name: 'other' });
  await take('a.xml', site(text('One', 'Two'), 'About us'));
  await take('a.xml', site(text('One', 'Two', 'Three')), { branch: 'other' });
  await take('b.csv', 'Title\nElsewhere\n', { branch: 'other' });
  expect((await galley.call('merge', { repo, from: 'other' })).outcome).toBe('merged');
  const { warnings } = await take('a.xml', site(text('Zero', 'One', 'Two', 'Three'), 'About us'));
  expect(warnings).toEqual([]);
  expect((await items())['pages/about']).toMatchObject({
    title: 'About us',
    content: text('Zero', 'One', 'Two', 'Three').split('\n'),
  });
  expect([...(await galley.files()).keys()].filter((path) => path.includes('pages/about@'))).toHaveLength(1);
});

it('is undone by a revert, after which the file is new again', async () => {
  const { take, galley } = await importer();
  const { commit } = await take('a.xml', site('x'));
  await galley.call('revert', { repo, commit });
  expect(outcomes(await take('a.xml', site('x')))).toEqual(['create']);
});

it('knows a spreadsheet under a new name, and keeps apart another list with the same IDs', async () => {
  const { take } = await importer();
  await take('news.csv', 'ID,Title,Content\n1,One,a\n2,Two,b\n');
  expect(outcomes(await take('news (2).csv', 'ID,Title,Content\n1,One,c\n2,Second,b\n'))).toEqual(['update', 'update']);
  expect(outcomes(await take('events.csv', 'ID,Title\n1,Fair\n2,Concert\n'))).toEqual(['create', 'create']);
});

it('leaves alone the columns that a file lacks, and empties only a cell that it had filled', async () => {
  const { take, items } = await importer();
  await take('p.csv', 'Title,Excerpt,meta:size,meta:price\nHat,Warm,S,5\n', { type: 'page' });
  await take('p.csv', 'Title,meta:size,Status\nHat,,publish\n', { type: 'page' });
  const { excerpt, meta, status } = (await items())['pages/hat'];
  expect({ excerpt, meta, status }).toEqual({ excerpt: 'Warm', meta: { price: '5' }, status: 'publish' });
});

it('replaces a file that changed at the source, unless it was replaced here too', async () => {
  const { take, galley } = await importer();
  const folder = (ending: string) => ({
    'a.md': '![](dot.png)',
    'dot.png': Buffer.concat([PIXEL, Buffer.from(ending)]),
  });
  const path = 'wordpress/attachments/dot-png/dot.png';
  await take('docs', folder('1'));
  await take('docs', folder('2'));
  expect((await galley.files()).get(path)).toMatch(/2$/);
  await galley.editFiles({ [path]: 'ours' });
  expect((await take('docs', folder('3'))).items.at(-1)?.reason).toContain('The media file');
  expect((await galley.files()).get(path)).toBe('ours');
});

it('reports the old ID, the key and the outcome in cells that never run', async () => {
  const { take } = await importer();
  const csv = reportCsv(await take('a.csv', 'ID,Title\n@1,"=HYPERLINK(1)"\n', { type: 'page' }));
  expect(csv.split('\r\n')[1]).toBe("'@1,pages/hyperlink1,create,It is new.,'=HYPERLINK(1),row 2");
});
