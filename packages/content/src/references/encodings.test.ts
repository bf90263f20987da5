import { describe, expect, it } from 'vitest';
import type { PostRows } from '../items/post.ts';
import { move, postRows, siteAt } from '../site.fixture.ts';
import type { ReferenceRule } from './rules.ts';

const base64 = (text: string) => Buffer.from(text).toString('base64');
const FORM = 'table:acme_forms';

/** The content on a site where every ID is ten times as large. */
function arrived(rule: ReferenceRule, content: string): string {
  const from = siteAt({ home: 'https://stg.test', rules: [rule] });
  const to = siteAt({ home: 'https://example.org', id: (_, id) => id * 10, rules: [rule] });
  const { rows, file } = move<PostRows>(postRows({ content }), { from, to });
  expect(move(rows, { from: to, to: from }).file).toBe(file);
  return rows.content;
}

describe("an ID of a plugin's row", () => {
  const inData = { shortcode: 'box', path: 'data', innerPath: 'form', to: FORM } as const;

  it.each<[string, ReferenceRule, (id: number, home: string) => string]>([
    ['a shortcode', { shortcode: 'form', path: 'id', to: FORM }, (id) => `[form id="${id}" width="3"]`],
    ['a block', { block: 'acme/form', path: 'formId', to: FORM }, (id) => `<!-- wp:acme/form {"formId":"${id}"} /-->`],
    ['a link', { query: 'form', to: FORM }, (id, home) => `${home}/?form=${id} https://other.test/?form=3`],
    ['text', { text: 'data-form="', to: FORM }, (id) => `<i data-form="${id}" data-size="3">`],
    [
      'base64',
      { ...inData, encoding: ['base64'] },
      (id, home) => `[box data="${base64(`{"form":${id},"size":3,"link":"${home}/é"}`)}"]`,
    ],
    [
      'URL-encoded JSON',
      { ...inData, encoding: ['url'] },
      (id) => `[box data="${encodeURIComponent(`{"size":3,"form":"${id}"}`)}"]`,
    ],
    ['a query string', { ...inData, encoding: ['url'] }, (id) => `[box data="size=3&form=${id}"]`],
    [
      'URL-encoded JSON in base64',
      { ...inData, encoding: ['base64', 'url'] },
      (id) => `[box data="${base64(encodeURIComponent(`{"form":${id}}`))}"]`,
    ],
    [
      'JSON in a JSON string',
      { block: 'acme/box', path: 'data', encoding: ['json'], innerPath: 'form', to: FORM },
      (id) => `<!-- wp:acme/box ${JSON.stringify({ data: JSON.stringify({ form: id, size: 3 }) })} /-->`,
    ],
  ])('is translated in %s', (_, rule, content) => {
    expect(arrived(rule, content(3, 'https://stg.test'))).toBe(content(30, 'https://example.org'));
  });

  it('leaves what is not base64 of text as it is', () => {
    for (const data of ['not base64!', '/////w==', ''])
      expect(arrived({ ...inData, encoding: ['base64'] }, `[box data="${data}"]`)).toBe(`[box data="${data}"]`);
  });
});
