import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { parseItem, printItem, referencesIn } from './item-file.ts';
import { parseProject } from './project-file.ts';
import { publishedSchemas } from './schemas.ts';
import { move, postRows } from './site.fixture.ts';

const { file } = move(
  postRows({
    content: 'One\r\nTwo',
    meta: [
      ['b', '1'],
      ['_edit_lock', '9:1'],
      ['a', '2'],
    ],
  }),
);
const read = (text: string | Buffer) => parseItem('pages/about', Buffer.from(text));
const withFields = (fields: object) => JSON.stringify({ ...JSON.parse(file), ...fields });

describe("an item's file", () => {
  it('has two spaces, a fixed order, lines of content and no volatile meta', () => {
    expect(file).toBe(`{
  "title": "Title",
  "slug": "title",
  "status": "publish",
  "date": "2024-03-01 09:30:00",
  "dateGmt": "2024-03-01 09:30:00",
  "commentStatus": "open",
  "pingStatus": "open",
  "meta": {
    "a": "2",
    "b": "1"
  },
  "content": [
    "One\\r",
    "Two"
  ]
}
`);
  });

  it('reads the same with a BOM, CRLF, tabs, another order, explicit defaults, or in UTF-16', () => {
    const reordered = Object.fromEntries(Object.entries({ ...JSON.parse(file), excerpt: '', sticky: false }).reverse());
    const text = `\ufeff${JSON.stringify(reordered, null, '\t').replaceAll('\n', '\r\n')}`;
    expect([text, Buffer.from(text, 'utf16le')].map((saved) => printItem('pages/about', read(saved)))).toEqual([
      file,
      file,
    ]);
  });

  it.each([
    ['cut off', file.slice(0, 60), /not valid JSON/],
    ['empty', '', /is empty/],
    ['in conflict', file.replace('  "slug"', '<<<<<<< HEAD\n  "slug"'), /conflict markers at line 3/],
    ['in Latin-1', Buffer.from(withFields({ title: 'Café' }), 'latin1'), /not UTF-8/],
    ['half an emoji', withFields({ title: '\ud83e' }), /surrogate/],
    ['no object', '[]', /must be object/],
    ['mistyped', withFields({ title: 7 }), /title must be string/],
    ['misspelt', withFields({ titel: '' }), /unknown field "titel"/],
    ['wrongly dated', withFields({ date: '1 March' }), /date must look like/],
    [
      'too deep',
      withFields({ meta: { a: 0 } }).replace('"a":0', `"a":${'['.repeat(100_000)}${']'.repeat(100_000)}`),
      /200 levels/,
    ],
    ['too large', withFields({ title: 'x'.repeat(17 * 2 ** 20) }), /limit is 16 MB/],
  ])('is refused by name when it is %s', (_, text, cause) => {
    expect(() => read(text)).toThrow(cause);
    expect(() => read(text)).toThrow('wordpress/pages/about.json');
  });

  it.each([
    [{ content: ['{{@index}}'] }, /not a token/],
    [{ content: ['{{@home|rot13}}'] }, /not a token/],
    [{ meta: { a: { $int: '1;O:1' } } }, /not a value that PHP can store/],
    [{ meta: { a: { $raw: 'O:4:"Evil":0:{}' } } }, /PHP object/],
  ])('is refused by name for %j', (fields, cause) => {
    const use = () => referencesIn('pages/about', read(withFields(fields)));
    expect(use).toThrow(cause);
    expect(use).toThrow('wordpress/pages/about.json');
  });

  it('cannot be made from a serialized value that is nested past the limit', () => {
    const raw = `${'a:1:{i:0;'.repeat(5000)}N;${'}'.repeat(5000)}`;
    expect(() => move(postRows({ meta: [['deep', raw]] }))).toThrow(/pages\/title.json.*200 levels/);
  });
});

describe('galley.json', () => {
  it('in a newer format asks for an update', () => {
    expect(() => parseProject(Buffer.from('{"format": 2}'))).toThrow(expect.objectContaining({ code: 'newer_format' }));
  });

  it('names a rule that is wrong', () => {
    expect(() => parseProject(Buffer.from('{"format": 1, "references": [{"postMeta": "a", "to": "thing"}]}'))).toThrow(
      /references\.0\.to/,
    );
  });
});

it('the published schemas are those that Galley checks against; `npm run schemas` renews them', () => {
  const folder = new URL('../../../schemas/', import.meta.url);
  const published = readdirSync(folder).map(
    (name) => [name, JSON.parse(readFileSync(new URL(name, folder), 'utf8'))] as const,
  );
  expect(new Map(published)).toEqual(publishedSchemas());
});
