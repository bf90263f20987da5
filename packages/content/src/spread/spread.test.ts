import { Ajv2020 } from 'ajv/dist/2020.js';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseItem, parsePrintedItem, printFlatItem, printItem } from '../item-file.ts';
import type { Item } from '../items/codec.ts';
import { serialize, type Value } from '../php/serialized.ts';
import { publishedSchemas } from '../schemas.ts';
import { move, postRows, source } from '../site.fixture.ts';

const RUNS = { seed: 20_240_915, numRuns: 600 };
const PAGE = 'pages/about';
const PADDING = 'x'.repeat(200);

const page = (fields: Item): Item => ({
  title: 'About',
  slug: 'about',
  status: 'publish',
  date: '2024-03-01 09:30:00',
  content: [],
  ...fields,
});
const read = (file: string | Buffer) => parseItem(PAGE, Buffer.from(file));
const fileWith = (text: string) => printItem(PAGE, page({ meta: { data: text } }));
const spelled = (text: string) => JSON.parse(fileWith(text)).meta.data;
const addedLines = (before: string, after: string) =>
  after.split('\n').flatMap((line) => (before.split('\n').includes(line) ? [] : line.trim()));

describe('long JSON text', () => {
  it('is a tree whose strings read as a visitor sees them', () => {
    const text = String.raw`[{"title":"Caf\u00e9 \"\ud83e\udd50\"","url":"{{@home|json}}\/a","id":{{@id:pages/café}},"size":1.50,"by":{"2":"b","1":"${PADDING}"}}]`;
    expect(spelled(text)).toEqual({
      $json: [
        {
          title: 'Café "🥐"',
          url: '{{@home|json}}/a',
          id: { $literal: '{{@id:pages/café}}' },
          size: { $literal: '1.50' },
          by: { $entries: Object.entries({ 1: PADDING, 2: 'b' }).reverse() },
        },
      ],
    });
  });

  it('names the escapes that it does without', () => {
    const tree = { title: 'Café', link: '/a', $$type: PADDING };
    expect(spelled(JSON.stringify(tree))).toEqual({ '$json|unescaped-slashes|unescaped-unicode': tree });
  });

  it('is cut into pieces where it has spaces of its own', () => {
    expect(spelled(`{"a": 1, "b": "${PADDING}"}`)).toEqual({ $joined: ['{', '"a": 1, ', `"b": "${PADDING}"}`] });
  });

  it('stays on one line where the tree would be nested past the limit', () => {
    const text = `${'['.repeat(199)}1${']'.repeat(199)}`;
    expect(spelled(text)).toBe(text);
  });

  it('is spread in every kind of file that has values', () => {
    const text = JSON.stringify([PADDING]);
    const items: [string, Item][] = [
      ['options/acme', { name: 'acme', value: { $serialized: { deep: [text] } } }],
      ['widgets/main', { sidebar: 'main', widgets: [{ type: 'acme', settings: { data: text } }] }],
      [PAGE, page({ meta: { $json: { $rows: [text, 'short'] } } })],
      [PAGE, page({ content: { $serialized: [text] } })],
    ];
    for (const [reference, item] of items) {
      const file = printItem(reference, item);
      expect(file).toContain(` "${PADDING}"\n`);
      expect(parseItem(reference, Buffer.from(file))).toEqual(item);
    }
  });
});

