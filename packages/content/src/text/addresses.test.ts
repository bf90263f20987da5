import { describe, expect, it } from 'vitest';
import { move, postRows, siteAt, target } from '../site.fixture.ts';

const moved = (content: string, sites = {}) => move(postRows({ content }), sites);

describe("a site's address", () => {
  it.each([
    ['https://stg.test', 'https://example.org/blog'],
    ['See https://stg.test.', 'See https://example.org/blog.'],
    ['//stg.test/a', '//example.org/blog/a'],
    ['http://stg.test/a', 'http://example.org/blog/a'],
    ['https:\\/\\/stg.test\\/x', 'https:\\/\\/example.org\\/blog\\/x'],
    ['https:\\\\\\/\\\\\\/stg.test\\\\\\/x', 'https:\\\\\\/\\\\\\/example.org\\\\\\/blog\\\\\\/x'],
    ['#go?u=https%3A%2F%2Fstg.test%2Fv', '#go?u=https%3A%2F%2Fexample.org%2Fblog%2Fv'],
    ['https%3a%2f%2fstg.test', 'https%3a%2f%2fexample.org%2fblog'],
    ['https%253A%252F%252Fstg.test', 'https%253A%252F%252Fexample.org%252Fblog'],
  ])('is rewritten in the spelling of %s', (before, after) => {
    const { rows, file, notices } = moved(before);
    expect([rows.content, notices]).toEqual([after, []]);
    expect(file).not.toContain('stg.test');
  });

  it.each([
    'https://stg.test.example.net/',
    'https://stg.testing/',
    'info@stg.test',
    'https://my-stg.test/',
    'stg.test is ours',
  ])('is not seen in %s', (content) => {
    expect(moved(content)).toMatchObject({ rows: { content }, notices: [] });
  });

  it.each([
    'https://STG.test/a',
    'https://www.stg.test/',
    'https://stg.test:8080/',
    'x {"a":"a:1:{i:0;s:16:\\"https://stg.test\\";}"}',
  ])('is reported where it stays in %s', (content) => {
    expect(moved(content)).toMatchObject({ rows: { content }, notices: ['not_translated'] });
  });

  it('is quoted as the whole link where it stays', () => {
    const { leftover } = siteAt({ home: 'https://stg.test' }).finder.find(
      '<a href="https://www.stg.test/a/b?c">Ours</a>',
    );
    expect(leftover).toBe('https://www.stg.test/a/b?c');
  });

  it('changes the stated length inside serialized meta and content', () => {
    const raw = 'a:1:{s:1:"u";s:21:"https://stg.test/ça/";}';
    const { rows } = move(postRows({ meta: [['link', raw]], content: raw }));
    const arrived = 'a:1:{s:1:"u";s:29:"https://example.org/blog/ça/";}';
    expect([rows.meta, rows.content]).toEqual([[['link', arrived]], arrived]);
  });

  it('stays, with a notice, in serialized meta that is already broken', () => {
    const meta: [string, string][] = [['link', 'a:1:{i:0;s:99:"https://stg.test";}']];
    expect(move(postRows({ meta }))).toMatchObject({ rows: { meta }, notices: ['not_translated'] });
  });
});

describe('links to uploads', () => {
  const cdn = siteAt({ home: 'https://live.test', uploads: 'https://cdn.test/files' });

  it("follow the uploads address where it is not under the site's", () => {
    const there = moved('https://stg.test/wp-content/uploads/2024/01/a.png', { to: cdn }).rows.content;
    expect(there).toBe('https://cdn.test/files/2024/01/a.png');
    expect(moved(there, { from: cdn }).rows.content).toBe('https://example.org/blog/wp-content/uploads/2024/01/a.png');
  });

  it.each([
    [
      'https://stg.test/wp-content/uploads/2024/01/café-300x200.jpg',
      'https://live.test/wp-content/uploads/2024/01/café-1-300x200.jpg',
    ],
    [
      'https://stg.test/wp-content/uploads/2024/01/caf%C3%A9.jpg',
      'https://live.test/wp-content/uploads/2024/01/caf%C3%A9-1.jpg',
    ],
    [
      'https:\\/\\/stg.test\\/wp-content\\/uploads\\/2024\\/01\\/caf\\u00e9.jpg',
      'https:\\/\\/live.test\\/wp-content\\/uploads\\/2024\\/01\\/caf\\u00e9-1.jpg',
    ],
    [
      'https%3A%2F%2Fstg.test%2Fwp-content%2Fuploads%2F2024%2F01%2Fcaf%C3%A9.jpg',
      'https%3A%2F%2Flive.test%2Fwp-content%2Fuploads%2F2024%2F01%2Fcaf%C3%A9-1.jpg',
    ],
    [
      '<img src="/wp-content/uploads/2024/01/café-scaled.jpg">',
      '<img src="/wp-content/uploads/2024/01/café-1-scaled.jpg">',
    ],
  ])('follow a file that has another name on the target: %s', (before, after) => {
    const to = siteAt({ home: 'https://live.test', files: { 'attachments/2024/01/café-jpg': '2024/01/café-1.jpg' } });
    expect(moved(before, { to }).rows.content).toBe(after);
  });

  it('name the sizes that the target must have', () => {
    const { importer } = moved(
      'https://stg.test/wp-content/uploads/2024/01/a-10x20.png https://stg.test/wp-content/uploads/2024/01/a.png',
    );
    expect([...importer.sizes]).toEqual([['attachments/2024/01/a-png', new Set(['-10x20.png'])]]);
  });

  it('are reported when the file is not in the media library', () => {
    const { rows, notices } = moved('https://stg.test/wp-content/uploads/forms/b.pdf');
    expect([rows.content, notices]).toEqual([`${target.addresses.uploads}/forms/b.pdf`, ['file_not_in_library']]);
  });
});
