import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { importer, itemsOf, PIXEL } from '../../../../test/harness/imports.ts';
import { sampleCsv } from './index.ts';
import { SAVED_FORMS } from './sources.fixture.ts';

const CLEAN = `Title,Content,Date,Status,Categories,Sticky,Price
Crème brûlée,"Two lines
with ""quotes""",2024-10-31 14:30,publish,Food|Desserts,yes,1234.5
Tarte,Apples,2024-11-01 09:05,draft,Food,no,0.25
`;
const mapping = { columns: { Price: { field: 'meta:price', type: 'number' as const } } };

describe('a spreadsheet as people save it', () => {
  const forms = {
    ...SAVED_FORMS,
    'Mac Roman': (text) => iconv.encode(text, 'macintosh'),
    semicolons: (text) => text.replaceAll(',', ';'),
    tabs: (text) => text.replaceAll(',', '\t'),
    "Excel's sep line": (text) => `sep=;\n${text.replaceAll(',', ';')}`,
    'a title and empty rows': (text) => `Autumn articles,,,\n,,,\n${text.replace('Tarte', ',,,\n\nTarte')}`,
    'a title that is the name of a field': (text) => `Content\n${text}`,
    'other letter case': (text) => text.replace(/^.*|publish|yes/g, (word) => word.toUpperCase()),
    'padded cells': (text) => text.replace('Tarte,Apples,', ' Tarte , Apples ,').replace('Food|', 'Food | '),
    'spaces before quotes': (text) => text.replace(',"Two', ', "Two'),
    'the day first': (text) => text.replace('2024-10-31', '31/10/2024').replace('2024-11-01', '1/11/24'),
    'the month first': (text) =>
      text.replace('2024-10-31 14:30', '10/31/2024 2:30 PM').replace('2024-11-01', '11/1/2024'),
    'names of months': (text) =>
      text.replace('2024-10-31', '31. Oktober 2024').replace('2024-11-01', '"Nov 1, 2024').replace('09:05', '9:05am"'),
    'decimal commas': (text) => text.replace('1234.5', '"1.234,50 €"').replace('0.25', '"0,25"'),
  };
  it.each(Object.entries(forms))('gives the same items with %s', async (_, save) => {
    expect(await itemsOf('a.csv', save(CLEAN), { mapping })).toEqual(await itemsOf('a.csv', CLEAN, { mapping }));
  });

  it('has these items', async () => {
    expect(await itemsOf('a.csv', CLEAN, { mapping, timezone: 'Europe/Paris' })).toMatchObject({
      'categories/desserts': { name: 'Desserts' },
      'posts/2024/10/creme-brulee': {
        ...{ title: 'Crème brûlée', status: 'publish', sticky: true, meta: { price: '1234.5' } },
        ...{ date: '2024-10-31 14:30:00', dateGmt: '2024-10-31 13:30:00', content: ['Two lines', 'with "quotes"'] },
        terms: { category: ['categories/desserts', 'categories/food'] },
      },
    });
  });

  it.each([
    ['Title,Date\nA,01/02/2024\n', 'ambiguous_date', /row 2, column Date/, { dateOrder: 'mdy' }],
    ['Title,Price\nA,1.234\n', 'ambiguous_number', /1\.234/, { decimal: ',' }],
    [Buffer.from('Title\nA \xf7\xfe\xd0\xb6\n', 'latin1'), 'unclear_encoding', /line 2/, { encoding: 'windows-1251' }],
  ])('names what is ambiguous, and the flag that settles it', async (file, code, message, flag) => {
    const { refusal, take } = await importer();
    expect(await refusal('a.csv', file, { mapping })).toMatchObject({
      code,
      message: expect.stringMatching(message),
      hint: expect.stringContaining('--'),
    });
    expect((await take('a.csv', file, { mapping, ...flag })).counts.create).toBe(1);
  });

  it.each([CLEAN.slice(0, CLEAN.indexOf('with')), CLEAN.slice(0, CLEAN.indexOf('ples'))])(
    'refuses one that is cut short',
    async (file) => {
      expect((await (await importer()).refusal('a.csv', file)).code).toBe('truncated_file');
    },
  );
});

const RULED = `Name,Code,Seats,Kind,Day
Good,AB-1,10,,2024-10-31
,AB-2,10,,
Twice,AB-1,10,,
Odd,ab,1000,,31/02/2024
Long,AB-3,1,x,2024-10-31,surplus
`;
const rules = {
  type: 'event',
  columns: {
    Name: { field: 'title', required: true },
    Code: { field: 'meta:code', unique: true, pattern: '[A-Z]+-\\d' },
    Seats: { field: 'meta:seats', type: 'integer' as const, min: 1, max: 500 },
    Kind: { field: 'terms:kind', default: 'Concert' },
    Day: 'date',
    Open: { field: 'meta:open', type: 'boolean' as const, default: true },
  },
};