describe('a changed heading is one short line', () => {
  const titles = (changed: string) => Array.from({ length: 12 }, (_, at) => (at === 5 ? changed : `Heading ${at}`));
  const attributes = Array.from({ length: 20 }, (_, at) => ` margin_${at}="10px"`).join('');
  const each = (print: (title: string) => string) => (all: string[]) => all.map(print).join('');
  const widgets = (all: string[]) => JSON.stringify(all.map((title) => ({ settings: { title, note: PADDING } })));

  it.each<[string, (all: string[]) => string, string]>([
    ['JSON', widgets, '"title": "New",'],
    [
      'HTML inside JSON',
      (all) => JSON.stringify({ html: each((title) => `<h2>${title}</h2>`)(all) }),
      '"<h2>New</h2>",',
    ],
    ['nested shortcodes', each((title) => `[row][text]${title}[/text][/row]`), '"[text]New[/text]",'],
    ['long shortcodes', each((title) => `[box${attributes} title="${title}" a="b"][/box]`), '"title=\\"New\\" ",'],
    ['text with tabs between widgets', each((title) => `<h2>${title}</h2>\t\t\t`), '"<h2>New</h2>\\t\\t\\t",'],
    ['rendered boxes', each((title) => `<div class="${PADDING}"><h3>${title}</h3></div>`), '"<h3>New</h3>",'],
    ["a block's attributes", (all) => `<!-- wp:acme/layout {"all":${widgets(all)}} /-->`, '"\\"title\\":\\"New\\",",'],
  ])('in %s', (kind, print, line) => {
    const [before = '', after = ''] = ['Old', 'New'].map((title) =>
      printItem(PAGE, page({ content: [print(titles(title))] })),
    );
    expect(addedLines(before, after), kind).toEqual([line]);
  });
});

it('leaves prose, ordinary blocks, short JSON and titles as 0.1.0 wrote them', () => {
  const prose = `<p>${'She said, "yes", and [1] left. '.repeat(60)}[gallery ids="1"]</p>`;
  const list = `<ul>${'<li>One more point</li>'.repeat(80)}</ul>`;
  const block = `<!-- wp:cover ${JSON.stringify({ url: PADDING, id: 1, dimRatio: 50 })} -->`;
  const item = page({
    title: `["${PADDING}"]`,
    meta: { a: '{"a":1}', b: `${prose}\n${prose}` },
    content: [prose, list, block],
  });
  expect(printItem(PAGE, item)).toBe(printFlatItem(PAGE, item));
});

describe('the bytes return', () => {
  const inString = fc.constantFrom(
    ...[
      'a',
      ' ',
      '/',
      '\\/',
      'é',
      '\\u00e9',
      '\\u00E9',
      '🥐',
      '\\ud83e\\udd50',
      '\\ud83e',
      '\\u0022',
      '\\"',
      '\\\\',
      '\\n',
    ],
    ...['\\u000a', '\\u2028', '\u2028', '\x7f', '\\u0000', '{{@@', '{{@home|json}}', '{{@id:pages/café}}', '{{@', '}}'],
    ...['\\u007b{@home}}', '[a][b]', '<\\/p><p>', '$json', '$literal', '$entries', '$joined', '__proto__', '0', '12'],
    'https:\\/\\/stg.test\\/',
  );
  const string = fc.array(inString, { maxLength: 4 }).map((parts) => `"${parts.join('')}"`);
  const literal = fc.constantFrom(
    ...['0', '-0', '5', '1.0', '1.5', '1e3', '1E+21', '1e+21', '1e-7', '1e999', '9007199254740993', 'true', 'null'],
    ...['{{@id:pages/about}}', '{{@number:pages/about}}', '{{@user:ann lee}}'],
  );
  const jsonWith = (space: fc.Arbitrary<string>) => {
    const list = (parts: fc.Arbitrary<string>) =>
      fc.tuple(fc.array(parts, { maxLength: 4 }), space).map(([all, gap]) => all.join(`,${gap}`));
    const { value } = fc.letrec<{ value: string }>((tie) => ({
      value: fc.oneof(
        { maxDepth: 4 },
        fc.oneof(string, literal),
        list(tie('value')).map((inner) => `[${inner}]`),
        list(fc.tuple(string, space, tie('value')).map(([key, gap, inner]) => `${key}:${gap}${inner}`)).map(
          (inner) => `{${inner}}`,
        ),
      ),
    }));
    return fc
      .tuple(value, value, string)
      .map(([a, b, text]) => `[${a},${b},"${text.slice(1, -1).repeat(20)}${PADDING}"]`);
  };
  const compact = jsonWith(fc.constant(''));
  const spaced = jsonWith(fc.constantFrom('', ' ', '\n\t', '\r\n'));
  const damaged = fc
    .tuple(compact, fc.nat(60), fc.constantFrom('', '"', '\\', '\\x', ',', '\t', '}'))
    .map(([text, at, put]) => [...text].toSpliced(at, 1, put).join(''));
  const markup = fc
    .array(fc.oneof(inString, fc.constantFrom('[row a="b" c="d"]', '[/row]', '\t\t', '\n', '<div>', PADDING)), {
      minLength: 20,
    })
    .map((parts) => parts.join(''));
  const anyText = fc.oneof(compact, spaced, damaged, markup);
  const fitsSchema = new Ajv2020().compile(publishedSchemas().get('post.schema.json') as object);

  it('through a file that fits the published schema, whatever the text', () => {
    const check = (text: string) => {
      const item = page({ meta: { data: text }, content: text.split('\n') });
      const file = printItem(PAGE, item);
      expect([read(file), parsePrintedItem(PAGE, file), read(printFlatItem(PAGE, item))]).toEqual([item, item, item]);
      expect(fitsSchema(JSON.parse(file))).toBe(true);
    };
    fc.assert(fc.property(anyText, check), RUNS);
  });

  it('from a tree, for all JSON that has no spaces of its own', () => {
    fc.assert(
      fc.property(compact, (text) => Object.keys(spelled(text))[0]?.startsWith('$json')),
      RUNS,
    );
  });

  it("to a site's rows", () => {
    const check = (text: string) => {
      const rows = postRows({
        content: text,
        meta: [
          ['data', text],
          ['nested', serialize({ text })],
        ],
      });
      expect(move(rows, { to: source }).rows).toEqual(rows);
    };
    fc.assert(fc.property(anyText, check), RUNS);
  });
});

