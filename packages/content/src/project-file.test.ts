import { expect, it } from 'vitest';
import { parseProject } from './project-file.ts';

const parse = (rules) => parseProject(Buffer.from(JSON.stringify({ format: 1, ...rules }, null, 2)));

it.each([
  [
    { references: [{ postMeta: 'a', to: 'page' }] },
    'references.0.to must be one of post, term, user, comment (line 6)',
  ],
  [{ references: [{ postmeta: 'a', to: 'post' }] }, 'references.0 has the unknown field "postmeta" (line 5)'],
  [
    { references: [{ postMeta: 'a', to: 'post' }, { to: 'post' }] },
    /references.1 must have exactly one of .* \(line 8\)/,
  ],
  [{ references: [{ block: 'acme/x', to: 'post' }] }, 'references.0 needs a path (line 4)'],
  [{ ignore: [{ field: 'title' }] }, /ignore.0.field must be one of author.* \(line 5\)/],
  [{ ignore: [{ meta: 'a', item: 'pages' }] }, /ignore.0 must have either .* \(line 4\)/],
  [{ options: ['*'] }, /options.0 .* \(line 4\)/],
  [{ secrets: [{ option: 'a', name: 'LIVE__KEY' }] }, /secrets.0.name .* \(line 6\)/],
  [{ addresses: [{ url: 'old.example' }] }, /addresses.0.url .* \(line 5\)/],
])('names the line of a wrong rule: %j', (rules, message) => {
  expect(() => parse(rules)).toThrow(message);
});

it('tells of fields that it does not know', () => {
  expect(parse({ refrences: [] })).toEqual({ references: [], unknown: ['refrences'] });
});

it.each(['// a comment', '"ignore": [1,]', "'ignore': []"])('names the line that is not JSON: %s', (line) => {
  expect(() => parseProject(Buffer.from(`{\n"format": 1,\n${line}\n}`))).toThrow(/not valid JSON: .* at line 3\.$/);
});
