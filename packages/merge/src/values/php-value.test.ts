import { describe, expect, it } from 'vitest';
import type { Resolution } from '../index.ts';
import { blocks, merge, p, page } from '../pages.fixture.ts';

function mergeMeta(base: unknown, ours: unknown, theirs: unknown, resolution?: Resolution) {
  const withValue = (value: unknown) => page({ meta: value === undefined ? {} : { seo: value } });
  const { item, conflicts } = merge('pages/about', withValue(base), withValue(ours), withValue(theirs), resolution);
  return { value: (item?.meta as { seo: unknown } | undefined)?.seo, places: conflicts.map(({ place }) => place) };
}

const entries = (...pairs: [unknown, unknown][]) => ({ $entries: pairs });

describe('a meta value', () => {
  it.each<[string, unknown, unknown, unknown, unknown]>([
    ['by key', { a: 1, b: 1, c: 1 }, { a: 2, b: 1, c: 1 }, { a: 1, b: 1, d: 1 }, { a: 2, b: 1, d: 1 }],
    ['by key where both sides made it', undefined, { a: 1 }, { b: 1 }, { a: 1, b: 1 }],
    ['by key from an empty array', [], { a: 1 }, { b: 1 }, { a: 1, b: 1 }],
    ['by integer key', entries([3, 'a'], [7, 'b']), entries([3, 'A'], [7, 'b']), entries([3, 'a']), entries([3, 'A'])],
    [
      'inside an object that is serialized twice',
      { $serialized: { $object: { a: 1 } } },
      { $serialized: { $object: { a: 2 } } },
      { $serialized: { $object: { a: 1, b: 1 } } },
      { $serialized: { $object: { a: 2, b: 1 } } },
    ],
    ['as rows', 'a', { $rows: ['a', 'c'] }, { $rows: ['a', 'b'] }, { $rows: ['a', 'b', 'c'] }],
    ['as an ordered list', ['a', 'b', 'c'], ['c', 'a', 'b', 'x'], ['b', 'c'], ['c', 'b', 'x']],
    ['with additions at one place of a list', [1], [1, 3], [1, 2], [1, 2, 3]],
    [
      'inside an element that moved',
      [{ id: 1, n: 'a' }, { id: 2 }],
      [{ id: 2 }, { id: 1, n: 'a' }],
      [{ id: 1, n: 'b' }, { id: 2 }],
      [{ id: 2 }, { id: 1, n: 'b' }],
    ],
    [
      'as blocks',
      blocks(p('A'), p('B')),
      blocks(p('B'), p('A')),
      blocks(p('A one'), p('B')),
      blocks(p('B'), p('A one')),
    ],
    [
      'inside JSON, keeping its bytes',
      '{ "a": 1,\t"u": "\\/\\u00e9", "n": 1.50, "id": {{@id:pages/a}} }',
      '{ "a": 2,\t"u": "\\/\\u00e9", "n": 1.50, "id": {{@id:pages/a}} }',
      '{ "a": 1,\t"u": "\\/\\u00e9", "n": 1.50, "id": {{@id:pages/b}} }',
      '{ "a": 2,\t"u": "\\/\\u00e9", "n": 1.50, "id": {{@id:pages/b}} }',
    ],
    [
      'inside JSON that one side indented',
      '{"a":1,"b":[1]}',
      '{\n  "a": 1,\n  "b": [ 1 ]\n}',
      '{"a":2}',
      '{\n  "a": 2\n}',
    ],
    ['by line inside a string of JSON', '{"css":"a\\nb"}', '{"css":"A\\nb"}', '{"css":"a\\nB"}', '{"css":"A\\nB"}'],
  ])('merges %s', (_, base, ours, theirs, value) => {
    expect(mergeMeta(base, ours, theirs)).toEqual({ value, places: [] });
  });

  it('conflicts at the key that both sides changed, and keeps the others', () => {
    const merged = mergeMeta({ title: 'a', n: 1 }, { title: 'b', n: 2 }, { title: 'c', n: 1 }, { take: 'theirs' });
    expect(merged).toEqual({ value: { title: 'c', n: 2 }, places: ['meta.seo.title'] });
  });

  it('gives keys with dots places of their own', () => {
    const all = (n: number) => ({ 'a.b': n, a: { b: n } });
    expect(new Set(mergeMeta(all(1), all(2), all(3)).places).size).toBe(2);
  });

  it('is never merged inside $raw', () => {
    expect(mergeMeta({ $raw: 'a\nb' }, { $raw: 'A\nb' }, { $raw: 'a\nB' }).places).toEqual(['meta.seo']);
  });

  it('writes an edited reference back as a bare token', () => {
    const id = (key: string) => `{"id":{{@id:pages/${key}}}}`;
    expect(mergeMeta(id('a'), id('b'), id('c'), { take: 'value', value: '{{@id:pages/d}}' }).value).toBe(id('d'));
  });
});
