import { expect, test } from 'vitest';
import { outlineOf } from './outline.ts';

const outline = (value: unknown) => outlineOf(value, (text) => text).split('\n');

test('fields are named in words, and what is inside them is indented', () => {
  expect(outline({ firstName: 'Editor', roles: ['author'], capabilities: { edit_posts: true }, url: '' })).toEqual([
    'First name: Editor',
    'Roles:',
    '    •  author',
    'Capabilities:',
    '    Edit posts: Yes',
    'Url: (empty)',
  ]);
});

test("the format's wrappers show as what they stand for", () => {
  const value = { key: { $secret: null }, mode: { $local: true }, sizes: { $entries: [[3, { $float: '1.0' }]] } };
  expect(outline(value)).toEqual([
    'Key: (a secret, which stays on the site)',
    'Mode: (each site has its own)',
    'Sizes:',
    '    3: 1.0',
  ]);
});