it('skips the rows that break a rule, by row and column, or with strict imports none', async () => {
  const { take, refusal, items } = await importer();
  expect((await refusal('a.csv', RULED, { mapping: rules, strict: true })).message).toContain(
    'row 5, column Seats: "1000" is above the maximum of 500',
  );
  const { faults } = await take('a.csv', RULED, { mapping: rules });
  expect(faults.map(({ row, column }) => `${row} ${column}`)).toEqual([
    '3 Name',
    '4 Code',
    '5 Code',
    '5 Seats',
    '5 Day',
    '6 null',
  ]);
  expect(await items()).toEqual({
    'custom-post-types/event/good': expect.objectContaining({ meta: { code: 'AB-1', open: '1', seats: '10' } }),
    'custom-taxonomies/kind/concert': { name: 'Concert', slug: 'concert' },
  });
});

it('finds parents, terms and images by their names, and skips what needs a row that is skipped', async () => {
  const { take, items } = await importer();
  await take('terms.csv', 'Name,Slug,Parent\nSweets,sweet-things,Food\nFood,,\nR&D,,\n', { taxonomy: 'category' });
  const rows = [
    'Team,About us,sweet-things|R&D|Food > Soups|C++|C#,Dot.PNG',
    'About us,,,',
    'Lost,Nowhere,Unused,',
    'Child,lost,,',
    'A,b,,',
    'B,a,,',
    'Blind,,,none.png',
  ];
  const { faults } = await take(
    'bundle',
    { 'pages.csv': `Title,Parent,Categories,Image\n${rows.join('\n')}\n`, 'images/dot.png': PIXEL },
    { type: 'page' },
  );
  expect(faults.map(({ row, message }) => `${row} ${message}`)).toEqual([
    '4 There is no page "Nowhere".',
    '5 It needs row 4, which is not imported.',
    '6 It would be its own ancestor.',
    '7 It would be its own ancestor.',
    '8 There is no file "none.png". To bring it along, import a folder that holds both.',
  ]);
  const all = await items();
  expect(all['pages/about-us/team']).toMatchObject({
    parent: 'pages/about-us',
    terms: { category: ['c', 'c-2', 'food/soups', 'food/sweet-things', 'rd'].map((key) => `categories/${key}`) },
    meta: { _thumbnail_id: '{{@id:attachments/images/dot-png}}' },
  });
  expect([all['categories/rd'].name, all['categories/c-2'].slug, all['categories/unused']]).toEqual([
    'R&amp;D',
    'c-2',
    undefined,
  ]);
});

it('updates by an ID alone, and makes no post of a row of totals', async () => {
  const { take } = await importer();
  await take('a.csv', 'ID,Title,meta:price\n1,Hat,5\n');
  const { items } = await take('a.csv', 'ID,meta:price\n1,6\nTotal,6\n');
  expect(items.map(({ outcome }) => outcome)).toEqual(['update', 'skip']);
});

it('finds a term by its name where the file has no slugs', async () => {
  const { take, items } = await importer();
  await take('a.csv', 'Name,Slug\nSweets,sweet-things\n', { taxonomy: 'category' });
  await take('b.csv', 'Name,Description\nSweets,Sugary\n', { taxonomy: 'category' });
  expect(await items()).toEqual({
    'categories/sweet-things': { name: 'Sweets', slug: 'sweet-things', description: 'Sugary' },
  });
});

it('makes no terms when told not to', async () => {
  const { faults } = await (await importer()).take('a.csv', 'Title,Tags\nA,Blue\n', { createTerms: false });
  expect(faults).toEqual([{ where: 'row 2', row: 2, column: 'Tags', message: 'There is no tag "Blue".' }]);
});

it('reports repeated rows and columns that it does not import', async () => {
  const { items, warnings } = await (await importer()).take('a.csv', 'Title,Content,Colour\nA,1,red\nA,1,red\nA,2,\n');
  expect(items.map(({ outcome, reason }) => `${outcome}: ${reason}`).slice(1)).toEqual([
    'duplicate: It repeats row 2.',
    'duplicate: Row 2 has the same slug, and only the first is imported.',
  ]);
  expect(warnings[0].message).toContain('The column Colour is not imported');
});

it('keeps text that looks like a token as text, and schedules what is dated ahead', async () => {
  const all = await itemsOf('a.csv', 'Title,Content,Status,Date\nA,{{@home}},publish,2999-01-01\n');
  expect(all['posts/2999/01/a']).toMatchObject({ content: ['{{@@home}}'], status: 'future' });
});

it('stops at a pattern that would never end', async () => {
  const columns = { Title: { field: 'title', pattern: '(a+)+' } };
  const { code } = await (await importer()).refusal('a.csv', `Title\n${'a'.repeat(60)}!\n`, { mapping: { columns } });
  expect(code).toBe('invalid_mapping');
});

it.each([{}, { type: 'page' }, { taxonomy: 'post_tag' }])('imports its own sample for %j', async (kind) => {
  expect(Object.keys(await itemsOf('a.csv', sampleCsv(kind), kind))).toContainEqual(
    expect.stringMatching(/an-example$/),
  );
});

it('leaves out a row whose category is nested without end', async () => {
  const { take } = await importer();
  const { faults, counts } = await take('posts.csv', `title,categories\nDeep,${'a > '.repeat(20_000)}a\nFlat,\n`);
  expect([faults.map(({ message }) => message), counts.create]).toEqual([
    ['A term is nested more than 200 levels deep.'],
    1,
  ]);
});