describe('a file that was edited by hand', () => {
  const file = fileWith(`{"title":"Old","id":{{@id:pages/about}},"by":{"1":"${PADDING}"}}`);

  it('gets the escapes of the text around the edit, however it was saved', () => {
    const edited = `\ufeff${file.replace('"Old"', '"Café \\"1/2\\""').replaceAll('\n', '\r\n')}`;
    const data = String.raw`{"title":"Caf\u00e9 \"1\/2\"","id":{{@id:pages/about}},"by":{"1":"${PADDING}"}}`;
    for (const saved of [edited, Buffer.from(edited, 'utf16le')]) expect(read(saved).meta).toEqual({ data });
  });

  it.each([
    ['"$json"', '"$json|raw"', /meta\.data\.\$json\|raw must be "\$json", then .*\(line 8\)/],
    ['"$json"', '"title": "New",\n"$json"', /meta\.data\.title stands beside "\$json".*\(line 8\)/],
    ['"Old"', '12345678901234567890', /title is too large.*\(line 9\)/],
    ['"Old"', '{"$joined": ["a",\n7]}', /title\.\$joined\.1 must be a string \(line 10\)/],
    ['"Old"', '{"$joined": "a"}', /must be a list of strings \(line 9\)/],
    ['"Old"', '{"b": 1,\n"2": 1}', /title\.2 is a numeric key.*\(line 10\)/],
    ['"{{@id:pages/about}}"', '"1,\\"admin\\":true"', /\$literal must be a string that holds one number.*\(line 11\)/],
    ['"$literal"', '"$litteral"', /is none of \$literal.*\(line 11\)/],
    ['"$literal"', '"a": 1, "$literal"', /id has a key that starts with \$.*\(line 10\)/],
    ['"1",', '1,', /\$entries\.0 must be a \["KEY", VALUE\] pair.*\(line 15\)/],
    ['"Old",', '"Old"', /not valid JSON.*line 10/],
    ['"content": []', '"content": [\n{"$json": 7}]', /content\.0\.\$json must be an object or a list \(line 25\)/],
    ['"content": []', '"content": [\n{"text": "a"}]', /content\.0 must be string \(line 25\)/],
  ])('is refused with the line where %s became %s', (before, after, cause) => {
    const edited = file.replace(before, () => after);
    expect(() => read(edited)).toThrow(cause);
    expect(() => read(edited)).toThrow('wordpress/pages/about.json');
  });
});

it('has only forms that the reader of PHP values refuses, as that of 0.1.0 does', () => {
  for (const text of [`["${PADDING}"]`, `["/é","${PADDING}"]`, '[a][/a]'.repeat(40)])
    expect(() => serialize(spelled(text) as Value)).toThrow(/not a value that PHP can store/);
});
